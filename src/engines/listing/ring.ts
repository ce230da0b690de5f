import type { Chain, Detour } from "../../backbone/backbone.js";
import { Gaps } from "../../backbone/gaps.js";
import { gatherPoints } from "../../graph/arrays.js";
import type { Instance, PointCosts } from "../../model/instance.js";
import { type Distance, pointDistance } from "../../model/metrics.js";
import { Sum } from "../../model/tolerances.js";

/** At most this many stops in one stretch of the boundary are removed, since they are put back all together. */
const MOST_REMOVED = 10;

/**
 * The moved points, numbered afresh. A stop that lies within `crowding` of the one before it is removed.
 *
 *     0 … size − 1          the boundary, in order; gap g leads from g to g + 1, and the last one back to 0
 *     size … count − 1      the free stops
 *     count …               those removed, in order
 */
export class Ring {
  readonly size: number;
  readonly count: number;
  /** Each number's stop in the problem. */
  readonly stops: Int32Array;
  /** Per removed stop: the gap that it lies in. */
  readonly homes: number[] = [];
  /** Per stop: the first that shares its place in the problem, among the free stops or in a row on the boundary. */
  readonly placeOf: Int32Array;
  /** Between the moved points; and in the problem. */
  readonly length: Distance;
  readonly cost: Distance;
  readonly chain: Chain;
  readonly gaps: Gaps;

  constructor(problem: PointCosts, moved: Instance, { stops, free }: Chain, crowding: number) {
    const { xy } = moved.costs as PointCosts;
    const apart = pointDistance({ metric: "euclidean", xy });
    const isDuplicate = (a: number, b: number): boolean =>
      problem.xy[2 * a] === problem.xy[2 * b] && problem.xy[2 * a + 1] === problem.xy[2 * b + 1];
    const [kept, removed] = [[stops[0]], [] as number[]];
    for (let i = 1, crowd = 0; i < stops.length - 1; i++) {
      const last = kept[kept.length - 1];
      const isNear = apart(last, stops[i]) < crowding;
      // Three stops make the least ring.
      if (isNear && crowd < MOST_REMOVED && kept.length >= 3 && !isDuplicate(last, stops[i])) {
        removed.push(stops[i]);
        this.homes.push(kept.length - 1);
        crowd++;
      } else {
        if (!isNear && last === stops[i - 1]) crowd = 0;
        kept.push(stops[i]);
      }
    }
    this.size = kept.length;
    this.count = kept.length + free.length;
    this.stops = new Int32Array(kept.concat(Array.from(free), removed));
    this.length = pointDistance({ metric: "euclidean", xy: gatherPoints(xy, this.stops) });
    this.cost = pointDistance({ metric: problem.metric, xy: gatherPoints(problem.xy, this.stops) });
    this.placeOf = new Int32Array(this.count);
    const round = new Int32Array(this.size + 1);
    for (let stop = 0; stop < this.count; stop++) {
      const follows = stop > 0 && stop < this.size && isDuplicate(kept[stop - 1], kept[stop]);
      this.placeOf[stop] = follows ? this.placeOf[stop - 1] : stop;
      if (stop < this.size) round[stop] = stop;
      else this.placeOf[stop] = this.size + free.findIndex((other) => isDuplicate(other, this.stops[stop]));
    }
    this.chain = { kind: "chain", source: "hull", stops: round, free: free.map((_, i) => this.size + i) };
    this.gaps = new Gaps(moved, this.length, this.chain);
  }

  after(stop: number): number {
    return stop + 1 === this.size ? 0 : stop + 1;
  }
}

/** Once round a closed chain. */
export function perimeterOf({ stops }: Chain, distance: Distance): number {
  const sum = new Sum();
  for (let i = 1; i < stops.length; i++) sum.add(distance(stops[i - 1], stops[i]));
  return sum.value;
}

/** Two stops change places for twice their distance, so those nearer than about half the window's width are thinned out. */
const CROWDING = 0.55;
/** Thinning widens the gaps, and so the window. It is not worth that where swaps multiply the tours by less than this. */
const FEW_CHOICES = 1000;

/** Roughly how many sets of swaps of neighbours fit in a window, given what each adds. */
export function swapChoices(swaps: readonly number[], width: number): number {
  let most = 1;
  // Any j of those that each take at most a j-th of the width fit together, unless they overlap.
  for (let j = 1, cheap = swaps; j < 20; j++) {
    cheap = cheap.filter((more) => j * more <= width);
    let choices = 1;
    for (let i = 0; i < j; i++) choices *= Math.max(0, cheap.length - 3 * i) / (i + 1);
    most = Math.max(most, choices);
  }
  return most;
}

/** A stop of the boundary is removed if it is nearer than this to the one before it. That affects only the speed. */
export function crowdingOf({ stops }: Chain, length: Distance, cost: Distance, slack: number): number {
  let width = slack;
  const swaps = [];
  for (let i = 1; i < stops.length; i++) {
    const gap = length(stops[i - 1], stops[i]);
    width += cost(stops[i - 1], stops[i]) - gap;
    if (gap > 0 || cost(stops[i - 1], stops[i]) > 0) swaps.push(2 * gap);
  }
  return swapChoices(swaps, width) < FEW_CHOICES ? 0 : CROWDING * width;
}

