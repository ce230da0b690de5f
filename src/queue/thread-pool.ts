// The queue's tasks on this machine's threads.

import { existsSync } from "node:fs";
import { isObject } from "../formats/json/parse.js";
import { inputError, type Phrase, say, show } from "../model/diagnostics.js";
import { NoWorkerError } from "../runtime/thread.js";
import { cores, WorkerPool } from "../runtime/worker-pool.js";
import { isChunk, solveChunk } from "./batch/chunk.js";
import { type Pool, TaskFailure } from "./pool.js";

/** thread-main.ts, as built. */
export const THREAD_FILE = new URL("../cjs/queue-thread.cjs", import.meta.url);
/** A thread has a second to reply once it is told to stop. An idle one is kept as long as it keeps its searches. */
const TIMES = { graceSeconds: 1, idleSeconds: 60 };
const MOST_THREADS = 1024;

/** A thread's answer to a task. */
export interface Outcome {
  reply?: unknown;
  failure?: string;
}

interface PoolChoice {
  threads?: number;
  redis?: string;
  /** Given, as a sentence, whatever a user who is waiting should know. */
  notice?(sentence: string | Phrase): void;
}

/** The pool for a batch. */
export async function openPool({ threads, redis, notice }: PoolChoice): Promise<Pool> {
  if (redis == null) return new ThreadPool(threads ?? undefined);
  if (threads == null) return (await import("./redis/redis-pool.js")).RedisPool.open(redis, "batch", notice);
  const text = say`${{ option: "threads" }} does not apply to a batch on Redis; give it to each worker`;
  throw inputError("conflicting-fields", text, { field: "threads" });
}

/** By default, a thread for each core. Tasks beyond them wait their turn. */
export class ThreadPool implements Pool {
  onResize = (): void => {};
  private readonly workers: WorkerPool;
  /** A bundle lacks the file. */
  private readonly hasFile = hasThreadFile();

  constructor(readonly width = cores()) {
    if (!Number.isInteger(width) || width < 1 || width > MOST_THREADS) {
      const text = say`${{ option: "threads" }} must be a whole number from 1 to ${MOST_THREADS}, not ${show(width)}`;
      throw inputError("invalid-value", text, { field: "threads" });
    }
    this.workers = new WorkerPool(width, { file: { url: THREAD_FILE }, ...TIMES });
  }

  /** Where there can be no thread, the task is done on this one. */
  async run(task: object, signal: AbortSignal): Promise<unknown> {
    signal.throwIfAborted();
    if (!this.hasFile) return perform(task, signal);
    try {
      const { reply, failure } = await this.workers.run<Outcome>({ message: () => ({ task }), signal });
      if (failure === undefined) return reply;
      throw new TaskFailure(failure);
    } catch (error) {
      if (error instanceof NoWorkerError) return perform(task, signal);
      throw error === signal.reason ? error : new TaskFailure((error as Error).message);
    }
  }

  close(): Promise<void> {
    return this.workers.close();
  }
}

function hasThreadFile(): boolean {
  try {
    return existsSync(THREAD_FILE);
  } catch {
    // Node's permissions forbid the question.
    return false;
  }
}

/** Checks a task, which may have come from anywhere, and carries it out on this thread. */
export async function perform(task: unknown, signal: AbortSignal): Promise<unknown> {
  if (isChunk(task)) return solveChunk(task, signal);
  if (isObject(task) && task.kind === "subtree") return (await import("./search/explore.js")).explore(task);
  throw new TaskFailure("the job is malformed");
}
