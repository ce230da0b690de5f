import type { MessagePort } from "node:worker_threads";
import { InputError } from "../../problem/input-error.js";
import type { SolveMessage } from "../../solve/host/worker.js";
import type { Job } from "../../solve/options.js";
import type { Report } from "../../solve/result.js";
import { execute } from "../../solve/strategy/execute.js";
import { makePlan } from "../../solve/strategy/plan.js";
import { relayAt } from "./relay.js";
import { shareThrough } from "./share.js";

/** Solves as any worker thread does, but has the tree of branch and cut explored through `leaderPort`. */
export async function lead(job: Job, parent: MessagePort, leaderPort: MessagePort): Promise<void> {
  const reply = (message: SolveMessage): void => parent.postMessage(message);
  const progress = (report: Report): void => reply({ type: "progress", report });
  const share = shareThrough(relayAt(leaderPort));
  try {
    reply({ type: "done", report: await execute(job, makePlan(job), progress, () => false, { share }) });
  } catch (cause) {
    const { message, stack } = cause as Error;
    reply({ type: "failed", inputError: cause instanceof InputError, message, stack });
  }
}
