// One search over many machines. The leader is a thread that solves as usual until branch and cut has split its root,
// and then gives out subtrees. This thread talks to Redis for it, and holds it to the time limit.
//
//   leader ◀── relay ──▶ RedisPool ◀── Redis ──▶ workers, each thread with an Explorer

import { MessageChannel } from "node:worker_threads";
import { inputError, type Phrase, say } from "../../model/diagnostics.js";
import type { Options, Problem, Result } from "../../model/types.js";
import { WorkerPool } from "../../runtime/worker-pool.js";
import { type Host, solveOn } from "../../solve/solve.js";
import { RedisPool } from "../redis/redis-pool.js";
import { THREAD_FILE } from "../thread-pool.js";
import { serveRelay } from "./relay.js";

export async function solveShared(
  problem: Problem,
  options: Options,
  redis: string,
  notice: (sentence: string | Phrase) => void,
  host: Host = {},
): Promise<Result> {
  const { algorithm = "auto" } = options;
  if (algorithm !== "auto" && algorithm !== "branch-and-cut")
    throw inputError(
      "conflicting-fields",
      say`${{ option: "algorithm" }} must be auto or branch-and-cut with ${{ option: "redis" }}, since no other search can be shared`,
      { field: "algorithm" },
    );
  const pool = await RedisPool.open(redis, "search", notice);
  const { port1, port2: leaderPort } = new MessageChannel();
  const leader = new WorkerPool(1, {
    file: { url: THREAD_FILE, workerData: { leaderPort }, transferList: [leaderPort] },
  });
  try {
    serveRelay(port1, pool, notice);
    return await solveOn(problem, options, { ...host, pool: leader });
  } finally {
    port1.close();
    await Promise.all([leader.close(), pool.close()]);
  }
}
