import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generator } from "../../bench/families.js";
import { ruinAndRecreate } from "../../src/engines/local-search/ruin-and-recreate/index.ts";
import { evaluate, exhaustive, expectClose, expectHonest, expectValid, sizeOf } from "../support/oracle.js";
import { check, problems, SHAPES } from "../support/problems.js";
import { RULED_SHAPES, ruledProblems } from "../support/rules.js";
import { runEngine } from "../support/run-engine.js";
import { SLOW } from "../support/tier.js";
import { listOf, scatter } from "./search-problems.js";

const searching = (patience) => (run) => ruinAndRecreate(run, patience);

function shuffled(items, draw) {
  return items
    .map((item) => [draw(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
}

/** Stops round a circle, listed at random, with windows so many legs wide about the times at which the circle meets them. */
function timedRing(size, width) {
  const draw = generator(size);
  const places = [
    0,
    ...shuffled(
      listOf(size - 1, (i) => i + 1),
      draw,
    ),
  ];
  const leg = 2000 * Math.sin(Math.PI / size);
  const points = places.map((place) => [Math.cos, Math.sin].map((f) => 1000 * f((2 * Math.PI * place) / size)));
  const windows = places.map((place) =>
    place === 0 ? null : [Math.max(0, place - width * draw()) * leg, (place + 0.01 + width * draw()) * leg],
  );
  return { points, windows, places, optimum: size * leg };
}

async function expectBest(problem) {
  const best = exhaustive(problem);
  const result = await runEngine(searching(8), problem);
  expectHonest(problem, result, best);
  if (!best) return;
  expectClose(result.prize, best.prize);
  expectClose(result.objective, best.objective);
}

describe("finds what exhaustive search finds", () => {
  for (const { title, shape } of SHAPES.filter(({ shape }) => shape.optional)) {
    it(title, () => check(problems({ ...shape, max: 7 }), 8, expectBest));
  }
  for (const { title, shape } of RULED_SHAPES) {
    it(title, () => check(ruledProblems({ ...shape, max: 7 }), 8, expectBest));
  }
});

describe("reaches a known optimum", SLOW, () => {
  it("where one stop weighs much in the budget", () => {
    const points = [256, 800, 0, 0, 686, 542, 0].map((x, i) => [x, [41, 433, 934, 0, 0, 471, 0][i]]);
    return expectBest({ points, metric: "chebyshev", budget: 2335, prizes: [1, 3, 40, 3, 40, null, 3] });
  });

  async function expectOptimum(problem, optimum, settings) {
    const result = await runEngine(searching(2), problem, settings);
    expectValid(problem, result);
    expectClose(result.objective, optimum);
    return result;
  }

  it("with windows, among more stops than the kernel has tables for", () => {
    const { points, windows, optimum } = timedRing(1600, 5);
    return expectOptimum({ points, windows }, optimum, { timeLimit: 3 });
  });

  it("with a long order, windows and a few new stops", () => {
    const { points, windows, places, optimum } = timedRing(212, 20);
    const order = listOf(212, (place) => places.indexOf(place)).filter((_, place) => place % 18 !== 9);
    return expectOptimum({ points, windows, order }, optimum);
  });

  it("with pickups and deliveries, from a tour of every stop", () => {
    const { points, places, optimum } = timedRing(500, 0);
    const precedence = listOf(249, (i) => [places.indexOf(i + 1), places.indexOf(i + 251)]);
    return expectOptimum({ points, precedence }, optimum, { timeLimit: 2 });
  });

  it("by dropping just the stops that would make many others late", async () => {
    const { points, windows, optimum } = timedRing(60, 1);
    const far = listOf(3, (i) => [100 * i, 0]);
    const problem = {
      points: [...points, ...far],
      windows: [...windows, ...far.map((_, i) => [1500 * (i + 1), 1500 * (i + 1) + 10])],
      penalties: listOf(63, () => 1e6),
    };
    expect((await expectOptimum(problem, optimum + 3e6)).skipped).toEqual([60, 61, 62]);
  });

  it("by taking a pickup that pays only with its delivery", () => {
    const points = listOf(5, (i) => [10 * i, 0]);
    const precedence = [
      [2, 1],
      [4, 3],
    ];
    return expectOptimum({ points, precedence, penalties: [0, 50, 0, 30, 0] }, 40 + 30);
  });

  it("on costs with no geometry, where a cheap route lies hidden among nearly as cheap legs", async () => {
    const draw = generator(5);
    const route = [
      0,
      ...shuffled(
        listOf(59, (i) => i + 1),
        draw,
      ),
    ];
    const matrix = listOf(60, () => listOf(60, () => (draw() < 0.08 ? 2 + Math.floor(9 * draw()) : 500)));
    for (const [i, stop] of route.entries()) matrix[stop][route[(i + 1) % 60]] = 2;
    const problem = { matrix, precedence: listOf(20, (i) => [route[i + 1], route[i + 30]]) };
    const result = await runEngine(searching(4), problem);
    expectValid(problem, result);
    expect(result.length).toBe(120);
  });
});

describe("a search", () => {
  const problem = { points: scatter(300, 1), budget: 6000, prizes: listOf(300, (i) => 1 + (i % 7)) };
  const brief = { timeLimit: 0.05 };

  it("gives the same tour for the same seed, even when solves interleave", async () => {
    const [first, other, again] = await Promise.all(
      [1, 2, 1].map((seed) => runEngine(searching(2), problem, { ...brief, seed })),
    );
    expect(again.tour).toEqual(first.tour);
    expect(other.tour).not.toEqual(first.tour);
  });

  it("can be resumed in many short turns", () =>
    runEngine(
      async (run) => {
        const improve = await ruinAndRecreate(run, 2);
        const { prize } = run.best;
        for (let turn = 0; turn < 100; turn++) improve(0.002);
        expect(run.best.prize).toBeGreaterThan(prize);
      },
      problem,
      brief,
    ));

  it("takes over a better tour from elsewhere and mends it", async () => {
    const good = await runEngine(searching(2), problem, { timeLimit: 4 });
    const flawed = good.tour.toSpliced(20, 1);
    await runEngine(
      async (run) => {
        const improve = await ruinAndRecreate(run, 2);
        expect(run.offer(flawed)).toBe(true);
        improve(0.02);
        expect(run.best.prize).toBeGreaterThan(evaluate(problem, flawed).prize);
      },
      problem,
      brief,
    );
  });

  it("mends any suggested stops into a valid tour", () => {
    const shape = { ordered: true, open: true, optional: "penalties", precedence: true, windows: true, max: 7 };
    return check(fc.tuple(ruledProblems(shape), fc.nat()), 40, async ([small, seed]) => {
      const draw = generator(seed);
      const stops = Int32Array.from(listOf(6, () => Math.floor(draw() * sizeOf(small))));
      const result = await runEngine(async (run) => {
        const improve = await ruinAndRecreate(run, 2);
        Object.assign(run.best, { tour: null, objective: Infinity });
        improve(0.002, stops);
      }, small);
      const best = exhaustive(small);
      expectHonest(small, result, best);
    });
  });

  it("returns at once when the run stops", async () => {
    let polls = 0;
    await runEngine((run) => {
      run.shouldStop = () => ++polls > 20;
      return ruinAndRecreate(run, 12);
    }, problem);
    expect(polls).toBeLessThan(25);
  });
});
