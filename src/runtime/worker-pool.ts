// The one place where threads are started, lent, kept, stopped and ended: for solves, their helpers and the queue.
//
//   run ──▶ waiting ──▶ busy ◀──▶ idle
//              take ──▶   ╰────┬────╯
//                              ▼
//                           ending: it counts until it has gone
import { node } from "./environment.js";
import { type ScriptFile, Thread } from "./thread.js";

/** A thread is kept this long for the next task, which then finds its code compiled. */
const IDLE_SECONDS = 10;
/** For one solve. Each thread costs some ten megabytes, and few machines would gain from more. */
export const MOST_THREADS = 16;

export interface Task<Message> {
  /** What the thread is sent. It is asked for when a thread is granted. */
  message(): unknown;
  /** Given each message from the thread; without it, the first is the last. If it throws, the thread is ended. */
  isLast?(message: Message): boolean;
  readonly signal?: AbortSignal;
  /** How many threads it counts as, with the helpers that it may start. Default 1. */
  readonly weight?: number;
  /** The waiting task of least rank is next, and of those the first to come. It may change meanwhile. Default 0. */
  readonly rank?: number;
}

interface PoolOptions {
  readonly file?: ScriptFile;
  readonly idleSeconds?: number;
  /** If given, a task that is aborted is sent "stop", and has this long to reply before its thread is ended. */
  readonly graceSeconds?: number;
}

interface Member {
  readonly state: "busy" | "idle" | "ending";
  readonly weight: number;
  readonly timer?: ReturnType<typeof setTimeout>;
  readonly gone?: Promise<void>;
}

export class WorkerPool {
  /** In the order of their last change of state. */
  private readonly members = new Map<Thread, Member>();
  private readonly waiting = new Map<Task<never>, () => void>();
  private isClosed = false;

  /** `run` keeps to `width` threads. Each is started when it is first needed. */
  constructor(
    readonly width: number,
    private readonly options: PoolOptions = {},
  ) {}

  /** The waiting task that is next. */
  get next(): Task<never> | undefined {
    let next: Task<never> | undefined;
    for (const task of this.waiting.keys()) if (!next || (task.rank ?? 0) < (next.rank ?? 0)) next = task;
    return next;
  }

  /**
   * Waits for a thread, gives it the task, and resolves with its last message. Rejects with the signal's reason, with
   * a `NoWorkerError`, or with whatever ended the thread.
   */
  run<Message>(task: Task<Message>): Promise<Message> {
    const { signal, weight } = task;
    const { graceSeconds } = this.options;
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      let thread: Thread | undefined;
      let timer: ReturnType<typeof setTimeout> | undefined;
      const leave = (isReusable: boolean): void => {
        clearTimeout(timer);
        signal?.removeEventListener("abort", stop);
        this.waiting.delete(task);
        if (thread) this.release(thread, isReusable);
        // Not at once, since the same signal may be about to abort those that are next.
        else queueMicrotask(() => this.grant());
      };
      const fail = (error?: unknown): void => {
        leave(false);
        reject(signal?.aborted ? signal.reason : error);
      };
      const stop = (): void => {
        if (thread && graceSeconds) {
          thread.post("stop");
          timer = setTimeout(fail, 1000 * graceSeconds);
        } else fail();
      };
      const receive = (message: Message): void => {
        if (task.isLast?.(message) === false) return;
        leave(true);
        resolve(message);
      };
      const guarded = (action: () => void): void => {
        try {
          action();
        } catch (error) {
          fail(error);
        }
      };
      signal?.addEventListener("abort", stop);
      this.waiting.set(task, () => {
        thread = this.take(weight);
        thread.onMessage = (message) => guarded(() => receive(message as Message));
        thread.onError = fail;
        guarded(() => thread?.post(task.message()));
      });
      this.grant();
    });
  }

  /** Whether so many more threads can be taken: they fit, or no other is busy. */
  hasRoomFor(count: number): boolean {
    const busy = this.count("busy");
    return busy === 0 || busy + count <= this.width;
  }

  /** A thread at once, whether or not there is room. It must be released. */
  take(weight = 1): Thread {
    const thread = this.idle.pop() ?? new Thread(this.options.file);
    thread.hold(true);
    this.change(thread, { state: "busy", weight });
    this.trim(this.width);
    return thread;
  }

  /** A thread that is still working is not reusable. It is ended, which is how a solve is stopped from outside. */
  release(thread: Thread, isReusable: boolean): void {
    const { state, weight = 1 } = this.members.get(thread) ?? {};
    const end = (): void => this.end(thread);
    [thread.onMessage, thread.onError] = [() => {}, end];
    if (state !== "busy") return;
    if (isReusable && !thread.refused && !this.isClosed) {
      thread.hold(false);
      this.change(thread, { state: "idle", weight, timer: whenIdle(end, this.options.idleSeconds) });
      this.grant();
      this.trim(this.width);
    } else end();
  }

  /** Ends idle threads, the oldest first, until there are no more than so many in all. */
  trim(most: number): void {
    for (const thread of this.idle) if (this.count("busy", "idle") > most) this.end(thread);
  }

  /** Ends every thread. */
  async close(): Promise<void> {
    this.isClosed = true;
    for (const thread of [...this.members.keys()]) this.end(thread);
    await Promise.all(Array.from(this.members.values(), ({ gone }) => gone));
  }

  private get idle(): Thread[] {
    return [...this.members].filter(([, { state }]) => state === "idle").map(([thread]) => thread);
  }

  private count(...states: Member["state"][]): number {
    let sum = 0;
    for (const { state, weight } of this.members.values()) if (states.includes(state)) sum += weight;
    return sum;
  }

  private grant(): void {
    while (this.count("busy", "ending") < this.width) {
      const { next } = this;
      if (!next || this.count("busy", "ending") + (next.weight ?? 1) > this.width) return;
      const begin = this.waiting.get(next);
      this.waiting.delete(next);
      begin?.();
    }
  }

  private end(thread: Thread): void {
    const member = this.members.get(thread);
    if (!member || member.state === "ending") return;
    const gone = thread.terminate().then(() => {
      this.change(thread, null);
      this.grant();
    });
    this.change(thread, { state: "ending", weight: member.weight, gone });
  }

  private change(thread: Thread, member: Member | null): void {
    clearTimeout(this.members.get(thread)?.timer);
    this.members.delete(thread);
    if (member) this.members.set(thread, member);
  }
}

