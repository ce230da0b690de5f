import { node } from "./environment.js";
import { Thread } from "./thread.js";

/** A thread is kept this long for the next solve, which then finds its code compiled. */
const IDLE_MILLISECONDS = 10_000;

/** Each thread costs some ten megabytes, and few machines would gain from more. */
const MOST_THREADS = 16;

interface Idler {
  thread: Thread;
  timer: ReturnType<typeof setTimeout>;
}

const idle: Idler[] = [];
const waiting = new Set<() => void>();
let busy = 0;
let coreCount: number | undefined;

/** Asked for late, since a solve that needs no thread need not load Node's `os`. */
export function cores(): number {
  coreCount ??= node?.getBuiltinModule("os").availableParallelism() ?? globalThis.navigator?.hardwareConcurrency;
  return coreCount ?? 2;
}

/**
 * Calls `use` once a core is free, or after `patience` seconds in any case, so that a crowd of short solves shares a
 * few threads and no solve spends its time limit behind a long one. If threads cannot be had, the thread's `onError`
 * hears of it before it is `ready`. Returns a function that withdraws the request.
 */
export function requestThread(patience: number, use: (thread: Thread) => void): () => void {
  const withdraw = (): void => {
    clearTimeout(timer);
    waiting.delete(grant);
  };
  const grant = (): void => {
    withdraw();
    use(takeThread());
  };
  const timer = setTimeout(grant, patience * 1000);
  waiting.add(grant);
  queueMicrotask(serve);
  return withdraw;
}

function serve(): void {
  for (const grant of waiting) {
    if (busy >= cores()) return;
    grant();
  }
}

/** At once, whether or not a core is free. */
export function takeThread(): Thread {
  const idler = idle.pop();
  clearTimeout(idler?.timer);
  const thread = idler?.thread ?? new Thread();
  thread.hold(true);
  busy++;
  return thread;
}

/** Hands a thread back. One that is still working is ended, which is how a solve is stopped from outside. */
export function releaseThread(thread: Thread, finished: boolean): void {
  busy--;
  const retire = (): void => {
    const at = idle.findIndex((idler) => idler.thread === thread);
    if (at >= 0) clearTimeout(idle.splice(at, 1)[0].timer);
    thread.terminate();
  };
  thread.onMessage = () => {};
  thread.onError = retire;
  if (finished && !thread.refused && idle.length < cores()) {
    const timer = whenIdle(retire);
    thread.hold(false);
    idle.push({ thread, timer });
  } else {
    retire();
  }
  serve();
}

/** A timer for letting go of what was kept for the next solve. It keeps no process alive. */
export function whenIdle(action: () => void): ReturnType<typeof setTimeout> {
  const timer = setTimeout(action, IDLE_MILLISECONDS);
  if (node) timer.unref?.();
  return timer;
}

/** Threads meet in shared memory, which a browser grants only to a page that is cross-origin isolated. */
export function threadsAllowed(wanted: number): number {
  const possible = typeof SharedArrayBuffer === "function" && (node !== null || globalThis.crossOriginIsolated);
  return possible ? Math.min(wanted, MOST_THREADS) : 1;
}

/**
 * Gives `threads − 1` others the task, each with its number as `thread`, while `work` runs here. Do not count on them:
 * they may never start. `check` throws once one is known to have failed. `work` says whether they are done with the
 * task; if not, they are ended.
 */
export async function withHelpers(
  threads: number,
  task: object,
  work: (check: () => void) => boolean | Promise<boolean>,
): Promise<boolean> {
  const helpers = Array.from({ length: threads - 1 }, takeThread);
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
    for (const helper of helpers) releaseThread(helper, finished && !failure);
  }
}
