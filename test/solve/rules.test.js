import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { scattered } from "../../bench/families.js";
import { researchProblem } from "../../bench/research-sets.js";
import { van } from "../../bench/vans.js";
import { InputError, inspect, measure, solve } from "../../dist/index.js";
import { Labelling } from "../../src/engines/labels/index.ts";
import { Network } from "../../src/graph/network.ts";
import { propagate } from "../../src/graph/propagate.ts";
import { evaluate, exhaustive, expectClose, expectOptimal, expectValid, sizeOf } from "../support/oracle.js";
import { check, checkSome } from "../support/problems.js";
import { RULED_SHAPES, ruledProblems } from "../support/rules.js";
import { runEngine } from "../support/run-engine.js";
import { describeShared, sharedPath, sharedTable } from "../support/shared.js";
import { SLOW } from "../support/tier.js";

const line = (size) => Array.from({ length: size }, (_, x) => [x, 0]);

describe("solve equals exhaustive search", () => {
  it.each(RULED_SHAPES)("$title", ({ shape }) =>
    check(ruledProblems({ ...shape, max: 7 }), 12, async (problem) => expectOptimal(problem, await solve(problem))),
  );
});

describe("labels equals branch and cut beyond exhaustive search", SLOW, () => {
  it.each(RULED_SHAPES.filter((_, i) => i % 3 === 0))("$title", ({ shape }) =>
    check(ruledProblems({ ...shape, min: 8, max: 10 }), 3, async (problem) => {
      const [ours, theirs] = [
        await solve(problem, { algorithm: "labels" }),
        await solve(problem, { algorithm: "branch-and-cut" }),
      ];
      expectOptimal(problem, ours, theirs.status === "infeasible" ? null : { ...theirs });
    }),
  );
});

describe("times", () => {
  const problem = {
    points: line(3),
    windows: [
      [10, 40],
      [20, 21],
      [null, 15],
    ],
    service: [1, 2, 3],
    speed: 0.5,
  };

  it("start at the first stop's earliest, and arrivals come before any wait", async () => {
    expect(await solve(problem)).toMatchObject({
      status: "optimal",
      tour: [0, 2, 1],
      length: 4,
      arrivals: [10, 15, 20, 24],
    });
  });

  it("are measured in the sequence given, and a late tour is refused with its stop", () => {
    expect(measure(problem, [2, 1, 0]).arrivals).toEqual([15, 20, 10, 24]);
    expect(() => measure(problem, [0, 1, 2])).toThrow(/reaches stop 2 at 24, after its latest time/);
    expect(() => measure({ ...problem, windows: [[0, 5], null, null] }, [0, 1, 2])).toThrow(/is back at stop 0 at 14/);
  });

  it("without a latest time leave the hull in use", async () => {
    const timed = {
      points: [
        [0, 0],
        [4, 0],
        [2, 1],
        [4, 3],
        [0, 3],
      ],
      service: [1, 1, 1, 1, 1],
    };
    expect(inspect(timed).backbone).toBe("hull");
    const result = await solve(timed);
    expectValid(timed, result);
    expectClose(result.arrivals.at(-1), result.length + 5);
  });

  it("may pass a limit by 1e-12 of it, and no more", async () => {
    const within = (latest) => solve({ points: line(2), speed: 3, windows: [null, [0, latest]] });
    expect((await within((1 - 0.9e-12) / 3)).status).toBe("optimal");
    expect((await within((1 - 1.1e-12) / 3)).status).toBe("infeasible");
  });

  it("allow a detour that is quicker than the leg", async () => {
    const matrix = [
      [0, 1, 9],
      [1, 0, 1],
      [1, 1, 0],
    ];
    expect((await solve({ matrix, windows: [null, null, [0, 2]] })).tour).toEqual([0, 1, 2]);
  });
});

