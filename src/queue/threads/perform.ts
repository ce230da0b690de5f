import { isObject } from "../../formats/json/parse.js";
import { isChunk } from "../batch/chunk.js";
import { solveChunk } from "../batch/solve-chunk.js";
import { TaskFailure } from "../pool.js";

/** Checks a task, which may have come from anywhere, and carries it out on this thread. */
export async function perform(task: unknown, signal: AbortSignal): Promise<unknown> {
  if (isChunk(task)) return solveChunk(task, signal);
  if (isObject(task) && task.kind === "subtree") return (await import("../search/explore.js")).explore(task);
  throw new TaskFailure("the job is malformed");
}
