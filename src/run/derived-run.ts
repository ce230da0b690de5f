import type { Instance } from "../model/instance.js";
import { Run, type Settings } from "./run.js";

/** A problem that stands in for another. Unless they say otherwise, its tours and bounds are the other's as they are. */
export interface Derived {
  readonly instance: Instance;
  restore?(tour: Int32Array): Int32Array;
  reduce?(tour: Int32Array): Int32Array;
  lift?(bound: number): number;
}

/** A run on a derived problem, which begins with the parent's tour. Its own go through the parent's checks again. */
export function deriveRun(parent: Run, derived: Derived, settings: Settings = parent.settings): Run {
  let passedOn: Int32Array | null = null;
  const run = new Run(derived.instance, settings, {
    poll: () => parent.shouldStop(),
    improved({ tour, lowerBound, prize, maxPrize }) {
      if (tour && tour !== passedOn) parent.offer(derived.restore?.(tour) ?? tour);
      passedOn = tour;
      parent.capPrize(maxPrize);
      if (prize <= parent.best.prize) parent.raiseBound(derived.lift?.(lowerBound) ?? lowerBound);
    },
  });
  if (parent.best.tour) run.offer(derived.reduce?.(parent.best.tour) ?? parent.best.tour);
  return run;
}
