import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { disc, generator, rounded, route, scattered } from "../../bench/families.js";
import { certify, expectCertified } from "../support/certificates.js";
import { exhaustive, expectNothingFalse, expectOptimal, expectValid } from "../support/oracle.js";
import { check, checkSome, planar, problems, SHAPES } from "../support/problems.js";
import { RULED_SHAPES, ruledProblems } from "../support/rules.js";

const CASES = JSON.parse(readFileSync(new URL("fixtures/arithmetic.json", import.meta.url), "utf8"));
const EXTREME = JSON.parse(readFileSync(new URL("fixtures/extreme-certificates.json", import.meta.url), "utf8"));
const listOf = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const anyShape = (more) => fc.constantFrom(...SHAPES).chain(({ shape }) => problems({ ...shape, ...more }));
const certified = async (problem, options, polls) => expectCertified(problem, await certify(problem, options, polls));

async function proved(problem, options) {
  const result = await certified(problem, options);
  expect(["optimal", "infeasible"]).toContain(result.status);
  return result.certificate;
}

describe("a solve has a certificate that the checker accepts", () => {
  it("for small problems of every shape, whichever engine comes first", () =>
    check(anyShape({ max: 6 }), 80, async (problem) => expectOptimal(problem, await certified(problem))));

  it("with prizes, whole or not", () => {
    const shapes = RULED_SHAPES.filter(({ shape }) => !shape.windows && !shape.precedence);
    const prized = fc.constantFrom(...shapes).chain(({ shape }) => ruledProblems({ ...shape, max: 6 }));
    return check(prized, 40, async (problem) => expectOptimal(problem, await certified(problem)));
  });

  it.each(CASES.filter(({ problem }) => !problem.windows && !problem.precedence))("$name", ({ problem, options }) =>
    proved(problem, options),
  );

  it.each(EXTREME)("$name", ({ problem }) => proved(problem));

  it("or else none, with the reason, where costs and prizes are zero, tiny or far apart", () => {
    const values = fc.constantFrom([0, 1, 5e-324], [0, 0.3, 0.6, 1e-40], [0, 1e-50, 2e-50], [1e-200, 1, 1e50]);
    const extreme = fc.tuple(fc.integer({ min: 2, max: 5 }), values, values).chain(([size, costs, prizes]) =>
      fc.record({
        matrix: listOf(listOf(fc.constantFrom(...costs, null), size), size),
        prizes: listOf(fc.constantFrom(...prizes, null), size),
        budget: fc.constantFrom(...costs),
        open: fc.boolean(),
      }),
    );
    return check(extreme, 100, async (problem) => {
      const result = await certify(problem);
      if (result.certificate) expectCertified(problem, result);
      else expect(result.message).toMatch(/no certificate: \w/);
    });
  });

  it.each([
    [
      [1e-323, 1e-323],
      [1, 1e-323],
      [1e-323, 0],
      [5e-324, 1],
      [5e-324, 0],
    ],
    [
      [1e-323, 0],
      [5e-324, 1],
      [1e-323, 1],
      [1, 5e-324],
      [1e-323, 1e-323],
      [1e-323, 5e-324],
    ],
  ])("and is right, where underflow would spoil the hull's order: %#", async (...points) => {
    for (const metric of ["euclidean", "manhattan"])
      expectOptimal({ points, metric }, await certified({ points, metric }));
  });

  it("with big-M costs, exactly", () => {
    const costs = (size) =>
      fc
        .tuple(
          listOf(listOf(fc.noBias(fc.nat(9999)), size), size),
          fc.constantFrom([1e15], [1e12, 1e15], [999999999999937, 1e18], [2 ** 53 - 1], [3e15, 1234567890123]),
          fc.constantFrom(1000, 5000, 9000),
        )
        .map(([draws, bigs, share]) => ({
          matrix: draws.map((row) => row.map((draw) => (draw % 37) + (draw < share ? bigs[draw % bigs.length] : 0))),
        }));
    return check(anyShape({ costs, min: 3, max: 6 }), 40, async ({ penalties, budget, ...rest }) => {
      const problem = { ...rest, penalties: penalties?.map((fee) => fee && Math.floor(fee)) };
      if (budget !== undefined) problem.budget = Math.floor(0.987654 * Math.min(budget, 9e15));
      const [{ objective, lowerBound }, best] = [await proved(problem), exhaustive(problem)];
      if (best?.objective < 2 ** 53) expect([objective, lowerBound]).toEqual([best.objective, best.objective]);
    });
  });

  it("with tolls and big-M groups, at a size for the LP", async () => {
    const draw = generator(5);
    const matrix = Array.from({ length: 24 }, (_, a) =>
      Array.from({ length: 24 }, (_, b) => Math.floor(100 * draw()) + 1e15 * (a % 3 !== b % 3) + 7e13 * (a === 5)),
    );
    const { objective, lowerBound, boundProof } = await proved({ matrix });
    expect(lowerBound).toBe(objective);
    expect(boundProof.bigM[0].leaving[5]).toBeGreaterThanOrEqual(7e13);
  });

  it("where the tolls alone are the bound", async () => {
    const matrix = [0, 1, 2, 3].map((a) => [0, 1, 2, 3].map((b) => 1e15 + 7 * a + 3 * b));
    expect((await proved({ matrix })).lowerBound).toBe(4e15 + 60);
    expect(
      (await certified({ matrix: matrix.with(0, [0, 2e15, 1e15, 1e15]) }, { gap: 0.1 })).lowerBound,
    ).toBeGreaterThan(4e15 - 1);
  });

  it("at the last digit of a budget", () => {
    const small = problems({ costs: (size) => planar(size, ["euclidean"]), min: 3, max: 5 });
    return check(fc.tuple(small, fc.integer({ min: -3, max: 3 })), 20, ([whole, ulps]) =>
      proved({ ...whole, budget: (exhaustive(whole).objective / (1 + 1e-12)) * (1 + ulps * Number.EPSILON) }),
    );
  });

  it("at sizes beyond exhaustive search", () =>
    check(anyShape({ min: 14, max: 20 }), 10, (problem) => proved(problem, { algorithm: "branch-and-cut" })));

  it("without the stops that share a place", async () => {
    const { points } = scattered(20, 1);
    const { omitted, tour } = await proved({
      points: [...points, ...points, ...points],
      open: true,
      start: 41,
      end: 1,
    });
    expect([omitted.length, tour.length]).toEqual([39, 60]);
  });

  it("by the hull, where an order says nothing", async () => {
    expect((await proved({ ...disc(200, 20, 1), order: [5, 9, 2] })).boundProof.model).toBe("hull");
  });

  it("by the hull on the sphere, with stops along a meridian and across the date line", async () => {
    const ring = disc(60, 12, 2).points.map(([x, y]) => [175 + Math.min(x, 600) / 50, 40 + y / 100]);
    const { boundProof } = await proved({ points: ring, metric: "haversine" });
    expect(boundProof).toMatchObject({ model: "hull", centre: [expect.any(Number), expect.any(Number)] });
  });

  it("on a rounded ring, which the listing proves first", () => proved(rounded(60, 6, 1)));

  it("where durations make legs impossible", async () => {
    const { points } = scattered(9, 3);
    const durations = points.map((_, a) => points.map((_, b) => ((a + 2 * b) % 4 === 0 ? null : 1)));
    expectOptimal({ points, durations }, await certified({ points, durations }));
  });

  it("where there plainly is no tour", async () => {
    const matrix = Array.from({ length: 30 }, (_, a) =>
      Array.from({ length: 30 }, (_, b) => (a < 9 && b >= 9 ? null : 1)),
    );
    expect(await proved({ matrix })).toMatchObject({ tour: [], objective: null, lowerBound: null });
  });
});

