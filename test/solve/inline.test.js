import { afterEach, expect, it, vi } from "vitest";
import { disc, rounded, route, scattered } from "../../bench/families.js";
import { makePlan } from "../../src/portfolio/plan.ts";
import { Run } from "../../src/run/run.ts";
import { execute } from "../../src/solve/execute.ts";
import { openRun } from "../../src/solve/first-tour.ts";
import { solveInWorker } from "../../src/solve/host/in-worker.ts";
import { inspect, solve } from "../../src/solve/solve.ts";
import { expectValid } from "../support/oracle.js";

// The clock is the tests' own, and the worker is a stand-in that runs here.
const clock = vi.hoisted(() => ({ time: 0, tick: 0 }));
vi.mock("../../src/runtime/clock.ts", () => ({ now: () => (clock.time += clock.tick) }));
vi.mock("../../src/solve/host/in-worker.ts", () => ({ solveInWorker: vi.fn() }));

const never = () => false;
const asWorker = (job) => execute(job, makePlan(job), never, never);

afterEach(() => {
  vi.restoreAllMocks();
  solveInWorker.mockReset();
  clock.tick = 0;
});

const WITH_LP = route(200, 40, 1);

it.each([
  ["1-trees", scattered(40, 1)],
  ["the LP", WITH_LP],
])("starts no worker for an everyday solve by %s, and lets the event loop turn", async (_, problem) => {
  const turn = vi.fn();
  setImmediate(turn);
  expect(await solve(problem)).toMatchObject({ status: "optimal", algorithm: "branch-and-cut" });
  expect(turn).toHaveBeenCalled();
  expect(solveInWorker).not.toHaveBeenCalled();
});

it("hands a solve that holds the thread to a worker, which finds the same tour", async () => {
  const here = await solve(WITH_LP);
  solveInWorker.mockImplementation(asWorker);
  clock.tick = 0.02;
  const there = await solve(WITH_LP, { timeLimit: 60 });
  expect(solveInWorker).toHaveBeenCalledOnce();
  expect({ ...there, seconds: 0 }).toEqual({ ...here, seconds: 0 });
});

it("keeps a proof that is complete by the time its patience runs out", async () => {
  const { raiseBound } = Run.prototype;
  vi.spyOn(Run.prototype, "raiseBound").mockImplementation(function (bound) {
    raiseBound.call(this, bound);
    if (this.isDone) clock.time += 1;
  });
  solveInWorker.mockImplementation(asWorker);
  expect(await solve(rounded(1000, 10, 1))).toMatchObject({ status: "optimal", algorithm: "permutations" });
  expect(solveInWorker).not.toHaveBeenCalled();
});

it("keeps what it had found if the worker is stopped before catching up", async () => {
  const controller = new AbortController();
  let unstarted;
  solveInWorker.mockImplementation(async (job) => {
    controller.abort();
    unstarted = openRun(job).best;
    return { incumbent: unstarted, algorithm: "branch-and-cut", inner: 40 };
  });
  clock.tick = 0.02;
  const result = await solve(WITH_LP, { signal: controller.signal });
  expectValid(WITH_LP, result);
  expect(result.length).toBeLessThan(unstarted.length);
});

it("gives a second solve at the same time, and any long one, to workers", async () => {
  solveInWorker.mockImplementation(asWorker);
  await Promise.all([1, 2].map((seed) => solve(scattered(40, seed))));
  expect(solveInWorker).toHaveBeenCalledTimes(1);
  await solve(scattered(130, 1), { gap: 1 });
  expect(solveInWorker).toHaveBeenCalledTimes(2);
});

it("leaves subsets as soon as a search should be quicker", () => {
  const engines = (problems) => problems.map((problem) => inspect(problem).algorithm);
  const quick = [scattered(12, 1), disc(1000, 12, 1), disc(1000, 20, 1), { ...disc(60, 11, 1), visit: 30 }];
  expect(engines(quick)).toEqual(quick.map(() => "subsets"));
  const slow = [{ ...scattered(21, 1), metric: "tsplib-euc" }, disc(400, 20, 1), route(200, 20, 1)];
  expect(engines(slow)).toEqual(slow.map(() => "branch-and-cut"));
});
