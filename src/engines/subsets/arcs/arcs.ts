import type { Backbone } from "../../../backbone/backbone.js";
import { ANYWHERE, type Instance, visitsAll } from "../../../model/instance.js";
import { Objective } from "../../../model/objective.js";
import { BLOCK, JOB, JOB_SIZE, STAGGER } from "../layout.js";

/** In place of a pivot: the arc may begin anywhere on a ring. */
export const CYCLIC = -1;

/**
 * A route from `start` to `end` that deals with backbone stops, by visiting or skipping them, so that those dealt with
 * always form one arc of `stops`. The arc grows at either end, from nothing at the pivot:
 *
 *     stops    s₀ s₁ [ s₂ s₃ │ s₄ ] s₅ s₆         a chain has its pivot at 0, and so grows one way
 *                          pivot
 */
export interface Traversal {
  readonly start: number;
  readonly end: number;
  readonly stops: Int32Array;
  readonly pivot: number;
  /** The length of the arc once every backbone stop is dealt with. A stop may be listed on both sides of the pivot. */
  readonly total: number;
  readonly free: Int32Array;
  /** The tour is this route backwards. */
  readonly reversed: boolean;
  /** `stops[0]` may not be skipped. */
  readonly visitsFirst: boolean;
}

/** Traversals of one shape and size, some one of which holds a best tour. */
interface Traversals {
  readonly count: number;
  at(index: number): Traversal;
}

export function traversalsOf(instance: Instance, { kind, stops, free }: Backbone): Traversals {
  if (kind === "chain") return only(chain(instance.start, stops.subarray(1, -1), instance.end, free));
  return instance.closed ? closedRing(instance, stops, free) : only(openRing(instance, stops, free));
}

const only = (traversal: Traversal): Traversals => ({ count: 1, at: () => traversal });

function chain(start: number, stops: Int32Array, end: number, free: Int32Array): Traversal {
  return { start, end, stops, pivot: 0, total: stops.length, free, reversed: false, visitsFirst: false };
}

/** `length` stops of a ring, going round from the one at `first`. */
function around(ring: Int32Array, first: number, length: number): Int32Array {
  return new Int32Array(length).map((_, i) => ring[(first + i) % ring.length]);
}

/** A chain from a hull stop that has to be visited; failing that, one from home for each first hull stop. */
function closedRing(instance: Instance, ring: Int32Array, free: Int32Array): Traversals {
  const home = instance.start;
  const objective = new Objective(instance);
  const due = ring.findIndex((stop) => stop === home || objective.penaltyOf(stop) === Infinity);
  if (due >= 0) return only(chain(ring[due], around(ring, due + 1, ring.length - 1), ring[due], free));
  const others = free.filter((stop) => stop !== home);
  // The first traversal may skip any stop, and so also holds the tours that touch no hull stop.
  const at = (first: number): Traversal => ({
    ...chain(home, around(ring, first, ring.length), home, others),
    visitsFirst: first > 0,
  });
  return { count: ring.length, at };
}

function openRing(instance: Instance, ring: Int32Array, inner: Int32Array): Traversal {
  const reversed = !ring.includes(instance.start) && ring.includes(instance.end);
  const [start, end] = reversed ? [instance.end, instance.start] : [instance.start, instance.end];
  const free = inner.filter((stop) => stop !== start && stop !== end);
  const startAt = ring.indexOf(start);
  if (startAt < 0) return { ...chain(start, ring, end, free), pivot: CYCLIC };

  // The arc grows from the start, and cannot pass over an end on the ring.
  const others = around(ring, startAt + 1, ring.length - 1);
  const endAt = end === ANYWHERE ? -1 : others.indexOf(end);
  const [behind, ahead] = endAt < 0 ? [others, others] : [others.subarray(endAt + 1), others.subarray(0, endAt)];
  const stops = new Int32Array(behind.length + ahead.length);
  stops.set(behind);
  stops.set(ahead, behind.length);
  const total = endAt < 0 ? others.length : stops.length;
  return { ...chain(start, stops, end, free), pivot: behind.length, total, reversed };
}

export const NO_ARC = -1;

/** The ends of an arc. */
export const LEFT = 0;
export const RIGHT = 1;

/** The state where a route stands at one end of an arc, having just visited it. An empty arc's is the start. */
export const stateOf = (arc: number, side: number): number => 2 * arc + side;

/**
 * The arcs of a traversal, numbered `length × width + first position`, and the counts that go with them. With `visit` or
 * `budget`, a count is the number of backbone stops visited on the way; otherwise it is always 0.
 */
export class Arcs {
  readonly objective: Objective;
  readonly width: number;
  readonly size: number;
  /** What a visit adds to the count. */
  readonly step: 0 | 1;
  /** The number of stops in the route that has only its given ends. */
  readonly ends: number;
  readonly skips: boolean;
  /** No arc has more counts than this. */
  readonly counts: number;

