// What `measure` and `violations` say of a tour of a working day, against the oracle.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generator } from "../../bench/families.js";
import { measure, violations } from "../../src/index.ts";
import { doneOf, keepsShipments, overloadsOf } from "../support/day-oracle.js";
import { days, OBJECTIVES } from "../support/days.js";
import { endsOf, evaluate, expectFigures, routeOf, sizeOf } from "../support/oracle.js";
import { checkSome } from "../support/problems.js";

/** Random tours, most of which begin and end as they must. A closed one always begins at its start. */
function toursOf(problem, seed, count) {
  const draw = generator(seed);
  const { closed, first, last } = endsOf(problem);
  return Array.from({ length: count }, (_, i) => {
    const isWild = i === 0;
    const head = [...new Set([closed || !isWild ? (first ?? []) : [], isWild ? [] : doneOf(problem)].flat())];
    const tail = last === undefined || isWild || head.includes(last) ? [] : [last];
    const others = [...Array(sizeOf(problem)).keys()].filter((stop) => ![...head, ...tail].includes(stop));
    const kept = others.filter(() => i % 3 > 0 || draw() < 0.7).map((stop) => [draw(), stop]);
    return [...head, ...kept.sort(([a], [b]) => a - b).map(([, stop]) => stop), ...tail];
  }).filter((tour) => tour.length > 0);
}

const withTours = (arbitrary, count) =>
  fc.tuple(arbitrary, fc.noBias(fc.nat(1e9))).map(([problem, seed]) => [problem, toursOf(problem, seed, count)]);

const amountsOf = (found, code) => found.filter((fault) => fault.code === code).map(({ amount }) => amount);

describe("a tour is valid just where the oracle says so, and has its objective, arrivals and schedule", () => {
  const HARD = { split: true, breaks: true, now: false, prizes: true, optional: undefined };
  it.each(OBJECTIVES.flatMap((minimize) => [{ minimize }, { minimize, ...HARD }]))("%j", (wanted) =>
    checkSome(withTours(days(wanted), 8), 120, ([problem, tours]) => {
      const valid = tours.filter((tour) => evaluate(problem, tour));
      for (const tour of tours) expect(violations(problem, tour).length === 0, `${tour}`).toBe(valid.includes(tour));
      for (const tour of valid) expectFigures(problem, tour, measure(problem, tour));
      return valid.length > 0 && valid.length < tours.length;
    }),
  );
});

describe("violations", () => {
  it("say how late a tour is, with its breaks where it is least late in all", () =>
    checkSome(withTours(days({ windows: true }), 6), 250, ([problem, tours]) => {
      const { lateness, minimize, ...rest } = problem;
      const isHard = (stop) => (typeof lateness === "number" ? lateness : (lateness?.[stop] ?? null)) === null;
      const priced = { ...rest, lateness: problem.windows.map((_, stop) => Number(isHard(stop))) };
      let isTelling = false;
      for (const tour of tours.filter((tour) => doneOf(problem).every((stop, i) => tour[i] === stop))) {
        const route = routeOf(priced, tour);
        if (route.travel.includes(Infinity)) continue;
        const [found, least] = [violations(problem, tour), route.cost()];
        expect(amountsOf(found, "missed-break").length > 0, `${tour} misses a break`).toBe(least === Infinity);
        if (least === Infinity) continue;
        const total = amountsOf(found, "late").reduce((sum, amount) => sum + amount, 0);
        expect(Math.abs(total - least), `${tour} is ${least} late`).toBeLessThanOrEqual(route.costError);
        isTelling ||= least > 0 && problem.breaks !== undefined;
      }
      return isTelling;
    }));

  it("say how far it is over the capacity, and whether it breaks a shipment or what is done", () =>
    checkSome(withTours(days({ load: true }), 6), 250, ([problem, tours]) => {
      let isTelling = false;
      for (const tour of tours) {
        const found = violations(problem, tour);
        const has = (code) => amountsOf(found, code).length > 0;
        expect(has("not-as-done")).toBe(doneOf(problem).some((stop, i) => tour[i] !== stop));
        expect(has("broken-shipment")).toBe(!keepsShipments(problem, tour));
        if (has("broken-shipment")) continue;
        const amounts = amountsOf(found, "over-capacity");
        const overloads = overloadsOf(problem, tour).filter((excess) => excess > 0);
        const error = 1e-11 * Math.max(1, ...[problem.capacity].flat().filter((limit) => limit < 1e9));
        expect(amounts.length > 0).toBe(overloads.length > 0);
        for (const excess of overloads) expect(amounts.some((amount) => Math.abs(amount - excess) < error)).toBe(true);
        expect(Math.max(0, ...amounts)).toBeLessThan(
          Math.max(0, ...overloads) + Math.max(error, Number(overloads.some((excess) => excess > 1e9))),
        );
        isTelling ||= amounts.length > 0;
      }
      return isTelling;
    }));
});

