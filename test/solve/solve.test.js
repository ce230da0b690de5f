import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { disc, route, scattered } from "../../bench/families.js";
import { InputError, solve } from "../../dist/index.js";
import { exhaustive, expectClose, expectHonest, expectOptimal, expectValid } from "../support/oracle.js";
import { check, problems, SHAPES, withFixedEdges } from "../support/problems.js";
import { describeShared, sharedPath, sharedTable } from "../support/shared.js";
import { SLOW } from "../support/tier.js";

const ALGORITHMS = ["auto", "permutations", "subsets", "labels", "branch-and-cut", "local-search"];

describe("solve equals exhaustive search", () => {
  it.each(SHAPES)("$title", ({ shape }) =>
    check(problems({ ...shape, max: 7 }), 150, async (problem) => expectOptimal(problem, await solve(problem))),
  );
});

describe("local-search claims nothing false", () => {
  it.each(SHAPES)("$title", ({ shape }) =>
    check(problems({ ...shape, max: 7 }), 25, async (problem) =>
      expectHonest(problem, await solve(problem, { algorithm: "local-search" })),
    ),
  );
});

describe.each(ALGORITHMS)("%s", (algorithm) => {
  it.each([
    ["one stop", { points: [[3, 4]] }, 0],
    [
      "two stops",
      {
        points: [
          [0, 0],
          [3, 4],
        ],
      },
      10,
    ],
    [
      "three stops",
      {
        points: [
          [0, 0],
          [3, 4],
          [3, 0],
        ],
      },
      12,
    ],
    [
      "stops all at one place",
      {
        points: [
          [1, 1],
          [1, 1],
          [1, 1],
          [1, 1],
        ],
      },
      0,
    ],
    [
      "stops on a line",
      {
        points: [
          [5, 0],
          [0, 0],
          [9, 0],
          [2, 0],
          [5, 0],
        ],
      },
      18,
    ],
    [
      "rounded costs that beat the hull's order",
      {
        points: [
          [0, 2],
          [1, 2],
          [4, 4],
          [2, 4],
        ],
        metric: "tsplib-euc",
      },
      9,
    ],
  ])("solves %s", async (_, problem, length) => {
    const result = await solve(problem, { algorithm });
    expectValid(problem, result);
    expect(result.length).toBe(length);
    if (algorithm !== "auto") expect(result.algorithm).toBe(algorithm);
    if (algorithm === "local-search") return;
    expect(result).toMatchObject({ status: "optimal", gap: 0 });
    expectClose(result.lowerBound, length);
  });
});

describe("auto", () => {
  it(
    "hands over to subsets where the LP stalls: a budget on a ring, whose every interval is a tight set",
    SLOW,
    async () => {
      const problem = { ...disc(300, 8, 1), budget: 5000 };
      problem.start = problem.points.findIndex(([x, y]) => Math.hypot(x, y) > 999);
      const [result, exact] = [await solve(problem), await solve(problem, { algorithm: "subsets" })];
      expect(result).toMatchObject({ status: "optimal", maxStops: exact.tour.length });
      expectClose(result.length, exact.length);
    },
  );
});

describe("simplifying", () => {
  it("counts stops at one place once, however many there are", async () => {
    const places = disc(30, 6, 1).points;
    const problem = { points: Array.from({ length: 600 }, (_, i) => places[i % 30]) };
    const result = await solve(problem);
    expectValid(problem, result);
    expect(result).toMatchObject({ status: "optimal", inner: 6 });
    expectClose(result.length, (await solve({ points: places })).length);
  });

  it.each([[[7, 3, 90]], [[7, 90, 3]]])("uses the hull under an order as short as %j", async (order) => {
    const problem = { ...disc(200, 5, 1), order };
    const result = await solve(problem);
    expectValid(problem, result);
    expect(result).toMatchObject({ status: "optimal", inner: 5 });
  });
});

describe("at the edges of arithmetic", () => {
  it.each(["auto", "local-search"])("%s is right about places at and near each other's antipodes", (algorithm) => {
    const near = fc
      .tuple(fc.boolean(), fc.nat(9), fc.nat(9))
      .map(([far, x, y]) => [(far ? -15 : 165) + x * 1e-6, (far ? -76 : 76) + y * 1e-7]);
    return check(fc.array(near, { minLength: 4, maxLength: 7 }), 60, async (points) => {
      const problem = {
        metric: "haversine",
        points: [[165, 76], [-15, -76], ...points.slice(2)],
        visit: points.length,
      };
      expectHonest(problem, await solve(problem, { algorithm }));
    });
  });

  it("fits a budget of exactly a tour's length, where whole costs outgrow doubles", () => {
    const huge = fc.tuple(fc.nat(8), fc.nat(9), fc.nat(8)).map(([x, units, y]) => [x * 1e15 + units, y * 1e15]);
    return check(fc.array(huge, { minLength: 3, maxLength: 5 }), 200, async (points) => {
      const { length } = await solve({ points, metric: "manhattan" });
      expect((await solve({ points, metric: "manhattan", budget: length })).skipped).toEqual([]);
    });
  });
});

