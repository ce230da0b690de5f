import { hasWorkers, node } from "./environment.js";
import { isPartRequest, type PartRequest } from "./parent.js";
import { type Carrier, carriers, loadPart } from "./parts.js";
import { explainRefusal, type Spawned, spawn } from "./spawn.js";

/** The carrier that last worked, which is tried first. */
let proven: Carrier | null = null;

/** A thread that runs solve/host/worker.ts. Whoever holds it sets the two handlers. */
export class Thread {
  /** Its script was found and has run. */
  ready = false;
  /** It never will be. */
  refused = false;
  /** Settles once it is ready, or `onError` has been told why it never will be. */
  readonly started: Promise<void>;
  /** Await this before blocking on it: a browser starts a worker only while its parent is idle. */
  readonly launched: Promise<void>;
  onMessage: (message: unknown) => void = () => {};
  onError: (error: Error) => void = () => {};
  private worker: Spawned | null = null;
  /** What was posted before it was ready, for each worker that is tried. */
  private early: unknown[] = [];
  private held = true;
  private ended = false;

  constructor() {
    let launch = (): void => {};
    this.launched = new Promise((resolve) => {
      launch = resolve;
    });
    this.started = this.start(launch).finally(launch);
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

  terminate(): void {
    this.ended = true;
    this.worker?.terminate();
  }

  private async start(launch: () => void): Promise<void> {
    let failure: unknown;
    for (const carrier of new Set(proven ? [proven, ...carriers()] : carriers())) {
      try {
        const script = await (hasWorkers()
          ? loadPart("worker", carrier)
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
    this.onError(explainRefusal(failure));
  }

  /** Resolves when the worker says that it is ready. */
  private run(script: string, carrier: Carrier, launch: () => void): Promise<void> {
    return new Promise((resolve, reject) => {
      const receive = (message: unknown): void => {
        if (isPartRequest(message)) this.supply(message);
        else if (this.ready) this.onMessage(message);
        else {
          [this.ready, this.early, proven] = [true, [], carrier];
          resolve();
        }
      };
      this.worker = spawn(script, carrier, receive, (error) => (this.ready ? this.onError(error) : reject(error)));
      this.hold(this.held);
      for (const task of this.early) this.worker.postMessage(task);
      if (node) launch();
    });
  }

  private supply(request: PartRequest): void {
    loadPart(request.part, request.carrier).then(
      (text) => this.post({ ...request, text }),
      (error) => this.post({ ...request, failure: String(error) }),
    );
  }
}
