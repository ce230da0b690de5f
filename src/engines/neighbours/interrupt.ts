import type { Run } from "../run.js";

/** Reports work done, in units of a few nanoseconds. Does not return if the run should stop. */
export type Tick = (work: number) => void;

/** Work between two looks at the clock: about a millisecond. */
const WORK_PER_POLL = 200_000;

class Interruption extends Error {}

/** Runs a preparation whose partial results are of no use; `null` if the run stopped first. */
export function interruptible<T>(run: Run, task: (tick: Tick) => T): T | null {
  let unpolled = 0;
  try {
    return task((work) => {
      unpolled += work;
      if (unpolled < WORK_PER_POLL) return;
      unpolled = 0;
      if (run.shouldStop()) throw new Interruption();
    });
  } catch (error) {
    if (error instanceof Interruption) return null;
    throw error;
  }
}