  constructor(
    private readonly instance: Instance,
    readonly traversal: Traversal,
  ) {
    const { start, end, pivot, total, free } = traversal;
    this.objective = new Objective(instance);
    this.width = pivot === CYCLIC ? total : pivot + 1;
    this.size = this.width * (total + 1);
    this.step = instance.visit === null && this.objective.totalPrize === 0 ? 0 : 1;
    this.ends = Number(start !== ANYWHERE) + Number(end !== ANYWHERE && end !== start);
    this.skips = !visitsAll(instance);
    const spare = instance.visit === null ? total : total + free.length + this.ends - instance.visit;
    this.counts = 1 + Math.min(this.mostCount(total), spare);
  }

  /** The least count on an arc of this length from which a route can still visit `needed` stops in all. */
  leastCount(length: number, needed = this.instance.visit ?? 0): number {
    const { total, free } = this.traversal;
    return this.step * Math.max(0, needed - this.ends - free.length - (total - length));
  }

  mostCount(length: number): number {
    return this.step * Math.min(length, (this.instance.visit ?? Infinity) - this.ends);
  }

  lengthOf(arc: number): number {
    return Math.floor(arc / this.width);
  }

  /** The arcs of one length have consecutive numbers, from the first of these up to the second. */
  ofLength(length: number): [number, number] {
    const { pivot, stops } = this.traversal;
    const base = length * this.width;
    if (pivot === CYCLIC) return [base, base + this.width];
    return [base + Math.max(0, pivot - length), base + Math.min(pivot, stops.length - length) + 1];
  }

  /** The arc without its stop on that side. */
  shrunk(arc: number, side: number): number {
    return this.find((arc % this.width) + (side === LEFT ? 1 : 0), this.lengthOf(arc) - 1);
  }

  grown(arc: number, side: number): number {
    return this.find((arc % this.width) - (side === LEFT ? 1 : 0), this.lengthOf(arc) + 1);
  }

  contains(outer: number, inner: number): boolean {
    const { width } = this;
    const offset = (inner % width) - (outer % width);
    if (offset < 0 && this.traversal.pivot !== CYCLIC) return false;
    return ((offset + width) % width) + this.lengthOf(inner) <= this.lengthOf(outer);
  }

  stopAt(arc: number, side: number): number {
    const { stops, start } = this.traversal;
    if (arc < this.width) return start;
    return stops[((arc % this.width) + (side === LEFT ? 0 : this.lengthOf(arc) - 1)) % stops.length];
  }

  /** What it costs to skip the arc's stop on that side. */
  penaltyAt(arc: number, side: number): number {
    return this.traversal.visitsFirst && arc === this.width
      ? Infinity
      : this.objective.penaltyOf(this.stopAt(arc, side));
  }

  private find(first: number, length: number): number {
    const { pivot, stops, total } = this.traversal;
    if (length < 0 || length > total) return NO_ARC;
    if (pivot === CYCLIC) return length * this.width + ((first + total) % total);
    const holdsPivot = first >= 0 && first <= pivot && first + length >= pivot && first + length <= stops.length;
    return holdsPivot ? length * this.width + first : NO_ARC;
  }
}

/** A route that skips nothing needs no old rows until it is retraced, so it keeps this much and remakes the rest. */
const KEPT_BYTES = 2 ** 26;

/** What a traversal needs if nothing is pruned. */
export interface Footprint {
  /** Doubles from one row to the next. */
  readonly stride: number;
  /** Rows made in all, rows held at once, and tables (of a row per free stop) held at once. */
  readonly rowsMade: number;
  readonly rows: number;
  readonly tables: number;
  /** Room for the most rows that are gathered into one. */
  readonly listLength: number;
  readonly kernelBytes: number;
  /** With the indexes that are kept outside the kernel. */
  readonly bytes: number;
}

export function footprintOf(arcs: Arcs, keptBytes = KEPT_BYTES): Footprint {
  const { total, free, pivot } = arcs.traversal;
  const sides = pivot === 0 ? 1 : 2;
  const stride = Math.max(BLOCK, 2 ** free.length) + (2 ** free.length > BLOCK ? STAGGER : 0);
  let [rowsMade, widest] = [0, 0];
  for (let length = 0; length <= total; length++) {
    const [from, to] = arcs.ofLength(length);
    const level = (to - from) * (arcs.mostCount(length) - arcs.leastCount(length) + 1);
    rowsMade += sides * level;
    widest = Math.max(widest, level);
  }
  const kept = Math.max(3 * sides * widest, Math.floor(keptBytes / (8 * stride)));
  // One more row is scratch.
  const rows = 1 + (arcs.skips ? rowsMade : Math.min(rowsMade, kept));
  const tables = arcs.skips ? 2 * widest : 1;
  const listLength = BLOCK * Math.ceil((2 * total + free.length + 4) / BLOCK);
  const kernelBytes = 8 * (JOB + JOB_SIZE + 2 * listLength + stride * (rows + tables * free.length));
  const bytes = kernelBytes + arcs.size * (24 + 24 * arcs.counts);
  return { stride, rowsMade, rows, tables, listLength, kernelBytes, bytes };
}
