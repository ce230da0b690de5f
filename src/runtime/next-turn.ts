import { node } from "./node.js";

/** Lets Node's event loop see to whatever is waiting. A browser has no such turn that is sure to be short. */
export async function nextTurn(): Promise<void> {
  await new Promise<void>((resolve) => (node ? node.getBuiltinModule("timers").setImmediate(resolve) : resolve()));
}
