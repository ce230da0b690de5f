import type { Distance } from "./metrics.js";

/** Legs are measured this many at a time, so that the loop is soon compiled as a function of its own. */
export const LEGS_AT_ONCE = 1024;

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