it("the oracle's critical departures find what every whole moment does", () =>
  checkSome(withTours(days({ split: true, now: false, prizes: true }), 4), 200, ([problem, tours]) => {
    const routes = tours.map((tour) => routeOf(problem, tour));
    const short = routes.filter((route) => route.isWhole && route.lastMoment - route.earliest < 400);
    return short.filter((route) => {
      const [{ trail: _, ...expected }, { trail, ...found }] = [
        route.wholeDepartures(),
        route.criticalDepartures(),
      ].map((departures) => route.best(departures) ?? {});
      expect(found).toEqual(expected);
      return found.departure > route.earliest;
    }).length;
  }));

describe("worked by hand", () => {
  const line = { points: [0, 10, 20].map((x) => [x, 0]) };
  const timesOf = ({ schedule }) => schedule.map(({ stop = "break", begin, leave }) => [stop, begin, leave]);

  it("a route leaves late enough not to wait, and takes its break on a leg", () => {
    const problem = {
      ...line,
      minimize: "duration",
      service: [0, 5, 5],
      windows: [
        [0, 200],
        [
          [0, 5],
          [60, 70],
        ],
        null,
      ],
      breaks: [{ duration: 8, window: [68, 70] }],
    };
    const measured = measure(problem, [0, 1, 2]);
    expect(measured.objective).toBe(58);
    expect(timesOf(measured)).toEqual([
      [0, 50, 50],
      [1, 60, 65],
      ["break", 68, 76],
      [2, 83, 88],
      [0, 108, 108],
    ]);
    expect(measured.arrivals).toEqual([0, 10, 83, 108]);
  });

  it("of two equal durations the earlier is scheduled, though fractional Unix times round them apart", () => {
    const problem = {
      points: [
        [-19.97999999999999, 0.025],
        [-19.939999999999998, -0.025],
        [-20, 0.025],
        [-19.920000000000016, 0.045],
      ],
      metric: "haversine",
      open: true,
      minimize: "duration",
      windows: [
        null,
        [
          [1800024818.1424458, 1800024818.1424458],
          [1800027110.4873366, 1800077542.0749335],
        ],
        [
          [1799993210.0803072, 1800002379.4598703],
          [1800004671.8047612, 1800036764.6332319],
        ],
        [
          [1799995415.3102183, 1800004584.6897814],
          [1800013754.0693445, 1800050033.9362442],
        ],
      ],
    };
    expect(measure(problem, [1, 2, 0, 3]).schedule.at(-1).leave).toBeCloseTo(1800042759.25, 2);
  });

  it("a route that ends by a break's latest takes none", () => {
    const finish = (latest) =>
      measure({ ...line, minimize: "finish", breaks: [{ duration: 7, window: [30, latest] }] }, [0, 1, 2]).objective;
    expect([finish(40), finish(39)]).toEqual([40, 47]);
  });

  it("a tour that is late for a stop misses no break if it ends before any is due", () => {
    const breaks = [
      { duration: 1, window: [50, 60] },
      { duration: 1, window: [0, 40] },
    ];
    const found = violations({ ...line, breaks, windows: [null, [0, 7], null] }, [0, 1, 2]);
    expect(found.map(({ code, amount }) => [code, amount])).toEqual([["late", 3]]);
  });

  it("a tour is late or has a schedule, even where that turns on the order in which its breaks are summed", () => {
    // With its allowance the limit is 0.1 + 0.4 + 0.2, which is one bit less than 0.1 + (0.4 + 0.2).
    const problem = (latest) => ({
      points: [0, 0.1, 5].map((x) => [x, 0]),
      metric: "manhattan",
      minimize: "finish",
      windows: [null, [0, latest], null],
      breaks: [
        { duration: 0.4, window: [0, 0] },
        { duration: 0.2, window: [0, 0.4] },
      ],
    });
    expect(violations(problem(0.6999999999992998), [0, 1, 2]).map(({ code }) => code)).toEqual(["late"]);
    expect(measure(problem(0.7), [0, 1, 2]).objective).toBeCloseTo(10.6, 9);
  });

  it("the first service begins within the start's window, though lateness is free", () => {
    const problem = { ...line, end: 2, windows: [[1, 2], null, [50, 60]], lateness: 0 };
    expect(measure(problem, [0, 1, 2]).schedule[0].begin).toBe(2);
  });

  it("a tour that ignores what is done has violations, though no timing of it holds the break", () => {
    const problem = {
      ...line,
      open: true,
      done: [1, 2],
      now: 10,
      service: [5, 0, 0],
      windows: [[0, 99], null, null],
      breaks: [{ duration: 1, window: [12, 12] }],
    };
    expect(violations(problem, [0, 1, 2]).map(({ code }) => code)).toContain("not-as-done");
  });
});

