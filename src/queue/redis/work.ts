// `hulltour worker`: a process that takes jobs from every run on a Redis.
import { randomUUID } from "node:crypto";
import type { Job, Worker } from "bullmq";
import { isObject } from "../../formats/json/parse.js";
import { countText } from "../../formats/source/wording.js";
import { inputError, say, show } from "../../model/diagnostics.js";
import { digestOf } from "../encoding.js";
import type { Pool } from "../pool.js";
import { ThreadPool } from "../thread-pool.js";
import { ignore, Link, withTimeout } from "./link.js";
import {
  channelOf,
  HEARTBEAT,
  liveRuns,
  type Presence,
  QUEUE_OPTIONS,
  RUNS,
  type RunName,
  removeTraces,
  sharedKeyOf,
  VERSION,
} from "./runs.js";

/** Milliseconds for handing jobs back, well within the ten seconds that a container is given to stop. */
const LEAVING = 3000;

interface WorkOptions {
  redis: string;
  threads?: number;
  lockTime: number;
  signal: AbortSignal;
  notice(sentence: string): void;
}

interface Served {
  readonly name: RunName;
  /** `null` if the run is refused. */
  readonly worker: Worker | null;
  jobs: number;
}

/** Serves every run on a Redis until `signal` aborts. Then it hands back what it has not finished. */
export async function work({ redis, threads, lockTime, signal, notice }: WorkOptions): Promise<void> {
  if (!(lockTime >= 1 && lockTime <= 86_400)) {
    const text = say`${{ option: "lockTime" }} must be from 1 to 86400 seconds, not ${show(lockTime)}`;
    throw inputError("invalid-value", text, { field: "lockTime" });
  }
  const pool = new ThreadPool(threads);
  let [isStale, wake] = [false, ignore];
  const nudge = (): void => {
    isStale = true;
    wake();
  };
  const link = await Link.open(redis, notice, async (link) => {
    await link.listener.on("message", nudge).subscribe(RUNS);
    await liveRuns(link);
  });
  const self = randomUUID();
  const served = new Map<string, Served>();
  const announce = (id: string, threads: number): Promise<unknown> =>
    link.client.publish(channelOf(id), JSON.stringify({ worker: self, version: VERSION, threads } satisfies Presence));

  const join = (name: RunName): void => {
    const isOurs = name.version === VERSION;
    const run = { name, worker: isOurs ? serveRun(name.id, { link, pool, lockTime, notice }) : null, jobs: 0 };
    run.worker?.on("completed", () => run.jobs++);
    served.set(name.id, run);
    if (isOurs) notice(`Joined ${labelOf(name)}.`);
    else notice(`Refused ${labelOf(name)}: it is of version ${show(name.version)}, and this worker of "${VERSION}".`);
  };

  const leave = async (run: Served): Promise<void> => {
    const { name, worker } = run;
    served.delete(name.id);
    if (!worker) return;
    const closing = worker.close();
    worker.cancelAllJobs();
    await announce(name.id, 0).catch(ignore);
    await withTimeout(LEAVING, closing).catch(() => worker.getBackend().close(true));
    await withTimeout(HEARTBEAT, removeTraces(link, name, Object.values(worker.keys))).catch(ignore);
    notice(`Left ${labelOf(name)} after ${countText(run.jobs, "job")}.`);
  };
  const leaving = new Set<Promise<unknown>>();
  const beginLeaving = (run: Served): void => {
    const left: Promise<unknown> = withTimeout(2 * LEAVING, leave(run))
      .catch(ignore)
      .then(() => leaving.delete(left));
    leaving.add(left);
  };

  const look = async (): Promise<void> => {
    const live = await withTimeout(LEAVING, liveRuns(link));
    for (const run of served.values()) if (!live.some(({ id }) => id === run.name.id)) beginLeaving(run);
    for (const name of live) if (!served.has(name.id)) join(name);
    await withTimeout(LEAVING, Promise.all(live.map(({ id }) => announce(id, pool.width))));
  };

  notice(`Ready for work from ${link.address.shown}, with ${countText(pool.width, "thread")}.`);
  signal.addEventListener("abort", nudge);
  const timer = setInterval(nudge, HEARTBEAT);
  while (!signal.aborted) {
    isStale = false;
    await look().then(
      () => link.announceRecovery(),
      (error) => link.warnOfOutage(error),
    );
    if (!isStale) await new Promise<void>((resolve) => (wake = resolve));
  }
  clearInterval(timer);
  for (const run of served.values()) beginLeaving(run);
  await Promise.all(leaving);
  await withTimeout(HEARTBEAT, liveRuns(link)).catch(ignore);
  link.close();
  await pool.close();
}

const labelOf = ({ id }: RunName): string => `run ${id.slice(0, 8)}`;

/** A job that has outlived this many workers is likely what kills them, and fails. */
const MOST_STALLS = 5;

interface WorkerContext {
  link: Link;
  pool: Pool;
  /** Seconds for which a job stays with a worker that has gone silent. */
  lockTime: number;
  notice(sentence: string): void;
}

/** A BullMQ worker on one run's queue. Jobs are done on the pool's threads, so this one is always free to renew their locks. */
function serveRun(id: string, { link, pool, lockTime, notice }: WorkerContext): Worker {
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
    connection: link.retryingOptions,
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
      // The loss of Redis is reported once, by whoever watches the runs; and a job's lock goes when its run ends.
      if (/ECONN|EPIPE|ETIMEDOUT|Connection is closed|lock|Missing key/i.test(String(error))) return;
      if (link.client.status === "ready" && !worker.closing) notice(`Warning: ${link.failure(error).message}`);
    });
}
