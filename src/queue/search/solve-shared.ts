// One search over many machines. The leader is a thread that solves as usual until branch and cut has split its root,
// and then gives out subtrees. This thread talks to Redis for it, and holds it to the time limit.
//
//   leader ◀── relay ──▶ RedisPool ◀── Redis ──▶ workers, each thread with an Explorer
import { MessageChannel, Worker } from "node:worker_threads";
import { InputError } from "../../model/diagnostics.js";
import type { Options, Problem, Result } from "../../model/types.js";
import type { SolveThread } from "../../solve/host/in-worker.js";
import { solveOn } from "../../solve/solve.js";
import { RedisPool } from "../redis/redis-pool.js";
import { THREAD_FILE } from "../thread-pool.js";
import { serveRelay } from "./relay.js";

export async function solveShared(
  problem: Problem,
  options: Options,
  redis: string,
  notice: (sentence: string) => void,
): Promise<Result> {
  const { algorithm = "auto" } = options;
  if (algorithm !== "auto" && algorithm !== "branch-and-cut")
    throw new InputError("algorithm must be auto or branch-and-cut with --redis, since no other search can be shared");
  const pool = await RedisPool.open(redis, "search", notice);
  const { port1, port2: leaderPort } = new MessageChannel();
  let leader: Worker | undefined;
  const requestThread = (_: number, use: (thread: SolveThread) => void): (() => void) => {
    leader = new Worker(THREAD_FILE, { execArgv: [], workerData: { leaderPort }, transferList: [leaderPort] });
    const thread: SolveThread = { ready: true, onMessage() {}, onError() {}, post: (job) => leader?.postMessage(job) };
    leader.on("message", (message) => thread.onMessage(message)).on("error", (error) => thread.onError(error));
    use(thread);
    return () => {};
  };
  try {
    serveRelay(port1, pool, notice);
    const releaseThread = (): void => void leader?.removeAllListeners("message").terminate();
    return await solveOn(problem, options, { threads: { requestThread, releaseThread } });
  } finally {
    port1.close();
    await pool.close();
  }
}
