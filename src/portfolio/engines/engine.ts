import { diagnose } from "../../model/diagnostics.js";
import type { Algorithm } from "../../model/types.js";
import type { Situation } from "../situation.js";
/** Reports work, so that the engines beside this one get theirs. Returns the work that they did. */
export type Spend = (work: number) => number;

/** An engine at work on one problem. It offers tours and raises bounds on the run, and never declares a status. */
export interface Engine {
  /** What the result calls it, if it is one of the algorithms. */
  readonly algorithm?: Algorithm;
  /** A turn is of use only with more work than this; `Infinity` once it has done all that it can. */
  readonly leastWork: number;
  /** Goes on for about so much work, or until the run stops. Returns the work that it did. */
  step(work: number, spend?: Spend): number | Promise<number>;
  close?(): void | Promise<void>;
}

/** An engine that cannot be paused, and has nothing more to give after one step. */
export function once(task: (work: number) => void | Promise<void>, algorithm?: Algorithm): Engine {
  const engine = {
    algorithm,
    leastWork: 0,
    step(work: number) {
      engine.leastWork = Infinity;
      return task(work)?.then(() => 0) ?? 0;
    },
  };
  return engine;
}

/** Notes why an exact engine has run to its end without a proof, unless that is because the run has stopped. */
export function noteEnding({ run, context }: Situation, algorithm: Algorithm, isOutOfMemory = false): void {
  if (run.shouldStop()) return;
  context.ending = isOutOfMemory
    ? diagnose("out-of-memory", `${algorithm} has used all the memory that it may`)
    : diagnose("arithmetic-limit", `${algorithm} has ended, but its arithmetic cannot tell the last tours apart`);
}
