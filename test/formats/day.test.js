import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { readProblem, withLoads, withSchedule, writeResult } from "../../src/formats/index.ts";
import { measure } from "../../src/index.ts";

const bytes = (text) => new TextEncoder().encode(text);
/** The cells are those of the second stop. */
const table = (headings, cells) => readProblem(bytes(`name;x (km);y (km);${headings}\nA;0;0\nB;1;0;${cells}\nC;1;1\n`));
const SPEED = { speed: "30km/h" };
const TWO = [
  [9 * 3600, 12 * 3600],
  [14 * 3600, 18 * 3600],
];

it.each([
  ["hours", "9:00-12:00, 14:00-18:00"],
  ["opening hours", "9:00 - 12:00 / 14:00 - 18:00"],
  ["time windows", "9-12 and 14-18"],
  ["window", "09:00-12:00 14:00-18:00"],
  ["window", "9am-12pm & 2-6 pm"],
  ["window 1;window 2", "9:00-12:00;14:00-18:00"],
  ["morning;afternoon", "9:00-12:00;14:00-18:00"],
  ["earliest;latest;earliest2;latest2", "9:00;12:00;14:00;18:00"],
  ["open 1;close 1;open 2;close 2", "9:00;12:00;14:00;18:00"],
  ["tw1_start;tw1_end;tw2_start;tw2_end", "9:00;12:00;14:00;18:00"],
  ["from;to;from;to", "9:00;12:00;14:00;18:00"],
])("reads two windows under %s: %s", async (headings, cells) => {
  expect(withSchedule(await table(headings, cells), SPEED).problem.windows).toEqual([null, TWO, null]);
});

it("still takes tw1 and tw2 for the ends of one window, and refuses windows that do not rise", async () => {
  expect(withSchedule(await table("tw1;tw2", "9:00;12:00"), SPEED).problem.windows[1]).toEqual(TWO[0]);
  const falling = await table("hours", "9:00-12:00, 2:00-6:00");
  expect(() => withSchedule(falling, SPEED)).toThrow(/"B".*opens before the one ahead of it has closed/);
});

it.each([
  ["weight", "120", "800kg", { capacity: 800, deliveries: [0, 120, 0] }],
  ["Weight (t)", "0,12", "800kg", { deliveries: [0, 120, 0] }],
  ["demand", "500 g", "2kg", { deliveries: [0, 0.5, 0] }],
  ["delivery_lbs", "100", "1t", { deliveries: [0, 0.045359237, 0] }],
  ["pickup (kg)", "7", "800", { capacity: 800, pickups: [0, 7, 0] }],
  ["pallets;quantity", "2;48", "6 pallets", { deliveries: [0, 2, 0] }],
  [
    "volume (l);weight",
    "500;120",
    "800kg,6m3",
    {
      capacity: [800, 6],
      deliveries: [
        [0, 0],
        [120, 0.5],
        [0, 0],
      ],
    },
  ],
  [
    "delivery",
    "120 kg, 0.5 m³",
    "6m3,800kg",
    {
      deliveries: [
        [0, 0],
        [0.5, 120],
        [0, 0],
      ],
    },
  ],
  ["deliver to;shipment (kg)", "c;30", "1t", { shipments: [{ pickup: 1, delivery: 2, amount: 0.03 }] }],
])("reads loads under %s: %s, for a capacity of %s", async (headings, cells, capacity, fields) => {
  const source = await table(headings, cells);
  expect(source.warnings.join()).toMatch(/not used, as there is no capacity/);
  expect(withLoads(source, { capacity }).problem).toMatchObject(fields);
});

it("warns of a kind that the capacity lacks, and of a doubtful number", async () => {
  const { warnings } = withLoads(await table("weight;volume", "1,250;3"), { capacity: "2000kg" });
  expect(warnings).toEqual([
    expect.stringMatching(/1,250 .* is taken for 1250/),
    expect.stringMatching(/"volume" is not used/),
  ]);
});

it.each([
  ["weight;delivery (kg)", "1;2", "9kg", /could be the same thing/],
  ["weight (kg)", "1/2", "9kg", /one amount of each kind/],
  ["weight", "2 x 10 kg", "9kg", /one amount of each kind/],
  ["weight", "heavy", "9kg", /"heavy" is not an amount/],
  ["delivery", "5", "9kg,9m3", /"B".*"5" needs a unit/],
  ["weight (kg);volume (m3)", "1;2", "9", /needs its units/],
])("refuses loads under %s: %s, for a capacity of %s", async (headings, cells, capacity, message) => {
  const source = await table(headings, cells);
  expect(() => withLoads(source, { capacity })).toThrow(message);
});

it("does not take a column of loads or destinations for the names", async () => {
  const source = await readProblem(bytes("id,x,y,shipment,deliver to\nA,0,0,,\nB,1,0,5 kg,C\nC,1,1,,\n"));
  expect(withLoads(source, { capacity: "9kg" }).problem.shipments).toEqual([{ pickup: 1, delivery: 2, amount: 5 }]);
});

it("reads several shipments from one stop", async () => {
  const source = await table("deliver to;shipment", '"A; C";"1 kg; 2 kg"');
  expect(withLoads(source, { capacity: "9kg" }).problem.shipments).toEqual([
    { pickup: 1, delivery: 0, amount: 1 },
    { pickup: 1, delivery: 2, amount: 2 },
  ]);
});

it("does not take addresses for shipments, but warns of a misspelt stop", async () => {
  expect((await readProblem(bytes("name,x,y,ship to\nA,0,0,1 High Street\nB,1,0,2 Low Road"))).warnings).toEqual([]);
  expect((await table("deliver to", "Cc")).warnings.join()).toMatch(/"deliver to" is not used, as "Cc" is no stop's/);
});

it("writes the rules of a problem that had no table, so that they can be read again", async () => {
  const problem = {
    points: [
      [0, 0],
      [1, 0],
      [1, 1],
    ],
    windows: [
      null,
      [
        [0, 2],
        [5, null],
      ],
      [1, 9],
    ],
    lateness: Float64Array.of(1, 2, 3),
    capacity: 9,
    pickups: Float64Array.of(0, 1, 2),
    shipments: [{ pickup: 1, delivery: 2, amount: 3 }],
  };
  const result = { status: "feasible", tour: [0, 1, 2], ...measure(problem, [0, 1, 2]) };
  const plain = { ...problem, lateness: [1, 2, 3], pickups: [0, 1, 2] };
  const again = async (format) => readProblem(await writeResult(format, { problem }, result));
  expect((await again("json")).problem).toEqual(plain);
  expect(withLoads(withSchedule(await again("csv")), { capacity: "9" }).problem).toEqual(plain);
});

it("warns of rules beside another program's fields", async () => {
  const file = {
    matrix: [
      [0, 1],
      [1, 0],
    ],
    names: ["A", "B"],
    capacity: 5,
    pickups: [0, 9],
  };
  expect((await readProblem(bytes(JSON.stringify(file)))).warnings.join()).toMatch(/not used: capacity, pickups/);
});

it("opens a saved day of version 1 whole", async () => {
  const saved = readFileSync(new URL("fixtures/saved-v1-day.json", import.meta.url));
  const { problem, hours, loadUnits, tour, schedule } = JSON.parse(saved);
  const source = await readProblem(saved);
  expect(source).toMatchObject({ problem, hours, loadUnits, warnings: [] });
  expect(measure(source.problem, tour).schedule.map(({ load }) => load)).toEqual(schedule.map(({ load }) => load));
  expect(withLoads(source, { capacity: "1t" }).problem).toEqual({ ...problem, capacity: 1000 });
});
