import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generator, scattered } from "../../bench/families.js";
import { solve } from "../../dist/node/index.js";
import { expectOptimal } from "../support/oracle.js";
import { following, named } from "../support/portfolio.js";
import { check, problems, SHAPES } from "../support/problems.js";
import { RULED_SHAPES, ruledProblems } from "../support/rules.js";
import { runEngine } from "../support/run-engine.js";
import { SLOW } from "../support/tier.js";

const [nearTies, looseWindows] = JSON.parse(readFileSync(new URL("fixtures/stalls.json", import.meta.url), "utf8"));

/** The result, with the trace by engine. */
async function traced(engine, problem, settings) {
  let trace;
  const result = await runEngine(async (...args) => (trace = await engine(...args)), problem, settings);
  return { ...result, trace: Object.fromEntries(trace.map((entry) => [entry.engine, entry])) };
}

describe("an engine goes on from where it paused", SLOW, () => {
  /** Turns of branch and cut alone, each twice as long as the last, from a single LP solve up. */
  const turns = [...Array(20).keys()].map((i) => ({ engine: "branch-and-cut", work: () => 1e-6 * 2 ** i }));
  const inTurns = following([...turns, { engine: "branch-and-cut" }], "branch-and-cut");

  it("branch and cut, wherever it is cut short", async () => {
    const anyProblem = fc.oneof(
      ...SHAPES.map(({ shape }) => problems({ ...shape, min: 4, max: 7 })),
      ...RULED_SHAPES.map(({ shape }) => ruledProblems({ ...shape, min: 4, max: 6 })),
    );
    let resumed = 0;
    await check(anyProblem, 200, async (problem) => {
      const result = await traced(inTurns, problem);
      expectOptimal(problem, result);
      if (result.trace["branch-and-cut"].work > 4e-6) resumed++;
    });
    expect(resumed).toBeGreaterThan(20);
  });

  it("branch and cut, without doing its work again", async () => {
    const problem = scattered(120, 1);
    const whole = await traced(following([{ engine: "branch-and-cut" }], "branch-and-cut"), problem);
    const { work } = whole.trace["branch-and-cut"];
    const tenths = [1, 2, 3, 4, 5, 6, 7, 8, 9, Infinity].map((i) => ({
      engine: "branch-and-cut",
      work: () => (i * work) / 10,
    }));
    const parts = await traced(following(tenths, "branch-and-cut"), problem);
    expect(parts).toMatchObject({ status: "optimal", objective: whole.objective });
    // Starting afresh each time would take over five times as much.
    expect(parts.trace["branch-and-cut"].work).toBeLessThan(3 * work);
  });

  it("labels, beside the LP that cannot tell near ties apart", async () => {
    const result = await traced(following(), nearTies.problem);
    expect(result).toMatchObject(nearTies.right);
    expect(result.trace.labels.turns).toBeGreaterThan(1);
  });
});

it("a named branch and cut that stalls on a few stops with windows is relieved by labels", SLOW, async () => {
  const result = await traced(named("branch-and-cut"), looseWindows.problem, { timeLimit: 5 });
  expect(result).toMatchObject({ status: "optimal", objective: 26 });
  expect(result.trace["branch-and-cut"].work).toBeLessThan(0.4);
});

it("the trace accounts for the whole tour and the whole bound, and its work repeats", async () => {
  const draw = generator(3);
  const problem = { ...scattered(40, 2), penalties: Array.from({ length: 40 }, () => 300 * draw()) };
  const [first, second] = [await traced(following(), problem), await traced(following(), problem)];
  const sum = (field) => Object.values(first.trace).reduce((total, entry) => total + (entry[field] ?? 0), 0);
  expect(sum("firstTour") - sum("objectiveGain")).toBeCloseTo(first.objective, 5);
  expect(sum("boundGain")).toBeCloseTo(first.lowerBound, 5);
  const works = ({ trace }) =>
    Object.entries(trace).map(([engine, { work, turns }]) => [engine, work > 0, work, turns]);
  expect(works(first).map(([engine, worked]) => [engine, worked])).toEqual([
    ["primal-heuristic", true],
    ["branch-and-cut", true],
  ]);
  expect(works(second)).toEqual(works(first));
});

describe("a run that ends unproved before its limit says why", () => {
  it.each([
    ["gap-reached", scattered(150, 1), { gap: 0.2 }],
    ["out-of-reach", scattered(40, 3), { algorithm: "local-search" }],
  ])("%s", async (code, problem, options) => {
    const { status, reason, message } = await solve(problem, options);
    expect([status, reason.code, reason.message]).toEqual(["feasible", code, message]);
  });

  it("and one that is proved, or out of time, gives no reason", async () => {
    expect(await solve(scattered(9, 1))).not.toHaveProperty("reason");
    expect(await solve(scattered(500, 1), { timeLimit: 0 })).not.toHaveProperty("reason");
  });
});

describe("a result's reason", () => {
  const points = [0, 1, 2, 3].map((x) => [10 * x, 0]);
  const cutOff = [
    [0, 1, null],
    [1, 0, null],
    [1, 1, 0],
  ];
  it.each([
    [{ matrix: cutOff }, {}, { code: "unreachable-stop", field: "matrix", stops: [2] }],
    [
      {
        points,
        precedence: [
          [1, 2],
          [2, 1],
        ],
      },
      {},
      { code: "precedence-cycle", field: "precedence", stops: [2, 1] },
    ],
    [
      {
        points,
        fixedEdges: [
          [0, 1],
          [0, 2],
          [0, 3],
        ],
      },
      {},
      { code: "fixed-edge-conflict", field: "fixedEdges", stops: [0] },
    ],
    [
      { points, windows: [null, [30, 31], null, [30, 31]] },
      {},
      { code: "window-conflict", field: "windows", stops: [1, 3] },
    ],
    [{ points, start: 0, end: 3, budget: 5 }, {}, { code: "no-tour" }],
    [
      { points, windows: [null, [0, 99], null, null] },
      { certificate: true },
      { code: "no-certificate", field: "certificate" },
    ],
    [
      { points, windows: [null, [0, 1], null, null] },
      { certificate: true },
      { code: "window-conflict", field: "windows", stops: [1] },
    ],
  ])("%#: is the message as data", async (problem, options, expected) => {
    const result = await solve(problem, options);
    expect(JSON.parse(JSON.stringify(result.reason))).toEqual({ ...expected, message: result.message });
  });
});
