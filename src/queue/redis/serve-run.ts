import type { Job, Worker } from "bullmq";
import { isObject } from "../../formats/json/parse.js";
import { show } from "../../model/diagnostics.js";
import { digestOf } from "../digest.js";
import type { Pool } from "../pool.js";
import { ignore, type Link } from "./link.js";
import { QUEUE_OPTIONS, sharedKeyOf } from "./runs.js";
import { VERSION } from "./version.js";

/** A job that has outlived this many workers is likely what kills them, and fails. */
const MOST_STALLS = 5;

export interface Shift {
  link: Link;
  pool: Pool;
  /** Seconds for which a job stays with a worker that has gone silent. */
  lockTime: number;
  notice(sentence: string): void;
}

/** A BullMQ worker on one run's queue. Jobs are done on the pool's threads, so this one is always free to renew their locks. */
export function serveRun(id: string, { link, pool, lockTime, notice }: Shift): Worker {
  const { Worker, UnrecoverableError, WaitingError } = link.bullmq;
  let shared = new Map<unknown, string>();

  /** The texts that a job needs. They are kept for the next, which most likely needs the same. */
  const fetchShared = async (needs: unknown): Promise<string[]> => {
    const texts = new Map<unknown, string>();
    for (const digest of Array.isArray(needs) ? needs : []) {
      const known = shared.get(digest);
      const text = known ?? (await link.client.hget(sharedKeyOf(id), String(digest)));
      if (text === null || (text !== known && digestOf(text) !== digest))
        throw new Error("the job's problem is missing or damaged");
      texts.set(digest, text);
    }
    shared = texts;
    return [...texts.values()];
  };

  const doJob = async (job: Job, token: string | undefined, signal?: AbortSignal): Promise<unknown> => {
    const { version, task } = isObject(job.data) ? job.data : { version: VERSION, task: null };
    if (version !== VERSION)
      throw new UnrecoverableError(`the job is of version ${show(version)}, and this worker of "${VERSION}"`);
    if (!isObject(task)) throw new UnrecoverableError("the job is malformed");
    try {
      const texts = await fetchShared(task.needs);
      return await pool.run({ ...task, texts }, worker.closing ? AbortSignal.abort() : (signal as AbortSignal));
    } catch (error) {
      if (!signal?.aborted && !worker.closing) throw error;
      // Handed back, which costs it no attempt. If the lock is lost, another worker has it already.
      await job.moveToWait(token).catch(ignore);
      throw new WaitingError();
    }
  };

  const worker: Worker = new Worker(id, doJob, {
    ...QUEUE_OPTIONS,
    connection: link.patient,
    concurrency: pool.width,
    lockDuration: Math.round(1000 * lockTime),
    stalledInterval: Math.round(250 * lockTime),
    maxStalledCount: MOST_STALLS,
    runRetryDelay: 1000,
  });
  return worker
    .on("lockRenewalFailed", (jobs) => {
      for (const job of jobs) worker.cancelJob(job);
    })
    .on("failed", (_, error) => notice(`A job failed: ${error.message}`))
    .on("error", (error) => {
      // The loss of Redis is told once, by whoever watches the runs; and a job's lock goes when its run ends.
      if (/ECONN|EPIPE|ETIMEDOUT|Connection is closed|lock|Missing key/i.test(String(error))) return;
      if (link.client.status === "ready" && !worker.closing) notice(`Warning: ${link.failure(error).message}`);
    });
}