describe("no tour", () => {
  const messageOf = async (problem) => {
    const { status, message } = await solve(problem);
    expect(status).toBe("infeasible");
    return message;
  };
  const windowed = (size, given) => line(size).map((_, stop) => given[stop] ?? null);

  it("names the stops that clash, and says how to learn which to drop", SLOW, async () => {
    expect(await messageOf({ points: line(30), windows: windowed(30, { 9: [0, 8] }) })).toMatch(
      /serves stop 9 in time/,
    );
    const problem = { points: line(30), windows: windowed(30, { 5: [40, 41], 25: [42, 50], 12: [0, 90] }) };
    expect(await messageOf(problem)).toMatch(/both stop 5 and stop 25 in time.*penalties/);
    const { skipped } = await solve({ ...problem, penalties: line(30).map((_, stop) => 1000 + stop) }, { gap: 0.01 });
    expect(skipped).toEqual([5]);
  });

  it("names three that clash only together", async () => {
    const windows = windowed(60, { 3: [100, 115], 4: [100, 115], 5: [100, 115] });
    expect(await messageOf({ points: line(60), windows, service: line(60).map(() => 10) })).toMatch(
      /all of stop 3, stop 4 and stop 5 in/,
    );
  });

  it("names a new stop that fits nowhere in a long route", async () => {
    const problem = van(212, 12, 1, "narrow");
    problem.service[205] = 20_000;
    expect(await messageOf(problem)).toMatch(/stop 205/);
  });

  it("names only stops that no tour can all serve", () =>
    checkSome(ruledProblems({ windows: true, precedence: true, ordered: true, min: 4, max: 6 }), 150, async (given) => {
      const problem = { ...given, speed: 0.6 };
      const named = /serves (.*) in time/
        .exec((await solve(problem)).message)?.[1]
        .match(/\d+/g)
        .map(Number);
      const penalties = line(sizeOf(problem)).map((_, stop) => (named?.includes(stop) ? null : 0));
      // A stop that is left out may still hold the others in their sequence.
      const isRelaxed = named && problem.order.every((stop, i) => i === 0 || named.includes(stop));
      if (isRelaxed) expect(exhaustive({ ...problem, penalties })).toBeNull();
      return isRelaxed;
    }));

  it.each([
    [
      {
        precedence: [
          [7, 8],
          [8, 4000],
          [4000, 7],
        ],
      },
      /circle: stop 7 before stop 8 before stop 4000 before stop 7/,
    ],
    [
      { order: [0, 5, 6], precedence: [[6, 5]] },
      /and the order go round in a circle: stop 5 before stop 6 before stop 5/,
    ],
    [{ precedence: [[3, 0]] }, /stop 0 is the start, and so cannot come after stop 3/],
    [{ end: 9, precedence: [[9, 2]] }, /stop 9 is the end, and so cannot come before stop 2/],
  ])("refutes %j at any size", async (rules, message) => {
    expect(await messageOf({ ...scattered(5000, 1), ...rules })).toMatch(message);
  });
});

it.each(["wide", "narrow"])("fits new stops into a long route with %s windows", async (width) => {
  const problem = van(212, 12, 1, width);
  const result = await solve(problem);
  expect(result).toMatchObject({ status: "optimal", algorithm: "labels" });
  expectValid(problem, result);
  const optional = { ...problem, penalties: problem.matrix.map((_, stop) => (stop < 200 ? null : 1e6)) };
  expect(await solve(optional)).toMatchObject({ status: "optimal", objective: result.objective });
});

it("gives a valid tour and a true bound beyond the exact engines", SLOW, async () => {
  const problem = { ...scattered(1200, 1), precedence: line(600).map((_, i) => [i, i + 600]) };
  const result = await solve(problem, { gap: 0.8 });
  expect(evaluate(problem, result.tour)).not.toBeNull();
  expect(result.lowerBound).toBeGreaterThan(0);
  expect(result.lowerBound).toBeLessThan(result.length);
});

it.each([
  [{ windows: [null] }, /windows must be a list of 3/],
  [{ windows: [null, [1], null] }, /windows\[1\] must be an \[earliest, latest\] pair/],
  [{ windows: [null, [1, "9:30"], null] }, /windows\[1\]\[1\] must be a time/],
  [{ windows: [null, [5, 4], null] }, /windows\[1\] closes before it opens/],
  [{ service: [0, -1, 0] }, /service\[1\] must be a time/],
  [{ durations: [[0]] }, /durations must have a row for each of the 3/],
  [
    {
      durations: [
        [0, 1, 1],
        [1, 0, NaN],
        [1, 1, 0],
      ],
    },
    /durations\[1\]\[2\]/,
  ],
  [{ speed: 0 }, /speed must be/],
  [{ precedence: [[1, 3]] }, /precedence\[0\]\[1\] must be a stop number/],
  [{ precedence: [[1, 1]] }, /precedence\[0\]\[1\] repeats stop 1/],
  [{ prizes: [1, -1, 1], budget: 1 }, /prizes\[1\] must be/],
  [{ precedence: [[1, 2]], fixedEdges: [[0, 1]] }, /fixedEdges cannot be combined with precedence/],
])("refuses %j", async (fields, message) => {
  const error = await solve({ points: line(3), ...fields }).catch((reason) => reason);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

describeShared("the public files with windows and precedence", () => {
  const files = ["windows", "precedence"].flatMap((set) =>
    sharedTable(`data/${set}/optima.tsv`).map((row) => ({ set, ...row })),
  );

  it.each(files)("$name: no bound passes the best known value", async ({ set, name, best }) => {
    const path = sharedPath(`data/${set}/${name}`);
    const problem = researchProblem(path, readFileSync(path, "utf8"));
    const result = await runEngine((run) => {
      const network = new Network(run.instance, run.distance);
      expect(propagate(network, () => {})).toBe(true);
      new Labelling(run, network).advance(0.01);
    }, problem);
    // Some values are given to two decimals.
    expect(result.lowerBound).toBeLessThanOrEqual(Number(best) + 0.005);
    expect(result.objective).toBeGreaterThanOrEqual(Number(best) - 0.005);
    // An engine that does nothing would pass those. This little work gives a bound, a tour or a proof, by the size.
    const size = sizeOf(problem);
    if (size < 100) expect(result.lowerBound).toBeGreaterThan(0);
    if (size <= 25 || result.tour.length > 0) expectValid(problem, result);
    if (size <= 12) expect([result.status, result.objective]).toEqual(["optimal", expect.closeTo(Number(best), 2)]);
  });
});
