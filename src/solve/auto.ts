import type { Backbone } from "../backbone/backbone.js";
import type { Run, Settings } from "../engines/run.js";
import type { Instance } from "../problem/instance.js";
import type { Algorithm } from "../problem/types.js";
import { ENGINES } from "./engines.js";

export function chooseAlgorithm(instance: Instance, backbone: Backbone, settings: Settings): Algorithm {
  const { subsets } = ENGINES;
  const affordable = subsets.estimateSeconds(instance, backbone) <= Math.min(1, settings.timeLimit);
  if (subsets.refusal(instance, backbone) === null && affordable) return "subsets";
  return ENGINES["branch-and-cut"].refusal(instance, backbone) === null ? "branch-and-cut" : "local-search";
}

export async function runAuto(run: Run, backbone: Backbone, enter: (algorithm: Algorithm) => void): Promise<void> {
  const algorithm = chooseAlgorithm(run.instance, backbone, run.settings);
  enter(algorithm);
  await ENGINES[algorithm].run(run, backbone);
}
