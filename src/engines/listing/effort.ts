import type { Pace } from "../../run/pace.js";

/** Counted steps in about a second. */
const STEPS_IN_A_SECOND = 3e8;

const GIVEN_UP = Symbol("given up");

/** Leaves the innermost `withEffort`. */
export function giveUp(): never {
  throw GIVEN_UP;
}

/** Runs a task for up to so many seconds of counted work; `null` if that was too little, or the task gave up. */
export function withEffort<Value>(seconds: number, pace: Pace, task: (pace: Pace) => Value): Value | null {
  let left = seconds * STEPS_IN_A_SECOND;
  try {
    return task((steps) => {
      left -= steps;
      if (left < 0) giveUp();
      pace(steps);
    });
  } catch (error) {
    if (error !== GIVEN_UP) throw error;
    return null;
  }
}
