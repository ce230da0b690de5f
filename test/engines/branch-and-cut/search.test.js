import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { disc, route } from "../../../bench/families.js";
import { subsets } from "../../../src/engines/subsets/index.ts";
import { cutAndCertify, expectCertified } from "../../support/certificates.js";
import { expectClose, expectOptimal, expectValid } from "../../support/oracle.js";
import { check, problems, SHAPES, withFixedEdges } from "../../support/problems.js";
import { runEngine } from "../../support/run-engine.js";

/** Every proof here has its certificate checked. */
const prove = async (problem) => expectCertified(problem, await cutAndCertify(problem));

const agreesWithExhaustiveSearch = async (problem) => expectOptimal(problem, await prove(problem));

async function agreesWithSubsets(problem) {
  const [cut, programme] = [await prove(problem), await runEngine(subsets, problem)];
  expect(["optimal", "infeasible"]).toContain(programme.status);
  expect(cut.status).toBe(programme.status);
  if (cut.status === "infeasible") return;
  expectValid(problem, cut);
  expectClose(cut.objective, programme.objective);
}

describe("branch and cut, with no first tour, equals exhaustive search", () => {
  it.each(SHAPES)("$title", ({ shape }) => check(problems({ ...shape, max: 7 }), 60, agreesWithExhaustiveSearch));

  it.each([false, true])("fixed edges, open: %s", (open) =>
    check(withFixedEdges(problems({ min: 2, max: 7, open })), 100, agreesWithExhaustiveSearch),
  );

  it.each([false, true])("legs of 1e18 among small ones, ordered: %s", (ordered) => {
    const costs = (size) => {
      const list = (item) => fc.array(item, { minLength: size, maxLength: size });
      return list(list(fc.noBias(fc.nat(40)).map((cost) => (cost > 27 ? 1e18 : cost / 3)))).map((matrix) => ({
        matrix,
      }));
    };
    return check(problems({ costs, ordered, min: 4, max: 7 }), 100, agreesWithExhaustiveSearch);
  });
});

describe("branch and cut at the edges of arithmetic", () => {
  it("proves whole costs exactly beside an unavoidable leg of 1e12", async () => {
    const matrixWith = (big) =>
      Array.from({ length: 30 }, (_, i) =>
        Array.from({ length: 30 }, (_, j) => (j === 7 ? big : 1 + ((i * i * 31 + j * j * 17 + i * j * 7) % 97))),
      );
    const [small, large] = [await prove({ matrix: matrixWith(0) }), await prove({ matrix: matrixWith(1e12) })];
    expect(large).toMatchObject({ status: "optimal", objective: small.objective + 1e12 });
  });

  it("takes costs too small to scale up", () =>
    agreesWithExhaustiveSearch({
      matrix: [
        [0, 1e-310, 3e-310],
        [2e-310, 0, 1e-310],
        [1e-310, 5e-310, 0],
      ],
      visit: 3,
    }));

  it("proves a model with no columns infeasible", () => {
    const matrix = [
      [0, 1, null, null],
      [1, 0, null, null],
      [null, null, 0, 1],
      [null, null, 1, 0],
    ];
    return agreesWithExhaustiveSearch({ matrix, start: 1, end: 0, order: [3] });
  });
});

describe("branch and cut equals subsets", () => {
  it.each(SHAPES.filter(({ shape }) => !shape.optional))("$title, on grids, matrices and extreme scales", ({ shape }) =>
    check(problems({ ...shape, min: 11, max: 16 }), 40, agreesWithSubsets),
  );

  it.each(SHAPES.filter(({ shape }) => shape.optional && !shape.ordered))("$title", ({ shape }) =>
    check(problems({ ...shape, min: 9, max: 12 }), 10, agreesWithSubsets),
  );

  it.each([disc, route])("with optional stops beside a compulsory backbone (%#)", (family) =>
    check(fc.tuple(fc.constantFrom(18, 60), fc.nat(1e6), fc.boolean()), 15, ([n, seed, oneWay]) => {
      const problem = family(n, 10, seed);
      const isFree = ([x, y], stop) => (problem.order ? stop >= n - 10 : Math.hypot(x, y) < 999);
      const penalties = problem.points.map((point, stop) => (isFree(point, stop) ? 60 * (stop % 13) : null));
      if (!oneWay || !problem.order) return agreesWithSubsets({ ...problem, penalties });
      const matrix = problem.points.map(([x, y]) =>
        problem.points.map(([u, v]) => Math.hypot(x - u, y - v) + Math.max(0, v - x)),
      );
      return agreesWithSubsets({ matrix, order: problem.order, penalties });
    }),
  );

  it("on long backbones, where gaps are contested", () => {
    const sizes = fc.tuple(
      fc.constantFrom(disc, route),
      fc.constantFrom(22, 30, 400),
      fc.nat(1e6),
      fc.constantFrom(1e-9, 1, 1e12),
    );
    return check(sizes, 30, ([family, n, seed, scale]) => {
      const problem = family(n, 14, seed);
      return agreesWithSubsets({ ...problem, points: problem.points.map(([x, y]) => [x * scale, y * scale]) });
    });
  });
});
