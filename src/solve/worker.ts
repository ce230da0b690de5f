// The entry point of a solver thread, in Node and in browsers.
import { node } from "../platform/node.js";
import { InputError } from "../problem/input-error.js";
import { execute } from "./execute.js";
import type { WorkerMessage } from "./messages.js";
import type { Job } from "./options.js";
import { makePlan } from "./plan.js";
import type { Report } from "./result.js";

const parent = node?.getBuiltinModule("worker_threads").parentPort;

function post(message: WorkerMessage): void {
  if (parent) parent.postMessage(message);
  else postMessage(message);
}

async function take(job: Job): Promise<void> {
  try {
    const progress = (report: Report): void => post({ type: "progress", report });
    post({ type: "done", report: await execute(job, makePlan(job), progress, () => false) });
  } catch (cause) {
    const { message, stack } = cause instanceof Error ? cause : new Error(String(cause));
    post({ type: "failed", inputError: cause instanceof InputError, message, stack });
  }
}

if (parent) parent.on("message", take);
else addEventListener("message", (event) => take(event.data));
post({ type: "ready" });
