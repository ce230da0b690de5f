import { dueStops } from "../../../graph/day-relaxation.js";
import { alongCurve } from "../../../graph/geometry.js";
import { type Neighbours, NOBODY, nearStops } from "../../../graph/neighbours.js";
import { ANYWHERE } from "../../../model/instance.js";
import { DayClock } from "../../../model/resources/day-clock.js";
import type { Pace } from "../../../run/pace.js";
import type { Run } from "../../../run/run.js";

/** The limits that a route may break, at a price. */
export const LIMIT = { time: 0, load: 1, budget: 2, visit: 3, legs: 4 } as const;
export const LIMITS = 5;

const NEIGHBOURS = { nearest: 12, perQuadrant: 1 };
/** Scales are taken from so many stops. */
const SAMPLE = 200;

/** The problem as the search sees it. Its nodes are the stops, then a `head` before every route and a `tail` after it. */
export class Model {
  readonly clock: DayClock;
  readonly head: number;
  /** A closed tour's return, or else `ANYWHERE`. */
  readonly tail: number;
  readonly stopOf: Int32Array;
  /** The nodes with which every route begins, and those with which it ends. */
  readonly prefix: number[];
  readonly suffix: number[];
  /** For each node, those that must be visited before it, and those that may only be visited after it. */
  readonly before: number[][];
  readonly after: number[][];
  /** For each node, those without which it cannot be visited, and those that cannot be visited without it. */
  readonly needs: number[][];
  readonly neededBy: number[][];
  /** Each node's place in the `order`, from 1; 0 if it has none. */
  readonly rank: Int32Array;
  readonly isCompulsory: Uint8Array;
  readonly penalty: Float64Array;
  readonly prize: Float64Array;
  readonly service: Float64Array;
  /** The stops that are in neither the prefix nor the suffix. */
  readonly inner: number[];
  readonly neighbours: Neighbours;
  /** The cost and the travel time of a usual leg between neighbours. */
  readonly usual: { readonly cost: number; readonly time: number };

  constructor(
    readonly run: Run,
    pace: Pace,
  ) {
    const { instance, objective } = run;
    const { size, closed, start, end, done, order, precedence, shipments } = instance;
    this.clock = new DayClock(instance, run.distance);
    [this.head, this.tail] = [size, size + 1];
    const stops = new Int32Array(size).map((_, stop) => stop);
    this.stopOf = Int32Array.from([...stops, start, closed ? start : ANYWHERE]);
    this.prefix = [this.head, ...(done.length > 0 ? done : [start])].filter((node) => node !== ANYWHERE);
    this.suffix = closed || end === ANYWHERE || done.includes(end) ? [this.tail] : [end, this.tail];
    const fixed = new Set([...this.prefix, ...this.suffix]);
    this.inner = !closed && done.includes(end) ? [] : Array.from(stops).filter((stop) => !fixed.has(stop));

    const listsOf = (forwards: Int32Array[], backwards: Int32Array[]): number[][] => {
      const lists = Array.from(this.stopOf, (): number[] => []);
      for (const [side, group] of [forwards, backwards].entries())
        for (const pairs of group) for (let i = side; i < pairs.length; i += 2) lists[pairs[i]].push(pairs[i ^ 1]);
      return lists;
    };
    this.before = listsOf([], [precedence, shipments]);
    this.after = listsOf([precedence, shipments], []);
    this.needs = listsOf([shipments], [precedence, shipments]);
    this.neededBy = listsOf([precedence, shipments], [shipments]);
    this.rank = new Int32Array(size + 2);
    for (const [place, stop] of order.entries()) this.rank[stop] = place + 1;

    this.isCompulsory = Uint8Array.from([...dueStops(instance), 1, 1]);
    const perNode = (value: (stop: number) => number): Float64Array =>
      new Float64Array(size + 2).map((_, node) => (node < size ? value(node) : 0));
    this.penalty = perNode((stop) => (this.isCompulsory[stop] ? 0 : objective.penaltyOf(stop)));
    this.prize = perNode((stop) => objective.prizeOf(stop));
    this.service = perNode((stop) => this.clock.service(stop));
    this.neighbours = nearStops(run, stops, NEIGHBOURS.nearest, NEIGHBOURS.perQuadrant, pace);
    this.usual = { cost: this.usualLeg(run.distance), time: this.usualLeg((a, b) => this.clock.travel(a, b)) };
  }

  private usualLeg(value: (from: number, to: number) => number): number {
    const { width, entries } = this.neighbours;
    const values: number[] = [];
    for (let stop = 0; stop < this.head; stop += Math.ceil(this.head / SAMPLE))
      for (const other of entries.subarray(stop * width, (stop + 1) * width))
        if (other !== NOBODY) values.push(value(stop, other));
    return medianOf(values);
  }

  /** The compulsory stops by their time windows, and among equals along a curve. */
  byTime(): number[] {
    const { costs, timing } = this.run.instance;
    const due = Int32Array.from(this.inner.filter((stop) => this.isCompulsory[stop]));
    const placed = Array.from(costs.metric === "matrix" ? due : alongCurve(costs.xy, due));
    if (!timing?.latest) return placed;
    const { earliest, latest } = timing;
    const middle = earliest.map((time, stop) => time + latest[stop]);
    // A stop that never closes goes with the one before it.
    let previous = 0;
    for (const stop of placed) {
      if (middle[stop] === Infinity) middle[stop] = Math.max(previous, 2 * earliest[stop]);
      else previous = middle[stop];
    }
    return placed.sort((a, b) => middle[a] - middle[b]);
  }

  /** A route of these stops, each put off until those before it have come. `null` if precedence and the order clash. */
  routeThrough(given: Iterable<number>): number[] | null {
    const { before, rank, prefix, suffix } = this;
    const inner = new Set(this.inner);
    const stops = [...given].filter((stop) => inner.has(stop));
    const ordered = [...prefix, ...stops, ...suffix].filter((node) => rank[node]).sort((a, b) => rank[a] - rank[b]);
    const previous = new Map(ordered.slice(1).map((node, i) => [node, ordered[i]]));
    const route = new Set<number>();
    for (const node of [...prefix, ...stops, ...suffix]) {
      // A depth-first search, whose path is longer than the number of nodes only if it has met a cycle.
      for (const path = [node]; path.length > 0; ) {
        if (path.length > this.tail) return null;
        const last = path[path.length - 1];
        const awaited = [previous.get(last) ?? this.head, ...before[last]].find((other) => !route.has(other));
        if (awaited !== undefined && last !== this.head) path.push(awaited);
        else route.add(path.pop() as number);
      }
    }
    const nodes = [...route];
    const keepsEnds =
      prefix.every((node, i) => nodes[i] === node) && suffix.every((node, i) => nodes.at(i - suffix.length) === node);
    return keepsEnds ? nodes : null;
  }
}

/** Of the values that are positive and finite; 1 if none is. */
export function medianOf(values: Iterable<number>): number {
  const sorted = Float64Array.from(values)
    .filter((value) => value > 0 && value < Infinity)
    .sort();
  return sorted[sorted.length >> 1] ?? 1;
}