describe("a solve that ends early has a certificate for the bound that it reports", () => {
  it("at any moment of a small one", () =>
    checkSome(anyShape({ min: 5, max: 7 }), 15, async (problem) => {
      const best = exhaustive(problem);
      let hadBound = false;
      for (let polls = 0; polls <= 60; polls++) {
        const result = await certify(problem, { algorithm: "branch-and-cut" }, polls);
        // An island is seen before any engine runs.
        if (result.certificate || result.status !== "infeasible") expectCertified(problem, result);
        if (expectNothingFalse(problem, result, best)) hadBound = true;
        if (result.status === "optimal" || result.status === "infeasible") break;
      }
      return hadBound;
    }));

  it.each([
    ["a count", { ...scattered(9, 1), visit: 5 }, 0.3],
    ["a hull", disc(60, 8, 1), 0.05],
    ["a rounded ring", rounded(60, 6, 1), 0.05],
  ])("at a gap, though another engine has proved %s", async (_, problem, gap) => {
    expect((await certified(problem, { gap })).gap).toBeLessThanOrEqual(gap * (1 + 1e-6));
  });

  it.each([
    ["a cycle", scattered(70, 4)],
    ["a backbone", route(200, 30, 1)],
    ["a budget", { ...scattered(25, 1), budget: 4000 }],
  ])("at each gap, for %s", async (_, problem) => {
    const bounds = [];
    for (const gap of [0.1, 0.003]) {
      const result = await certified(problem, { gap, algorithm: "branch-and-cut" });
      expectValid(problem, result);
      expect(result.gap).toBeLessThanOrEqual(gap * (1 + 1e-6));
      bounds.push(result.lowerBound);
    }
    expect(bounds[1]).toBeGreaterThan(0);
  });
});

describe("where there can be none, the result says why and still solves", () => {
  const { points } = scattered(7, 1);
  it.each([
    [{ points, precedence: [[3, 2]] }, {}, "windows or precedence"],
    [{ points, windows: points.map(() => [0, 1e6]) }, {}, "windows or precedence"],
    [{ ...scattered(3100, 1), visit: 1 }, {}, "3100 nodes"],
  ])("%#", async (problem, options, reason) => {
    const result = await certify(problem, options);
    expect(result).toMatchObject({ status: "optimal", certificate: null, message: expect.stringContaining(reason) });
  });

  it("on a rounded ring that the listing proves, if branch and cut is cut short", async () => {
    expect(await certify(rounded(500, 6, 1), {}, 100)).toMatchObject({
      status: "optimal",
      certificate: null,
      message: expect.stringContaining("before branch and cut had proved it again"),
    });
  });

  it("under local search", async () => {
    const result = await certify({ points }, { algorithm: "local-search" });
    expect(result).toMatchObject({ certificate: null, message: expect.stringContaining("local-search") });
    expectValid({ points }, result);
  });
});
