import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { refusal } from "../../../src/engines/permutations/capability.ts";
import { permutations } from "../../../src/engines/permutations/index.ts";
import { subsets } from "../../../src/engines/subsets/index.ts";
import { worded } from "../../../src/model/diagnostics.ts";
import { expectOptimal, expectValid } from "../../support/oracle.js";
import { anyCosts, check, problems, SHAPES } from "../../support/problems.js";
import { runEngine } from "../../support/run-engine.js";
import { SLOW } from "../../support/tier.js";
import { ask, cutShort, disc, matrix } from "../subsets/samples.js";

describe("permutations equals exhaustive search", () => {
  it.each(SHAPES.filter(({ shape }) => !shape.optional))("$title", ({ shape }) =>
    check(problems(shape), 300, async (problem) => expectOptimal(problem, await runEngine(permutations, problem))),
  );
});

describe("permutations", () => {
  it("equals subsets on long given orders", () => {
    const routes = fc
      .tuple(anyCosts(40), fc.integer({ min: 32, max: 40 }), fc.boolean())
      .map(([costs, length, open]) => ({ ...costs, open, order: [...Array(length).keys()] }));
    return check(routes, 150, async (problem) => {
      const other = await runEngine(subsets, problem);
      expect(other.status).toMatch(/optimal|infeasible/);
      expectOptimal(problem, await runEngine(permutations, problem), other.status === "optimal" ? other : null);
    });
  });

  it.each([
    ["a long backbone", disc(300, 9, 1)],
    ["a matrix full of ties", { ...matrix(16, 3, 1), order: [0, 1, 2, 3, 4, 5] }],
  ])("gives the same tour on any number of threads, with %s", SLOW, async (_, problem) => {
    const alone = await runEngine(permutations, problem);
    expectOptimal(problem, alone, await runEngine(subsets, problem));
    for (const threads of [2, 3]) expect(await runEngine(permutations, problem, { threads })).toEqual(alone);
  });

  it.each([1, 2])("has a tour but no proof when cut short, on %d threads", async (threads) => {
    const problem = disc(40, 15, 1);
    const result = await runEngine(cutShort(permutations, 200), problem, { threads });
    expect(result).toMatchObject({ status: "feasible", lowerBound: 0 });
    expectValid(problem, result);
  });

  it("says why it refuses a problem", () => {
    expect(ask(refusal, disc(40, 15, 1))).toBeNull();
    expect(worded(ask(refusal, disc(40, 16, 1)))).toMatch(/up to 15 free stops, and this problem has 16/);
    expect(worded(ask(refusal, { ...disc(40, 2, 1), open: true }))).toMatch(/has 40, since it cannot use the hull/);
  });
});
