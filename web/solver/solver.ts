import { WORKER_LOST } from "../failure.ts";
import type { Job, Reply, Request, SolverEvent } from "./messages.ts";

/** Ending a solver thread and starting another is dear, so after a slow solve the next waits for a pause in the edits. */
const SLOW_SECONDS = 0.05;
const PAUSE_MILLISECONDS = 150;

export const spawnSolver = (): Worker => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });

/** Runs one solve at a time in the worker, and passes on the events of the latest alone. */
export class Solver {
  readonly #listener: (event: SolverEvent) => void;
  #worker: Worker | null = null;
  #id = 0;
  #lastWasQuick = true;
  #pause: ReturnType<typeof setTimeout> | undefined;
  #unsent: Request | null = null;

  constructor(listener: (event: SolverEvent) => void) {
    this.#listener = listener;
  }

  solve(job: Job): void {
    this.cancel();
    this.#unsent = { type: "solve", id: this.#id, ...job };
    if (this.#lastWasQuick) this.#flush();
    else this.#pause = setTimeout(() => this.#flush(), PAUSE_MILLISECONDS);
  }

  /** Ends the solve, which then answers with its best tour. */
  stop(): void {
    this.#flush();
    this.#post({ type: "stop", id: this.#id });
  }

  /** Ends the solve, and ignores its later messages. */
  cancel(): void {
    clearTimeout(this.#pause);
    this.#unsent = null;
    this.#id++;
    this.#post({ type: "stop", id: this.#id });
  }

  #flush(): void {
    if (this.#unsent) this.#post(this.#unsent);
    this.#unsent = null;
    this.#lastWasQuick = false;
  }

  #post(request: Request): void {
    this.#worker ??= this.#spawn();
    this.#worker.postMessage(request);
  }

  #spawn(): Worker {
    const worker = spawnSolver();
    worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
      if (reply.id !== this.#id) return;
      if (reply.type === "done") this.#lastWasQuick = reply.answer.seconds < SLOW_SECONDS;
      this.#listener(reply);
    };
    worker.onerror = () => {
      worker.terminate();
      this.#worker = null;
      this.#listener({ type: "failed", failure: WORKER_LOST });
    };
    return worker;
  }
}
