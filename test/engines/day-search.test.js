import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generator } from "../../bench/families.js";
import { loadedVan } from "../../bench/vans.js";
import { searchDay, shortenTies } from "../../src/engines/local-search/day/index.ts";
import { Model } from "../../src/engines/local-search/day/model.ts";
import { Moves } from "../../src/engines/local-search/day/moves.ts";
import { Route } from "../../src/engines/local-search/day/route.ts";
import { toInstance } from "../../src/model/read-problem.ts";
import { appraise } from "../../src/model/tour.ts";
import { Run } from "../../src/run/run.ts";
import { days, FEATURES, OBJECTIVES } from "../support/days.js";
import { exhaustive, expectClose, expectHonest } from "../support/oracle.js";
import { checkSome } from "../support/problems.js";
import { runEngine } from "../support/run-engine.js";
import { SLOW } from "../support/tier.js";
import { listOf } from "./search-problems.js";

const searching = (patience) => (run) => searchDay(run, patience);
const runOf = (problem, listener) =>
  new Run(toInstance(problem), { seed: 1, threads: 1, gap: 0, timeLimit: 60, deadline: Infinity }, listener);

/** Stops in turn round a circle, whose legs take about 1. */
const ring = (size) =>
  listOf(size, (i) => [Math.cos, Math.sin].map((f) => (size / (2 * Math.PI)) * f((2 * Math.PI * i) / size)));

describe("finds what exhaustive search finds", () => {
  async function expectBest(problem) {
    const best = exhaustive(problem);
    const result = await runEngine(searching(best ? 4 : 1), problem);
    expectHonest(problem, result, best);
    if (!best) return false;
    expectClose(result.prize, best.prize);
    expect(result.objective).toBeLessThanOrEqual(best.objective * (1 + 1e-9) + (best.error ?? 0));
    return true;
  }

  for (const feature of FEATURES)
    it(`with ${feature}`, () => checkSome(days({ min: 3, [feature]: true }), 15, expectBest));
  for (const minimize of OBJECTIVES) it(`by ${minimize}`, () => checkSome(days({ minimize }), 15, expectBest));
  for (const optional of ["penalties", "visit", "budget"])
    it(`with ${optional}`, () => checkSome(days({ min: 3, optional }), 15, expectBest));
});

describe("the search's own measure of a route", () => {
  /** Makes random changes and draws random targets. Calls `visit` with each change, before it is made. */
  function wander(problem, visit) {
    const model = new Model(runOf(problem), () => {});
    const nodes = model.routeThrough(model.byTime());
    if (!nodes) return;
    const [route, draw] = [new Route(model), generator(7)];
    const moves = new Moves(model, route, draw);
    const { targets, ranges } = route.timeline;
    route.prices.fill(3);
    route.load(nodes);
    for (let step = 0; step < 200; step++) {
      for (const [i, [low, high]] of ranges.entries())
        targets[i] = [low, high, (low + high) / 2][Math.floor(3 * draw())];
      route.retime();
      if (moves.propose() && route.allows(Infinity)) visit(route, model.run);
    }
  }

  it("is never better than the model's", () =>
    checkSome(days({ min: 3, max: 8 }), 150, (problem) => {
      let valid = 0;
      wander(problem, (route, { instance, distance }) => {
        route.commit();
        const { fault, objective, length } = appraise(instance, distance, route.tour);
        expect(["broken-precedence", "broken-shipment", "out-of-order", "missing-stop"]).not.toContain(fault?.code);
        if (!route.isValid) return;
        valid++;
        expect(fault).toBeNull();
        expectClose(route.length, length);
        const rounding = 1e-9 * (objective + route.timeline.end + route.allPenalties);
        expect(route.objective).toBeGreaterThanOrEqual(objective - rounding);
      });
      return valid > 0;
    }));

  it("is the same before a change as after it", () =>
    checkSome(fc.tuple(days({ min: 3, max: 8 }), fc.constantFrom(0, 1, 10)), 150, ([problem, rise]) => {
      let changes = 0;
      wander(problem, (route) => {
        const [before, isAllowed, end] = [route.cost, route.allows(rise), route.timeline.end];
        route.commit();
        const rounding = 1e-9 * (before + route.cost + end + route.allPenalties);
        if (Math.abs(route.cost - before - rise) <= rounding) return;
        // A break is counted ahead of time, though time warp may then do away with it.
        if (!isAllowed && route.timeline.warp > 0 && problem.breaks) return;
        changes++;
        expect(isAllowed).toBe(route.cost - before < rise);
      });
      return changes > 0;
    }));
});

describe("larger days", () => {
  it("goes round a ring the one way that the capacity allows", async () => {
    const points = ring(60);
    const deliveries = points.map((_, stop) => Number(stop > 30));
    const pickups = points.map((_, stop) => Number(stop > 0 && stop < 30));
    const { tour } = await runEngine(searching(4), { points, deliveries, pickups, capacity: 29 });
    expect(tour).toEqual(listOf(60, (i) => (60 - i) % 60));
  });

  it("puts new stops into a fixed route with a break and loads, in little work", async () => {
    const run = runOf(loadedVan(210, 10, 1, "narrow"));
    await searchDay(run, 2);
    expect(run.best.tour).toHaveLength(210);
    expect(run.meter.work).toBeLessThan(0.2);
  });

  it("begins from the relaxation where its own cycles are too slow", SLOW, async () => {
    const problem = { points: ring(2000), breaks: [{ duration: 50, window: [900, 1000] }], minimize: "finish" };
    const { objective } = await runEngine(searching(2), problem, { timeLimit: 0.5 });
    expectClose(objective, 2050, 1e-5);
  });
});

describe("as an engine", () => {
  const problem = loadedVan(30, 25, 1, "wide");

  it("repeats itself", async () => {
    const runs = [runOf(problem), runOf(problem)];
    for (const run of runs) await searchDay(run, 2);
    expect(runs[0].best.tour).toHaveLength(30);
    expect([runs[1].best, runs[1].meter]).toEqual([runs[0].best, runs[0].meter]);
  });

  it("resumes for the work that it is given, and stops when told", async () => {
    let isStopped = false;
    const run = runOf(problem, { improved() {}, poll: () => isStopped });
    const improve = await searchDay(run, 1);
    const { work } = run.meter;
    improve(0.05);
    expect(run.meter.work - work).toBeCloseTo(0.05, 2);
    isStopped = true;
    improve(10);
    expect(run.meter.work - work).toBeCloseTo(0.05, 2);
  });

  it("finds a shorter tour of the same finish, though the run is done", () => {
    const windows = listOf(12, (stop) => (stop === 11 ? [100, 101] : null));
    const run = runOf({ points: ring(12), windows, minimize: "finish" });
    run.offer([0, 5, 1, 6, 2, 7, 3, 8, 4, 9, 10, 11]);
    const { objective } = run.best;
    run.raiseBound(objective);
    shortenTies(run, 1);
    expect([...run.best.tour]).toEqual(listOf(12, (stop) => stop));
    expect(run.best.objective).toBe(objective);
  });
});
