import { type Backbone, findBackbone } from "../backbone/backbone.js";
import { InputError } from "../model/diagnostics.js";
import type { Instance } from "../model/instance.js";
import type { Algorithm } from "../model/types.js";
import { mergeDuplicates } from "../presolve/duplicates.js";
import { dropIdleOrder } from "../presolve/idle-order.js";
import type { Derived, Settings } from "../run/run.js";
import { ALGORITHMS, chooseAlgorithm, hasFewPrizes, refusalOf } from "./algorithms.js";

/** What a plan is made for. Plain data. */
export interface Request {
  readonly instance: Instance;
  readonly settings: Settings;
  readonly algorithm: Algorithm | "auto";
}

export interface Plan {
  /** If there is one, the backbone and the engine belong to its instance. */
  readonly reduction: Derived | null;
  readonly backbone: Backbone;
  readonly algorithm: Algorithm;
  /** About how long that engine needs; `Infinity` where there is no telling. */
  readonly seconds: number;
}

/** Finds the backbone and the engine. Throws an `InputError` if a named algorithm cannot take the problem. */
export function makePlan(job: Request): Plan {
  const asGiven = findBackbone(job.instance);
  const reduction = mergeDuplicates(job.instance, asGiven) ?? dropIdleOrder(job.instance);
  const instance = reduction?.instance ?? job.instance;
  const backbone = reduction ? findBackbone(instance) : asGiven;
  const algorithm = job.algorithm === "auto" ? firstAlgorithm(instance, backbone, job) : job.algorithm;
  const refusal = refusalOf(algorithm, instance, backbone);
  if (refusal !== null) throw new InputError(refusal);
  return { reduction, backbone, algorithm, seconds: ALGORITHMS[algorithm].estimateSeconds(instance, backbone) };
}

function firstAlgorithm(instance: Instance, backbone: Backbone, { settings }: Request): Algorithm {
  return hasFewPrizes(instance, backbone) ? "labels" : chooseAlgorithm(instance, backbone, settings);
}