/** A timer for letting go of what was kept for the next solve. It keeps no process alive. */
export function whenIdle(action: () => void, seconds = IDLE_SECONDS): ReturnType<typeof setTimeout> {
  const timer = setTimeout(action, 1000 * seconds);
  if (node) timer.unref?.();
  return timer;
}

export function cores(): number {
  return node?.getBuiltinModule("os").availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 2;
}

let solvers: WorkerPool | undefined;
let onHelpersDenied: (() => void) | null = null;

/** The pool for this thread's solves and helpers. It is made late, since a solve with no thread need not load `os`. */
export function solverPool(): WorkerPool {
  solvers ??= new WorkerPool(2 * cores());
  return solvers;
}

/**
 * In a worker, before each solve: how many helpers its parent's pool has counted for it. With none, a solve that
 * asks for some gets none, and `onDenied` is called.
 */
export function allowHelpers(count: number, onDenied: () => void): void {
  solvers?.trim(count);
  onHelpersDenied = count === 0 ? onDenied : null;
}

/**
 * How many threads a solve may work on; ask only when it is about to start them. They meet in shared memory, which a
 * browser grants only to a page that is cross-origin isolated.
 */
export function threadsAllowed(wanted: number): number {
  const possible = typeof SharedArrayBuffer === "function" && (node !== null || globalThis.crossOriginIsolated);
  if (!possible || wanted === 1) return 1;
  onHelpersDenied?.();
  return onHelpersDenied ? 1 : Math.min(wanted, MOST_THREADS);
}

/**
 * Gives `threads − 1` others the task, each with its number as `thread`, while `work` runs here. Do not count on them:
 * they may never start, and do not if the pool is full. `check` throws once one is known to have failed. `work` says
 * whether they are done with the task; if not, they are ended.
 */
export async function withHelpers(
  threads: number,
  task: object,
  work: (check: () => void) => boolean | Promise<boolean>,
): Promise<boolean> {
  const length = threads > 1 && solverPool().hasRoomFor(threads - 1) ? threads - 1 : 0;
  const helpers = Array.from({ length }, () => solverPool().take());
  let failure: unknown = null;
  for (const [i, helper] of helpers.entries()) {
    // A helper's only message is its failure.
    helper.onMessage = helper.onError = (cause: unknown) => {
      if (helper.ready) failure = cause;
    };
    helper.post({ ...task, thread: i + 1 });
  }
  let finished = false;
  try {
    if (helpers.length > 0) await Promise.all(helpers.map(({ launched }) => launched));
    finished = await work(() => {
      if (failure) throw failure;
    });
    return finished;
  } finally {
    for (const helper of helpers) solverPool().release(helper, finished && !failure);
  }
}
