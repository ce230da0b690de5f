import { ANYWHERE, type Instance, visitsAll } from "../model/instance.js";
import { isExactMetric } from "../model/metrics.js";
import { hasOnly, type RuleName } from "../model/rules/index.js";
import { hullOf } from "./hull.js";

/**
 * Stops that some best tour meets in a known sequence. Gap g lies between `stops[g]` and `stops[g + 1]`.
 *
 *     closed   p₀ ─ p₁ ─ … ─ p₀        the first stop again at the end; with one stop, the single gap p₀ ─ p₀
 *     open     start ─ … ─ end         a free end is `ANYWHERE`
 *
 * With optional stops, those between the first and the last may be skipped.
 */
export interface Chain {
  readonly kind: "chain";
  readonly source: "hull" | "order" | "none";
  readonly stops: Int32Array;
  readonly free: Int32Array;
}

/**
 * The hull of an open route, or of one with optional stops. Its cyclic order limits the tour without fixing a
 * sequence. `start` and `end` may be on it or among the free stops.
 */
export interface Ring {
  readonly kind: "ring";
  readonly source: "hull";
  readonly stops: Int32Array;
  readonly free: Int32Array;
}

export type Backbone = Chain | Ring;

/** A path of free stops, in travelling order, and the gap that it is spliced into. */
export interface Detour {
  readonly gap: number;
  readonly path: readonly number[] | Int32Array;
}

/** Uncrossing two legs keeps the set of stops, and so these rules; it would not keep a sequence. */
const HULL_ORDER: RuleName[] = ["penalties", "visit", "budget"];

/** The longest backbone that a proof may rest on. */
export function findBackbone(instance: Instance): Backbone {
  const trusted = isExactMetric(instance.costs) && hasOnly(instance, HULL_ORDER);
  const hull = trusted ? hullOf(instance.costs) : null;
  return hull ? hullBackbone(instance, hull) : givenChain(instance);
}

/** The backbone for stops that the caller knows to lie in this cyclic order on the hull's boundary. */
export function hullBackbone(instance: Instance, hull: Int32Array): Backbone {
  const ring: Ring = { kind: "ring", source: "hull", stops: hull, free: otherStops(instance.size, hull) };
  return instance.closed && visitsAll(instance) ? closeRing(ring) : ring;
}

/** A ring whose stops are all visited on a closed tour is a chain, from any one of them round to it again. */
export function closeRing({ source, stops, free }: Ring): Chain {
  const closed = new Int32Array(stops.length + 1);
  closed.set(stops);
  closed[stops.length] = stops[0];
  return { kind: "chain", source, stops: closed, free };
}

/** The chain that the problem itself states: its start, its order and its end. It holds under any costs. */
export function givenChain({ size, start, order, end }: Instance): Chain {
  const stops = new Int32Array(order.length + 2);
  stops[0] = start;
  stops.set(order, 1);
  stops[order.length + 1] = end;
  return { kind: "chain", source: order.length > 0 ? "order" : "none", stops, free: otherStops(size, stops) };
}

/** The sequence that free stops can be merged into. A ring fixes none, which leaves the problem's own. */
export function chainOf(instance: Instance, backbone: Backbone): Chain {
  return backbone.kind === "chain" ? backbone : givenChain(instance);
}

function otherStops(size: number, stops: Int32Array): Int32Array {
  const known = new Uint8Array(size);
  let count = size;
  for (let i = 0; i < stops.length; i++) {
    if (stops[i] === ANYWHERE || known[stops[i]]) continue;
    known[stops[i]] = 1;
    count--;
  }
  const others = new Int32Array(count);
  for (let stop = 0, at = 0; at < count; stop++) if (!known[stop]) others[at++] = stop;
  return others;
}

/** The tour that follows the whole chain and takes the detours, which lie in distinct gaps. */
export function splice({ stops }: Pick<Chain, "stops">, detours: readonly Detour[]): Int32Array {
  const walk = new Int32Array(detours.reduce((count, { path }) => count + path.length, stops.length));
  let [copied, at] = [0, 0];
  for (const { gap, path } of detours.toSorted((a, b) => a.gap - b.gap)) {
    walk.set(stops.subarray(copied, gap + 1), at);
    at += gap + 1 - copied;
    walk.set(path, at);
    at += path.length;
    copied = gap + 1;
  }
  walk.set(stops.subarray(copied), at);
  const [first, last] = [stops[0], stops[stops.length - 1]];
  return walk.subarray(first === ANYWHERE ? 1 : 0, last === ANYWHERE || last === first ? -1 : walk.length);
}
