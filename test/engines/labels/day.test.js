// The exact engine for a working day, against exhaustive search.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DayProgramme } from "../../../src/engines/labels/day-programme.ts";
import { Labelling } from "../../../src/engines/labels/index.ts";
import { Relaxation } from "../../../src/engines/labels/relaxation.ts";
import { Slots } from "../../../src/engines/labels/slots.ts";
import { relaxDay } from "../../../src/graph/day-relaxation.ts";
import { Network } from "../../../src/graph/network.ts";
import { propagate } from "../../../src/graph/propagate.ts";
import { measure, solve, violations } from "../../../src/index.ts";
import { distanceOf } from "../../../src/model/metrics.ts";
import { days, FEATURES, OBJECTIVES } from "../../support/days.js";
import { evaluate, everyTour, exhaustive, expectNothingFalse, expectOptimal } from "../../support/oracle.js";
import { named } from "../../support/portfolio.js";
import { check, checkSome } from "../../support/problems.js";
import { runEngine } from "../../support/run-engine.js";

const unpaced = () => {};

/** An engine that hands `use` the day's relaxation and its network, unless propagation finds that there is no tour. */
const onNetwork = (use) => (run) => {
  const day = relaxDay(run.instance, run.distance);
  run.raiseBound(day.leastObjective);
  const network = new Network(day.instance, distanceOf(day.instance));
  if (propagate(network, unpaced)) use(run, network, day);
  else run.raiseBound(Infinity);
};

const labels = onNetwork((run, network, day) => new Labelling(run, network, day).advance(Infinity));

/** One pass. It has a completion bound if there are `ascents` to find one, by time or by the count of stops. */
const pass = (width, ascents = 0, isTimed = false) =>
  onNetwork((run, network, day) => {
    const slots = new Slots(network, (stop) => run.objective.penaltyOf(stop), unpaced);
    const relaxation = new Relaxation(run, slots, isTimed && run.instance.timing?.latest != null, day);
    for (let i = 0; i < ascents && !run.isDone; i++) relaxation.ascend(unpaced);
    if (!run.isDone)
      new DayProgramme(run, slots, day).pass(width, ascents ? relaxation.completion(unpaced) : null, unpaced);
  });

const NONE = { ...Object.fromEntries(FEATURES.map((name) => [name, false])), ordered: false, optional: undefined };
const only = (wanted) => ({ ...NONE, min: 5, max: 6, ...wanted });

/** Every mixture; then the few rules whose labels are hardest to compare, with no others to thin out the tours. */
const KINDS = [
  ...OBJECTIVES.map((minimize) => ({ minimize })),
  ...OBJECTIVES.map((minimize) => only({ minimize, split: true, breaks: true })),
  only({ lateness: true, breaks: true }),
  only({ load: true, minimize: "length", optional: "penalties", ordered: true }),
  only({ load: true, minimize: "length", optional: "penalties" }),
  only({ load: true, minimize: "length", prizes: true }),
  only({ load: true, shipments: true, prizes: true }),
  only({ windows: true, breaks: true, prizes: true }),
].map((wanted) => ({
  title: Object.entries(wanted)
    .flatMap(([name, value]) => (value === true ? name : typeof value === "string" ? value : []))
    .join(", "),
  wanted,
}));

describe("with no local search, the optimum is proved", () => {
  it.each(KINDS)("by the labelling, and by dominance alone: $title", ({ wanted }) =>
    check(days({ max: 7, ...wanted }), 50, async (problem) => {
      const best = exhaustive(problem);
      expectOptimal(problem, await runEngine(labels, problem), best);
      expectOptimal(problem, await runEngine(pass(Infinity), problem), best);
    }),
  );

  it("where the cheaper way to a stop has peaked too high for a delivery that is still to come", async () => {
    // 0 1 2 3 is the cheap way to stop 3, but holds the pickup at 1 with the deliveries for 2 and 4.
    const cheap = ["0 1", "1 2", "2 3", "3 4", "4 0"];
    const dear = ["0 2", "2 1", "1 3"];
    const stops = [0, 1, 2, 3, 4];
    const cost = (leg) => (cheap.includes(leg) ? 1 : dear.includes(leg) ? 2 : 50);
    const problem = {
      matrix: stops.map((a) => stops.map((b) => cost(`${a} ${b}`))),
      penalties: [null, null, null, null, 100],
      deliveries: [0, 0, 4, 0, 3],
      pickups: [0, 4, 0, 0, 0],
      capacity: 8,
    };
    expect(await runEngine(pass(Infinity), problem)).toMatchObject({ status: "optimal", tour: [0, 2, 1, 3, 4] });
  });

  it("where the cheaper way to a stop has left no room for a pickup that is still to come", async () => {
    const problem = {
      points: [0, 1, 2, 3].map((x) => [x, 0]),
      order: [0, 1, 2, 3],
      penalties: [null, 10, null, null],
      pickups: [0, 3, 0, 3],
      capacity: 5,
    };
    expect(await runEngine(pass(Infinity), problem)).toMatchObject({ status: "optimal", tour: [0, 2, 3] });
  });

  // A bound that is too high does most harm when the cutoff is just above the optimum.
  it("from the best tour that is not optimal, under either completion bound", () =>
    checkSome(days({ min: 3, max: 5 }), 200, async (problem) => {
      const best = exhaustive(problem);
      if (!best) return false;
      const isWorse = ({ prize, objective }) => prize < best.prize || objective > best.objective;
      const [second] = everyTour(problem)
        .filter(isWorse)
        .sort((a, b) => b.prize - a.prize || a.objective - b.objective);
      if (!second) return false;
      for (const engine of [labels, pass(Infinity, 6, true), pass(Infinity, 6, false)]) {
        const fromSecond = (run) => {
          expect(run.offer(second.tour)).toBe(true);
          engine(run);
        };
        expectOptimal(problem, await runEngine(fromSecond, problem), best);
      }
      return true;
    }));
});