describe("fixed edges", () => {
  it.each([false, true])("are kept, or proved impossible, as by exhaustive search (open: %s)", (open) =>
    check(withFixedEdges(problems({ min: 2, max: 6, open })), 200, async (problem) =>
      expectOptimal(problem, await solve(problem)),
    ),
  );

  it.each([
    [
      [
        [0, 1],
        [0, 2],
        [3, 0],
      ],
      /stop 0 has more fixed edges/,
    ],
    [
      [
        [4, 5],
        [5, 6],
        [6, 4],
      ],
      /loop through stop [456]/,
    ],
  ])("%j are refuted at any size", async (fixedEdges, message) => {
    const result = await solve({ ...scattered(5000, 1), fixedEdges });
    expect(result.status).toBe("infeasible");
    expect(result.message).toMatch(message);
  });
});

describe("no tour", () => {
  const open = (size) => Array.from({ length: size }, () => new Array(size).fill(1));

  it("names a stop that cannot be reached", async () => {
    const matrix = open(40).map((row) => row.with(17, null));
    const result = await solve({ matrix });
    expect(result).toMatchObject({ status: "infeasible", tour: [], length: Infinity });
    expect(result.message).toMatch(/stop 17 cannot be reached/);
  });

  it("names a stop that cannot be left, unless the route may end there", async () => {
    const matrix = open(5).with(2, new Array(5).fill(null));
    expect((await solve({ matrix })).message).toMatch(/stop 2 cannot be left/);
    expect((await solve({ matrix, open: true })).tour.at(-1)).toBe(2);
  });

  it("proves it for two large groups joined by one leg", async () => {
    const matrix = open(60).map((row, a) =>
      row.map((_, b) => (a < 30 === b < 30 || (a === 29 && b === 30) || (a === 30 && b === 29) ? 1 : null)),
    );
    expect((await solve({ matrix })).status).toBe("infeasible");
  });
});

describe("results", () => {
  it("says what the bounds of a budget are", async () => {
    const problem = { ...scattered(7, 3), budget: 3000 };
    const result = await solve(problem);
    expect(result.maxStops).toBe(exhaustive(problem).tour.length);
    expect(result.message).toMatch(/lowerBound is a bound on the length/);
  });

  it("is the same tour every time, on a grid full of ties", async () => {
    const problem = { points: Array.from({ length: 64 }, (_, i) => [i % 8, i >> 3]), metric: "manhattan" };
    const [first, second] = await Promise.all([solve(problem), solve(problem)]);
    expect(first).toMatchObject({ status: "optimal", length: 64, tour: second.tour });
  });

  it.each([
    ["subsets", scattered(100, 1), /subsets/],
    ["subsets", scattered(40_000, 1), /subsets/],
    ["permutations", scattered(100, 1), /permutations/],
    ["permutations", { ...disc(6, 1, 1), visit: 3 }, /does not take visit; use subsets/],
    ["permutations", { ...disc(6, 1, 1), fixedEdges: [[0, 2]] }, /does not take fixedEdges; use branch-and-cut/],
    ["subsets", { ...disc(6, 1, 1), fixedEdges: [[0, 2]] }, /does not take fixedEdges; use branch-and-cut/],
    ["subsets", { ...disc(6, 1, 1), precedence: [[1, 2]] }, /does not take precedence; use labels/],
    ["labels", scattered(1500, 1), /labels takes up to/],
    ["branch-and-cut", scattered(9000, 1), /branch-and-cut takes up to/],
  ])("%s refuses what it cannot take (%#)", async (algorithm, problem, message) => {
    const error = await solve(problem, { algorithm }).catch((reason) => reason);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});

describeShared("the reference problems", () => {
  it.each(JSON.parse(readFileSync(sharedPath("cases.json"), "utf8")))("$name", async ({ problem, expected }) => {
    const result = await solve(problem);
    expect(result.status).toBe(expected === "infeasible" ? "infeasible" : "optimal");
    if (expected === "infeasible") return;
    expectValid(problem, result);
    expectClose(result.objective, expected.objective);
    expect(result.tour).toHaveLength(expected.stops);
  });

  it.each(sharedTable("optima.tsv"))("$family $n $k $seed", async ({ family, n, k, seed, optimum }) => {
    const problem = { disc, route }[family](Number(n), Number(k), Number(seed));
    const result = await solve(problem, { algorithm: Number(k) <= 20 ? "subsets" : "auto", timeLimit: Infinity });
    expect(result).toMatchObject({ status: "optimal", inner: Number(k) });
    expectValid(problem, result);
    expectClose(result.length, Number(optimum));
  });
});
