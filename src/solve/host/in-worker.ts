import { InputError } from "../../model/diagnostics.js";
import { makePlan, type Plan } from "../../portfolio/plan.js";
import { now } from "../../runtime/clock.js";
import type { Thread } from "../../runtime/thread.js";
import { releaseThread, requestThread } from "../../runtime/worker-pool.js";
import { openRun } from "../first-tour.js";
import type { Job } from "../options.js";
import { type Report, unabridged } from "../result.js";
import type { SolveMessage } from "./serve-job.js";
import { solveWithoutWorker } from "./without-worker.js";

/** Seconds past its deadline that a thread gets to hand in its own last word before it is ended. */
const GRACE = 0.12;
/** A solve waits for a free core for up to this share of its time limit, and up to this many seconds. */
const QUEUE_SHARE = 0.1;
const QUEUE_SECONDS = 2;
/** The longest delay that a timer takes, in milliseconds. */
const LONGEST_TIMER = 2 ** 31 - 1;

export type SolveThread = Pick<Thread, "ready" | "onMessage" | "onError" | "post">;

/** Where a solve gets its thread, as from the worker pool. */
export interface Threads {
  requestThread(patience: number, use: (thread: SolveThread) => void): () => void;
  releaseThread(thread: SolveThread, finished: boolean): void;
}

/**
 * Solves on another thread. An abort or an overrun ends that thread and answers with its last report, so limits hold
 * whatever it is doing, and nothing needs shared memory. Where no thread can be started, it solves on this one.
 */
export function solveInWorker(
  job: Job,
  plan: Plan | null,
  signal: AbortSignal | undefined,
  progress: (report: Report) => void,
  threads: Threads = { requestThread, releaseThread },
): Promise<Report> {
  const { deadline, timeLimit } = job.settings;
  if (signal?.aborted || now() >= deadline) return Promise.resolve(unstarted(job, plan));

  return new Promise((resolve, reject) => {
    let thread: SolveThread | null = null;
    let latest: Report | null = null;
    const leave = (finished: boolean, outcome: () => Report | Promise<Report>): void => {
      withdraw();
      clearTimeout(watchdog);
      signal?.removeEventListener("abort", stop);
      if (thread) threads.releaseThread(thread, finished);
      thread = null;
      Promise.resolve().then(outcome).then(resolve, reject);
    };
    const stop = (): void => leave(false, () => latest ?? unstarted(job, plan));
    const fail = (error: unknown): void => leave(false, () => Promise.reject(error));
    const solveHere = (): void => leave(false, () => solveWithoutWorker(job, plan ?? makePlan(job), signal, progress));

    const receive = (message: SolveMessage): void => {
      if (message.type === "failed") {
        const { inputError, message: text, stack } = message;
        fail(inputError ? new InputError(text) : Object.assign(new Error(text), { stack }));
      } else if (message.type === "done") {
        leave(true, () => unabridged(message.report, latest));
      } else {
        latest = unabridged(message.report, latest);
        try {
          progress(latest);
        } catch (error) {
          fail(error);
        }
      }
    };

    const withdraw = threads.requestThread(Math.min(QUEUE_SECONDS, QUEUE_SHARE * timeLimit), (granted) => {
      thread = granted;
      granted.onMessage = (message) => receive(message as SolveMessage);
      granted.onError = (error) => (granted.ready ? fail(error) : solveHere());
      granted.post(job);
    });
    const delay = (deadline + GRACE - now()) * 1000;
    const watchdog = delay < LONGEST_TIMER ? setTimeout(stop, delay) : undefined;
    signal?.addEventListener("abort", stop);
  });
}

/** The answer of a solve that was stopped before its thread said anything. */
function unstarted(job: Job, plan: Plan | null): Report {
  const { size, order } = job.instance;
  return {
    incumbent: openRun(job).best,
    algorithm: job.algorithm === "auto" ? (plan?.algorithm ?? "local-search") : job.algorithm,
    inner: plan?.backbone.free.length ?? size - order.length - 1,
  };
}
