import { ANYWHERE, type Instance, visitsAll } from "../../../model/instance.js";
import { Objective } from "../../../model/objective.js";
import { CYCLIC, type Traversal } from "./traversal.js";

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
