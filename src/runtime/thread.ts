// One worker thread, in Node or a browser, as its parent holds it. The worker's own side is in parent.ts.
import type { WorkerOptions } from "node:worker_threads";
import { hasWorkers, node, toUrl } from "./environment.js";
import { isPartRequest, type PartRequest } from "./parent.js";
import { type Carrier, carriers, loadPart } from "./parts.js";

/** In Node, a file to run in place of the solver's own script, solve/host/worker.ts. It too must call `serveParent`. */
export interface ScriptFile extends Pick<WorkerOptions, "workerData" | "transferList"> {
  readonly url: URL;
}

/** No worker could be started. The message names the setting that would mend it. */
export class NoWorkerError extends Error {
  constructor(cause: unknown) {
    const { message, code } = cause as NodeJS.ErrnoException;
    let remedy = "A content security policy must have blob: in worker-src, or 'self' if the worker's file is served.";
    if (node) remedy = code === "ERR_ACCESS_DENIED" ? "Start Node with --allow-worker." : "";
    else if (!hasWorkers()) remedy = "";
    super(`No worker could be started: ${message}. ${remedy}`.trim(), { cause });
  }
}

/** What Node's workers and a browser's have in common. */
interface AnyWorker {
  postMessage(message: unknown): void;
  terminate(): unknown;
  ref?(): void;
  unref?(): void;
}

/** How long to wait for an ended thread to go, in case a runtime never says that it has. */
const ENDING_MILLISECONDS = 1000;

/** The carrier that last worked, which is tried first. */
let proven: Carrier | null = null;

/** Whoever holds it sets the two callbacks. */
export class Thread {
  /** Its script was found and has run. */
  ready = false;
  /** It never will be ready. */
  refused = false;
  /** Await this before blocking on it: a browser starts a worker only while its parent is idle. */
  readonly launched: Promise<void>;
  onMessage: (message: unknown) => void = () => {};
  /** Given a `NoWorkerError` if it never becomes `ready`. */
  onError: (error: Error) => void = () => {};
  private worker: AnyWorker | null = null;
  /** What was posted before it was ready, for each worker that is tried. */
  private early: unknown[] = [];
  private held = true;
  private ended = false;

  constructor(private readonly file?: ScriptFile) {
    this.launched = new Promise((launch) => void this.start(launch).finally(launch));
  }

  post(task: unknown): void {
    if (!this.ready) this.early.push(task);
    this.worker?.postMessage(task);
  }

  /** Whether it keeps a Node process alive. */
  hold(held: boolean): void {
    this.held = held;
    this.worker?.[held ? "ref" : "unref"]?.();
  }

  /** Resolves once the thread has gone, as far as can be known. */
  async terminate(): Promise<void> {
    this.ended = true;
    await new Promise((resolve) => {
      const timer = setTimeout(resolve, ENDING_MILLISECONDS);
      Promise.allSettled([this.worker?.terminate()])
        .then(resolve)
        .then(() => clearTimeout(timer));
    });
  }

  private async start(launch: () => void): Promise<void> {
    let failure: unknown;
    for (const carrier of new Set(proven ? [proven, ...carriers()] : carriers())) {
      try {
        const script = await (hasWorkers()
          ? (this.file?.url ?? loadPart("worker", carrier))
          : Promise.reject(new Error("there is no Worker")));
        if (!this.ended) await this.run(script, carrier, launch);
        return;
      } catch (cause) {
        failure ??= cause;
        this.worker?.terminate();
        this.worker = null;
        if (this.ended) return;
      }
    }
    this.refused = true;
    this.onError(new NoWorkerError(failure));
  }

  /** Resolves when the worker says that it is ready. */
  private run(script: string | URL, carrier: Carrier, launch: () => void): Promise<void> {
    return new Promise((resolve, reject) => {
      const receive = (message: unknown): void => {
        if (isPartRequest(message)) this.supply(message);
        else if (this.ready) this.onMessage(message);
        else {
          [this.ready, this.early, proven] = [true, [], carrier];
          resolve();
        }
      };
      const fail = (error: Error): void => (this.ready ? this.onError(error) : reject(error));
      this.worker = this.spawn(script, carrier, receive, fail);
      this.hold(this.held);
      for (const task of this.early) this.worker.postMessage(task);
      if (node) launch();
    });
  }

  private spawn(
    script: string | URL,
    carrier: Carrier,
    receive: (message: unknown) => void,
    fail: (error: Error) => void,
  ): AnyWorker {
    if (node) {
      const { Worker: NodeWorker } = node.getBuiltinModule("worker_threads");
      // The caller's flags, such as --input-type, may not suit the script.
      return new NodeWorker(script, { ...this.file, eval: !this.file, execArgv: [] })
        .on("message", receive)
        .on("error", fail)
        .on("exit", (code) => fail(new Error(`a solver thread ended with code ${code}`)));
    }
    const worker = new Worker(carrier === "file" ? script : toUrl(script as string));
    worker.onmessage = (event) => receive(event.data);
    worker.onerror = (event) => {
      // Or the page would get it too, as an uncaught error.
      event.preventDefault();
      fail(new Error(event.message || "its script was refused or not found"));
    };
    return worker;
  }

  private supply(request: PartRequest): void {
    loadPart(request.part, request.carrier).then(
      (text) => this.post({ ...request, text }),
      (error) => this.post({ ...request, failure: String(error) }),
    );
  }
}
