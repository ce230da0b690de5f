// Prize as a resource. It extends at each visit, and joins two segments, by adding. Under `visit` the same resource
// counts stops, and has to come out exactly.
import type { Instance } from "../instance.js";
import { Sum } from "../tolerances.js";

/** What a visit earns. A `budget` without `prizes` has 1 at each stop; other problems have none. */
export const prizeOf = ({ prizes, budget }: Instance, stop: number): number =>
  prizes?.values[stop] ?? Number(budget !== null);

/** What a visit adds to the resource: its prize, or under `visit` without prizes one stop. */
export const gainOf = (instance: Instance, stop: number): number =>
  isGainExact(instance) ? 1 : prizeOf(instance, stop);

export const isGainExact = ({ visit, prizes }: Instance): boolean => visit !== null && !prizes;

export const gainDominates = (a: number, b: number, isExact: boolean): boolean => (isExact ? a === b : a >= b);

export function prizeOfTour(instance: Instance, tour: Int32Array): number {
  const { prizes } = instance;
  if (!prizes) return tour.length * prizeOf(instance, 0);
  const sum = new Sum();
  for (const stop of tour) sum.add(prizes.values[stop]);
  return sum.value;
}

/** Whether sums of prizes up to `most` are exact. */
export function hasWholePrizes({ prizes }: Instance, most: number): boolean {
  return most <= Number.MAX_SAFE_INTEGER && (prizes?.values.every(Number.isInteger) ?? true);
}
