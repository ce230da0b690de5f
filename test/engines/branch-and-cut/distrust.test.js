import { expect, it } from "vitest";
import { scattered } from "../../../bench/families.js";
import { isValidParity } from "../../../src/engines/branch-and-cut/cuts/parity.ts";
import { branchAndCut } from "../../../src/engines/branch-and-cut/index.ts";
import { loadSimplex } from "../../../src/engines/branch-and-cut/lp/simplex.ts";
import { exhaustive } from "../../support/oracle.js";
import { runEngine } from "../../support/run-engine.js";

it("proves nothing from an LP point that leaves degrees unfilled", async () => {
  const newSimplex = await loadSimplex();
  const broken = () => {
    const simplex = newSimplex();
    const solution = simplex.solution.bind(simplex);
    simplex.solution = () => {
      const { colValue, rowDual } = solution();
      return { colValue: colValue.fill(0), rowDual: rowDual.fill(0) };
    };
    return simplex;
  };
  const { points } = scattered(7, 1);
  const problem = { matrix: points.map(([x, y]) => points.map(([u, v]) => Math.hypot(x - u, y - v))) };
  const result = await runEngine(
    (run, backbone) => branchAndCut(run, backbone, undefined, async () => broken),
    problem,
  );
  expect(result.status).toBe("unknown");
  expect(result.lowerBound).toBeLessThanOrEqual(exhaustive(problem).objective);
});

const comb = { handle: [1, 2, 3], dominoes: [{ a: [1], b: [4] }], pairs: [7, 9] };

it.each([
  ["a comb", {}, null, true],
  ["the root in a domino, if that is allowed", { dominoes: [{ a: [1], b: [0] }] }, null, true],
  ["the root in a domino, if not", { dominoes: [{ a: [1], b: [0] }] }, 0, false],
  ["an even number of teeth", { pairs: [7] }, null, false],
  ["a node twice in the handle", { handle: [1, 2, 1] }, null, false],
  ["halves that overlap", { dominoes: [{ a: [1, 4], b: [4] }] }, null, false],
  ["an empty half", { dominoes: [{ a: [1, 4], b: [] }] }, null, false],
  ["a domino of every node", { dominoes: [{ a: [0, 1, 2], b: [3, 4, 5] }] }, null, false],
])("judges a parity cut with %s", (_, change, barred, valid) => {
  expect(isValidParity({ ...comb, ...change }, 6, barred)).toBe(valid);
});
