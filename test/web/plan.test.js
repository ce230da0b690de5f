// The page must put to the solver just the problem that a file has, whatever it has been through.

import fc from "fast-check";
import { expect, it } from "vitest";
import { readProblem } from "../../dist/formats/index.js";
import { solve } from "../../dist/index.js";
import { toOpened } from "../../web/files/opened.ts";
import { removeStops } from "../../web/plan/edits.ts";
import { NO_STOPS, UNEDITED } from "../../web/plan/plan.ts";
import { problemOf } from "../../web/plan/problem.ts";
import { askWhichToDrop } from "../../web/plan/rule-edits.ts";
import { withEarlierBounds } from "../../web/solver/earlier-bounds.ts";
import { fromStored } from "../../web/store/read.ts";
import { toShared, toStored } from "../../web/store/write.ts";
import { SLOW } from "../support/tier.js";

const SIZE = 6;
const SEEDED = { seed: 1, numRuns: 40 };
const perStop = (entry) => fc.array(entry, { minLength: SIZE, maxLength: SIZE });
const upTo = (max) => fc.integer({ min: 0, max });
const table = perStop(perStop(fc.option(upTo(30), { freq: 12 })));
const windows = perStop(
  fc.option(
    fc.tuple(upTo(40), upTo(50)).map(([from, span]) => [from, from + span]),
    { freq: 2 },
  ),
);
const costs = fc.oneof(fc.record({ matrix: table }), fc.record({ points: perStop(fc.tuple(upTo(20), upTo(20))) }));
const rules = fc.record(
  {
    windows,
    service: perStop(upTo(5)),
    durations: table,
    speed: fc.constantFrom(0.5, 2),
    open: fc.boolean(),
    precedence: fc.subarray([
      [1, 2],
      [4, 3],
      [2, 5],
    ]),
  },
  { requiredKeys: [] },
);
const optional = fc.oneof(
  fc.constant({}),
  fc.record({ penalties: perStop(fc.option(upTo(30))) }),
  fc.record({ budget: upTo(60), prizes: perStop(fc.option(upTo(9), { freq: 9 })) }),
);

async function planOf(problem) {
  const source = await readProblem(Buffer.from(JSON.stringify(problem)));
  return { ...UNEDITED, input: null, ...toOpened(source, {}) };
}

async function outcomeOf(problem) {
  const { status, objective, prize } = await solve(problem);
  return { status, objective: objective.toFixed(6), prize };
}

it("has a file's problem after a deletion, a reload and a link", SLOW, () =>
  fc.assert(
    fc.asyncProperty(costs, rules, optional, async (...parts) => {
      const problem = Object.assign({}, ...parts);
      // The same problem with one more stop after the first, which is tied to others.
      const widened = (list, entry) => list.toSpliced(1, 0, entry);
      const larger = Object.entries(problem).map(([field, value]) => {
        if (field === "precedence") return [field, [...value.map((pair) => pair.map((stop) => stop + 1)), [1, 4]]];
        if (!Array.isArray(value)) return [field, value];
        const isTable = field === "matrix" || field === "durations";
        const rows = isTable ? value.map((row) => widened(row, 7)) : value;
        return [field, widened(rows, rows[SIZE - 1])];
      });
      const plan = removeStops(await planOf(Object.fromEntries(larger)), [1]);
      const snapshot = (plan) => ({ plan, tour: NO_STOPS, isHeld: false, table: null });
      const reloaded = fromStored(toStored(snapshot(plan))).plan;
      const linked = fromStored(toShared(snapshot(reloaded), true), true).plan;
      expect(await outcomeOf(problemOf(linked.task, null))).toEqual(await outcomeOf(problem));
    }),
    SEEDED,
  ),
);

it("drops as few stops as can be", () =>
  fc.assert(
    fc.asyncProperty(costs, windows, async (costs, windows) => {
      const { tour, length } = await solve(problemOf(askWhichToDrop(await planOf({ ...costs, windows })).task, null));
      expect((await solve({ ...costs, windows, visit: tour.length })).length).toBeCloseTo(length, 6);
      for (let visit = tour.length + 1; visit <= SIZE; visit++) {
        expect((await solve({ ...costs, windows, visit })).status).toBe("infeasible");
      }
    }),
    SEEDED,
  ));

it("keeps the better of two searches' bounds", () => {
  const answer = (fields) => ({ status: "feasible", tour: Int32Array.of(0, 1), objective: 100, seconds: 1, ...fields });
  const merged = withEarlierBounds(answer({ lowerBound: 80, maxStops: 5 }), answer({ lowerBound: 99, maxStops: 4 }));
  expect(merged).toMatchObject({ status: "feasible", lowerBound: 99, maxStops: 4, gap: 0.5, seconds: 2 });
  expect(withEarlierBounds(answer({ lowerBound: 99 }), answer({ lowerBound: 80 }))).toMatchObject({
    lowerBound: 99,
    gap: 0.01,
  });
});
