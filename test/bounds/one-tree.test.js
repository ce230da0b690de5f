import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { edgeFinder } from "../../src/bounds/one-tree/edge-finder.ts";
import { oneTreeBound } from "../../src/bounds/one-tree/index.ts";
import { Edges, SpanningTree } from "../../src/bounds/one-tree/spanning-tree.ts";
import { neighbourBound } from "../../src/bounds/quick-bounds.ts";
import { nearStops } from "../../src/graph/neighbours.ts";
import { Nodes } from "../../src/graph/nodes.ts";
import { KNOWN, listOf, random, withFixedEdges } from "../engines/search-problems.js";
import { exhaustive, legCost } from "../support/oracle.js";
import { check, planar, problems, ROUNDED_METRICS, SHAPES, scaled, spherical } from "../support/problems.js";
import { runEngine } from "../support/run-engine.js";
import { SLOW } from "../support/tier.js";

const bound = (seconds) => (run, backbone) => oneTreeBound(run, backbone, seconds);
const never = () => {};

async function expectTrueBound(engine, problem) {
  const { lowerBound } = await runEngine(engine, problem);
  // The oracle's own sums differ from ours in their last digits.
  expect(lowerBound).toBeLessThanOrEqual((exhaustive(problem)?.objective ?? Infinity) * (1 + 1e-12));
}

const anyPoints = (size) =>
  fc.oneof(planar(size), scaled(size), spherical(size), planar(size, [...ROUNDED_METRICS, "tsplib-geo"]));

describe("the bound never passes the best tour", () => {
  for (const { title, shape } of SHAPES.filter(({ shape }) => !shape.optional)) {
    it(title, () => check(problems(shape), 200, (problem) => expectTrueBound(bound(1), problem)));
  }

  it("with fixed edges", () => check(withFixedEdges(), 200, (problem) => expectTrueBound(bound(1), problem)));

  it("from nearest neighbours alone", () => {
    const engine = (run) => {
      const stops = new Int32Array(run.instance.size).map((_, stop) => stop);
      neighbourBound(run, run.instance.costs, stops, nearStops(run, stops, 2, 0, never), never);
    };
    const shapes = fc.oneof(problems({ costs: anyPoints }), problems({ costs: anyPoints, open: true }));
    return check(shapes, 300, (problem) => expectTrueBound(engine, problem));
  });
});

/** Prim's method on the oracle's costs. */
function lightestTree(problem, penalties) {
  const outside = new Map(penalties.map((_, stop) => [stop, stop === 0 ? 0 : Infinity]));
  let weight = 0;
  while (outside.size > 0) {
    const [next, edge] = [...outside].reduce((least, entry) => (entry[1] < least[1] ? entry : least));
    weight += edge;
    outside.delete(next);
    for (const [stop, known] of outside) {
      outside.set(stop, Math.min(known, legCost(problem, next, stop) + penalties[next] + penalties[stop]));
    }
  }
  return weight;
}

it("finds the lightest tree over all edges, whatever the penalties and with no edge listed", () =>
  check(fc.tuple(anyPoints(90), fc.nat(), fc.constantFrom(0, 0.05, 1)), 120, ([problem, seed, spread]) =>
    runEngine((run) => {
      const next = random(seed);
      const scale = Math.max(...problem.points.map((_, stop) => legCost(problem, 0, stop)));
      const penalties = problem.points.map(() => (next() - 0.5) * spread * scale);
      const nodes = new Nodes(Int32Array.from(penalties.keys()), run.distance, !run.instance.symmetric);
      const edges = new Edges(0);
      const tree = new SpanningTree(nodes, nodes.size, edges, 0, never);
      expect(tree.span(Float64Array.from(penalties), edgeFinder(run, nodes, never))).toBe(true);
      const weigh = (edge) => edges.costs[edge] + penalties[edges.ends[2 * edge]] + penalties[edges.ends[2 * edge + 1]];
      const weight = tree.chosen.reduce((sum, edge) => sum + weigh(edge), 0);
      expect(Math.abs(weight - lightestTree(problem, penalties))).toBeLessThanOrEqual(1e-9 * scale);
    }, problem),
  ));

describe("the bound comes within 3% of a known optimum", SLOW, () => {
  for (const [title, make] of Object.entries(KNOWN)) {
    it(title, async () => {
      const { problem, optimum } = make();
      const { lowerBound } = await runEngine(bound(2), problem);
      expect(lowerBound).toBeLessThanOrEqual(optimum * (1 + 1e-12));
      expect(lowerBound).toBeGreaterThanOrEqual(0.97 * optimum);
    });
  }
});

it("refunds each gap of an order once at most", async () => {
  // Were every path refunded a whole leg of the route, the five stops near each of its corners would come free.
  const corners = listOf(12, (i) => [100 * i, 0]);
  const points = [...corners, ...listOf(50, (i) => [100 * (1 + (i % 10)), 4 * (1 + Math.floor(i / 10))])];
  const { lowerBound } = await runEngine(bound(2), { points, order: listOf(12, (i) => i), start: 0, end: 11 });
  // Going up each column and on from its top costs 20 + √(100² + 20²) − 100 more than the bare route.
  expect(lowerBound).toBeLessThanOrEqual(1100 + 10 * (20 + Math.hypot(100, 20) - 100));
  expect(lowerBound).toBeGreaterThan(1100 + 10 * 15);
});

it("proves that there is no tour when the stops fall into two parts", async () => {
  const matrix = Array.from({ length: 7 }, (_, a) => Array.from({ length: 7 }, (_, b) => (a < 3 === b < 3 ? 1 : null)));
  expect((await runEngine(bound(1), { matrix })).status).toBe("infeasible");
});

it("gives a bound for many stops even with no time for a tree", async () => {
  const points = Array.from({ length: 40_000 }, (_, i) => [i % 200, Math.floor(i / 200)]);
  expect((await runEngine(bound(0), { points, metric: "tsplib-euc" })).lowerBound).toBe(40_000);
});
