import type { Detour } from "../../backbone/backbone.js";
import type { Distance } from "../../model/metrics.js";
import type { Ring } from "./ring.js";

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
export function twoOpt({ size, twins }: Ring, runs: Runs, a: number, b: number): Runs | null {
  const pieces = [...runs];
  cutAfter(pieces, a);
  cutAfter(pieces, b);
  const [afterA, afterB] = [pieces.lastIndexOf(a) + 1, pieces.lastIndexOf(b) + 1];
  const inside = pieces.slice(Math.min(afterA, afterB), Math.max(afterA, afterB));
  const outside = pieces.slice(Math.max(afterA, afterB)).concat(pieces.slice(0, Math.min(afterA, afterB)));
  const isOnePlace = (part: Runs): boolean => part.every((stop) => twins[stop] === twins[part[0]]);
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
