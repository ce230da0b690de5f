// What a worker thread does: it takes a turn at a solve, or helps an engine on the thread that started it.

import type { CutOptions } from "../../engines/branch-and-cut/index.js";
import type { SearchTask } from "../../engines/permutations/work-queue.js";
import type { PipelineTask } from "../../engines/subsets/rounds/pipeline.js";
import { InputError, type PackedDiagnostic, pack } from "../../model/diagnostics.js";
import { makePlan } from "../../portfolio/plan.js";
import type { HelperJob } from "../../portfolio/threads/helper.js";
import type { Posted } from "../../run/lockstep.js";
import { now } from "../../runtime/clock.js";
import { serveParent } from "../../runtime/parent.js";
import { allowHelpers } from "../../runtime/worker-pool.js";
import { execute } from "../execute.js";
import type { Job } from "../options.js";
import { abridger, type Report } from "../result.js";

/** One attempt at a job, from its beginning. */
export interface Turn {
  readonly job: Job;
  /** How long it may go on. */
  readonly seconds: number;
  /** How many helper threads have been reserved for it. */
  readonly helpers: number;
}

/** Each but `progress` is the last of its turn. */
export type SolveMessage =
  | { type: "progress" | "done" | "turn-over" | "needs-helpers"; report: Report }
  | { type: "input-error"; diagnostic: PackedDiagnostic }
  | { type: "error"; message: string; stack?: string };

type HelperTask = ((PipelineTask | SearchTask) & { thread: number }) | Posted<HelperJob>;

/** The entry point of the solver's script. */
export function serve(): void {
  serveParent<Turn | HelperTask | "ping", SolveMessage | Error | "pong">(async (task, reply) => {
    if (task === "ping") return reply("pong");
    await ("engine" in task ? help(task).catch(reply) : serveTurn(task, reply));
  });
}

async function help(task: HelperTask): Promise<void> {
  if (task.engine === "branch-and-cut") return (await import("../../portfolio/threads/helper.js")).helpToCut(task);
  if (task.engine === "permutations")
    return (await import("../../engines/permutations/work-queue.js")).joinSearch(task);
  return (await import("../../engines/subsets/rounds/pipeline.js")).joinPipeline(task, task.thread);
}

export async function serveTurn(
  { job, seconds, helpers }: Turn,
  reply: (message: SolveMessage) => void,
  options?: CutOptions,
): Promise<void> {
  let type: "done" | "turn-over" | "needs-helpers" = "done";
  allowHelpers(helpers, () => {
    type = "needs-helpers";
  });
  const until = now() + seconds;
  const interrupted = (): boolean => {
    if (type === "done" && until < Infinity && now() > until) type = "turn-over";
    return type !== "done";
  };
  try {
    const abridge = abridger();
    const progress = (report: Report): void => reply({ type: "progress", report: abridge(report) });
    const report = abridge(await execute(job, makePlan(job), progress, interrupted, options));
    reply({ type, report });
  } catch (cause) {
    if (cause instanceof InputError) return reply({ type: "input-error", diagnostic: pack(cause) });
    const { message, stack } = cause instanceof Error ? cause : new Error(String(cause));
    reply({ type: "error", message, stack });
  }
}
