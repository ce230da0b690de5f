// The entry point of every thread: it takes a whole solve, or helps an engine on the thread that started it.
import type { SearchTask } from "../../engines/permutations/work-queue.js";
import type { PipelineTask } from "../../engines/subsets/rounds/pipeline.js";
import { serveParent } from "../../platform/parent.js";
import { InputError } from "../../problem/input-error.js";
import type { Job } from "../options.js";
import { abridger, type Report } from "../result.js";
import { execute } from "../strategy/execute.js";
import { makePlan } from "../strategy/plan.js";

export type SolveMessage =
  | { type: "progress" | "done"; report: Report }
  | { type: "failed"; inputError: boolean; message: string; stack?: string };

type HelperTask = (PipelineTask | SearchTask) & { thread: number };

async function help(task: HelperTask): Promise<void> {
  if (task.engine === "permutations")
    return (await import("../../engines/permutations/work-queue.js")).joinSearch(task);
  return (await import("../../engines/subsets/rounds/pipeline.js")).joinPipeline(task, task.thread);
}

serveParent<Job | HelperTask, SolveMessage | Error>(async (task, reply) => {
  if ("engine" in task) return help(task).catch(reply);
  try {
    const abridge = abridger();
    const progress = (report: Report): void => reply({ type: "progress", report: abridge(report) });
    reply({ type: "done", report: abridge(await execute(task, makePlan(task), progress, () => false)) });
  } catch (cause) {
    const { message, stack } = cause instanceof Error ? cause : new Error(String(cause));
    reply({ type: "failed", inputError: cause instanceof InputError, message, stack });
  }
});
