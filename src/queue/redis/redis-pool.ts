// The coordinator's side of a run. BullMQ locks, retries and reports each job. This keeps its own copy until the first
// reply, and adds again any job that Redis no longer has, so it outlasts even a Redis that forgets everything.
import { randomUUID } from "node:crypto";
import type { JobsOptions, Queue, QueueEvents } from "bullmq";
import { type Phrase, say, show } from "../../model/diagnostics.js";
import { digestOf } from "../encoding.js";
import { type Pool, TaskFailure } from "../pool.js";
import { ignore, Link, withTimeout } from "./link.js";
import {
  channelOf,
  HEARTBEAT,
  liveRuns,
  type Presence,
  QUEUE_OPTIONS,
  removeRun,
  renewRun,
  sharedKeyOf,
  VERSION,
} from "./runs.js";

/** A worker that has been silent for this many milliseconds is no longer counted. Its jobs are BullMQ's to take back. */
const WORKER_TIMEOUT = 5 * HEARTBEAT;
const MOST_THREADS = 1024;
/** A reply comes in the event that ends its job, so nothing need be kept. */
const JOB_OPTIONS: JobsOptions = {
  attempts: 3,
  backoff: { type: "fixed", delay: HEARTBEAT },
  removeOnComplete: true,
  removeOnFail: true,
  stackTraceLimit: 0,
};
/** Milliseconds: without Redis before the user is told, and before a batch gives up; and for clearing up. */
const WARN_AFTER = 3000;
const GIVE_UP_AFTER = 60_000;
const CLEAN_UP = { batch: 5000, search: 1000 };
const NO_ANSWER = new Error("timed out");

/** What is put in a job. */
interface JobData {
  version: string;
  task: object;
}

interface Pending {
  readonly task: object;
  /** It was not in Redis at the last look, when its reply may still have been on the way. */
  wasMissing: boolean;
  resolve(reply: unknown): void;
  reject(error: unknown): void;
}

export class RedisPool implements Pool {
  onResize = (): void => {};
  private readonly name = { id: randomUUID(), version: VERSION };
  private readonly pending = new Map<string, Pending>();
  private readonly shared = new Map<string, string>();
  private readonly workers: WorkerRegistry;
  private link!: Link;
  private queue!: Queue<JobData>;
  private events!: QueueEvents;
  private timer?: NodeJS.Timeout;
  private checking: Promise<void> | null = null;
  private jobs = 0;
  private lastEvent = "0";
  /** Milliseconds for which Redis has not answered, and for which there has been no worker. */
  private withoutRedis = 0;
  private withoutWorkers = 0;
  private lastError: unknown = NO_ANSWER;
  private failure: Error | null = null;

  private constructor(
    private readonly kind: "batch" | "search",
    private readonly notice: (sentence: string | Phrase) => void,
  ) {
    this.workers = new WorkerRegistry(notice);
  }

  static async open(url: string, kind: "batch" | "search", notice: (sentence: string | Phrase) => void = ignore) {
    const pool = new RedisPool(kind, notice);
    pool.link = await Link.open(url, notice, async (link) => {
      link.listener.on("message", (_, message) => {
        pool.workers.onMessage(message);
        pool.onResize();
      });
      await link.listener.subscribe(channelOf(pool.name.id));
      await liveRuns(link);
      await renewRun(link, pool.name);
    });
    pool.start();
    return pool;
  }

  /** A batch keeps a job queued behind each thread. A search keeps few, since each is chosen by what is known by then. */
  get width(): number {
    const { threads } = this.workers;
    return this.kind === "batch" ? Math.max(1, 2 * threads) : threads + 1;
  }

  /** Stores a text once for all the jobs whose task has its digest among its `needs`. */
  share(text: string): void {
    const digest = digestOf(text);
    if (!this.shared.has(digest)) this.link.client.hset(sharedKeyOf(this.name.id), digest, text).catch(ignore);
    this.shared.set(digest, text);
  }

