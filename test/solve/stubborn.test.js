// Slow: these problems are chosen to be hard.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generator, scattered } from "../../bench/families.js";
import { STUBBORN } from "../../bench/stubborn.js";
import { branchAndCut } from "../../src/engines/branch-and-cut/index.ts";
import { subsets } from "../../src/engines/subsets/index.ts";
import { BRANCH_AND_CUT } from "../../src/portfolio/table.ts";
import { expectClose, expectValid } from "../support/oracle.js";
import { following } from "../support/portfolio.js";
import { check } from "../support/problems.js";
import { runEngine } from "../support/run-engine.js";
import { describeShared, sharedPath } from "../support/shared.js";

/** Seconds of counted work, not of the clock. */
const MOST_EFFORT = 3;

async function expectProved(problem) {
  const result = await runEngine(
    following([{ rows: () => BRANCH_AND_CUT, work: () => MOST_EFFORT }], "branch-and-cut"),
    problem,
  );
  expect(result.status).toBe("optimal");
  expectValid(problem, result);
  return result.objective;
}

describe("optional stops on which a plain relaxation stalls are proved with little work", () => {
  it.each([
    ["depots", 6],
    ["grid", 36],
    ["ordered", 9],
    ["errand", 1],
  ])("%s", (family, seed) => expectProved(STUBBORN[family](seed)));

  it("an odd count of stops on a grid takes one diagonal", async () => {
    const points = Array.from({ length: 64 }, (_, i) => [i % 8, i >> 3]);
    expectClose(await expectProved({ points, visit: 41 }), 40 + Math.SQRT2);
  });
});

it("branch and cut agrees with the subset programme on many optional stops in an order", () =>
  check(fc.tuple(fc.nat(), fc.boolean(), fc.boolean()), 12, async ([seed, open, counted]) => {
    const draw = generator(seed);
    const { points } = scattered(17, seed);
    const optional = counted ? { visit: 14 } : { penalties: points.map(() => 2000 * draw()) };
    const problem = { points, open, order: [0, 1, 2, 3, 4, 5, 6, 7], ...optional };
    const [cut, best] = [await runEngine(branchAndCut, problem), await runEngine(subsets, problem)];
    expect([cut.status, best.status]).toEqual(["optimal", "optimal"]);
    expectClose(cut.objective, best.objective);
  }));

describeShared("the small problems that are hard to prove", () => {
  const cases = JSON.parse(readFileSync(sharedPath("inputs/small-but-unproved.json"), "utf8"));
  it.each(cases)("$name", ({ problem }) => expectProved(problem));
});
