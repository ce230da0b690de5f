import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { generator } from "../../bench/families.js";
import { distanceOf } from "../../src/model/metrics.ts";
import { toInstance } from "../../src/model/read-problem.ts";
import { ruleNames, rulesOf } from "../../src/model/rules/index.ts";
import { renumbering, subInstance, variantOf } from "../../src/model/sub-instance.ts";
import { appraise } from "../../src/model/tour.ts";
import { everyTour, expectClose } from "../support/oracle.js";
import { check, problems, withFixedEdges } from "../support/problems.js";
import { RULED_SHAPES, ruledProblems } from "../support/rules.js";

const anyProblem = fc.oneof(
  ...RULED_SHAPES.map(({ shape }) => ruledProblems({ ...shape, max: 5 })),
  withFixedEdges(problems({ min: 3, max: 5 })),
);

it("every rule binds the same tours once the stops are renumbered", () =>
  check(fc.tuple(anyProblem, fc.nat()), 300, ([problem, seed]) => {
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
  }));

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

it("no source makes an instance by spreading another", () => {
  const root = new URL("../../src/", import.meta.url);
  const files = readdirSync(root, { recursive: true }).filter((name) => name.endsWith(".ts"));
  const spreads = (name) => /\.\.\.(\w+\.)?instance\b(?!\.)/.test(readFileSync(new URL(name, root), "utf8"));
  expect(files.length).toBeGreaterThan(100);
  expect(files.filter(spreads)).toEqual([]);
});
