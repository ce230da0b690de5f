import { describe, it } from "vitest";
import { subsets } from "../../dist/engines/subsets/index.js";
import { expectOptimal } from "../support/oracle.js";
import { check, problems, SHAPES } from "../support/problems.js";
import { runEngine } from "../support/run-engine.js";

describe("subsets equals exhaustive search", () => {
  it.each(SHAPES)("$title", ({ shape }) =>
    check(problems(shape), 400, async (problem) => expectOptimal(problem, await runEngine(subsets, problem))),
  );
});
