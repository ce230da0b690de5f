import { setTimeout } from "node:timers/promises";

/** Waits for something that another process does. The test's own time limit ends a wait in vain. */
export async function until(holds) {
  while (!(await holds())) await setTimeout(20);
}
