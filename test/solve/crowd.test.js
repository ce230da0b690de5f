// Slow: it runs hundreds of solves at once.
// Many solves at once, on a machine that is taken to have two cores.
import os from "node:os";
import threads from "node:worker_threads";
import { afterEach, expect, it, vi } from "vitest";
import { disc, scattered } from "../../bench/families.js";
import { InputError, phraseOf } from "../../src/model/diagnostics.ts";
import { toInstance } from "../../src/model/read-problem.ts";
import { makePlan } from "../../src/portfolio/plan.ts";
import { solverPool } from "../../src/runtime/worker-pool.ts";
import { solveInWorker } from "../../src/solve/host/in-worker.ts";
import { searchQuickly } from "../../src/solve/host/without-worker.ts";
import { toJob } from "../../src/solve/options.ts";
import { solve } from "../../src/solve/solve.ts";
import { expectValid } from "../support/oracle.js";
import { until } from "../support/until.js";

vi.spyOn(os, "availableParallelism").mockReturnValue(2);
vi.mock("../../src/solve/host/without-worker.ts", { spy: true });

/** Threads that have been started and not yet ended, with those that they have started; and the most there have been. */
const count = new Int32Array(new SharedArrayBuffer(8));
const [ALIVE, MOST] = [0, 1];
function countThreads(threads, count) {
  threads.Worker = class extends threads.Worker {
    constructor(script, options) {
      const family = new Int32Array(new SharedArrayBuffer(4));
      const prologue = `{ const threads = require("node:worker_threads"); (${countThreads})(threads, threads.workerData.count); }`;
      super(prologue + script, { ...options, workerData: { count, family } });
      const tally = (change) => {
        if (threads.workerData?.family) Atomics.add(threads.workerData.family, 0, change);
        count[1] = Math.max(count[1], Atomics.add(count, 0, change) + change);
      };
      tally(1);
      this.prependOnceListener("exit", () => tally(-1 - family[0]));
    }
  };
}
countThreads(threads, count);

afterEach(async () => {
  solverPool().trim(0);
  await until(() => count[ALIVE] === 0);
  count[MOST] = 0;
  vi.mocked(searchQuickly).mockClear();
});

/** Solves that never end by themselves. The function that it returns stops them, and gives their results. */
function hogs(length, options) {
  const controllers = Array.from({ length }, () => new AbortController());
  const results = controllers.map(({ signal }, i) =>
    solve(scattered(1500, i + 1), { timeLimit: Infinity, signal, ...options }),
  );
  return () => {
    for (const controller of controllers) controller.abort();
    return Promise.all(results);
  };
}

const backwards = (size) => Array.from({ length: size >> 1 }, (_, i) => [2 * i + 2, 2 * i + 1]);
/** No tour has the input's order in either. */
const pickups = (seed) => ({ ...scattered(61, seed), precedence: backwards(61) });
const timed = (seed) => ({
  ...scattered(60, seed),
  speed: 100,
  windows: Array.from({ length: 60 }, (_, stop) => (stop ? [100 * (60 - stop), 100 * (63 - stop)] : null)),
});

it("proves 200 easy problems on four threads at most", async () => {
  const results = await Promise.all(Array.from({ length: 200 }, (_, i) => solve(scattered(25, i + 1))));
  expect(results.filter(({ status }) => status !== "optimal")).toEqual([]);
  expect(count[MOST]).toBeGreaterThan(1);
  expect(count[MOST]).toBeLessThanOrEqual(4);
});

it("answers 200 that run out of time with a tour each, on four threads at most", async () => {
  const problems = Array.from({ length: 200 }, (_, i) =>
    [pickups, timed, (seed) => scattered(400, seed)][i % 3](i + 1),
  );
  const results = await Promise.all(problems.map((problem) => solve(problem, { timeLimit: 1 })));
  for (const [i, result] of results.entries()) {
    expect(result.tour).not.toEqual([]);
    expectValid(problems[i], result);
  }
  // The input's order is over ten times as long as the best.
  const { length } = await solve(problems[2], { gap: 0.05 });
  expect(Math.max(...results.filter((_, i) => i % 3 === 2).map((result) => result.length))).toBeLessThan(2 * length);
  expect(count[MOST]).toBeLessThanOrEqual(4);
});

it("proves a problem behind six that never end, with the tour that it gets alone", async () => {
  const problem = scattered(150, 1);
  const { tour } = await solve(problem);
  const stop = hogs(6);
  expect(await solve(problem, { timeLimit: Infinity })).toMatchObject({ status: "optimal", tour });
  expect((await stop()).map(({ status }) => status)).toEqual(new Array(6).fill("feasible"));
  expect(count[MOST]).toBeLessThanOrEqual(4);
});

it("takes a thread from an endless solve for a newcomer", async () => {
  const reporting = new Set();
  const stops = [0, 1, 2, 3].map((i) => hogs(1, { onProgress: () => reporting.add(i) }));
  await until(() => reporting.size === 4);
  expect((await solve(scattered(130, 1), { timeLimit: Infinity, gap: 0.1 })).gap).toBeLessThanOrEqual(0.1);
  await Promise.all(stops.map((stop) => stop()));
  expect(count[MOST]).toBeLessThanOrEqual(4);
});

it("answers the abort of a waiting solve without a turn of the event loop, with a tour", async () => {
  const stop = hogs(2);
  const controller = new AbortController();
  const listen = vi.spyOn(controller.signal, "addEventListener");
  const waiting = solve(pickups(1), { signal: controller.signal });
  await until(() => listen.mock.calls.length > 0);
  controller.abort();
  const result = await Promise.race([waiting, new Promise(setImmediate)]);
  expect(result.status).toBe("feasible");
  expectValid(pickups(1), result);
  await stop();
});

it("searches on the caller's thread for a solve that must wait", async () => {
  const stop = hogs(2);
  const controller = new AbortController();
  const waiting = solve(pickups(1), { timeLimit: Infinity, signal: controller.signal });
  await until(() => vi.mocked(searchQuickly).mock.settledResults[0]?.value);
  controller.abort();
  const { incumbent } = vi.mocked(searchQuickly).mock.settledResults[0].value;
  expect((await waiting).length).toBeLessThanOrEqual(incumbent.length);
  await stop();
});

it("counts helpers too, and gives a solve its helpers however many others there are", async () => {
  const options = { algorithm: "permutations", threads: 2, timeLimit: Infinity };
  const problems = Array.from({ length: 8 }, (_, i) => disc(300, 9, i + 1));
  const { tour } = await solve(problems[7], options);
  expect(count[MOST]).toBe(2);
  const results = await Promise.all(problems.map((problem) => solve(problem, options)));
  expect(results.map(({ status }) => status)).toEqual(problems.map(() => "optimal"));
  expect(results[7].tour).toEqual(tour);
  // Two more may be on their way out, as helpers that were kept give way to solves.
  expect(count[MOST]).toBeLessThanOrEqual(6);
});

it("passes on an InputError from a worker whole", async () => {
  const job = toJob(toInstance(scattered(200, 1)), { algorithm: "subsets" }, Infinity);
  const partsOf = (error) => [error instanceof InputError, { ...error }, error.message, phraseOf(error)];
  const here = await Promise.resolve(job).then(makePlan).catch(partsOf);
  expect(await solveInWorker(job, null, undefined, () => {}).catch(partsOf)).toEqual(here);
  expect(here.slice(0, 2)).toMatchObject([true, { code: "too-large", field: "algorithm" }]);
});