/**
 * A tour of a `Ring` as the first and last stop of each run along the boundary. A free stop is a run by itself, and the
 * legs between runs are *links*. So the work on a tour does not grow with the boundary.
 *
 *     0 1 2 3 ─ 9 ─ 6 5 4 ─ 7 8 ─        [0, 3,  9, 9,  6, 4,  7, 8]
 *
 * Runs are as long as can be, and the first begins at 0.
 */
export type Runs = readonly number[];

/** The tour that goes up the boundary and takes the detours. */
export function runsOf({ size }: Ring, detours: readonly Detour[]): Runs {
  const runs = [];
  let from = 0;
  for (const { gap, path } of detours.toSorted((a, b) => a.gap - b.gap)) {
    runs.push(from, gap);
    for (const stop of path) runs.push(stop, stop);
    from = gap + 1;
  }
  if (from < size) runs.push(from, size - 1);
  return runs;
}

export function stopsOf(runs: Runs): number[] {
  const stops = [];
  for (let i = 0; i < runs.length; i += 2) {
    const step = runs[i] <= runs[i + 1] ? 1 : -1;
    for (let stop = runs[i]; stop !== runs[i + 1] + step; stop += step) stops.push(stop);
  }
  return stops;
}

/** By how much the tour is longer than the boundary: its links, less the gap at the upper end of each run. */
export function excessOf(ring: Ring, runs: Runs, distance: Distance): number {
  let excess = 0;
  for (let i = 0; i < runs.length; i += 2) {
    const top = Math.max(runs[i], runs[i + 1]);
    excess += distance(runs[i + 1], runs[(i + 2) % runs.length]);
    if (top < ring.size) excess -= distance(top, ring.after(top));
  }
  return excess;
}

/** 1 if a run crosses the gap upwards, −1 if downwards, and 0 if none does. */
export function headingAt(runs: Runs, gap: number): number {
  for (let i = 0; i < runs.length; i += 2) {
    if (runs[i] <= gap !== runs[i + 1] <= gap) return runs[i] <= gap ? 1 : -1;
  }
  return 0;
}

/** Whether the tour meets the boundary's stops in their order, either way round. */
export function keepsOrder({ size }: Ring, runs: Runs): boolean {
  let [rises, falls, last] = [true, true, 0];
  for (let i = 1; i < runs.length; i++) {
    if (runs[i] >= size) continue;
    rises &&= runs[i] >= last;
    falls &&= last === 0 ? runs[1] === 0 : runs[i] <= last;
    last = runs[i];
  }
  return rises || falls;
}

/** The 2-opt move on the legs that leave `a` and `b`; `null` if it would only turn round stops at one place. */
export function twoOpt({ size, placeOf }: Ring, runs: Runs, a: number, b: number): Runs | null {
  const pieces = [...runs];
  cutAfter(pieces, a);
  cutAfter(pieces, b);
  const [afterA, afterB] = [pieces.lastIndexOf(a) + 1, pieces.lastIndexOf(b) + 1];
  const inside = pieces.slice(Math.min(afterA, afterB), Math.max(afterA, afterB));
  const outside = pieces.slice(Math.max(afterA, afterB)).concat(pieces.slice(0, Math.min(afterA, afterB)));
  const isOnePlace = (part: Runs): boolean => part.every((stop) => placeOf[stop] === placeOf[part[0]]);
  return isOnePlace(inside) || isOnePlace(outside) ? null : normalised(outside.concat(inside.reverse()), size);
}

function cutAfter(runs: number[], stop: number): void {
  for (let i = 0; i < runs.length; i += 2) {
    const [from, to] = [runs[i], runs[i + 1]];
    if (stop === to || stop < Math.min(from, to) || stop > Math.max(from, to)) continue;
    runs.splice(i + 1, 0, stop, from < to ? stop + 1 : stop - 1);
    return;
  }
}

/** A tour's one form: it leaves 0 for the lesser of its neighbours. */
function normalised(pieces: number[], size: number): Runs {
  if (pieces.indexOf(0) % 2 === 1) pieces.reverse();
  const zero = pieces.indexOf(0);
  let turned = pieces.slice(zero).concat(pieces.slice(0, zero));
  if (turned[1] === 0 && turned[turned.length - 1] < turned[2]) turned = [0, 0].concat(turned.slice(2).reverse());
  const runs = turned.slice(0, 2);
  for (let i = 2; i < turned.length; i += 2) {
    const last = runs[runs.length - 1];
    if (Math.abs(turned[i] - last) === 1 && Math.max(turned[i], last) < size) runs[runs.length - 1] = turned[i + 1];
    else runs.push(turned[i], turned[i + 1]);
  }
  return runs;
}
