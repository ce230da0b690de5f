import { node } from "../platform/node.js";
import type { WorkerMessage } from "./messages.js";
import type { Job } from "./options.js";

/** A solver thread. Whoever holds it sets the two handlers. */
export interface Thread {
  /** Its script was found and has run. */
  ready: boolean;
  onMessage(message: WorkerMessage): void;
  onError(error: Error): void;
  post(job: Job): void;
  /** Whether it keeps a Node process alive. */
  hold(held: boolean): void;
  terminate(): void;
}

export function spawnThread(): Thread {
  const receive = (message: WorkerMessage): void => {
    thread.ready = true;
    thread.onMessage(message);
  };
  const fail = (error: Error): void => thread.onError(error);
  const handlers = { ready: false, onMessage() {}, onError() {} };
  const thread: Thread = { ...handlers, ...(node ? nodeThread(node, receive, fail) : browserThread(receive, fail)) };
  return thread;
}

type Controls = Pick<Thread, "post" | "hold" | "terminate">;

function nodeThread(
  builtins: NonNullable<typeof node>,
  receive: Thread["onMessage"],
  fail: Thread["onError"],
): Controls {
  const { Worker: NodeWorker } = builtins.getBuiltinModule("worker_threads");
  // Held in a variable, so that a browser bundler does not copy the script a second time as a plain file.
  const here = import.meta.url;
  // The build's bundle of worker.js, which starts sooner. The caller's flags, such as --input-type, may not suit it.
  const worker = new NodeWorker(new URL("../bin/worker.cjs", here), { execArgv: [] });
  worker.on("message", receive).on("error", fail);
  worker.on("exit", (code) => fail(new Error(`the solver thread ended with code ${code}`)));
  return {
    post: (job) => worker.postMessage(job),
    hold: (held) => (held ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
}

function browserThread(receive: Thread["onMessage"], fail: Thread["onError"]): Controls {
  const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
  worker.onmessage = (event) => receive(event.data);
  worker.onerror = (event) => fail(new Error(event.message ?? "the solver thread could not be started"));
  return { post: (job) => worker.postMessage(job), hold() {}, terminate: () => worker.terminate() };
}
