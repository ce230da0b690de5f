import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { generator } from "../../bench/families.js";
import { distanceOf } from "../../src/model/metrics.ts";
import { toInstance } from "../../src/model/read-problem.ts";
import { ruleNames, rulesOf } from "../../src/model/rules/index.ts";
import { renumbering, subInstance, variantOf } from "../../src/model/sub-instance.ts";
import { appraise } from "../../src/model/tour.ts";
import { days } from "../support/days.js";
import { everyTour, expectClose } from "../support/oracle.js";
import { check, problems, withFixedEdges } from "../support/problems.js";
import { RULED_SHAPES, ruledProblems } from "../support/rules.js";

const anyProblem = fc.oneof(
  ...RULED_SHAPES.map(({ shape }) => ruledProblems({ ...shape, max: 5 })),
  withFixedEdges(problems({ min: 3, max: 5 })),
);

it.each([
  ["every rule", anyProblem],
  ["every rule of a working day", days({ max: 4 })],
])("%s binds the same tours once the stops are renumbered", (_, arbitrary) =>
  check(fc.tuple(arbitrary, fc.nat()), 300, ([problem, seed]) => {
    const instance = toInstance(problem);
    const draw = generator(seed);
    const keys = Array.from({ length: instance.size }, draw);
    const kept = renumbering(
      instance,
      Int32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]),
    );
    const shuffled = subInstance(instance, kept, ruleNames());
    const free = { matrix: keys.map(() => keys.map(() => 0)), open: true, penalties: keys.map(() => 0) };
    for (const { tour } of everyTour(free)) {
      const before = appraise(instance, distanceOf(instance), Int32Array.from(tour));
      const after = appraise(shuffled, distanceOf(shuffled), Int32Array.from(tour, kept.numberOf));
      expect(after.fault?.code).toBe(before.fault?.code);
      if (!before.fault) expectClose(after.objective, before.objective);
    }
  }),
);

it("a part keeps the pairs and the order among its own stops, and no rule that is not named", () => {
  const instance = toInstance({
    points: [0, 1, 2, 3, 4].map((x) => [x, 0]),
    order: [0, 4, 1, 3],
    precedence: [
      [1, 2],
      [2, 3],
    ],
    windows: [null, null, [0, 7], [1, 8], null],
  });
  const kept = renumbering(instance, Int32Array.of(3, 0, 2, 4));
  const part = subInstance(instance, kept, ["order", "precedence"]);
  expect([part.start, [...part.order], [...part.precedence], part.timing]).toEqual([1, [3, 0], [2, 0], null]);
  expect(rulesOf(variantOf(instance, ["windows"]))).toEqual(["windows"]);
});

it("a part of a day keeps its own stops' windows, prices and amounts, and the shipments that lie within it", () => {
  const instance = toInstance({
    points: [0, 1, 2, 3, 4].map((x) => [x, 0]),
    windows: [
      null,
      [0, 1],
      [
        [2, 3],
        [4, 5],
      ],
      [6, 7],
      null,
    ],
    lateness: [null, 1, 2, 3, 4],
    capacity: [9, 9],
    deliveries: [null, [1, 1], [2, 3], [4, 5], null],
    shipments: [
      { pickup: 1, delivery: 2 },
      { pickup: 2, delivery: 3 },
    ],
    breaks: [{ duration: 1, window: [2, 3] }],
    done: [0, 2],
    now: 2,
  });
  const part = subInstance(instance, renumbering(instance, Int32Array.of(3, 0, 2)), ruleNames());
  expect([...part.windows.times]).toEqual([6, 7, 0, Infinity, 2, 3, 4, 5]);
  expect([...part.lateness]).toEqual([3, Infinity, 2]);
  expect([...part.loads.delivered]).toEqual([4, 5, 0, 0, 2, 3]);
  expect([[...part.shipments], [...part.done], part.now, part.breaks]).toEqual([[2, 0], [1, 2], 2, instance.breaks]);
  expect(rulesOf(variantOf(instance, ["capacity"]))).toEqual(["capacity"]);
});

it("no source makes an instance by spreading another", () => {
  const root = new URL("../../src/", import.meta.url);
  const files = readdirSync(root, { recursive: true }).filter((name) => name.endsWith(".ts"));
  const spreads = (name) => /\.\.\.(\w+\.)?instance\b(?!\.)/.test(readFileSync(new URL(name, root), "utf8"));
  expect(files.length).toBeGreaterThan(100);
  expect(files.filter(spreads)).toEqual([]);
});
