import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generator, scattered } from "../../bench/families.js";
import { moatBound } from "../../src/bounds/moats/index.ts";
import { dualBoundOf, Moats } from "../../src/bounds/moats/moats.ts";
import { overloadFinder } from "../../src/bounds/moats/overloads.ts";
import { ruinAndRecreate } from "../../src/engines/local-search/ruin-and-recreate/index.ts";
import { Nodes } from "../../src/graph/nodes.ts";
import { exhaustive, legCost, sizeOf } from "../support/oracle.js";
import { anyCosts, check, problems, SHAPES } from "../support/problems.js";
import { runEngine } from "../support/run-engine.js";

/** The bound as it is raised, which a result would cap at the tour. */
async function boundOf(problem, tour) {
  let raised = 0;
  await runEngine((run) => {
    if (tour) run.offer(tour);
    moatBound(run, 1);
    raised = run.best.lowerBound;
  }, problem);
  return raised;
}

describe("the bound never passes the best tour", () => {
  for (const { title, shape } of SHAPES.filter(({ shape }) => shape.optional === "penalties")) {
    it(title, () =>
      check(
        fc.tuple(problems({ ...shape, max: 7 }), fc.constantFrom(1, 1, 0.3, 4, 1e18), fc.boolean()),
        100,
        async ([drawn, scale, hasTour]) => {
          const problem = { ...drawn, penalties: drawn.penalties.map((penalty) => penalty && penalty * scale) };
          const best = exhaustive(problem);
          expect(await boundOf(problem, hasTour && best?.tour)).toBeLessThanOrEqual(
            (best?.objective ?? Infinity) * (1 + 1e-14),
          );
        },
      ),
    );
  }
});

/** Random nested sets with random moats, and the stops of each. */
function randomMoats(size, scale, draw) {
  const moats = new Moats(size);
  const members = Array.from({ length: size }, (_, stop) => [stop]);
  for (const open = [...members.keys()]; open.length > 1; ) {
    const [a, b] = [0, 1].map(() => open.splice(Math.floor(draw() * open.length), 1)[0]);
    open.push(moats.join(a, b));
    members.push([...members[a], ...members[b]]);
  }
  for (const set of members.keys()) moats.width[set] = scale * (draw() - (set < size ? 0.5 : 0));
  const load = (a, b) =>
    members.reduce((sum, set, i) => (set.includes(a) === set.includes(b) ? sum : sum + moats.width[i]), 0);
  return { moats, load };
}

it("finds each leg that any moats overload", () =>
  check(fc.tuple(anyCosts(30), fc.nat(), fc.constantFrom(0.01, 0.1)), 40, ([problem, seed, share]) =>
    runEngine((run) => {
      const stops = new Int32Array(sizeOf(problem)).map((_, stop) => stop);
      const cost = (a, b) => Math.min(legCost(problem, a, b), legCost(problem, b, a));
      const scale = share * Math.max(...Array.from(stops, (stop) => cost(0, stop)).filter(Number.isFinite));
      const { moats, load } = randomMoats(stops.length, scale, generator(seed));
      const found = [];
      overloadFinder(run.instance, new Nodes(stops, cost, false), () => {})(moats, (...leg) => found.push(leg));
      for (const [a, b, excess] of found)
        expect(Math.abs(load(a, b) - cost(a, b) - excess)).toBeLessThanOrEqual(1e-9 * scale);
      for (const [stop, , excess] of found) moats.width[stop] -= excess;
      const excesses = [...stops].flatMap((a) => [...stops.subarray(0, a)].map((b) => load(a, b) - cost(a, b)));
      expect(Math.max(...excesses)).toBeLessThanOrEqual(1e-9 * scale);
    }, problem),
  ));

it("charges no tour more than its penalties and the loads of its legs", () =>
  check(fc.tuple(fc.nat(), fc.boolean(), fc.boolean()), 150, ([seed, open, hasStart]) => {
    const draw = generator(seed);
    const { moats, load } = randomMoats(6, 1, draw);
    // Costs may not be negative.
    for (let stop = 0; stop < 6; stop++) moats.width[stop] += 0.5;
    const matrix = Array.from({ length: 6 }, (_, a) => Array.from({ length: 6 }, (_, b) => load(a, b)));
    const start = hasStart || !open ? 0 : undefined;
    const penalties = matrix.map((_, stop) => (stop === start ? null : 6 * draw()));
    const ends = open ? { mayBegin: (stop) => !hasStart || stop === 0, mayEnd: () => true } : null;
    const { value } = dualBoundOf(
      moats,
      Float64Array.from(penalties, (penalty) => penalty ?? Infinity),
      ends,
    );
    const { objective } = exhaustive({ matrix, penalties, open, ...(start === 0 && { start }) });
    expect(value).toBeLessThanOrEqual(objective + 1e-12);
    if (!open) expect(value).toBeCloseTo(objective, 9);
  }));

describe("local search on 400 stops with penalties ends within 2.5% of its bound", () => {
  const draw = generator(2);
  const { points } = scattered(400, 1);
  const penalties = points.map(() => 190 * draw());
  const matrix = points.map(([x, y]) => points.map(([u, v]) => Math.round(Math.hypot(x - u, y - v))));
  const cutOff = matrix.map((row, a) => row.map((leg, b) => ((a === 7) === (b === 7) ? leg : null)));

  it.each([
    ["closed", { points }],
    ["open", { points, open: true }],
    ["on a matrix with a stop that cannot be reached", { matrix: cutOff }],
  ])("%s", async (_, costs) => {
    const { objective, lowerBound } = await runEngine(
      (run) => ruinAndRecreate(run, 2),
      { ...costs, penalties },
      { gap: 0.025, timeLimit: 1 },
    );
    expect(lowerBound).toBeGreaterThanOrEqual(0.975 * objective);
  });
});
