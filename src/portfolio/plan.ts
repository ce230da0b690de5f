import { type Backbone, findBackbone } from "../backbone/backbone.js";
import { InputError } from "../model/diagnostics.js";
import type { Instance } from "../model/instance.js";
import { isSequenced } from "../model/rules/index.js";
import type { Algorithm } from "../model/types.js";
import { dropIdleOrder } from "../presolve/idle-order.js";
import { mergeRepeats } from "../presolve/repeats.js";
import type { Derived } from "../run/derived-run.js";
import type { Settings } from "../run/run.js";
import { chooseAlgorithm } from "./choose.js";
import { ENGINES, refusalOf } from "./engines.js";

/** `subsets` takes no prizes, so with this few stops `labels` has the first turn in its place. */
const FEW_FOR_PRIZES = { stops: 500, free: 14 };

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
  const reduction = mergeRepeats(job.instance, asGiven) ?? dropIdleOrder(job.instance);
  const instance = reduction?.instance ?? job.instance;
  const backbone = reduction ? findBackbone(instance) : asGiven;
  const algorithm = job.algorithm === "auto" ? firstEngine(instance, backbone, job) : job.algorithm;
  const refusal = refusalOf(algorithm, instance, backbone);
  if (refusal !== null) throw new InputError(refusal);
  return { reduction, backbone, algorithm, seconds: ENGINES[algorithm].estimateSeconds(instance, backbone) };
}

function firstEngine(instance: Instance, backbone: Backbone, { settings }: Request): Algorithm {
  if (instance.prizes && instance.size <= FEW_FOR_PRIZES.stops && backbone.free.length <= FEW_FOR_PRIZES.free)
    return "labels";
  if (!isSequenced(instance)) return chooseAlgorithm(instance, backbone, settings);
  return refusalOf("labels", instance, backbone) === null ? "labels" : "local-search";
}
