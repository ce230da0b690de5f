// One search over many machines. The leader is a thread that solves as usual until branch and cut has split its root,
// and then gives out subtrees. This thread talks to Redis for it, and holds it to the time limit.
//
//   leader ◀── relay ──▶ RedisPool ◀── Redis ──▶ workers, each thread with an Explorer
import { MessageChannel, type MessagePort } from "node:worker_threads";
import { inputError, type Phrase, say } from "../../model/diagnostics.js";
import type { Options, Problem, Result } from "../../model/types.js";
import { WorkerPool } from "../../runtime/worker-pool.js";
import { type Host, solveOn } from "../../solve/solve.js";
import { sharedAbort } from "../pool.js";
import { RedisPool } from "../redis/redis-pool.js";
import { THREAD_FILE } from "../thread-pool.js";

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

/** A `RedisPool` as the leader's thread sees it. */
export interface Relay extends Pick<RedisPool, "width" | "onResize" | "share"> {
  /** As `Pool.run`. */
  run(task: object): Promise<unknown>;
  /** Gives up on every task that has no reply yet. */
  withdraw(): void;
  notice(sentence: string): void;
}

type Request = { share: string } | { notice: string } | { id: number; task: object } | "withdraw";
type Response = { width: number } | { id: number; reply?: unknown; failure?: string };

/** This thread's end of the port. */
function serveRelay(port: MessagePort, pool: RedisPool, notice: (sentence: string) => void): void {
  const post = (response: Response): void => port.postMessage(response);
  let wanted = sharedAbort();
  pool.onResize = () => post({ width: pool.width });
  pool.onResize();
  port.on("message", (request: Request) => {
    if (request === "withdraw") {
      wanted.abort();
      wanted = sharedAbort();
    } else if ("share" in request) pool.share(request.share);
    else if ("notice" in request) notice(request.notice);
    else {
      const { id, task } = request;
      pool.run(task, wanted.signal).then(
        (reply) => post({ id, reply }),
        (error) => post({ id, failure: error.message }),
      );
    }
  });
}

/** The leader's end. */
export function relayAt(port: MessagePort): Relay {
  const ask = (request: Request): void => port.postMessage(request);
  const awaited = new Map<number, { resolve(reply: unknown): void; reject(error: Error): void }>();
  let tasks = 0;
  const relay = {
    width: 1,
    onResize() {},
    share: (share: string) => ask({ share }),
    notice: (notice: string) => ask({ notice }),
    run: (task: object) =>
      new Promise((resolve, reject) => {
        awaited.set(++tasks, { resolve, reject });
        ask({ id: tasks, task });
      }),
    withdraw() {
      awaited.clear();
      ask("withdraw");
    },
  };
  port.on("message", (response: Response) => {
    if ("width" in response) {
      relay.width = response.width;
      return relay.onResize();
    }
    const { id, reply, failure } = response;
    if (failure === undefined) awaited.get(id)?.resolve(reply);
    else awaited.get(id)?.reject(new Error(failure));
    awaited.delete(id);
  });
  return relay;
}
