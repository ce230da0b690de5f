import { describe, expect, it } from "vitest";
import { localSearch } from "../../dist/engines/local-search/index.js";
import { exhaustive, expectClose, expectHonest } from "../support/oracle.js";
import { check, problems, SHAPES } from "../support/problems.js";
import { runEngine } from "../support/run-engine.js";

async function expectBest(problem) {
  const best = exhaustive(problem);
  const result = await runEngine(localSearch, problem);
  expectHonest(problem, result, best);
  expect(result.tour.length > 0).toBe(best !== null);
  if (best) expectClose(result.objective, best.objective);
}

describe("local search finds what exhaustive search finds", () => {
  for (const { title, shape } of SHAPES.filter(({ shape }) => !shape.optional)) {
    it(title, () => check(problems(shape), 250, expectBest));
  }
});
