import { show } from "../model/diagnostics.js";
import type { Instance } from "../model/instance.js";
import { readTour } from "../model/measure.js";
import { checkFields, invalid } from "../model/read-values.js";
import type { Options } from "../model/types.js";
import { ALGORITHMS } from "../portfolio/algorithms.js";
import type { Request } from "../portfolio/plan.js";

const FIELDS = [
  "algorithm",
  "timeLimit",
  "gap",
  "initialTour",
  "seed",
  "threads",
  "certificate",
  "signal",
  "onProgress",
];
const NAMES = ["auto", ...Object.keys(ALGORITHMS)];
const DEFAULT_TIME_LIMIT = 60;

/** Everything that a solve needs, as plain data. */
export interface Job extends Request {
  readonly initialTour: Int32Array | null;
  readonly certificate: boolean;
  /** Whether reports are to say what each engine did. */
  readonly trace: boolean;
}

/** Checks the options of a solve that began at `began`, or throws an `InputError`. */
export function toJob(instance: Instance, options: Options, began: number, trace = false): Job {
  checkFields(options, "the options", FIELDS);
  const algorithm = options.algorithm ?? "auto";
  const timeLimit = options.timeLimit ?? DEFAULT_TIME_LIMIT;
  const gap = options.gap ?? 0;
  const seed = options.seed ?? 1;
  const threads = options.threads ?? 1;
  const certificate = options.certificate ?? false;
  const { signal, onProgress, initialTour } = options;
  const demand = (field: keyof Options, holds: boolean, what: string): void => {
    if (!holds) throw invalid(field, `must be ${what}, not ${show(options[field])}`);
  };
  demand("algorithm", NAMES.includes(algorithm), `one of ${NAMES.join(", ")}`);
  demand("timeLimit", typeof timeLimit === "number" && timeLimit >= 0, "a number of seconds, 0 or more");
  demand("gap", Number.isFinite(gap) && gap >= 0, "a share, 0 or more (0.01 is 1%)");
  demand("seed", Number.isSafeInteger(seed), "a whole number");
  demand("threads", Number.isSafeInteger(threads) && threads >= 1, "a whole number, 1 or more");
  demand("certificate", typeof certificate === "boolean", "true or false");
  demand("signal", signal == null || typeof signal.addEventListener === "function", "an AbortSignal");
  demand("onProgress", onProgress == null || typeof onProgress === "function", "a function");
  return {
    instance,
    settings: { seed, threads, gap, timeLimit, deadline: began + timeLimit },
    algorithm,
    initialTour: initialTour == null ? null : readTour(instance, initialTour, "initialTour").tour,
    certificate,
    trace,
  };
}
