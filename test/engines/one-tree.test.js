import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generator, scattered } from "../../bench/families.js";
import { branchAndCut } from "../../src/engines/branch-and-cut/index.ts";
import { searchOneTrees } from "../../src/engines/one-tree/index.ts";
import { subsets } from "../../src/engines/subsets/index.ts";
import { expectClose, expectOptimal, expectValid } from "../support/oracle.js";
import { check, problems } from "../support/problems.js";
import { runEngine } from "../support/run-engine.js";
import { SLOW } from "../support/tier.js";

const square = (item) => (size) => {
  const list = (of) => fc.array(of, { minLength: size, maxLength: size });
  return fc.tuple(list(list(fc.noBias(item))), fc.boolean()).map(([rows, symmetric]) => ({
    matrix: rows.map((row, a) => row.map((cost, b) => (symmetric && a < b ? rows[b][a] : cost))),
  }));
};

const COSTS = {
  "any costs": undefined,
  "legs of 1e18 among small ones": square(fc.nat(40).map((cost) => (cost > 27 ? 1e18 : cost / 3))),
  "whole costs that differ by 1 in 1e12": square(fc.nat(3).map((cost) => 1e12 + cost)),
  "costs that differ by 1e-8": square(fc.nat(5).map((cost) => 1 + 1e-8 * cost)),
  "costs too small to scale up": square(fc.nat(9).map((cost) => cost * 1e-310)),
  "many impossible legs": square(fc.nat(20).map((cost) => (cost > 10 ? null : cost))),
};

/** It may run out of trees, but then its tour is valid and its bound true. Returns whether it finished. */
function expectSound(problem, result, best) {
  expect(result.lowerBound).toBeLessThanOrEqual(best.objective);
  if (result.tour.length > 0) expectValid(problem, result);
  if (result.status === "optimal") expectClose(result.objective, best.objective);
  return result.status === best.status;
}

describe.each([false, true])("the 1-tree search, open: %s", (open) => {
  it.each(Object.entries(COSTS))("equals exhaustive search with %s", async (_, costs) => {
    const stalled = [];
    await check(problems({ costs, open, min: 3, max: costs ? 4 : 7 }), costs ? 40 : 200, async (problem) => {
      const result = await runEngine(searchOneTrees, problem);
      // Repeated places make many tours tie, and each has to be measured.
      stalled.push(result.status === "feasible");
      if (result.status !== "feasible") expectOptimal(problem, result);
    });
    expect(stalled.filter(Boolean).length).toBeLessThan(0.03 * stalled.length);
  });

  it.each(Object.entries(COSTS))("never contradicts subsets with %s", (_, costs) =>
    check(problems({ costs, open, min: 5, max: 12 }), 25, async (problem) => {
      expectSound(problem, await runEngine(searchOneTrees, problem), await runEngine(subsets, problem));
    }),
  );
});

it("is not held up by far clusters, whose penalties have to rise together", async () => {
  for (let seed = 1; seed <= 5; seed++) {
    const points = scattered(18, seed).points.map(([x, y], i) => [x + 3e4 * (i % 3), y + 3e4 * Number(i % 3 === 1)]);
    const matrix = points.map(([x, y]) => points.map(([u, v]) => Math.round(Math.hypot(x - u, y - v) + (v - y) / 2)));
    expect((await runEngine(searchOneTrees, { matrix })).status).toBe("optimal");
  }
});

it("proves most everyday problems as branch and cut does, and leaves a true bound on the rest", SLOW, async () => {
  const finished = [];
  for (let seed = 1; seed <= 24; seed++) {
    const draw = generator(seed);
    const { points } = scattered(seed % 2 === 0 ? 14 + 4 * seed : 16 + seed, seed);
    const uphill = ([x, y]) => points.map(([u, v]) => Math.round(Math.hypot(x - u, y - v) * (1 + draw())));
    const problem = seed % 2 === 0 ? { points } : { matrix: points.map(uphill) };
    const [result, best] = [await runEngine(searchOneTrees, problem), await runEngine(branchAndCut, problem)];
    finished.push(expectSound(problem, result, best));
    expect(result.lowerBound).toBeGreaterThan(0.9 * best.objective);
  }
  expect(finished.filter(Boolean).length).toBeGreaterThan(12);
  expect(finished).toContain(false);
});