  run(task: object, signal: AbortSignal): Promise<unknown> {
    const id = `job-${++this.jobs}`;
    const abort = (): void => this.pending.get(id)?.reject(signal.reason);
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      if (this.failure) throw this.failure;
      this.pending.set(id, { task, wasMissing: false, resolve, reject });
      signal.addEventListener("abort", abort);
      this.add(id, task).catch(ignore);
    }).finally(() => {
      this.pending.delete(id);
      signal.removeEventListener("abort", abort);
    });
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    this.fail(new Error("the pool is closed"));
    const clear = async (): Promise<void> => {
      await this.checking;
      await removeRun(this.link, this.name);
      await liveRuns(this.link);
    };
    // If Redis is away, the next process to find it clears up.
    await withTimeout(CLEAN_UP[this.kind], clear()).catch(ignore);
    this.events.close().catch(ignore);
    await withTimeout(HEARTBEAT, Promise.all([this.events.getBackend().close(true), this.queue.close()])).catch(ignore);
    this.link.close();
  }

  private start(): void {
    const { bullmq, client, retryingOptions } = this.link;
    this.queue = new bullmq.Queue<JobData>(this.name.id, { ...QUEUE_OPTIONS, connection: client }).on("error", ignore);
    this.events = new bullmq.QueueEvents(this.name.id, {
      ...QUEUE_OPTIONS,
      connection: retryingOptions,
      lastEventId: this.lastEvent,
      autorun: false,
    })
      .on("error", ignore)
      .on("completed", ({ jobId, returnvalue }, id) => {
        this.lastEvent = id;
        this.pending.get(jobId)?.resolve(returnvalue);
      })
      .on("failed", ({ jobId, failedReason }) => this.pending.get(jobId)?.reject(new TaskFailure(failedReason)));
    this.events.run().catch((error) => this.fail(this.link.failure(error)));
    // In a long outage BullMQ waits to connect again, and does so even if it is closed meanwhile. The process would never end.
    this.events.getBackend().client.then((reader) => {
      reader.on("error", ignore).on("connecting", () => this.events.closing && reader.disconnect());
    }, ignore);
    this.timer = setInterval(() => this.heartbeat(), HEARTBEAT);
  }

  private add(jobId: string, task: object): Promise<unknown> {
    return this.queue.add(this.kind, { version: VERSION, task }, { ...JOB_OPTIONS, jobId });
  }

  private heartbeat(): void {
    this.checking ??= this.check()
      .then(
        () => {
          [this.withoutRedis, this.lastError] = [0, NO_ANSWER];
          this.link.announceRecovery();
        },
        (error) => {
          this.lastError = error;
        },
      )
      .finally(() => {
        this.checking = null;
      });
    // Beats are counted rather than timed, so that a process that was suspended does not blame Redis.
    this.withoutRedis += HEARTBEAT;
    this.withoutWorkers =
      this.workers.threads > 0 || this.withoutRedis > HEARTBEAT ? 0 : this.withoutWorkers + HEARTBEAT;
    const { shown } = this.link.address;
    if (this.withoutRedis > WARN_AFTER) this.link.warnOfOutage(this.lastError);
    if (this.withoutWorkers === WARN_AFTER)
      this.notice(say`Waiting for a worker. To start one: ${{ advice: "run-worker", words: "run it with" }} ${shown}`);
    // A search has its time limit, and would lose too much.
    if (this.kind === "batch" && this.withoutRedis > GIVE_UP_AFTER) this.fail(this.link.failure(this.lastError));
  }

  /** Renews the run, puts back whatever Redis has lost, and drops the events that have been read. */
  private async check(): Promise<void> {
    const { client } = this.link;
    await renewRun(this.link, this.name);
    const key = sharedKeyOf(this.name.id);
    for (const [digest, text] of this.shared)
      if (!(await client.hexists(key, digest))) await client.hset(key, digest, text);
    const expected = [...this.pending];
    const present = new Set(await this.queue.getRanges(["wait", "active", "delayed"], 0, -1));
    for (const [id, job] of expected) {
      const isLost = job.wasMissing && !present.has(id) && this.pending.has(id);
      job.wasMissing = !present.has(id) && !isLost;
      if (!isLost) continue;
      await this.queue.remove(id);
      await this.add(id, job.task);
    }
    await client.xtrim(this.queue.keys.events, "MINID", this.lastEvent);
  }

  private fail(error: Error): void {
    this.failure ??= error;
    for (const { reject } of this.pending.values()) reject(this.failure);
  }
}

/** The workers that serve a run, by their own word. It only says how many jobs to queue. */
class WorkerRegistry {
  private readonly workers = new Map<string, { threads: number; seenAt: number }>();
  private readonly refused = new Set<string>();

  constructor(private readonly notice: (sentence: string) => void) {}

  onMessage(message: string): void {
    let presence: Presence;
    try {
      presence = { ...JSON.parse(message) };
    } catch {
      return;
    }
    const { worker, version, threads } = presence;
    if (typeof version !== "string" || !Number.isInteger(threads) || threads < 0 || threads > MOST_THREADS) return;
    if (version === VERSION) this.workers.set(String(worker), { threads, seenAt: performance.now() });
    else if (!this.refused.has(version)) {
      this.refused.add(version);
      this.notice(`Warning: A worker of version ${show(version)} refuses this work, which is of version "${VERSION}".`);
    }
  }

  get threads(): number {
    let sum = 0;
    for (const [worker, { threads, seenAt }] of this.workers) {
      if (performance.now() > seenAt + WORKER_TIMEOUT) this.workers.delete(worker);
      else sum += threads;
    }
    return sum;
  }
}
