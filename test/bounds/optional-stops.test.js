import { describe, expect, it } from "vitest";
import { optionalStopBounds } from "../../src/bounds/optional-stops.ts";
import { exhaustive, expectHonest } from "../support/oracle.js";
import { check } from "../support/problems.js";
import { RULED_SHAPES, ruledProblems } from "../support/rules.js";
import { runEngine } from "../support/run-engine.js";

/** The bounds before there is a tour, and again with this one. */
const bounding = (tour) => (run) => {
  const raise = optionalStopBounds(run);
  raise();
  if (tour) run.offer(tour);
  raise();
};

describe("the bounds hold for the best tour", () => {
  for (const { title, shape } of RULED_SHAPES) {
    it(title, () =>
      check(ruledProblems({ ...shape, max: 6 }), shape.prizes ? 40 : 10, async (problem) => {
        const best = exhaustive(problem);
        const result = await runEngine(bounding(best?.tour), problem);
        expectHonest(problem, result, best);
      }),
    );
  }
});

describe("with prizes", () => {
  const grid = Array.from({ length: 16 }, (_, i) => [i % 4, i >> 2]);

  it("no more stops fit than their legs allow, the richest first", async () => {
    const { maxPrize } = await runEngine(bounding(), { points: grid, prizes: grid.map((_, i) => i), budget: 9 });
    expect(maxPrize).toBe(15 + 14 + 13 + 12 + 11 + 10 + 9 + 8 + 7);
  });

  it("a stop that is out of reach earns nothing", async () => {
    const problem = { points: [...grid, [9, 0], [9, 1]], prizes: [...grid.map(() => 1), 100, 100], budget: 17 };
    expect((await runEngine(bounding(), problem)).maxPrize).toBe(16);
  });

  it("a compulsory stop that is out of reach leaves no tour", async () => {
    const problem = { points: [...grid, [9, 0]], prizes: [...grid.map(() => 1), null], budget: 17 };
    expect((await runEngine(bounding(), problem)).status).toBe("infeasible");
  });
});
