import type { Run } from "./run.js";

/** Steps between looks at the clock. A step is about one addition and comparison, so this is a millisecond or two. */
const STRIDE = 2e6;

const STOPPED = Symbol("stopped");

/** Takes note of work done, and leaves the programme if the run should stop. */
export type Pace = (steps: number) => void;

/** Runs a programme that need not check at every level whether it was cut short. Says whether it finished. */
export function paced(run: Run, programme: (pace: Pace) => void): boolean {
  let owed = 0;
  try {
    programme((steps) => {
      owed += steps;
      if (owed < STRIDE) return;
      owed = 0;
      if (run.shouldStop()) throw STOPPED;
    });
    return true;
  } catch (error) {
    if (error !== STOPPED) throw error;
    return false;
  }
}
