import type { Options, Problem, Result } from "../model/types.js";
import { solveShared } from "../queue/search/solve-shared.js";
import { asFlags, noticesOn } from "./terminal.js";

/** `solve`, with its search shared among the workers at a Redis. */
export function sharedSolve(redis: string, status?: { erase(): void }) {
  return (problem: Problem, options: Options): Promise<Result> =>
    asFlags(() => solveShared(problem, options, redis, noticesOn(status)));
}
