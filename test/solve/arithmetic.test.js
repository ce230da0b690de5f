import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generator } from "../../bench/families.js";
import { measure, solve } from "../../dist/index.js";
import { exhaustive, expectClose, legCost, sizeOf } from "../support/oracle.js";
import { check, planar, problems, SHAPES } from "../support/problems.js";
import { SLOW } from "../support/tier.js";

const CASES = JSON.parse(readFileSync(new URL("fixtures/arithmetic.json", import.meta.url), "utf8"));
const listOf = (item, length) => fc.array(item, { minLength: length, maxLength: length });

it.each(CASES)("$name", async ({ problem, options, best }) => {
  const result = await solve(problem, options);
  const { objective } = measure(problem, best);
  expect(result).toMatchObject({ status: "optimal", gap: 0 });
  expectClose(result.objective, objective, Number.isInteger(objective) ? 0 : 1e-9);
  expect(result.tour).toHaveLength(best.length);
  expect(result.lowerBound).toBeLessThanOrEqual(objective);
});

describe("whole costs with big-M entries are proved exactly", SLOW, () => {
  const costs = (size) =>
    fc
      .tuple(
        listOf(listOf(fc.noBias(fc.nat(9999)), size), size),
        fc.constantFrom([1e15], [1e12, 1e15], [999999999999937, 1e18], [2 ** 53 - 1], [3e15, 1234567890123]),
        fc.constantFrom(10, 50, 80),
        fc.boolean(),
      )
      .map(([draws, bigs, percent, symmetric]) => {
        const cost = (draw) => (draw % 37) + (draw < 100 * percent ? bigs[draw % bigs.length] : 0);
        return { matrix: draws.map((row, a) => row.map((draw, b) => cost(symmetric && b < a ? draws[b][a] : draw))) };
      });

  it.each(SHAPES)("$title", ({ shape }) =>
    check(problems({ ...shape, costs, min: 3, max: 7 }), 25, async ({ penalties, ...rest }) => {
      const problem = { ...rest, penalties: penalties?.map((fee) => fee && Math.floor(fee)) };
      // The oracle allows a budget its share for rounding, which whole costs do not get.
      if (problem.budget !== undefined) problem.budget = Math.floor(0.987654 * Math.min(problem.budget, 9e15));
      const best = exhaustive(problem);
      for (const algorithm of ["subsets", "branch-and-cut"]) {
        const result = await solve(problem, { algorithm });
        expect(result.status).toBe(best ? "optimal" : "infeasible");
        if (best?.objective < 2 ** 53)
          expect([result.objective, result.lowerBound]).toEqual([best.objective, best.objective]);
      }
    }),
  );

  it.each([
    ["a row", (a) => (a === 3 ? 1 : 0), 1],
    ["a row and a column", (a, b) => (a === 3 ? 1 : 0) + (b === 9 ? 0.123456789 : 0), 1.123456789],
    ["the legs between three groups", (a, b) => Number(a % 3 !== b % 3), 3],
  ])("at a size for the LP: %s", async (_, share, paid) => {
    const draw = generator(5);
    const small = Array.from({ length: 45 }, () => Array.from({ length: 45 }, () => Math.floor(100 * draw())));
    const withM = (m) => ({ matrix: small.map((row, a) => row.map((cost, b) => cost + Math.round(m * share(a, b)))) });
    const rest = (await solve(withM(1e5))).length - Math.round(paid * 1e5);
    const length = Math.round(paid * 1e15) + rest;
    expect(await solve(withM(1e15))).toMatchObject({ status: "optimal", length, lowerBound: length });
  });
});

/** Every sequence of stops that `measure` accepts, with its length. */
function acceptedTours(problem, tour = []) {
  const longer = [...Array(sizeOf(problem)).keys()].filter((stop) => !tour.includes(stop));
  const others = longer.flatMap((stop) => acceptedTours(problem, [...tour, stop]));
  try {
    return [{ stops: tour.length, length: measure(problem, tour).length }, ...others];
  } catch {
    return others;
  }
}

it.each(["auto", "subsets", "branch-and-cut"])("%s agrees with measure to the last digit of a budget", (algorithm) =>
  check(
    fc.tuple(
      problems({ costs: (size) => planar(size, ["euclidean"]), min: 3, max: 5 }),
      fc.integer({ min: -3, max: 3 }),
    ),
    80,
    async ([whole, ulps]) => {
      const edge = exhaustive(whole).objective / (1 + 1e-12);
      const problem = { ...whole, budget: edge * (1 + ulps * Number.EPSILON) };
      const tours = acceptedTours(problem);
      const most = Math.max(...tours.map(({ stops }) => stops));
      const result = await solve(problem, { algorithm });
      expect(result).toMatchObject({ status: "optimal", maxStops: most });
      for (const { stops, length } of tours) if (stops === most) expect(result.lowerBound).toBeLessThanOrEqual(length);
      expect(measure(problem, result.tour).length).toBe(result.length);
    },
  ),
);

it.each(["permutations", "subsets", "branch-and-cut"])(
  "%s reports no bound above a tour that nearly ties",
  (algorithm) =>
    check(fc.tuple(planar(5, ["euclidean"]), fc.nat(1e6)), 40, async ([places, seed]) => {
      const draw = generator(seed);
      const matrix = places.points.map((_, a) =>
        places.points.map((_, b) => 1e3 + legCost(places, a, b) * 1e-10 * draw()),
      );
      const { status, gap, lowerBound } = await solve({ matrix }, { algorithm });
      expect([status, gap]).toEqual(["optimal", 0]);
      expect(lowerBound).toBeLessThanOrEqual(Math.min(...acceptedTours({ matrix }).map(({ length }) => length)));
    }),
);
