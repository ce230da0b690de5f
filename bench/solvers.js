// Every solver runs in a process of its own, one at a time.
import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { measure } from "hulltour";
import { megabytesOf } from "./memory.js";
import { build, toDoubled, toTsplib } from "./problems.js";

export const { CONCORDE, LINKERN, ORTOOLS_PYTHON } = process.env;

function inFreshProcess(request) {
  const script = fileURLToPath(new URL("solve-once.js", import.meta.url));
  return JSON.parse(execFileSync(process.execPath, [script, JSON.stringify(request)], { encoding: "utf8" }));
}

/** `times[0]` is cold: it includes compiling, and starting a worker if it needs one. A false claim stops the run. */
export function hulltour(spec, options = {}, repeats = 1) {
  const result = inFreshProcess({ spec, options, repeats });
  if (result.lowerBound > spec.optimum || result.length < spec.optimum) {
    throw new Error(`${spec.name}: the optimum ${spec.optimum} is not within ${result.lowerBound} to ${result.length}`);
  }
  return { ...result, finished: result.status === "optimal" };
}

export function salesman(spec) {
  return inFreshProcess({ spec, repeats: 1, peer: true });
}

/** The text of the file for a peer, and by how much its tours are longer than the problem's, if that is exact. */
async function forPeer(spec) {
  if (spec.file?.endsWith(".tsp")) return { text: readFileSync(spec.file) };
  const problem = await build(spec);
  return problem.matrix ? toDoubled(problem) : { text: toTsplib(problem) };
}

async function runPeer(binary, flags, text, limit) {
  const folder = mkdtempSync(join(tmpdir(), "hulltour-bench-"));
  try {
    const file = join(folder, "problem.tsp");
    writeFileSync(file, text);
    const began = performance.now();
    const settings = { cwd: folder, timeout: 1000 * limit, killSignal: "SIGKILL", stdio: ["ignore", "pipe", "ignore"] };
    const child = spawn(resolve(binary), [...flags, file], settings);
    let [output, megabytes] = ["", undefined];
    child.stdout.on("data", (chunk) => {
      output = (output + chunk).slice(-10_000);
    });
    const watch = setInterval(() => {
      megabytes = megabytesOf(child.pid) ?? megabytes;
    }, 20);
    await new Promise((done, fail) => child.on("close", done).on("error", fail)).finally(() => clearInterval(watch));
    return { output, megabytes, seconds: (performance.now() - began) / 1000, timedOut: child.killed };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function concorde(spec, limit, seed = 1) {
  const { text, offset } = await forPeer(spec);
  const run = await runPeer(CONCORDE, ["-s", String(seed), "-x"], text, limit);
  const [finished, length] = /Optimal Solution: (\d+)/.exec(run.output) ?? [];
  if (finished && offset !== undefined && length - offset !== spec.optimum) {
    throw new Error(`${spec.file}: Concorde's optimum is ${length - offset}, not ${spec.optimum}`);
  }
  return { ...run, finished: Boolean(finished), failed: !finished && !run.timedOut };
}

/** The objective of OR-Tools' route by our `measure`, which throws if it breaks a rule; `Infinity` if it has none. */
export async function orTools(spec, seconds) {
  const problem = await build(spec);
  const script = fileURLToPath(new URL("or-tools.py", import.meta.url));
  const input = JSON.stringify({ problem, seconds });
  const { tour, version } = JSON.parse(execFileSync(ORTOOLS_PYTHON, [script], { input, encoding: "utf8" }));
  return { objective: tour ? measure(problem, tour).objective : Infinity, version };
}

export async function linkern(spec, seconds) {
  const { text } = await forPeer(spec);
  const run = await runPeer(LINKERN, ["-s", "1", "-t", String(seconds), "-R", "1000000000"], text, 3 * seconds);
  const [, length] = /Final Cycle: (\d+)/.exec(run.output) ?? [];
  if (!length) throw new Error(`linkern gave no tour for ${spec.name}:\n${run.output.slice(-300)}`);
  return { ...run, length: Number(length) };
}
