import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generator, uneven } from "../../bench/families.js";
import { findBackbone } from "../../src/backbone/backbone.ts";
import { Closure } from "../../src/engines/listing/closure.ts";
import { CoverSearch, pricesOf } from "../../src/engines/listing/covers.ts";
import { withEffort } from "../../src/engines/listing/effort.ts";
import { listTours, Placer } from "../../src/engines/listing/index.ts";
import { perimeterOf, Ring, runsOf, stopsOf } from "../../src/engines/listing/ring.ts";
import { toInstance } from "../../src/model/read-problem.ts";
import { shrinkHull } from "../../src/presolve/shrunken-hull.ts";
import { expectNothingFalse, expectOptimal, legCost } from "../support/oracle.js";
import { named } from "../support/portfolio.js";
import { check, checkSome, planar } from "../support/problems.js";
import { runEngine } from "../support/run-engine.js";

const METRICS = ["tsplib-euc", "tsplib-ceil", "tsplib-att", "euclidean"];
const AMPLE = { covers: Infinity, tours: Infinity };

/** Held and Karp's recurrence, which takes a few more stops than the oracle's search does. */
function optimumOf(problem) {
  const last = problem.points.length - 1;
  const cost = problem.points.map((_, a) => problem.points.map((_, b) => legCost(problem, a, b)));
  const least = new Float64Array(last << last).fill(Infinity);
  for (let stop = 0; stop < last; stop++) least[(1 << stop) * last + stop] = cost[last][stop];
  for (let set = 1; set < 1 << last; set++) {
    for (let from = 0; from < last; from++) {
      for (let to = 0; to < last && (set >> from) & 1; to++) {
        const at = (set | (1 << to)) * last + to;
        if (!((set >> to) & 1)) least[at] = Math.min(least[at], least[set * last + from] + cost[from][to]);
      }
    }
  }
  return { objective: Math.min(...least.subarray(-last).map((length, stop) => length + cost[stop][last])), prize: 0 };
}

const drawn = (most, place) =>
  fc
    .noBias(fc.tuple(fc.nat(1e9), fc.integer({ min: 5, max: most }), fc.constantFrom(...METRICS)))
    .map(([seed, size, metric]) => {
      const next = place(generator(seed));
      return { points: Array.from({ length: size }, (_, i) => next(i)), metric };
    });
const pick = (draw, values) => values[Math.floor(draw() * values.length)];

/** A ring so small that rounding is as large as its gaps, on whole, half or any coordinates. */
const tinyRings = (most) =>
  drawn(most, (draw) => {
    const [radius, grain, inner] = [pick(draw, [0.7, 1.5, 3, 6, 15]), pick(draw, [1, 2, 1e9]), pick(draw, [0, 1, 3])];
    return (i) => {
      const [angle, reach] = [2 * Math.PI * draw(), i < inner ? radius * draw() : radius];
      return [Math.cos(angle), Math.sin(angle)].map((value) => Math.round(grain * reach * value) / grain);
    };
  });

/** Stops in knots a hair inside a large polygon, near its corners too, so that the hull shrinks and gaps are short. */
const knots = (most) =>
  drawn(most, (draw) => {
    const [sides, squash, away] = [pick(draw, [3, 4, 5]), pick(draw, [1, 0.01]), pick(draw, [0, 1e7])];
    const [spread, inner] = [pick(draw, [1, 3, 10]), pick(draw, [0, 1, 3])];
    const corner = (i) => [Math.cos((2 * Math.PI * i) / sides), Math.sin((2 * Math.PI * i) / sides)];
    return (i) => {
      const side = i < sides ? i : pick(draw, [0, 0, 1]);
      const share = i < sides ? 0 : pick(draw, [0, 0.5, 0.5]) + (spread * Math.round(4 * draw())) / 4000;
      const reach = i >= sides && i < sides + inner ? pick(draw, [500, 990]) : 1000 - Math.round(3 * draw());
      const [x, y] = corner(side).map((value, axis) => reach * (value + share * (corner(side + 1)[axis] - value)));
      return [x + away, y * squash];
    };
  });

/** Round, flat or cut in half. */
const rings = fc.noBias(fc.tuple(fc.nat(1e9), fc.constantFrom(...METRICS))).map(([seed, metric]) => {
  const draw = generator(seed);
  const [scale, squash, fold] = [pick(draw, [5e-5, 2e-4, 1e-3]), pick(draw, [1, 0.2]), pick(draw, [Number, Math.abs])];
  const { points } = uneven(46, pick(draw, [0, 3, 10]), seed);
  const placed = points.map(([x, y]) => [Math.round(scale * x), Math.round(scale * squash * fold(y))]);
  return { points: [...placed, ...Array.from({ length: 4 }, () => pick(draw, placed.slice(-12)))], metric };
});

const coarse = (most) =>
  fc.oneof(
    fc.integer({ min: 3, max: most }).chain((size) => planar(size, METRICS)),
    tinyRings(most),
    knots(most),
  );

