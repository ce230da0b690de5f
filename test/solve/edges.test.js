import { describe, expect, it } from "vitest";
import { Labelling } from "../../src/engines/labels/index.ts";
import { Network } from "../../src/graph/network.ts";
import { propagate, relate } from "../../src/graph/propagate.ts";
import { toInstance } from "../../src/model/read-problem.ts";
import { makePlan } from "../../src/portfolio/plan.ts";
import { findTightConflict, tightestStops } from "../../src/presolve/conflict.ts";
import { Run } from "../../src/run/run.ts";
import { now } from "../../src/runtime/clock.ts";
import { execute } from "../../src/solve/execute.ts";
import { toJob } from "../../src/solve/options.ts";
import { toResult } from "../../src/solve/result.ts";
import { exhaustive } from "../support/oracle.js";
import { check } from "../support/problems.js";
import { ruledProblems } from "../support/rules.js";
import { runEngine } from "../support/run-engine.js";
import { SLOW } from "../support/tier.js";

async function solveHere(problem, options = {}) {
  const job = toJob(toInstance(problem), options, now());
  const never = () => false;
  return toResult(job.instance, await execute(job, makePlan(job), never, never), 0);
}

const onLine = (...xs) => ({ points: xs.map((x) => [x, 0]), metric: "manhattan" });

describe("labels proves the most prize", () => {
  it.each([
    ["beside a huge one out of reach", [0, 3, 4, 1e18], 4, [0, 2]],
    ["to the last unit, though all together pass 2⁵³", [4e15, 3, 4, 8e15], 4e15 + 4, [0, 2]],
    ["where a shorter tour just fails to tie", [1e12, 0, 1.5, 1e12], 1e12 + 1.5, [0, 2]],
  ])("%s", async (_, prizes, prize, tour) => {
    const problem = { ...onLine(0, -2, 3, 100), prizes, budget: 6 };
    expect(await solveHere(problem, { algorithm: "labels" })).toMatchObject({ status: "optimal", prize, tour });
  });
});

describe("where impossible legs leave no tour, the message does not blame the windows", () => {
  const windows = [null, [0, 100], [0, 100]];
  const matrix = [
    [0, 1, 1],
    [1, 0, 1],
    [1, null, 0],
  ];

  it.each([{}, { open: true }, { open: true, start: 0 }])("%j", async (ends) => {
    const precedence = [
      [0, 2],
      [2, 1],
    ];
    const { status, message } = await solveHere({ matrix, windows, precedence, ...ends });
    expect(status).toBe("infeasible");
    expect(message).toMatch(/impossible leg/);
    expect(message).not.toMatch(/in time|-1/);
  });
});

describe("a problem too large for labels", SLOW, () => {
  const xs = Array.from({ length: 1100 }, (_, x) => x);
  const conflictOf = (problem) => runEngine((run) => findTightConflict(run, 0.1), problem);
  const windowed = (given) => xs.map((stop) => given[stop] ?? [0, 5000 + stop]);

  it.each([
    ["a stop out of reach", { 900: [0, 899] }, /serves stop 900 in time/],
    ["a stop with no way back", { 900: [4200, null] }, /serves stop 900 and is back in time/],
    ["two stops that clash", { 50: [2000, 2001], 1000: [2100, 2200] }, /both stop 50 and stop 1000/],
  ])("is refuted by %s", async (_, given, reason) => {
    const result = await solveHere({ ...onLine(...xs), windows: windowed(given) });
    expect(result).toMatchObject({ status: "infeasible", message: expect.stringMatching(reason) });
  });

  it("is not refuted by a leg that a detour beats, or by a stop that may be skipped", async () => {
    const matrix = xs.map((a) => xs.map((b) => (a - b) ** 2));
    const windows = (latest) => xs.map((stop) => (stop === 900 ? [0, latest] : null));
    expect((await conflictOf({ matrix, windows: windows(900) })).status).toBe("unknown");
    expect((await conflictOf({ matrix, windows: windows(899) })).status).toBe("infeasible");
    expect((await conflictOf({ matrix, windows: windows(899), penalties: xs })).status).toBe("unknown");
  });
});

it("the tightest stops have a tour whenever the whole problem has", () =>
  check(ruledProblems({ windows: true, ordered: true, max: 6 }), 200, async (problem) => {
    if (exhaustive(problem) === null) return;
    await runEngine((run) => {
      const part = tightestStops(run, 1, () => {});
      if (!part) return;
      const inner = new Run(part.instance, run.settings);
      const network = new Network(part.instance, inner.distance);
      expect(propagate(network, () => {})).toBe(true);
      new Labelling(inner, network).advance(Infinity);
      expect(inner.best.tour).not.toBeNull();
    }, problem);
  }));

it("names both stops of a precedence that makes one of them late", async () => {
  const problem = { ...onLine(0, 5, -5), windows: [null, null, [0, 8]], precedence: [[1, 2]] };
  expect((await solveHere(problem)).message).toMatch(/both stop 1 and stop 2 in time, keeping the precedences/);
});

it("auto proves prizes along a long order by labels", async () => {
  const xs = Array.from({ length: 60 }, (_, x) => x);
  const problem = { ...onLine(...xs), order: xs.slice(0, 55), prizes: xs.map((x) => x % 7), budget: 41 };
  expect(await solveHere(problem)).toMatchObject({ status: "optimal", algorithm: "labels", prize: 63, length: 40 });
});

describe("a day that is too short for all its stops", SLOW, () => {
  const day = (size, latest, rest) => {
    const each = (value) => new Array(size).fill(value);
    return { ...onLine(...each(0)), service: each(1), windows: each([0, latest]), ...rest };
  };

  it.each([
    ["closed", 60, {}],
    ["open", 59, { open: true }],
  ])("is refuted, and one just long enough is not: %s", async (_, needed, ends) => {
    expect((await solveHere(day(60, needed - 1, ends))).status).toBe("infeasible");
    expect((await solveHere(day(60, needed, ends))).status).toBe("optimal");
  });

  it("is refuted by a bound above the cost of any tour", async () => {
    const labels = (run) => new Labelling(run, related(run)).advance(1);
    const related = (run) => {
      const network = new Network(run.instance, run.distance);
      relate(network, () => {});
      return network;
    };
    expect((await runEngine(labels, day(30, 29))).status).toBe("infeasible");
  });
});
