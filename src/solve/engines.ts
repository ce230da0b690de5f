import type { Backbone } from "../backbone/backbone.js";
import type { Run } from "../engines/run.js";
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
  subsets: absent,
  "branch-and-cut": absent,
  "local-search": absent,
};
