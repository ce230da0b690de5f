import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generator, scattered } from "../../../bench/families.js";
import { branchAndCut } from "../../../src/engines/branch-and-cut/index.ts";
import { expectNothingFalse, expectOptimal } from "../../support/oracle.js";
import { named } from "../../support/portfolio.js";
import { check, checkSome } from "../../support/problems.js";
import { RULED_SHAPES, ruledProblems } from "../../support/rules.js";
import { runEngine } from "../../support/run-engine.js";
import { SLOW } from "../../support/tier.js";

const agreesWithExhaustiveSearch = async (problem) => expectOptimal(problem, await runEngine(branchAndCut, problem));

/** Branch and cut that gives up once it has reported its work so many times. */
function cutShort(reports) {
  let left = reports;
  return (run, backbone) => branchAndCut(run, backbone, () => left-- <= 0);
}

describe("branch and cut, with no first tour, equals exhaustive search", () => {
  it.each(RULED_SHAPES)("$title", ({ shape }) =>
    check(ruledProblems({ ...shape, max: 7 }), 12, agreesWithExhaustiveSearch),
  );

  it.each([
    ["a prize out of reach that dwarfs the others", { prizes: [0, 0.1, 0.2, 0.3, 0.15, 1e30] }],
    ["prizes that differ in their last digits", { prizes: [0, 0.1 + 0.2, 0.3, 0.3 + 1e-11, 0.3 - 1e-16, 0] }],
    ["prizes too large to count exactly", { prizes: [0, 3e20, 1e20, 2e20, 4e20, 1] }],
    ["no prize at all", { prizes: [0, 0, 0, null, 0, 0] }],
    ["a compulsory stop out of reach", { prizes: [1, 1, 1, 1, 1, null] }],
    ["a budget of nothing", { budget: 0, prizes: [1, 2, 3, 4, 5, 6] }],
  ])("%s", (_, fields) => {
    const points = [
      [0, 0],
      [3, 0],
      [3, 4],
      [0, 4],
      [-2, 1],
      [50, 50],
    ];
    return agreesWithExhaustiveSearch({ points, budget: 14, ...fields });
  });
});

it("its bounds on prize and length are true whenever it stops", () => {
  const shapes = fc.noBias(fc.constantFrom(...RULED_SHAPES.filter(({ shape }) => shape.prizes)));
  const problems = shapes.chain(({ shape }) => ruledProblems({ ...shape, min: 6, max: 7 }));
  return checkSome(fc.tuple(problems, fc.noBias(fc.nat(12))), 100, async ([problem, reports]) =>
    expectNothingFalse(problem, await runEngine(cutShort(reports), problem)),
  );
});

describe("on problems that need branching, it equals the labels engine", SLOW, () => {
  const draws = (count, seed, scale) => Array.from({ length: count }, generator(seed)).map((share) => share * scale);
  const pickups = (pairs) => Array.from({ length: pairs }, (_, i) => [2 * i + 1, 2 * i + 2]);
  const windows = (count, seed) =>
    draws(count, seed, 5000).map((time, stop) => (stop % 4 === 0 ? null : [time, time + 3000]));

  it.each([
    ["pickups", (seed) => ({ ...scattered(15, seed), precedence: pickups(7) })],
    ["wide windows", (seed) => ({ ...scattered(10, seed), windows: windows(10, seed + 9), speed: 1.5 })],
    ["prizes", (seed) => ({ ...scattered(14, seed), budget: 3500, prizes: draws(14, seed, 30).map(Math.ceil) })],
    [
      "fractional prizes and pickups",
      (seed) => ({
        ...scattered(13, seed),
        budget: 4000,
        prizes: draws(13, seed, 1),
        precedence: pickups(4),
        open: true,
      }),
    ],
    [
      "windows and penalties",
      (seed) => ({
        ...scattered(12, seed),
        windows: windows(12, seed),
        speed: 0.6,
        penalties: draws(12, seed + 1, 2000),
      }),
    ],
  ])("%s", async (_, make) => {
    let splits = 0;
    for (let seed = 1; seed <= 4; seed++) {
      const problem = make(seed);
      const best = await runEngine(named("labels"), problem);
      expect(best.status).toBe("optimal");
      const countSplits = (_, suggest) => {
        const stops = suggest();
        if (stops) splits++;
        if (stops) expect(new Set(stops).size).toBe(stops.length);
        return false;
      };
      expectOptimal(
        problem,
        await runEngine((run, backbone) => branchAndCut(run, backbone, countSplits), problem),
        best,
      );
    }
    expect(splits).toBeGreaterThan(0);
  });
});

it("drops all but one of some stops whose windows clash, with little search", async () => {
  const points = Array.from({ length: 30 }, (_, stop) => [stop, 0]);
  const windows = points.map((_, stop) => ([5, 15, 25].includes(stop) ? [40, 42] : null));
  const result = await runEngine(cutShort(3000), { points, windows, penalties: points.map(() => 1000) });
  expect(result).toMatchObject({ status: "optimal", objective: 2058 });
});
