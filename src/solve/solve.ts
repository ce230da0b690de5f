import { hullOf } from "../backbone/hull.js";
import { toInstance } from "../model/read-problem.js";
import type { Inspection, Options, Problem, Result } from "../model/types.js";
import { INLINE } from "../portfolio/parameters.js";
import { makePlan } from "../portfolio/plan.js";
import type { TraceEntry } from "../portfolio/trace.js";
import { now } from "../runtime/clock.js";
import type { WorkerPool } from "../runtime/worker-pool.js";
import { attemptInline } from "./inline.js";
import { toJob } from "./options.js";
import { type Report, toResult } from "./result.js";

/**
 * Finds the shortest tour and proves it, or gives the best tour that time allows with a true bound.
 * Rejects with an `InputError` if the problem or an option is at fault.
 */
export function solve(problem: Problem, options: Options = {}): Promise<Result> {
  return solveOn(problem, options);
}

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

/**
 * Starts the worker that long solves run in, and keeps it for the next one. If it is not `available`, they run on the
 * caller's thread, and `reason` names the setting that stands in the way.
 */
export async function checkWorker(): Promise<{ available: boolean; reason: string | null }> {
  const { solverPool } = await import("../runtime/worker-pool.js");
  try {
    await solverPool().run({ message: () => "ping" });
    return { available: true, reason: null };
  } catch (error) {
    return { available: false, reason: (error as Error).message };
  }
}

export interface Host {
  /** All the solving is done on one of its threads. */
  pool?: WorkerPool;
  /** Seconds for which the caller's thread may be held, if it has little else to do. */
  patience?: number;
  /** Called at the end with what each engine did. */
  onTrace?(trace: readonly TraceEntry[]): void;
}

export async function solveOn(
  problem: Problem,
  options: Options,
  { pool, patience, onTrace }: Host = {},
): Promise<Result> {
  const began = now();
  const job = toJob(toInstance(problem), options, began, onTrace !== undefined);
  const { signal, onProgress } = options;
  const certifier = job.certificate ? await import("./certificate/result.js") : null;
  const resultOf = (report: Report): Result =>
    certifier?.progressOf(job, report, now() - began) ?? toResult(job.instance, report, now() - began);

  const plan = job.instance.size <= INLINE.planStops ? makePlan(job) : null;
  const begun = plan && !pool ? await attemptInline(job, plan, signal, patience) : null;
  let report = begun?.report;
  if (!report || begun?.gaveUp) {
    const { solveInWorker } = await import("./host/in-worker.js");
    report = await solveInWorker(job, plan, signal, (latest) => onProgress?.(resultOf(latest)), pool);
    const wasStopped = signal?.aborted || now() >= job.settings.deadline;
    if (begun && wasStopped) report = (await import("./host/without-worker.js")).merge(job, begun.report, report);
  }
  onTrace?.(report.trace ?? []);
  const certified = certifier && { ...certifier.certifiedResult(job, report), seconds: now() - began };
  onProgress?.(certified ?? resultOf(report));
  return certified ?? resultOf(report);
}
