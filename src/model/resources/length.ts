// Length as a resource. It extends along a leg, and joins two segments, by adding; a `budget` is its limit.
import type { Instance } from "../instance.js";
import type { Distance } from "../metrics.js";
import { Sum, sumError } from "../tolerances.js";

export const lengthDominates = (a: number, b: number): boolean => a <= b;

/** No valid tour is longer, however its legs are summed. Search by this; only `appraise` says what fits. */
export function maxLengthOf({ budget, whole, size }: Instance): number {
  const limit = budget ?? Infinity;
  return whole && limit <= Number.MAX_SAFE_INTEGER ? limit : limit * (1 + sumError(size));
}

/** Legs are measured this many at a time, so that the loop is soon compiled as a function of its own. */
const LEGS_AT_ONCE = 1024;

/**
 * Writes the cost of each leg of a walk. Among a million points each is a wait for memory, and a loop that does nothing
 * else waits for many at once: a third of the time that it takes amid other work.
 */
export function measureLegs(distance: Distance, walk: Int32Array, legs: Float64Array): void {
  for (let from = 0; from < walk.length - 1; from += LEGS_AT_ONCE) {
    measureSome(distance, walk, legs, from, Math.min(walk.length - 1, from + LEGS_AT_ONCE));
  }
}

function measureSome(distance: Distance, walk: Int32Array, legs: Float64Array, from: number, to: number): void {
  for (let i = from; i < to; i++) legs[i] = distance(walk[i], walk[i + 1]);
}

const batch = new Float64Array(LEGS_AT_ONCE);

/** The sum of a tour's possible legs, from the last to the first; and the place in the tour of each impossible one. */
export function lengthOf(distance: Distance, tour: Int32Array, closed: boolean): { sum: Sum; impossible: number[] } {
  const sum = new Sum();
  const impossible: number[] = [];
  const last = tour.length - 1;
  const back = closed ? distance(tour[last], tour[0]) : 0;
  if (back === Infinity) impossible.push(last);
  else sum.add(back);
  for (let to = last; to > 0; to -= LEGS_AT_ONCE) {
    const from = Math.max(0, to - LEGS_AT_ONCE);
    measureLegs(distance, tour.subarray(from, to + 1), batch);
    for (let i = to - from - 1; i >= 0; i--) {
      if (batch[i] === Infinity) impossible.push(from + i);
      else sum.add(batch[i]);
    }
  }
  return { sum, impossible: impossible.reverse() };
}
