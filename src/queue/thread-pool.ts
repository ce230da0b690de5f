import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { isObject } from "../formats/json/parse.js";
import { InputError, show } from "../model/diagnostics.js";
import { isChunk, solveChunk } from "./batch/chunk.js";
import { type Pool, TaskFailure } from "./pool.js";

/** Checks a task, which may have come from anywhere, and carries it out on this thread. */
export async function perform(task: unknown, signal: AbortSignal): Promise<unknown> {
  if (isChunk(task)) return solveChunk(task, signal);
  if (isObject(task) && task.kind === "subtree") return (await import("./search/explore.js")).explore(task);
  throw new TaskFailure("the job is malformed");
}

interface Place {
  threads?: number;
  redis?: string;
  /** Told, in a sentence, of what a user who is waiting should know. */
  notice?(sentence: string): void;
}

/** The pool for a batch. */
export async function openPool({ threads, redis, notice }: Place): Promise<Pool> {
  if (redis == null) return new ThreadPool(threads ?? undefined);
  if (threads != null) throw new InputError("threads does not apply to a batch on Redis; give it to each worker");
  return (await import("./redis/redis-pool.js")).RedisPool.open(redis, "batch", notice);
}

/** main.ts, as built. */
export const THREAD_FILE = new URL("../cjs/queue-thread.cjs", import.meta.url);
/** Milliseconds that a thread has to reply once it is told to stop, before it is ended. */
const GRACE = 1000;
const MOST_THREADS = 1024;

/** A thread for each core. Each is started when first needed, and tasks beyond them wait their turn. */
export class ThreadPool implements Pool {
  onResize = (): void => {};
  private readonly threads = new Set<Worker>();
  private readonly idle: Worker[] = [];
  private readonly waiting: (() => void)[] = [];
  private busy = 0;
  private isClosed = false;

  constructor(readonly width = availableParallelism()) {
    if (!Number.isInteger(width) || width < 1 || width > MOST_THREADS)
      throw new InputError(`threads must be a whole number from 1 to ${MOST_THREADS}, not ${show(width)}`);
  }

  async run(task: object, signal: AbortSignal): Promise<unknown> {
    if (this.busy < this.width) this.busy++;
    else await this.turn(signal);
    try {
      signal.throwIfAborted();
      const thread = this.idle.pop() ?? this.start();
      return await (thread ? this.runOn(thread, task, signal) : perform(task, signal));
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.busy--;
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.idle.length = 0;
    await Promise.all(Array.from(this.threads, (thread) => thread.terminate()));
  }

  private turn(signal: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const leave = (): void => {
        this.waiting.splice(this.waiting.indexOf(enter), 1);
        reject(signal.reason);
      };
      const enter = (): void => {
        signal.removeEventListener("abort", leave);
        resolve();
      };
      signal.addEventListener("abort", leave);
      this.waiting.push(enter);
    });
  }

  /** `null` where there can be none: in a bundle, which lacks the file, or where Node's permissions forbid it. */
  private start(): Worker | null {
    try {
      if (!existsSync(THREAD_FILE)) return null;
      const thread = new Worker(THREAD_FILE, { execArgv: [] });
      this.threads.add(thread);
      return thread
        .on("error", () => {})
        .on("exit", () => {
          this.threads.delete(thread);
          if (this.idle.includes(thread)) this.idle.splice(this.idle.indexOf(thread), 1);
        });
    } catch {
      return null;
    }
  }

  private runOn(thread: Worker, task: object, signal: AbortSignal): Promise<unknown> {
    return new Promise((resolve, reject) => {
      let timer: NodeJS.Timeout | undefined;
      const stop = (): void => {
        thread.postMessage("stop");
        timer = setTimeout(() => fail(new Error("it was stopped")), GRACE);
      };
      const leave = (): void => {
        clearTimeout(timer);
        signal.removeEventListener("abort", stop);
        thread.off("message", receive).off("error", fail).off("exit", exit);
      };
      const receive = ({ reply, failure }: { reply?: unknown; failure?: string }): void => {
        leave();
        // A thread that is being ended must keep the process alive until it has, or `close` would never return.
        if (!this.isClosed) {
          thread.unref();
          this.idle.push(thread);
        }
        if (failure === undefined) resolve(reply);
        else reject(new TaskFailure(failure));
      };
      const fail = ({ message }: Error): void => {
        leave();
        thread.terminate();
        reject(signal.aborted ? signal.reason : new TaskFailure(message));
      };
      const exit = (code: number): void => fail(new Error(`its thread ended with code ${code}`));
      thread.postMessage(task);
      thread.on("message", receive).on("error", fail).on("exit", exit).ref();
      signal.addEventListener("abort", stop);
    });
  }
}
