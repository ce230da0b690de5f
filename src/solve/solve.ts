import { toInstance } from "../model/read-problem.js";
import type { Options, Problem, Result } from "../model/types.js";
import { makePlan } from "../portfolio/plan.js";
import { now } from "../runtime/clock.js";
import type { WorkerPool } from "../runtime/worker-pool.js";
import { attemptInline } from "./inline.js";
import { toJob } from "./options.js";
import { type Report, toResult } from "./result.js";

/** The caller's thread plans for up to this many stops. */
const INLINE_STOPS = 30_000;

/**
 * Finds the shortest tour and proves it, or gives the best tour that time allows with a true bound.
 * Rejects with an `InputError` if the problem or an option is at fault.
 */
export function solve(problem: Problem, options: Options = {}): Promise<Result> {
  return solveOn(problem, options);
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

interface Host {
  /** All the solving is done on one of its threads. */
  pool?: WorkerPool;
  /** Seconds for which the caller's thread may be held, if it has little else to do. */
  patience?: number;
}

export async function solveOn(problem: Problem, options: Options, { pool, patience }: Host = {}): Promise<Result> {
  const began = now();
  const job = toJob(toInstance(problem), options, began);
  const { signal, onProgress } = options;
  const certifier = job.certificate ? await import("./certificate/result.js") : null;
  const resultOf = (report: Report): Result =>
    certifier?.progressOf(job, report, now() - began) ?? toResult(job.instance, report, now() - began);

  const plan = job.instance.size <= INLINE_STOPS ? makePlan(job) : null;
  const begun = plan && !pool ? await attemptInline(job, plan, signal, patience) : null;
  let report = begun?.report;
  if (!report || begun?.gaveUp) {
    const { solveInWorker } = await import("./host/in-worker.js");
    report = await solveInWorker(job, plan, signal, (news) => onProgress?.(resultOf(news)), pool);
    const wasStopped = signal?.aborted || now() >= job.settings.deadline;
    if (begun && wasStopped) report = (await import("./host/without-worker.js")).merge(job, begun.report, report);
  }
  const certified = certifier && { ...certifier.certifiedResult(job, report), seconds: now() - began };
  onProgress?.(certified ?? resultOf(report));
  return certified ?? resultOf(report);
}
