import type { CutOptions } from "../../engines/branch-and-cut/index.js";
import { InputError } from "../../model/diagnostics.js";
import { makePlan } from "../../portfolio/plan.js";
import { execute } from "../execute.js";
import type { Job } from "../options.js";
import { abridger, type Report } from "../result.js";

export type SolveMessage =
  | { type: "progress" | "done"; report: Report }
  | { type: "failed"; inputError: boolean; message: string; stack?: string };

/** The far end of `solveInWorker`. */
export async function serveJob(job: Job, reply: (message: SolveMessage) => void, options?: CutOptions): Promise<void> {
  try {
    const abridge = abridger();
    const progress = (report: Report): void => reply({ type: "progress", report: abridge(report) });
    reply({ type: "done", report: abridge(await execute(job, makePlan(job), progress, () => false, options)) });
  } catch (cause) {
    const { message, stack } = cause instanceof Error ? cause : new Error(String(cause));
    reply({ type: "failed", inputError: cause instanceof InputError, message, stack });
  }
}
