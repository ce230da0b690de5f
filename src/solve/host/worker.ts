// The entry point of every thread: it takes a whole solve, or helps an engine on the thread that started it.
import type { SearchTask } from "../../engines/permutations/work-queue.js";
import type { PipelineTask } from "../../engines/subsets/rounds/pipeline.js";
import type { HelperJob } from "../../portfolio/threads/helper.js";
import type { Posted } from "../../run/lockstep.js";
import { serveParent } from "../../runtime/parent.js";
import type { Job } from "../options.js";
import { type SolveMessage, serveJob } from "./serve-job.js";

type HelperTask = ((PipelineTask | SearchTask) & { thread: number }) | Posted<HelperJob>;

async function help(task: HelperTask): Promise<void> {
  if (task.engine === "branch-and-cut") return (await import("../../portfolio/threads/helper.js")).helpToCut(task);
  if (task.engine === "permutations")
    return (await import("../../engines/permutations/work-queue.js")).joinSearch(task);
  return (await import("../../engines/subsets/rounds/pipeline.js")).joinPipeline(task, task.thread);
}

serveParent<Job | HelperTask, SolveMessage | Error>(async (task, reply) => {
  if ("engine" in task) return help(task).catch(reply);
  await serveJob(task, reply);
});