it("beyond the oracle's reach, the bounds change nothing of what dominance alone finds", () =>
  check(days({ min: 9, max: 10 }), 25, async (problem) => {
    const plain = await runEngine(pass(Infinity), problem);
    const best = plain.status === "infeasible" ? null : { tour: plain.tour, ...evaluate(problem, plain.tour) };
    expectOptimal(problem, await runEngine(labels, problem), best);
  }));

describe("solve proves the optimum", () => {
  it.each(OBJECTIVES)("by %s", (minimize) =>
    check(days({ minimize, max: 7 }), 50, async (problem) => expectOptimal(problem, await solve(problem))),
  );
});

describe("nothing false is claimed", () => {
  it("by a narrow pass", () =>
    checkSome(
      fc.tuple(days({ min: 4, max: 6 }), fc.constantFrom(1, 2, 4), fc.constantFrom(0, 1, 4), fc.boolean()),
      200,
      async ([problem, ...settings]) => expectNothingFalse(problem, await runEngine(pass(...settings), problem)),
    ));

  it("at any moment of a run", () =>
    checkSome(days({ min: 4, max: 6 }), 80, async (problem) => {
      const moments = [];
      const watched = (run, backbone) => {
        run.listener = { poll: () => false, improved: (incumbent) => moments.push({ ...incumbent }) };
        return named("auto")(run, backbone);
      };
      await runEngine(watched, problem);
      const best = exhaustive(problem);
      let isTelling = false;
      for (const moment of moments) {
        const result = await runEngine((run) => Object.assign(run.best, moment), problem);
        isTelling = expectNothingFalse(problem, result, best) || isTelling;
      }
      return isTelling;
    }));

  it("by a run that is stopped at any look at the clock", () =>
    checkSome(fc.tuple(days({ min: 4, max: 6 }), fc.noBias(fc.nat(12))), 100, async ([problem, looks]) => {
      let seen = 0;
      const stopped = (run, backbone) => {
        run.listener = { poll: () => seen++ >= looks, improved() {} };
        return named("auto")(run, backbone);
      };
      return expectNothingFalse(problem, await runEngine(stopped, problem));
    }));
});

describe("a duration is not lengthened by the rounding of large times, or by their allowance", () => {
  const matrix = [
    [0, 0, 2, 1, 4, 3],
    [5, 0, 2, 2, 0, 5],
    [1, 6, 0, 1, 1, 4],
    [4, 5, 6, 0, 0, 0],
    [0, 6, 4, 4, 0, 6],
    [6, 0, 3, 3, 6, 0],
  ];

  it.each([
    [1.8e9, 7],
    [1.8e18, 0.01],
    [2 ** 53 - 2, 1],
  ])("with no waits, from %d", async (now, speed) => {
    const problem = { matrix, speed, service: [0, 1, 3, 3, 3, 3], minimize: "duration", done: [0] };
    const result = await runEngine(labels, { ...problem, now });
    expect(result.status).toBe("optimal");
    expect(result.objective).toBeCloseTo(exhaustive({ ...problem, now: 0 }).objective, 10);
  });

  it("when an open route ends within the allowance of a break's latest", async () => {
    const from = (earliest, latest) => [2e12 + earliest, latest && 2e12 + latest];
    const problem = {
      matrix,
      speed: 10,
      service: [1, 0, 2, 2, 0, 2],
      windows: [from(0, null), null, from(18, 30), null, from(0, 26), from(0, 10)],
      breaks: [{ duration: 4, window: from(19, 19) }],
      minimize: "duration",
      open: true,
      start: 0,
    };
    const tours = everyTour({ matrix, open: true, start: 0 }).map(({ tour }) => tour);
    const valid = tours.filter((tour) => violations(problem, tour).length === 0);
    const least = Math.min(...valid.map((tour) => measure(problem, tour).objective));
    const fromSecondBest = (run) => {
      for (const tour of valid) if (measure(problem, tour).objective > least + 0.01) run.offer(tour);
      pass(1e5)(run);
    };
    expect(await runEngine(fromSecondBest, problem)).toMatchObject({ status: "optimal", objective: least });
  });
});
