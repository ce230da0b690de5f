import { hullOf } from "../backbone/hull.js";
import { toInstance } from "../model/read-problem.js";
import type { Inspection, Options, Problem } from "../model/types.js";
import { makePlan } from "../portfolio/plan.js";
import { toJob } from "./options.js";

/** What `solve` would make of a problem, without solving it. Throws the `InputError` that `solve` would reject with. */
export function inspect(problem: Problem, options: Options = {}): Inspection {
  const instance = toInstance(problem);
  const { backbone, algorithm } = makePlan(toJob(instance, options, 0));
  return {
    stops: instance.size,
    inner: backbone.free.length,
    backbone: backbone.source,
    hull: Array.from(hullOf(instance.costs) ?? []),
    algorithm,
  };
}
