import { node } from "../platform/node.js";
import type { Assignment, Task } from "./crew-worker.js";
import type { Settings } from "./run.js";

/** Each thread costs some ten megabytes, and few machines would gain from more. */
const MOST_THREADS = 16;

/** The threads that work beside this one. */
export interface Crew {
  /** Why one of them stopped or could not start, once this thread has awaited something and so heard of it. */
  failure: Error | null;
  dismiss(): void;
}

interface Member {
  readonly started: Promise<unknown>;
  terminate(): void;
}

/** Threads meet in shared memory, which a browser grants only to a page that is cross-origin isolated. */
export function threadsAllowed({ threads }: Settings): number {
  const possible = typeof SharedArrayBuffer === "function" && (node !== null || globalThis.crossOriginIsolated);
  return possible ? Math.min(threads, MOST_THREADS) : 1;
}

/** Sets `threads − 1` others to the task. Do not count on them: they may never start. They keep no process alive. */
export async function startCrew(threads: number, task: Task): Promise<Crew> {
  const members: Member[] = [];
  const crew: Crew = {
    failure: null,
    dismiss() {
      for (const member of members) member.terminate();
    },
  };
  const fail = (error: Error): void => {
    crew.failure = error;
  };
  try {
    for (let thread = 1; thread < threads; thread++) members.push(start({ task, thread }, fail));
  } catch {
    // Threads are not allowed here, or there are none left: this one does the work.
  }
  await Promise.all(members.map(({ started }) => started));
  return crew;
}

function start(assignment: Assignment, fail: (error: Error) => void): Member {
  if (node) {
    const { Worker: NodeWorker } = node.getBuiltinModule("worker_threads");
    // Held in a variable, so that a browser bundler does not copy the script a second time as a plain file.
    const here = import.meta.url;
    const worker = new NodeWorker(new URL("./crew-worker.js", here), { execArgv: [], workerData: assignment });
    worker.on("error", fail).unref();
    return { started: Promise.resolve(), terminate: () => void worker.terminate() };
  }
  // A browser starts a worker only while its parent is idle.
  const worker = new Worker(new URL("./crew-worker.js", import.meta.url), { type: "module" });
  const started = new Promise((resolve) => {
    worker.onmessage = resolve;
    worker.onerror = (event) => resolve(fail(new Error(event.message ?? "a thread could not be started")));
  });
  worker.postMessage(assignment);
  return { started, terminate: () => worker.terminate() };
}
