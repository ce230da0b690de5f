// Slow: each test solves a branching problem twice.
import { expect, it } from "vitest";
import { generator, route } from "../../../bench/families.js";
import { givenChain } from "../../../src/backbone/backbone.ts";
import { branchAndCut } from "../../../src/engines/branch-and-cut/index.ts";
import { loadSimplex } from "../../../src/engines/branch-and-cut/lp/simplex.ts";
import { BackboneModel } from "../../../src/engines/branch-and-cut/model/backbone-model.ts";
import { CycleModel } from "../../../src/engines/branch-and-cut/model/cycle-model.ts";
import { SubproblemSolver } from "../../../src/engines/branch-and-cut/tree/solver.ts";
import { ROOT, Tree } from "../../../src/engines/branch-and-cut/tree/tree.ts";
import { expectOptimal } from "../../support/oracle.js";
import { runEngine } from "../../support/run-engine.js";

/** Gives each subproblem, through JSON, to a new model; or by turns to a few that have each seen other subproblems. */
function scatteredSearch(solverCount, seen) {
  return async (run) => {
    const newSimplex = await loadSimplex();
    const { instance, objective, best } = run;
    const cutoff = () => objective.cutoff(best.objective);
    const prove = (bound) => run.raiseBound(Math.min(bound, instance.whole ? best.objective : cutoff()));
    const goal = { unit: null, cutoff, prove, offer: (tour) => run.offer(tour), spend: () => false };
    const solvers = [];
    const tree = new Tree(goal, ROOT);
    const solve = (subproblem) => {
      const copy = JSON.parse(JSON.stringify(subproblem));
      expect(copy).toEqual(subproblem);
      const turn = seen.push(copy) % solverCount;
      if (!solvers[turn]) {
        const model =
          instance.order.length > 0
            ? new BackboneModel(run, givenChain(instance), Infinity)
            : new CycleModel(instance, run.distance, objective.stopRange(0));
        model.fill?.();
        solvers[turn] = new SubproblemSolver(newSimplex, model, goal, null, generator(turn));
      }
      return solvers[turn].solve(copy);
    };
    while (tree.advance(solve));
    for (const solver of solvers) solver?.dispose();
  };
}

function oneWay(size, seed) {
  const draw = generator(seed);
  return Array.from({ length: size }, () => Array.from({ length: size }, () => Math.floor(1000 * draw())));
}

it.each([
  ["a backbone with contested gaps", (seed) => route(40, 30, seed), "gap"],
  ["a directed backbone", (seed) => ({ matrix: oneWay(24, seed), order: [0, 1, 2, 3, 4, 5] }), "gap"],
  ["a directed cycle", (seed) => ({ matrix: oneWay(35, seed) }), "subtour"],
  ["a count of stops", (seed) => ({ matrix: oneWay(24, seed), visit: 9 }), "sum"],
])("subproblems of %s can be solved elsewhere, after a JSON round trip", async (_, make, kind) => {
  const seen = [];
  for (let seed = 1; seed <= 12; seed++) {
    const problem = make(seed);
    const best = await runEngine(branchAndCut, problem);
    for (const solvers of [Infinity, 3])
      expectOptimal(problem, await runEngine(scatteredSearch(solvers, seen), problem), best);
  }
  expect(seen.some(({ start }) => start?.rows.some(({ form }) => form.kind === kind))).toBe(true);
});
