import { describe, it } from "vitest";
import { branchAndCut } from "../../../dist/engines/branch-and-cut/index.js";
import { expectOptimal } from "../../support/oracle.js";
import { check, problems, SHAPES } from "../../support/problems.js";
import { runEngine } from "../../support/run-engine.js";

describe("branch and cut, with no first tour, equals exhaustive search", () => {
  it.each(SHAPES)("$title", ({ shape }) =>
    check(problems(shape), 100, async (problem) => expectOptimal(problem, await runEngine(branchAndCut, problem))),
  );
});
