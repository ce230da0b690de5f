import { afterEach, expect, it } from "vitest";
import { disc, ragged } from "../../bench/families.js";
import { findBackbone } from "../../src/backbone/backbone.ts";
import { oneTreeBound } from "../../src/bounds/one-tree/index.ts";
import { optionalStopBounds } from "../../src/bounds/optional-stops.ts";
import { insertionBound } from "../../src/bounds/quick-bounds.ts";
import { distanceOf } from "../../src/model/metrics.ts";
import { toInstance } from "../../src/model/read-problem.ts";
import { RULES } from "../../src/model/rules/index.ts";
import { orient } from "../../src/model/tour.ts";
import { ALGORITHMS, refusalOf } from "../../src/portfolio/algorithms.ts";
import { shrinkBigM } from "../../src/presolve/big-m.ts";
import { mergeDuplicates } from "../../src/presolve/duplicates.ts";
import { dropIdleOrder } from "../../src/presolve/idle-order.ts";
import { shrinkHull } from "../../src/presolve/shrunken-hull.ts";
import { runEngine } from "../support/run-engine.js";

afterEach(() => delete RULES.curfew);

const ring = disc(30, 3, 1);
const on = (problem, use) => () => use(toInstance(problem), findBackbone(toInstance(problem)));
const bounds = (bound, problem) => async () => (await runEngine(bound, problem)).lowerBound > 0;
const bigM = {
  matrix: [
    [0, 1e15, 1],
    [1, 0, 1e15],
    [2, 3, 0],
  ],
};

it.each([
  ["the hull's order", on(ring, (_, backbone) => backbone.source === "hull")],
  ["merging repeats", on({ points: [...ring.points, ...ring.points] }, mergeDuplicates)],
  ["dropping an idle order", on({ ...ring, order: [0, 5] }, dropIdleOrder)],
  ["the shrunken hull", on(ragged(2000, 3, 1), shrinkHull)],
  ["shrinking big-M costs", on(bigM, (instance) => shrinkBigM(instance, distanceOf(instance)))],
  ["reversing a tour", on(disc(4, 1, 1), (instance) => orient(instance, Int32Array.of(0, 3, 2, 1))[1] === 1)],
  ["the insertion bound", bounds(insertionBound, ring)],
  ["the 1-tree bound", bounds((run, backbone) => oneTreeBound(run, backbone, 0.1), ring)],
  ["the bounds for optional stops", bounds((run) => optionalStopBounds(run)(), { ...ring, visit: 9 })],
  ...Object.keys(ALGORITHMS).map((name) => [name, on(disc(9, 3, 1), (...args) => refusalOf(name, ...args) === null)]),
])("a rule that nobody has considered turns off %s", async (_, isUsed) => {
  expect(await isUsed()).toBeTruthy();
  RULES.curfew = {
    absent: {},
    read: () => ({}),
    isInForce: () => true,
    isReversible: () => false,
    violations: () => [],
  };
  expect(await isUsed()).toBeFalsy();
});
