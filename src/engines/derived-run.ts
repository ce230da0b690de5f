import type { Instance } from "../problem/instance.js";
import { Run, type Settings } from "./run.js";

/**
 * A run on a related problem. Each of its tours is offered to the parent through `restore`, and each of its bounds
 * holds for the parent once `slack` is taken off.
 */
export function deriveRun(
  parent: Run,
  instance: Instance,
  restore: (tour: Int32Array) => Int32Array,
  slack: number,
  settings: Settings = parent.settings,
): Run {
  let passedOn: Int32Array | null = null;
  return new Run(instance, settings, {
    poll: () => parent.shouldStop(),
    improved({ tour, lowerBound, maxStops }) {
      if (tour && tour !== passedOn) parent.offer(restore(tour));
      passedOn = tour;
      if (instance.budget !== null) parent.capStops(maxStops);
      parent.raiseBound(lowerBound - slack);
    },
  });
}
