import type { Backbone } from "../backbone/backbone.js";
import * as branchAndCutCost from "../engines/branch-and-cut/cost.js";
import * as permutationsCost from "../engines/permutations/cost.js";
import type { Run } from "../engines/run.js";
import * as subsetsCost from "../engines/subsets/cost.js";
import type { Instance } from "../problem/instance.js";
import type { Algorithm } from "../problem/types.js";

export interface Engine {
  /** Why it cannot take the problem, or `null`. */
  refusal(instance: Instance, backbone: Backbone): string | null;
  /** About how long it needs; `Infinity` where there is no telling. */
  estimateSeconds(instance: Instance, backbone: Backbone): number;
  run(run: Run, backbone: Backbone): Promise<void>;
}

/** Local search on up to this many stops is over in milliseconds. */
const TINY = 10;

/** Each engine's code is loaded when it first runs. */
export const ENGINES: Record<Algorithm, Engine> = {
  permutations: {
    ...permutationsCost,
    run: async (run, backbone) => (await import("../engines/permutations/index.js")).permutations(run, backbone),
  },
  subsets: {
    ...subsetsCost,
    run: async (run, backbone) => (await import("../engines/subsets/index.js")).subsets(run, backbone),
  },
  "branch-and-cut": {
    refusal: branchAndCutCost.refusal,
    estimateSeconds: () => Infinity,
    run: async (run, backbone) => (await import("./with-local-search.js")).cutWithLocalSearch(run, backbone, Infinity),
  },
  "local-search": {
    refusal: () => null,
    estimateSeconds: ({ size }) => (size <= TINY ? 0.01 : Infinity),
    run: async (run, backbone) => (await import("./with-local-search.js")).searchLocally(run, backbone),
  },
};
