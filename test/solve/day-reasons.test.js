import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { solve } from "../../dist/node/index.js";
import { exhaustive } from "../support/oracle.js";
import { check } from "../support/problems.js";

const points = [0, 1, 2, 3].map((x) => [10 * x, 0]);

describe("a day that cannot be met says what is in the way", () => {
  it.each([
    [
      { capacity: 10, deliveries: [null, 4, 4, 5] },
      "capacity-too-small",
      undefined,
      /^the capacity is too small by 3: every route carries 13 /,
    ],
    [
      { capacity: 1e14 - 1, deliveries: [null, null, 1e14, null], pickups: [null, 3, null, 3] },
      "capacity-too-small",
      undefined,
      /^the capacity is too small by 1: every route carries 100000000000000 /,
    ],
    [
      {
        capacity: [9, 1.5],
        shipments: [{ pickup: 1, delivery: 2, amount: [1, 1.2] }],
        deliveries: [null, null, null, [1, 0.7]],
        precedence: [[2, 3]],
      },
      "capacity-too-small",
      undefined,
      /^capacity\[1\] is too small by 0.4: /,
    ],
    [
      {
        windows: [[0, 70], null, null, null],
        breaks: [
          { duration: 1, window: [0, 5] },
          { duration: 15, window: [10, 20] },
        ],
      },
      "break-conflict",
      [3],
      /^break 2 does not fit: no route begins it from 10 to 20 and serves stop 3/,
    ],
    [
      { done: [0, 1], now: 50, breaks: [{ duration: 5, window: [10, 20] }] },
      "break-conflict",
      undefined,
      /cannot begin the break before 50, which is after its latest time, 20$/,
    ],
    [
      {
        windows: [
          null,
          [
            [0, 5],
            [30, 31],
          ],
          null,
          [
            [0, 3],
            [30, 31],
          ],
        ],
      },
      "window-conflict",
      [1, 3],
      /^no route serves both stop 1 and stop 3 /,
    ],
    [
      { windows: [[50, 200], [0, 20], null, null] },
      "window-conflict",
      [1],
      /^stop 1 closes at 20, before the route can leave at 50/,
    ],
    [{ windows: [[0, 200], null, null, [0, 20]] }, "window-conflict", [3], /^no route serves stop 3 in time/],
    [
      { windows: [[0, 50], null, null, [0, 40]] },
      "window-conflict",
      [3],
      /^no route serves stop 3 and is back in time/,
    ],
  ])("%#", async (rules, code, stops, message) => {
    const { status, reason } = await solve({ points, ...rules });
    expect([status, reason.code, reason.stops]).toEqual(["infeasible", code, stops]);
    expect(reason.message).toMatch(message);
  });
});

it("the van is too small by just the amount that is named", async () => {
  const amounts = fc.array(fc.nat(9), { minLength: 6, maxLength: 6 });
  let named = 0;
  await check(
    fc.tuple(amounts, amounts, fc.nat(20), fc.nat(25)),
    40,
    async ([deliveries, pickups, amount, capacity]) => {
      const problem = {
        points: deliveries.map((x, y) => [x, y]),
        deliveries,
        pickups,
        capacity,
        shipments: [{ pickup: 1, delivery: 2, amount }],
        precedence: [[2, 3]],
      };
      const { reason } = await solve(problem);
      expect(reason === undefined).toBe(exhaustive(problem) !== null);
      if (!reason) return;
      const enough = capacity + Number(reason.message.match(/too small by (\d+):/)[1]);
      expect(exhaustive({ ...problem, capacity: enough })).not.toBeNull();
      expect(exhaustive({ ...problem, capacity: enough - 1 })).toBeNull();
      named++;
    },
  );
  expect(named).toBeGreaterThan(0);
});

it("a finishing time that is counted from 1970 is proved to the second", async () => {
  const matrix = [
    [0, 5.5, 5],
    [5, 0, 5],
    [5.5, 5, 0],
  ];
  const problem = { matrix, windows: [[1.8e9, null], null, null], minimize: "finish" };
  expect(await solve(problem, { initialTour: [0, 1, 2] })).toMatchObject({ status: "optimal", objective: 1.8e9 + 15 });
});
