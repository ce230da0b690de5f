import type { Model } from "./model/model.js";
import type { Goal } from "./tree/tree.js";

/**
 * Searches a model until it is exhausted or `isOutdated`, which is told whether the root is done with.
 * Returns false if the whole run is to stop.
 */
export type Pursue = (
  model: Model,
  aim: Pick<Goal, "unit" | "cutoff" | "prove">,
  isOutdated: (hasSplit: boolean) => boolean,
) => Promise<boolean>;