describe("a bad value is refused with its code, field and place", () => {
  const lunch = { duration: 1, window: [0, 9] };
  const parcel = { pickup: 1, delivery: 2 };
  it.each([
    [
      {
        windows: [
          null,
          [
            [0, 5],
            [4, 9],
          ],
          null,
        ],
      },
      "invalid-value",
      "windows",
      "windows[1][1]",
    ],
    [
      {
        windows: [
          null,
          [
            [0, 5],
            [9, 7],
          ],
          null,
        ],
      },
      "empty-window",
      "windows",
      "windows[1][1]",
    ],
    [{ windows: [null, [[0, 5], 7], null] }, "invalid-value", "windows", "windows[1][1]"],
    [
      {
        windows: [
          null,
          [
            [0, 5],
            [7, "9"],
          ],
          null,
        ],
      },
      "invalid-value",
      "windows",
      "windows[1][1][1]",
    ],
    [
      {
        windows: [
          null,
          [
            [0, null],
            [7, 9],
          ],
          null,
        ],
      },
      "invalid-value",
      "windows",
      "windows[1][1]",
    ],
    [{ windows: [null, [], null] }, "invalid-value", "windows", "windows[1]"],
    [{ minimize: "time" }, "invalid-value", "minimize", "length, finish, duration"],
    [{ breaks: lunch }, "invalid-value", "breaks", "must be a list"],
    [{ breaks: [lunch, null] }, "invalid-value", "breaks", "breaks[1]"],
    [{ breaks: [[1, 0, 9]] }, "invalid-value", "breaks", "breaks[0]"],
    [{ breaks: [{ ...lunch, duration: -1 }] }, "invalid-value", "breaks", "breaks[0].duration"],
    [{ breaks: [{ window: [0, 9] }] }, "invalid-value", "breaks", "breaks[0].duration"],
    [{ breaks: [{ duration: 1 }] }, "invalid-value", "breaks", "breaks[0].window"],
    [{ breaks: [{ ...lunch, window: [0, Number.NaN] }] }, "invalid-value", "breaks", "breaks[0].window[1]"],
    [{ breaks: [lunch, { ...lunch, window: [9, 8] }] }, "empty-window", "breaks", "breaks[1].window"],
    [{ breaks: [{ ...lunch, at: 3 }] }, "unknown-field", "at", "breaks[0]"],
    [{ capacity: -1 }, "invalid-value", "capacity", "capacity must be"],
    [{ capacity: "800kg" }, "invalid-value", "capacity", "capacity must be"],
    [{ capacity: [] }, "invalid-value", "capacity", "kinds"],
    [{ capacity: [1, Number.NaN] }, "invalid-value", "capacity", "capacity must be"],
    [{ capacity: 5, deliveries: [1, 1] }, "invalid-value", "deliveries", "a list of 3"],
    [{ capacity: 5, deliveries: [0, -1, 0] }, "invalid-value", "deliveries", "deliveries[1]"],
    [{ capacity: 5, deliveries: [0, [1, 2], 0] }, "invalid-value", "deliveries", "deliveries[1]"],
    [{ capacity: [5, 5], pickups: [null, null, 1] }, "invalid-value", "pickups", "pickups[2]"],
    [{ pickups: [0, Infinity, 0] }, "invalid-value", "pickups", "pickups[1]"],
    [{ pickups: [null, [], null] }, "invalid-value", "pickups", "pickups[1]"],
    [{ shipments: parcel }, "invalid-value", "shipments", "must be a list"],
    [{ shipments: [[1, 2]] }, "invalid-value", "shipments", "shipments[0]"],
    [{ shipments: [parcel, { pickup: 1, delivery: 3 }] }, "unknown-stop", "shipments", "shipments[1].delivery"],
    [{ shipments: [{ delivery: 2 }] }, "unknown-stop", "shipments", "shipments[0].pickup"],
    [{ shipments: [{ pickup: 1, delivery: 1 }] }, "repeated-stop", "shipments", "shipments[0]"],
    [{ shipments: [{ ...parcel, amount: -1 }] }, "invalid-value", "shipments", "shipments[0].amount"],
    [{ shipments: [{ ...parcel, amount: 1 }], capacity: [1, 1] }, "invalid-value", "shipments", "shipments[0].amount"],
    [{ shipments: [{ ...parcel, weight: 1 }] }, "unknown-field", "weight", "shipments[0]"],
    [{ lateness: -1 }, "invalid-value", "lateness", "lateness must be"],
    [{ lateness: [1, 1] }, "invalid-value", "lateness", "3"],
    [{ lateness: [1, "1", 1] }, "invalid-value", "lateness", "lateness[1]"],
    [{ lateness: 1, minimize: "duration" }, "conflicting-fields", "lateness", "duration"],
    [{ done: 1 }, "invalid-value", "done", "done must be"],
    [{ done: [0, 3] }, "unknown-stop", "done", "done[1]"],
    [{ done: [7] }, "unknown-stop", "done", "done[0]"],
    [{ done: [0, 1, 1] }, "repeated-stop", "done", "done[2]"],
    [{ done: [1, 0], start: 0 }, "conflicting-fields", "done", "stop 0"],
    [{ done: [0, 2, 1], end: 2 }, "conflicting-fields", "done", "stop 2"],
    [{ now: 5 }, "missing-field", "done", "needs done"],
    [{ done: [0], now: -1 }, "invalid-value", "now", "now must be"],
    [{ done: [0], now: "12:00" }, "invalid-value", "now", "now must be"],
    ...[
      { minimize: "finish" },
      { breaks: [lunch] },
      { capacity: 5, deliveries: [0, 1, 1] },
      { shipments: [parcel] },
      { lateness: 1 },
      { done: [0, 1] },
      { prizes: [1, 1, 1] },
    ].map((fields) => [
      { ...fields, fixedEdges: [[0, 1]] },
      "conflicting-fields",
      "fixedEdges",
      Object.keys(fields)[0],
    ]),
  ])("%j", (fields, code, field, place) => {
    const problem = { points: [0, 1, 2].map((x) => [x, 0]), ...fields };
    expect(() => measure(problem, [0, 1, 2])).toThrow(
      expect.objectContaining({ name: "InputError", code, field, message: expect.stringContaining(place) }),
    );
  });
});

it("times a long tour whose break may lie on any of a hundred legs and more", () => {
  const points = Array.from({ length: 201 }, (_, stop) => [stop, 0]);
  const windows = points.map((_, stop) => (stop === 200 ? [260, 260] : null));
  const breaks = [{ duration: 5, window: [150, 150] }];
  const problem = { points, start: 0, end: 200, windows, breaks, minimize: "duration" };
  const { objective, schedule } = measure(problem, [...points.keys()]);
  expect(objective).toBe(205);
  expect(schedule[0].begin).toBe(55);
  expect(schedule.filter(({ type }) => type === "break")).toMatchObject([{ begin: 150, leave: 155 }]);
});
