import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { disc, generator, ragged } from "../../bench/families.js";
import { loadOpenRingBound } from "../../src/engines/open-ring/index.ts";
import { subsets } from "../../src/engines/subsets/index.ts";
import { solve } from "../../src/solve/solve.ts";
import { evaluate, exhaustive } from "../support/oracle.js";
import { check, planar, problems, scaled, spherical } from "../support/problems.js";
import { runEngine } from "../support/run-engine.js";

/** The bound as it is raised, which a result would cap at the tour. */
async function boundOf(problem, most) {
  let raised = 0;
  const result = await runEngine(async (run, backbone) => {
    (await loadOpenRingBound(run, backbone, most))?.(10);
    raised = run.best.lowerBound;
  }, problem);
  return { ...result, raised };
}

/** Stops at random angles on an ellipse of this height, and some inside it. On a flat one the best route zigzags. */
function ellipse(size, inside, height, seed) {
  const draw = generator(seed);
  return Array.from({ length: size }, (_, i) => {
    const [angle, radius] = [2 * Math.PI * draw(), i < inside ? Math.sqrt(draw()) : 1];
    return [radius * Math.cos(angle), height * radius * Math.sin(angle)];
  });
}

const heights = fc.constantFrom(1, 0.3, 0.05, 0.005);
const ellipses = (size, most = 3) =>
  fc.tuple(fc.nat(most), heights, fc.nat()).map((drawn) => ({ points: ellipse(size, ...drawn) }));
const costs = (size) => fc.oneof(planar(size), scaled(size), spherical(size), ellipses(size), ellipses(size));
const limits = fc.record({ ring: fc.integer({ min: 3, max: 6 }), free: fc.nat(2) });

describe("the bound never passes the best route", () => {
  it("with every stop kept, and with some left out", () =>
    check(
      fc.tuple(problems({ costs, min: 3, open: true }), fc.option(limits, { nil: undefined, freq: 2 })),
      400,
      async ([problem, most]) => {
        const { raised } = await boundOf(problem, most);
        expect(raised).toBeLessThanOrEqual(exhaustive(problem).objective * (1 + 1e-14));
      },
    ));

  it("on rings too large for the oracle, by the subset programme", () =>
    check(problems({ costs: (size) => ellipses(size, 5), min: 15, max: 45, open: true }), 30, async (problem) => {
      const [{ raised }, best] = [await boundOf(problem), await runEngine(subsets, problem)];
      expect(best.status).toBe("optimal");
      expect(raised).toBeLessThanOrEqual(best.objective);
    }));
});

it("is the best route's length, zigzag or not, where every stop is on the ring and the ends are free", () =>
  check(fc.tuple(heights, fc.nat()), 40, async ([height, seed]) => {
    const problem = { points: ellipse(7, 0, height, seed), open: true };
    expect((await boundOf(problem)).raised).toBeCloseTo(exhaustive(problem).objective, 10);
  }));

describe("on a ring of 300 with 9 stops inside", () => {
  const { points } = disc(300, 9, 4);
  const [rim, inner] = [true, false].map((far) =>
    [...points.keys()].filter((i) => Math.hypot(...points[i]) > 999 === far),
  );

  it.each([
    ["free ends", {}],
    ["a start on the ring", { start: rim[0] }],
    ["both ends inside", { start: inner[0], end: inner[1] }],
    ["an end on the ring and one inside", { start: inner[0], end: rim[0] }],
  ])("it proves its own route with %s", async (_, ends) => {
    const problem = { points, open: true, ...ends };
    const { status, tour, objective } = await boundOf(problem);
    expect(status).toBe("optimal");
    expect(evaluate(problem, tour).objective).toBeCloseTo(objective, 6);
  });

  it.each([
    ["both ends on the ring", { points, start: rim[0], end: rim[1] }, undefined],
    ["half the ring left out", { points }, { ring: 150, free: 9 }],
    ["stops just inside the hull", ragged(3000, 9, 4), { ring: 300, free: 10 }],
  ])("it comes within 1% with %s", async (_, problem, most) => {
    const { lowerBound, objective } = await boundOf({ ...problem, open: true }, most);
    expect(lowerBound).toBeGreaterThan(0.99 * objective);
  });
});

it.each(["auto", "local-search"])("gives %s its proof of an open route round 1,000 stops", async (algorithm) => {
  const { status } = await solve({ ...disc(1000, 18, 1), open: true }, { algorithm, timeLimit: 30 });
  expect(status).toBe("optimal");
});

it.each([
  ["a closed tour", { ...disc(30, 2, 1), penalties: new Array(30).fill(1) }],
  ["optional stops", { ...disc(30, 2, 1), open: true, visit: 5 }],
  ["rounded costs", { ...disc(30, 2, 1), open: true, metric: "tsplib-euc" }],
  ["many stops deep inside", { ...disc(100, 50, 1), open: true }],
])("says nothing of %s", async (_, problem) => {
  expect((await boundOf(problem)).raised).toBe(0);
});
