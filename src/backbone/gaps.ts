import { ANYWHERE, type Instance } from "../model/instance.js";
import { type Distance, isRounded } from "../model/metrics.js";
import { measureLegs } from "../model/resources/length.js";
import type { Chain } from "./backbone.js";

/** Gaps in a leaf of the tree. */
const BLOCK = 8;
/** Balls are widened by this share, far more than the rounding of the distances that they are built from. */
const BALL_MARGIN = 1e-7;

export const NO_GAP = -1;

/**
 * The gaps of a chain, and the cheapest of them for a path from a to b:
 *
 *     detour(g, a, b) = d(p_g, a) + d(b, p_g+1) − d(p_g, p_g+1)
 *
 * A binary tree holds runs of consecutive gaps, each inside a ball round its middle stop q. By the triangle inequality
 * no gap of a run beats d(q, a) + d(q, b) − 2·radius − its longest leg, so most runs are never opened. A matrix has no
 * such inequality, and is scanned.
 */
export class Gaps {
  readonly count: number;
  /** The cost of crossing each gap directly. `Infinity` means that some path has to take the gap. */
  readonly direct: Float64Array;
  /** Set an entry to 1 to hide that gap from `cheapest`. Gaps that cannot be crossed directly begin hidden. */
  readonly hidden: Uint8Array;

  private readonly stops: Int32Array;
  /** The tree covers the gaps from `first` up to `last`; the others are tried one by one. */
  private readonly first: number;
  private readonly last: number;
  /** Per tree node (the root is 1, the children of i are 2i and 2i + 1): 2·radius + longest leg, with margins. */
  private readonly margins: Float64Array;
  private readonly slack: number;
  private best = NO_GAP;
  private least = Infinity;

  constructor(
    instance: Instance,
    private readonly distance: Distance,
    { stops }: Chain,
  ) {
    this.stops = stops;
    this.count = stops.length - 1;
    this.direct = new Float64Array(this.count);
    this.hidden = new Uint8Array(this.count);
    measureLegs(distance, stops, this.direct);
    for (let gap = 0; gap < this.count; gap++) if (this.direct[gap] === Infinity) this.hidden[gap] = 1;
    const scanned = instance.costs.metric === "matrix" || this.count <= 2 * BLOCK;
    this.first = scanned ? this.count : Number(stops[0] === ANYWHERE);
    this.last = scanned ? this.count : this.count - Number(stops[this.count] === ANYWHERE);
    // A rounded cost is within 1 of a true metric, so each use of the triangle inequality may be out by 3.
    this.slack = isRounded(instance.costs.metric) ? 3 : 0;
    this.margins = new Float64Array(scanned ? 0 : 4 * Math.ceil(this.count / BLOCK));
    if (!scanned) this.build(1, this.first, this.last);
  }

  /** What it adds to the chain's length to enter `gap` at stop `a` and leave it from stop `b`, less the path. */
  detour(gap: number, a: number, b: number): number {
    return this.distance(this.stops[gap], a) + this.distance(b, this.stops[gap + 1]) - this.direct[gap];
  }

  /** The gap, not hidden, with the least finite detour from stop `a` to stop `b`; or `NO_GAP`. */
  cheapest(a: number, b: number): number {
    this.best = NO_GAP;
    this.least = Infinity;
    this.scan(0, this.first, a, b);
    this.scan(this.last, this.count, a, b);
    if (this.first < this.last) this.descend(1, this.first, this.last, a, b);
    return this.best;
  }

  /** Every gap below `end`, hidden or not, whose detour from stop `a` to stop `b` is `most` or less. */
  within(a: number, b: number, most: number, end = this.count): number[] {
    const found: number[] = [];
    const collect = (node: number, from: number, to: number): void => {
      if (from >= Math.min(to, end) || (node > 0 && this.floor(node, from, to, a, b) > most)) return;
      if (node === 0 || to - from <= BLOCK) {
        for (let gap = from; gap < to && gap < end; gap++) if (this.detour(gap, a, b) <= most) found.push(gap);
      } else {
        collect(2 * node, from, (from + to) >> 1);
        collect(2 * node + 1, (from + to) >> 1, to);
      }
    };
    collect(0, 0, this.first);
    collect(1, this.first, this.last);
    collect(0, this.last, this.count);
    return found;
  }

  private scan(from: number, to: number, a: number, b: number): void {
    for (let gap = from; gap < to; gap++) {
      if (this.hidden[gap]) continue;
      const cost = this.detour(gap, a, b);
      if (cost < this.least) {
        this.least = cost;
        this.best = gap;
      }
    }
  }

  private descend(node: number, from: number, to: number, a: number, b: number): void {
    if (to - from <= BLOCK) {
      this.scan(from, to, a, b);
      return;
    }
    const middle = (from + to) >> 1;
    const left = this.floor(2 * node, from, middle, a, b);
    const right = this.floor(2 * node + 1, middle, to, a, b);
    if (right < left && right < this.least) this.descend(2 * node + 1, middle, to, a, b);
    if (left < this.least) this.descend(2 * node, from, middle, a, b);
    if (right >= left && right < this.least) this.descend(2 * node + 1, middle, to, a, b);
  }

  private floor(node: number, from: number, to: number, a: number, b: number): number {
    const centre = this.stops[(from + to) >> 1];
    return (this.distance(centre, a) + this.distance(centre, b)) * (1 - BALL_MARGIN) - this.margins[node];
  }

  private build(node: number, from: number, to: number): { radius: number; longest: number } {
    const { stops, distance, slack } = this;
    const middle = (from + to) >> 1;
    let [radius, longest] = [0, 0];
    if (to - from <= BLOCK) {
      // The way along the chain bounds the distance, and its legs are at hand.
      let [before, after] = [0, 0];
      for (let gap = from; gap < to; gap++) {
        if (gap < middle) before += this.direct[gap] + slack;
        else after += this.direct[gap] + slack;
        longest = Math.max(longest, this.direct[gap]);
      }
      radius = Math.max(before, after);
    } else {
      const left = this.build(2 * node, from, middle);
      const right = this.build(2 * node + 1, middle, to);
      const leftRadius = left.radius + distance(stops[middle], stops[(from + middle) >> 1]);
      const rightRadius = right.radius + distance(stops[middle], stops[(middle + to) >> 1]);
      radius = Math.max(leftRadius, rightRadius) + slack;
      longest = Math.max(left.longest, right.longest);
    }
    this.margins[node] = (2 * (radius + slack) + longest) * (1 + BALL_MARGIN);
    return { radius, longest };
  }
}
