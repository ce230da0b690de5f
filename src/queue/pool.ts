import { setMaxListeners } from "node:events";

/** Where tasks are carried out: on this machine's threads, or by workers through Redis. Tasks and replies survive JSON. */
export interface Pool {
  /** How many tasks it should have in hand. It may change, and is 0 while there is nobody to do them. */
  readonly width: number;
  /** Set by whoever gives it tasks, to learn that `width` has changed. */
  onResize: () => void;
  /**
   * The task's reply, unchecked. An abort gives what has been done so far, or rejects with the signal's reason. Rejects
   * with a `TaskFailure` if this task failed, and with anything else if the pool can do no more.
   */
  run(task: object, signal: AbortSignal): Promise<unknown>;
  close(): Promise<void>;
}

export class TaskFailure extends Error {
  override name = "TaskFailure";
}

/** For any number of tasks at once. Node would take more than ten listeners for a leak. */
export function sharedAbort(): AbortController {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  return controller;
}

/** Lets one loop sleep until something that it cares about has happened. */
export class Alarm {
  private wake = (): void => {};
  private isSet = false;

  /** The loop goes on in the next turn, so that it sees all that happens in this one. */
  readonly ring = (): void => {
    if (this.isSet) setImmediate(this.wake);
    this.isSet = false;
  };

  wait(): Promise<void> {
    this.isSet = true;
    return new Promise((resolve) => {
      this.wake = resolve;
    });
  }
}
