import { givenChain, splice } from "../../../backbone/backbone.js";
import { gather } from "../../../graph/arrays.js";
import { alongCurve } from "../../../graph/geometry.js";
import { ANYWHERE, type Instance } from "../../../model/instance.js";
import { gainOf } from "../../../model/resources/prize.js";
import type { Run } from "../../../run/run.js";

// The traits of a node, as in kernel/ruin-and-recreate/problem.ts.
export const COMPULSORY = 1;
export const ORDERED = 2;

/** The problem as the kernel sees it: a route from the first node to the last. Nodes close in number are close in time or place. */
export interface Model {
  /** Each node's stop. The two ends may be the same stop, or `ANYWHERE`. A stop that precedence rules out has no node. */
  readonly stops: Int32Array;
  /** Each stop's node, if it is not an end. */
  readonly nodeOf: Int32Array;
  readonly traits: Uint8Array;
  /** The penalty that a visit saves, or the prize that it earns; 1 under `visit`. */
  readonly worth: Float64Array;
  readonly dependencies: Dependencies;
  /** How many nodes a route has between its ends. */
  readonly fewest: number;
  readonly most: number;
}

/** `null` if precedence rules out a stop that cannot be skipped. */
export function modelOf({ instance, objective }: Run): Model | null {
  const { size, closed, start, end, order, penalties, visit } = instance;
  const dependencies = dependenciesOf(instance, (stop) => objective.penaltyOf(stop) === Infinity);
  if (!dependencies) return null;
  const { possible, compulsory } = dependencies;
  const between = Int32Array.from([...order, ...givenChain(instance).free]).filter((stop) => possible[stop]);
  const stops = new Int32Array(between.length + 2);
  stops[0] = start;
  stops.set(inSequence(instance, between), 1);
  stops[between.length + 1] = end;

  const nodeOf = new Int32Array(size);
  const traits = new Uint8Array(stops.length);
  const worth = new Float64Array(stops.length);
  for (let node = 1; node <= between.length; node++) {
    const stop = stops[node];
    nodeOf[stop] = node;
    if (compulsory[stop]) traits[node] = COMPULSORY;
    else worth[node] = penalties?.[stop] ?? gainOf(instance, stop);
  }
  for (const stop of order) if (possible[stop]) traits[nodeOf[stop]] |= ORDERED;
  const ends = Number(start !== ANYWHERE) + Number(!closed && end !== ANYWHERE);
  const [fewest, most] = [Math.max(0, (visit ?? 1) - ends), (visit ?? size + 1) - ends];
  return fewest > between.length ? null : { stops, nodeOf, traits, worth, dependencies, fewest, most };
}

function inSequence({ costs, timing }: Instance, stops: Int32Array): Int32Array {
  const placed = costs.metric === "matrix" ? stops : alongCurve(costs.xy, stops);
  if (!timing?.latest) return placed;
  const { earliest, latest } = timing;
  const middle = (stop: number): number => earliest[stop] + (latest[stop] < Infinity ? latest[stop] : earliest[stop]);
  return Int32Array.from(Array.from(placed).sort((a, b) => middle(a) - middle(b)));
}

/** The tour that visits these nodes between the ends. */
export function toTour({ stops }: Model, nodes: Int32Array): Int32Array {
  const walk = new Int32Array(nodes.length + 2);
  for (let i = 0; i < nodes.length; i++) walk[i + 1] = stops[nodes[i]];
  walk[0] = stops[0];
  walk[nodes.length + 1] = stops[stops.length - 1];
  return splice({ stops: walk }, []);
}

export const toNodes = ({ nodeOf }: Model, tour: Int32Array): Int32Array =>
  gather(nodeOf, tour).filter((node) => node > 0);

/** Up to this many stops, pairs that follow from others are left out. */
const MOST_REDUCED = 4096;

/** What `precedence` implies, for each stop. */
export interface Dependencies {
  /** It is not on a cycle, nor after one, nor after the end of an open route. */
  readonly possible: Uint8Array;
  /** It may not be skipped, or comes before one that may not. */
  readonly compulsory: Uint8Array;
  /** before₀, after₀, before₁, after₁, … among the possible stops other than the ends. */
  readonly pairs: readonly number[];
}

/** `null` if a compulsory stop is not possible. */
function dependenciesOf(instance: Instance, isDue: (stop: number) => boolean): Dependencies | null {
  const { size, closed, start, end, precedence } = instance;
  const compulsory = new Uint8Array(size).map((_, stop) => Number(stop === start || stop === end || isDue(stop)));
  if (precedence.length === 0) return { possible: new Uint8Array(size).fill(1), compulsory, pairs: [] };

  const { later, awaited } = successorsOf(size, precedence);
  if (awaited[start] > 0) return null;
  const sorted: number[] = [];
  const possible = new Uint8Array(size);
  for (let stop = 0; stop < size; stop++) if (awaited[stop] === 0) sorted.push(stop);
  for (const stop of sorted) {
    possible[stop] = 1;
    if (closed || stop !== end) for (const other of later[stop]) if (--awaited[other] === 0) sorted.push(other);
  }
  if (compulsory.some((due, stop) => due && !possible[stop])) return null;

  const rank = new Int32Array(size);
  for (const [place, stop] of sorted.entries()) rank[stop] = place;
  const words = size <= MOST_REDUCED ? (size + 31) >> 5 : 0;
  // A row of bits for each stop: all that come after it.
  const beyond = new Int32Array(size * words);
  const pairs: number[] = [];
  for (const stop of sorted.reverse()) {
    if (later[stop].some((other) => compulsory[other])) compulsory[stop] = 1;
    if (stop === start) continue;
    const row = stop * words;
    for (const other of later[stop].sort((a, b) => rank[a] - rank[b])) {
      if (!possible[other] || other === end || (words > 0 && (beyond[row + (other >> 5)] >> other) & 1)) continue;
      pairs.push(stop, other);
      for (let word = 0; word < words; word++) beyond[row + word] |= beyond[other * words + word];
      if (words > 0) beyond[row + (other >> 5)] |= 1 << other;
    }
  }
  return { possible, compulsory, pairs };
}

/** For each stop, those that must come after it, and how many must come before. */
export function successorsOf(size: number, precedence: Int32Array): { later: number[][]; awaited: Int32Array } {
  const later = Array.from({ length: size }, (): number[] => []);
  const awaited = new Int32Array(size);
  for (let i = 0; i < precedence.length; i += 2) {
    later[precedence[i]].push(precedence[i + 1]);
    awaited[precedence[i + 1]]++;
  }
  return { later, awaited };
}
