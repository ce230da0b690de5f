import fc from "fast-check";
import { expect, it } from "vitest";
import { METRICS } from "../../src/verify/costs.ts";
import { exact, exactBits, fixed, nearest, roundingTo } from "../../src/verify/exact.ts";
import { hullRanks } from "../../src/verify/hull.ts";
import { expectClose, legCost } from "../support/oracle.js";
import { check } from "../support/problems.js";

const between = (min, max) => fc.double({ min, max, noNaN: true });
const amount = between(0, 1e100);

it("doubles become whole numbers exactly, and sums round as doubles do", () =>
  check(fc.tuple(amount, amount, between(-1e6, 1e6)), 500, ([a, b, c]) => {
    expect(nearest(exact(a) + exact(b))).toBe(a + b);
    expect(fixed(c, 20)).toBe(BigInt(Math.floor(c * 2 ** 20)));
    expect([nearest(roundingTo(a)) === a, nearest(roundingTo(a) + 1n) > a]).toEqual([true, true]);
  }));

it("a Euclidean cost is no further above the true distance than is allowed for", () =>
  check(
    fc.tuple(fc.array(between(-1e3, 1e3), { minLength: 4, maxLength: 4 }), fc.constantFrom(1, 1e-160, 1e90)),
    500,
    ([values, scale]) => {
      const [x, y, X, Y] = values.map((value) => value * scale);
      const cost = exact(METRICS.get("euclidean")(x, y, X, Y));
      const least = cost - (cost >> 45n) - exact(2 ** -500);
      expect(least <= 0n || least ** 2n <= (exact(x) - exact(X)) ** 2n + (exact(y) - exact(Y)) ** 2n).toBe(true);
    },
  ));

it("great circles keep their digits across the date line, at the poles and near the antipode", () => {
  const degree = (6371008.8 * Math.PI) / 180;
  for (const [from, to, degrees] of [
    [[180 - 2 ** -40, 0], [-180 + 2 ** -40, 0], 2 ** -39],
    [[360 - 2 ** -40, 0], [2 ** -70, 0], 2 ** -40 + 2 ** -70],
    [[10, 90 - 2 ** -40], [-170, 90 - 2 ** -40], 2 ** -39],
    [[0, 30], [180, -30 + 2 ** -30], 180 - 2 ** -30],
  ])
    expectClose(METRICS.get("haversine")(...from, ...to), degrees * degree, 2 ** -46);
  expectClose(
    METRICS.get("haversine")(2, 48, 12, 41),
    legCost(
      {
        points: [
          [2, 48],
          [12, 41],
        ],
        metric: "haversine",
      },
      0,
      1,
    ),
    1e-13,
  );
});

it("the hull is exact: a point on an edge is on it, and one a last digit inside is not", () => {
  const square = [
    [0, 0],
    [3, 3],
    [0, 3],
    [1, 1],
    [2, 2 + 2 ** -51],
    [3, 3],
  ];
  expect(hullRanks({ metric: "euclidean", points: square })).toEqual([0, 2, 3, 1, -1, 2]);
  const cap = (latitude) => [
    [-10, 0],
    [10, 0],
    [0, 20],
    [0, latitude],
  ];
  expect(hullRanks({ metric: "haversine", points: cap(1e-20) }, [3, 7])).toEqual([0, 1, 2, -1]);
  expect(hullRanks({ metric: "haversine", points: cap(-1e-20) }, [3, 7])).toEqual([0, 2, 3, 1]);
});

it("finds the last binary place of a double", () => {
  expect([1, 6, 0.75, 0.1, 5e-324].map(exactBits)).toEqual([0, -1, 2, 55, 1074]);
});
