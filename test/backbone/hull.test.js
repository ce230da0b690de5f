import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { disc, generator } from "../../bench/families.js";
import { hullOf, sortPoints } from "../../src/backbone/hull.ts";
import { inspect } from "../../src/index.ts";
import { check, planar } from "../support/problems.js";

const hull = (points, metric = "euclidean") => hullOf({ metric, xy: Float64Array.from(points.flat()) });
const turn = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

describe("the planar hull", () => {
  it("holds exactly the points that some line leaves all others on one side of, counter-clockwise", () =>
    check(fc.integer({ min: 3, max: 90 }).chain(planar), 150, ({ points }) => {
      const supports = (p, q) => (p[0] !== q[0] || p[1] !== q[1]) && points.every((r) => turn(p, q, r) >= 0);
      const alike = points.every((p) => p[0] === points[0][0] && p[1] === points[0][1]);
      const outer = [...points.keys()].filter((i) => alike || points.some((q) => supports(points[i], q)));
      const found = [...hull(points)];
      expect(found.toSorted((a, b) => a - b)).toEqual(outer);
      const edges = found.map((stop, i) => [points[stop], points[found[(i + 1) % found.length]]]);
      expect(edges.every(([p, q]) => points.every((r) => turn(p, q, r) >= 0))).toBe(true);
    }));

  it("lists points on a line from one end to the other", () => {
    expect([
      ...hull([
        [2, 2],
        [0, 0],
        [3, 3],
        [1, 1],
      ]),
    ]).toEqual([1, 3, 0, 2]);
  });

  it("tells a point one rounding inside an edge from one on it", () => {
    const triangle = [
      [0, 0],
      [24, 24],
      [24, 0],
    ];
    expect(hull([...triangle, [0.5, 0.5]])).toHaveLength(4);
    expect(hull([...triangle, [0.5 + 2 ** -53, 0.5]])).toHaveLength(3);
  });

  it("sorts points that an outlier crowds into one bucket", () => {
    const draw = generator(1);
    const points = [...Array.from({ length: 300 }, () => [draw(), draw()]), [1e30, 0]];
    const expected = [...points.keys()].sort((a, b) => points[a][0] - points[b][0]);
    expect([...sortPoints(Float64Array.from(points.flat()))]).toEqual(expected);
  });
});

describe("the spherical hull", () => {
  it("follows great circles, which bulge towards the pole", () => {
    expect(
      [
        ...hull(
          [
            [-60, 60],
            [60, 60],
            [0, 10],
            [0, 65],
          ],
          "haversine",
        ),
      ].sort(),
    ).toEqual([0, 1, 2]);
  });

  it("is found round a pole, and when most places crowd one rim of the hemisphere", () => {
    expect(
      hull(
        [
          [0, 5],
          [120, 5],
          [-120, 5],
          [30, 90],
        ],
        "haversine",
      ),
    ).toHaveLength(3);
    const crowd = Array.from({ length: 50 }, (_, i) => [i / 100, (i % 7) / 100]);
    expect([...hull([...crowd, [170, 1], [80, 40]], "haversine")]).toEqual(expect.arrayContaining([50, 51]));
  });

  it("does not exist when no open hemisphere holds the places", () => {
    expect(
      hull(
        [
          [0, 0],
          [120, 0],
          [-120, 0],
          [0, 50],
        ],
        "haversine",
      ),
    ).toBeNull();
    expect(
      hull(
        [
          [0, 0],
          [180, 0],
        ],
        "haversine",
      ),
    ).toBeNull();
  });
});

describe("inspect", () => {
  it("counts the inner points, and trusts the hull only under exact costs", () => {
    const { points } = disc(300, 7, 1);
    expect(inspect({ points })).toMatchObject({ stops: 300, inner: 7, backbone: "hull", algorithm: "subsets" });
    const rounded = inspect({ points, metric: "tsplib-euc" });
    expect(rounded).toMatchObject({ inner: 299, backbone: "none" });
    expect(rounded.hull).toHaveLength(293);
  });
});