function movedOf(problem) {
  const instance = toInstance(problem);
  return shrinkHull(instance, findBackbone(instance));
}

/** From the stops in the order given, so that the listing has to find the tour as well as prove it. */
const list = (problem, efforts, crowding) =>
  runEngine((run) => {
    run.offer([...problem.points.keys()]);
    return listTours(run, movedOf(problem), efforts, crowding);
  }, problem);

/** Each closed tour of so many stops, one way round. */
function* cycles(size, tour = [0]) {
  if (tour.length === size && tour[1] < tour.at(-1)) yield tour;
  for (let stop = 1; stop < size; stop++) if (!tour.includes(stop)) yield* cycles(size, [...tour, stop]);
}

describe("the listing", () => {
  it("reaches every tour within a window, but for which of two stops at one place is which", () =>
    check(fc.tuple(coarse(7), fc.constantFrom(0, 0.3, 1, 2.5, 8)), 300, ([problem, width]) => {
      const moved = movedOf(problem);
      fc.pre(moved !== null);
      const ring = new Ring(toInstance(problem).costs, moved.instance, moved.backbone, 0);
      const lengthOf = (tour) => tour.reduce((sum, stop, i) => sum + ring.length(tour.at(i - 1), stop), 0);
      const legsOf = (tour) =>
        `${tour.map((stop, i) => [tour.at(i - 1), stop].map((end) => problem.points[ring.stops[end]]).sort()).sort()}`;
      const tours = [...cycles(ring.count)];
      const most = Math.min(...tours.map(lengthOf)) + width;
      const limit = most + 1e-5 - perimeterOf(ring.chain, ring.length);

      const listed = new Set();
      const idle = () => {};
      const visit = (runs) => {
        expect(lengthOf(stopsOf(runs))).toBeLessThan(most + 2e-5);
        listed.add(legsOf(stopsOf(runs)));
      };
      const prices = pricesOf(ring, idle);
      const closure = new Closure(ring, width + 2e-5, () => limit, visit, idle);
      const place = (cover) => {
        new Placer(ring, prices).each(
          cover,
          () => limit,
          (detours) => closure.add(runsOf(ring, detours)),
          idle,
        );
        return limit;
      };
      new CoverSearch(prices, limit, place, idle).search();
      expect(tours.filter((tour) => lengthOf(tour) <= most && !listed.has(legsOf(tour)))).toEqual([]);
    }));

  it("proves the optimum on coarse grids, however many stops it sets aside", () =>
    check(fc.tuple(coarse(9), fc.constantFrom(undefined, 0, 1.2, 5, Infinity)), 350, async ([problem, crowding]) => {
      fc.pre(movedOf(problem) !== null);
      expectOptimal(problem, await list(problem, AMPLE, crowding), optimumOf(problem));
    }));

  it("claims nothing false when its effort runs out", () =>
    checkSome(
      fc.tuple(coarse(13), fc.constantFrom(1e-5, 1e-4, 1), fc.constantFrom(1e-5, 1e-3, 0.01)),
      150,
      async (drawn) => {
        const [problem, covers, tours] = drawn;
        fc.pre(movedOf(problem) !== null);
        return expectNothingFalse(problem, await list(problem, { covers, tours }), optimumOf(problem));
      },
    ));

  it("gives up once its tours fill the memory allowed", () => {
    const problem = uneven(8, 0, 1);
    const moved = movedOf(problem);
    const ring = new Ring(toInstance(problem).costs, moved.instance, moved.backbone, 0);
    const idle = () => {};
    const toursWithin = (bytes) =>
      withEffort(Infinity, idle, (pace) => {
        let count = 0;
        const visit = () => count++;
        new Closure(ring, Infinity, () => Infinity, visit, pace, bytes).add(runsOf(ring, []));
        return count;
      });
    expect(toursWithin(1e7)).toBe([...cycles(8)].length);
    expect(toursWithin(1e5)).toBeNull();
  });

  it("agrees with branch and cut on uneven rings of 50 stops, some of them repeated", () =>
    check(rings, 12, async (problem) => {
      const result = await list(problem, { covers: 1, tours: 0.1 });
      fc.pre(result.status === "optimal");
      expectOptimal(problem, result, await runEngine(named("branch-and-cut"), problem));
    }));

  it("looks through the whole window, since every leg of the best tour may be rounded down", async () => {
    const xs = [0.021, 0.091, 0.185, -0.645, -0.023, 0.514];
    const ys = [0.449, 0.054, -0.335, -0.272, 0.7, -0.475];
    const problem = { points: xs.map((x, i) => [x, ys[i]]), metric: "tsplib-euc" };
    expectOptimal(problem, await list(problem, AMPLE));
  });

  it("beats the hull's order where rounding does", async () => {
    const points = [
      [0, 2],
      [1, 2],
      [4, 4],
      [2, 4],
    ];
    expect(await list({ points, metric: "tsplib-euc" }, AMPLE)).toMatchObject({ status: "optimal", objective: 9 });
  });
});
