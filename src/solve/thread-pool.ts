import { node } from "../platform/node.js";
import { spawnThread, type Thread } from "./thread.js";

/** A thread is kept this long for the next solve, which then finds its code compiled. */
const IDLE_MILLISECONDS = 10_000;
const CORES = node?.getBuiltinModule("os").availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 2;

interface Idler {
  thread: Thread;
  timer: ReturnType<typeof setTimeout>;
}

const idle: Idler[] = [];
const waiting = new Set<() => void>();
let busy = 0;

/**
 * Calls `use` once a core is free, or after `patience` seconds in any case, so that a crowd of short solves shares a
 * few threads and no solve spends its time limit behind a long one. It passes `null` if threads cannot be had.
 * Returns a function that withdraws the request.
 */
export function requestThread(patience: number, use: (thread: Thread | null) => void): () => void {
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
    if (busy >= CORES) return;
    grant();
  }
}

function takeThread(): Thread | null {
  const idler = idle.pop();
  clearTimeout(idler?.timer);
  try {
    const thread = idler?.thread ?? spawnThread();
    thread.hold(true);
    busy++;
    return thread;
  } catch {
    return null;
  }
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
  if (finished && idle.length < CORES) {
    const timer = setTimeout(retire, IDLE_MILLISECONDS);
    if (node) timer.unref?.();
    thread.hold(false);
    idle.push({ thread, timer });
  } else {
    retire();
  }
  serve();
}
