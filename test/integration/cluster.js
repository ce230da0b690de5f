// Runs the command against a Redis, and brings about the faults that it must outlast.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { COMMAND } from "../cli/run.js";
import { until } from "../support/until.js";
import { startRedis } from "./redis-server.js";

/** The command as a process that ends with the test. `ended` gives its exit code; `output` is both of its streams. */
export function launch(args, options = {}, command = COMMAND) {
  const child = spawn(process.execPath, [command, ...args], options);
  const run = { stdout: "", output: "", kill: (signal) => child.kill(signal) };
  child.stdout.setEncoding("utf8").on("data", (text) => {
    run.stdout += text;
    run.output += text;
  });
  child.stderr.setEncoding("utf8").on("data", (text) => {
    run.output += text;
  });
  run.ended = once(child, "close").then(([code]) => code);
  run.says = (words) => until(() => run.output.includes(words));
  onTestFinished(() => child.kill("SIGKILL"));
  return run;
}

/** A Redis for one test, with ways to start workers and coordinators on it. */
export async function cluster(cwd, settings) {
  const redis = await startRedis(settings);
  onTestFinished(redis.close);
  const run = (...args) => launch([...args, "--redis", redis.url], { cwd });
  return {
    ...redis,
    run,
    worker: () => run("worker", "--threads", "1", "--lock-time", "1"),
    /** Suspends the only worker at a moment when it holds a job, and gives the key of that job's lock. */
    async freeze(worker) {
      let lock;
      await until(async () => {
        if ((await redis.call("keys", "*:lock")).length === 0) return false;
        worker.kill("SIGSTOP");
        [lock] = await redis.call("keys", "*:lock");
        if (!lock) worker.kill("SIGCONT");
        return lock;
      });
      return lock;
    },
    /** Stops the workers, and gives their exit codes and the keys that are left. */
    async dismiss(...workers) {
      for (const worker of workers) worker.kill("SIGTERM");
      return { codes: await Promise.all(workers.map(({ ended }) => ended)), keys: await redis.call("keys", "*") };
    },
  };
}

/** Each strikes while the first worker holds a job, and gives the workers that are running afterwards. */
export const FAULTS = {
  async "a worker is killed"(redis, first) {
    await redis.freeze(first);
    first.kill("SIGKILL");
    return [redis.worker()];
  },
  async "a worker is suspended until its lock has expired"(redis, first) {
    const lock = await redis.freeze(first);
    const second = redis.worker();
    const job = lock.replace(/:lock$/, "");
    // Until BullMQ has counted the stall, or the job is done and gone.
    await until(async () => (await redis.call("hget", job, "stc")) || !(await redis.call("exists", job)));
    first.kill("SIGCONT");
    return [first, second];
  },
  async "a worker is told to stop"(redis, first) {
    await redis.freeze(first);
    first.kill("SIGTERM");
    first.kill("SIGCONT");
    await first.ended;
    return [first, redis.worker()];
  },
  async "Redis is restarted with persistence"(redis, first) {
    await redis.freeze(first);
    await redis.kill();
    first.kill("SIGCONT");
    await redis.start();
    return [first];
  },
  async "Redis forgets everything"(redis, first) {
    await redis.freeze(first);
    await redis.call("flushall");
    first.kill("SIGCONT");
    return [first];
  },
};
