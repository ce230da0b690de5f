import type { Backbone } from "../backbone/backbone.js";
import * as branchAndCutCost from "../engines/branch-and-cut/cost.js";
import type { Run } from "../engines/run.js";
import * as subsetsCost from "../engines/subsets/cost.js";
import type { Instance } from "../problem/instance.js";
import type { Algorithm } from "../problem/types.js";

export interface Engine {
  /** Why it cannot take the problem, or `null`. */
  refusal(instance: Instance, backbone: Backbone): string | null;
  estimateSeconds(instance: Instance, backbone: Backbone): number;
  run(run: Run, backbone: Backbone): Promise<void>;
}

const absent: Engine = { refusal: () => null, estimateSeconds: () => Infinity, run: async () => {} };

export const ENGINES: Record<Algorithm, Engine> = {
  permutations: absent,
  subsets: {
    ...subsetsCost,
    run: async (run, backbone) => (await import("../engines/subsets/index.js")).subsets(run, backbone),
  },
  "branch-and-cut": {
    refusal: branchAndCutCost.refusal,
    estimateSeconds: () => Infinity,
    run: async (run, backbone) => (await import("../engines/branch-and-cut/index.js")).branchAndCut(run, backbone),
  },
  "local-search": absent,
};
