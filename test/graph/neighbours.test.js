import fc from "fast-check";
import { expect, it } from "vitest";
import { alongCurve, embed } from "../../src/graph/geometry.ts";
import { KdTree } from "../../src/graph/kd-tree.ts";
import { nearPoints } from "../../src/graph/neighbours.ts";
import { mergePlaces } from "../../src/graph/places.ts";
import { listOf, scatter } from "../engines/search-problems.js";
import { check, planar, spherical } from "../support/problems.js";

const never = () => {};
const allOf = (points) => Int32Array.from(points.keys());

function neighboursOf({ points, metric = "euclidean" }, nearest, perQuadrant) {
  const xyz = embed({ metric, xy: Float64Array.from(points.flat()) }, allOf(points));
  const { width, entries } = nearPoints(new KdTree(xyz.slice(), never), nearest, perQuadrant, never);
  const square = (a, b) => [0, 1, 2].reduce((sum, axis) => sum + (xyz[3 * a + axis] - xyz[3 * b + axis]) ** 2, 0);
  const lists = points.map((_, stop) => [...entries.subarray(stop * width, (stop + 1) * width)]);
  return { square, lists: lists.map((list) => list.filter((other) => other >= 0)) };
}

it("lists the nearest points first, through ties and repeats", () =>
  check(fc.oneof(planar(3), planar(150), spherical(150)), 40, (problem) => {
    const { square, lists } = neighboursOf(problem, 4, 2);
    lists.forEach((list, stop) => {
      const all = problem.points.flatMap((_, other) => (other === stop ? [] : [square(stop, other)]));
      expect(list.slice(0, 4).map((other) => square(stop, other))).toEqual(all.sort((a, b) => a - b).slice(0, 4));
    });
  }));

it("lists the nearest point of each quadrant", () => {
  const points = scatter(200, 1);
  const { square, lists } = neighboursOf({ points }, 2, 1);
  const quadrant = (a, b) => 2 * (points[b][0] > points[a][0]) + (points[b][1] > points[a][1]);
  lists.forEach((list, stop) => {
    const farthestFirst = [...points.keys()]
      .filter((b) => b !== stop)
      .sort((a, b) => square(stop, b) - square(stop, a));
    const nearest = new Map(farthestFirst.map((other) => [quadrant(stop, other), other]));
    expect(list).toEqual(expect.arrayContaining([...nearest.values()]));
  });
});

it("follows a grid from each point to one beside it", () => {
  const points = listOf(256, (i) => [i % 16, i >> 4]);
  const walk = [...alongCurve(Float64Array.from(points.flat()), allOf(points))].map((stop) => points[stop]);
  const steps = walk.slice(1).map(([x, y], i) => Math.abs(x - walk[i][0]) + Math.abs(y - walk[i][1]));
  expect(steps).toEqual(listOf(255, () => 1));
});

it("merges the stops at one place, but for those that are pinned", () => {
  const points = listOf(7, (i) => [i % 2, 5]);
  const { distinct, nextRepeat } = mergePlaces(Float64Array.from(points.flat()), Int32Array.of(4, 0, 1, 2, 3, 5, 6), 2);
  expect([...distinct]).toEqual([4, 0, 1]);
  expect([...nextRepeat]).toEqual([2, 3, 6, 5, -1, -1, -1]);
});
