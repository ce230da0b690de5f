import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generator } from "../../bench/families.js";
import { InputError, measure, violations } from "../../src/index.ts";
import { evaluate, sizeOf } from "../support/oracle.js";
import { check, problems, SHAPES, withFixedEdges } from "../support/problems.js";
import { RULED_SHAPES, ruledProblems } from "../support/rules.js";

const line = { points: [0, 1, 2, 3, 4].map((x) => [10 * x, 0]) };
const brief = (problem, tour) => violations(problem, tour).map(({ message, ...rest }) => rest);

it("lists every broken rule in the tour's order, and the clock runs on from a late arrival", () => {
  const problem = {
    ...line,
    windows: [[0, 100], [0, 15], null, [0, 5], null],
    service: [0, 5, 5, 5, 5],
    precedence: [[4, 2]],
    order: [0, 1, 3],
    budget: 100,
  };
  expect(brief(problem, [0, 3, 2, 1, 4])).toEqual([
    { code: "late", field: "windows", stops: [3], amount: 25 },
    { code: "out-of-order", field: "order", stops: [3, 1] },
    { code: "broken-precedence", field: "precedence", stops: [2, 4] },
    { code: "late", field: "windows", stops: [1], amount: 45 },
    { code: "late", field: "windows", stops: [0], amount: 40 },
    { code: "over-budget", field: "budget", amount: 20 },
  ]);
  expect(violations(problem, [2, 1, 4, 0, 3])[0].message).toBe("the tour reaches stop 3 at 30, after its latest time");
});

const holes = [
  [0, null, 1],
  [1, 0, null],
  [1, 1, 0],
];

it.each([
  [line, [0, 1, 2, 3, 4], []],
  [line, [], [["empty-tour"]]],
  [
    line,
    [0, 1, 1, 3],
    [
      ["repeated-stop", 1],
      ["missing-stop", 2],
      ["missing-stop", 4],
    ],
  ],
  [
    { ...line, start: 1, end: 2 },
    [0, 1, 2, 3, 4],
    [
      ["wrong-start", 1],
      ["wrong-end", 2],
    ],
  ],
  [
    { ...line, penalties: [1, null, 1, null, 1] },
    [0, 2],
    [
      ["missing-stop", 1],
      ["missing-stop", 3],
    ],
  ],
  [{ ...line, budget: 99, prizes: [1, 1, 1, 1, null] }, [0, 2], [["missing-stop", 4]]],
  [{ ...line, visit: 4 }, [0, 2], [["wrong-stop-count"]]],
  [{ ...line, fixedEdges: [[0, 2]] }, [0, 1, 2, 3, 4], [["missing-fixed-edge", 0, 2]]],
  [
    { matrix: holes, windows: [[0, 5], null, [0, 5]] },
    [0, 1, 2],
    [
      ["impossible-leg", 0, 1],
      ["impossible-leg", 1, 2],
    ],
  ],
])("%#: names the code and the stops", (problem, tour, expected) => {
  expect(brief(problem, tour).map(({ code, stops = [] }) => [code, ...stops])).toEqual(expected);
});

it("refuses what is no list of the problem's stops", () => {
  expect(() => violations(line, [0, 5])).toThrow(expect.objectContaining({ code: "unknown-stop", field: "tour" }));
  expect(() => violations(line, "0 1")).toThrow(InputError);
});

it("measure throws the code and the stops of a violation", () => {
  expect(() => measure(line, [0, 1, 2, 4])).toThrow(
    expect.objectContaining({ name: "InputError", code: "missing-stop", field: "tour", stops: [3] }),
  );
});

describe("there are none just where the oracle accepts the tour", () => {
  const anyProblem = fc.oneof(
    ...SHAPES.map(({ shape }) => problems({ ...shape, max: 5 })),
    ...RULED_SHAPES.map(({ shape }) => ruledProblems({ ...shape, max: 5 })),
    withFixedEdges(problems({ min: 3, max: 5 })),
  );

  it("on random tours of random problems", async () => {
    const seen = { valid: 0, broken: 0 };
    await check(fc.tuple(anyProblem, fc.nat()), 600, ([problem, seed]) => {
      const draw = generator(seed);
      const isClosed = problem.end === undefined ? !problem.open : problem.end === problem.start;
      const home = isClosed ? (problem.start ?? problem.order?.[0] ?? 0) : undefined;
      for (let i = 0; i < 10; i++) {
        const others = [...Array(sizeOf(problem)).keys()].filter((stop) => stop !== home && draw() < 0.9);
        const shuffled = others.map((stop) => [draw(), stop]).sort(([a], [b]) => a - b);
        const tour = [home ?? [], shuffled.map(([, stop]) => stop)].flat();
        const found = violations(problem, tour);
        expect(found.length === 0).toBe(evaluate(problem, tour) !== null);
        for (const { amount = 1 } of found) expect(amount).toBeGreaterThan(0);
        seen[found.length === 0 ? "valid" : "broken"]++;
      }
    });
    expect(Math.min(seen.valid, seen.broken)).toBeGreaterThan(50);
  });
});
