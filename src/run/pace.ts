import type { Run } from "./run.js";

/** A step is about one addition and comparison. A typical machine does this many in a second. */
export const STEPS_PER_SECOND = 1e9;
/** Steps between looks at the clock. */
const STRIDE = 2e6;

const STOPPED = Symbol("stopped");

/** Takes note of work done, and leaves the task if the run should stop. */
export type Pace = (steps: number) => void;

/** Runs a task that need not check at every level whether it was cut short; `null` if it was. */
export function paced<Value>(run: Run, task: (pace: Pace) => Value): Value | null {
  let owed = 0;
  try {
    return task((steps) => {
      owed += steps;
      if (owed < STRIDE) return;
      run.meter.work += owed / STEPS_PER_SECOND;
      owed = 0;
      if (run.shouldStop()) throw STOPPED;
    });
  } catch (error) {
    if (error !== STOPPED) throw error;
    return null;
  } finally {
    run.meter.work += owed / STEPS_PER_SECOND;
  }
}
