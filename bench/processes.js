// The command as processes whose time and memory are measured, alone or with workers on a Redis.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { startRedis } from "../test/integration/redis-server.js";
import { until } from "../test/support/until.js";
import { megabytesOf } from "./memory.js";

const bin = fileURLToPath(new URL("../dist/bin/hulltour.cjs", import.meta.url));
export const canPin = spawnSync("taskset", ["-c", "0,1", "true"]).status === 0;

function cpuSeconds(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1].split(" ");
  return (Number(fields[11]) + Number(fields[12])) / 100;
}

/** A process's processor time within a stretch of the clock. */
function cpuBetween({ samples }, from, to) {
  const within = samples.filter(({ at }) => at >= from && at <= to);
  return within.at(-1).cpu - within[0].cpu;
}

/** `cores` is a list for taskset. The result has the last figures that were read before the process ended. */
export function start(args, cores = "0,1") {
  const began = performance.now();
  const child = spawn("taskset", ["-c", cores, process.execPath, bin, ...args]);
  const run = { stdout: "", stderr: "", samples: [], stop: () => child.kill() };
  for (const name of ["stdout", "stderr"])
    child[name].on("data", (text) => Object.assign(run, { [name]: run[name] + text }));
  const timer = setInterval(() => {
    const megabytes = megabytesOf(child.pid);
    if (!megabytes) return;
    Object.assign(run, { megabytes, cpu: cpuSeconds(child.pid) });
    run.samples.push({ at: performance.now(), cpu: run.cpu });
  }, 100);
  child.on("exit", () => clearInterval(timer));
  run.ended = once(child, "close").then(([code]) => {
    if (code !== 0) throw new Error(`hulltour ${args[0]} ended with code ${code}: ${run.stderr}`);
    return Object.assign(run, { seconds: (performance.now() - began) / 1000 });
  });
  return run;
}

/** Runs a command with fresh workers of so many threads each, on a Redis that writes its log to disk every second. */
export async function throughRedis(args, threads) {
  const redis = await startRedis({ appendonly: "yes" });
  const workers = threads.map((count) => start(["worker", "--redis", redis.url, "--threads", String(count)]));
  try {
    await until(() => workers.every(({ stderr }) => stderr));
    const run = await start([...args, "--redis", redis.url]).ended;
    const info = await redis.call("info");
    const figure = (name) => Number(new RegExp(`^${name}:(.*)`, "m").exec(info)[1]);
    for (const worker of workers) worker.stop();
    await Promise.all(workers.map(({ ended }) => ended));
    const sum = (of) => workers.reduce((total, worker) => total + of(worker), 0);
    const end = run.samples.at(-1).at;
    const lateCpu = (process) => cpuBetween(process, end - 500 * run.seconds, end);
    return {
      ...run,
      // In the second half, when starting up is over: the workers' work for each second of the coordinator's.
      leverage: sum(lateCpu) / lateCpu(run),
      jobs: sum(({ stderr }) => Number(/after (\d+) job/.exec(stderr)[1])),
      workersCpu: sum(({ cpu }) => cpu),
      redisCpu: figure("used_cpu_sys") + figure("used_cpu_user"),
      bytes: figure("total_net_input_bytes") + figure("total_net_output_bytes"),
    };
  } finally {
    for (const worker of workers) worker.stop();
    await redis.close();
  }
}
