import { strToU8, zipSync } from "fflate";
import { expect, it } from "vitest";
import { SLOW } from "../support/tier.js";
import { complaint, read, workbook } from "./files.js";

const STOPS = [["Depots"], [], ["Name", "Latitude", "Longitude"], ["Oslo", 59.9, 10.75], ["Bern", "46,95", "7° 27' E"]];
const POINTS = [
  [10.75, 59.9],
  [7.45, 46.95],
];
const NOTES = [["Read me"], ["Ask the office", "before changing this"]];

it("reads numbers and typed text under a title", async () => {
  expect(await read(workbook({ Stops: STOPS }))).toMatchObject({
    problem: { points: POINTS },
    names: ["Oslo", "Bern"],
  });
});

it("takes the only sheet that has stops, and says which", async () => {
  const { problem, notes } = await read(workbook({ Notes: NOTES, Empty: [], Stops: STOPS }));
  expect(problem.points).toEqual(POINTS);
  expect(notes[0]).toMatch(/Sheet: "Stops" \(one of 3/);
});

it("asks which sheet when two have stops, even if one of them has a fault", async () => {
  const file = workbook({
    Monday: [
      ["x", "y"],
      [1, null],
    ],
    Tuesday: STOPS,
  });
  expect(await complaint(file)).toMatch(/"Monday", "Tuesday"; choose one with sheet/);
  for (const sheet of ["tuesday", 2, "2"]) expect((await read(file, { sheet })).problem.points).toEqual(POINTS);
  expect(await complaint(file, { sheet: "Monday" })).toMatch(
    /sheet "Monday".*row 2, column "y": the coordinate is blank/,
  );
  expect(await complaint(file, { sheet: "Friday" })).toMatch(/not in the workbook/);
});

it("does not apply a decimal comma to cells that are numbers", async () => {
  expect(
    (
      await read(
        workbook({
          S: [
            ["x", "y"],
            [1.234, "2,5"],
          ],
        }),
      )
    ).problem.points,
  ).toEqual([[1.234, 2.5]]);
});

it("reads a matrix", async () => {
  const file = workbook({
    S: [
      [null, "A", "B"],
      ["A", 0, 3],
      ["B", 4, null],
    ],
  });
  expect((await read(file)).problem).toEqual({
    matrix: [
      [0, 3],
      [4, 0],
    ],
  });
});

it("refuses other archives and damaged ones", async () => {
  expect(await complaint(workbook({ S: "<c ".repeat(200_000) }))).toMatch(/a tag has no end/);
  expect(await complaint(zipSync({ "stops.csv": strToU8("1,2") }))).toMatch(/no xlsx workbook/);
  expect(await complaint(workbook({ Stops: STOPS }).subarray(0, 300))).toMatch(/damaged/);
});

it("reads a long sheet whole and in order, and counts its rows through", SLOW, async () => {
  const points = Array.from({ length: 40_000 }, (_, i) => [i, i % 7]);
  const rows = [["x", "y"], ...points.slice(0, 30_000), [], ...points.slice(30_000)];
  const { problem, notes } = await read(workbook({ Long: rows, Notes: NOTES }));
  expect(problem.points).toEqual(points);
  expect(notes).toEqual(
    expect.arrayContaining(['Sheet: "Long" (one of 2; sheet chooses).', "Set aside (empty): row 30002."]),
  );
});

it.each([
  [{ xml: 't="e"><f>1/0</f><v>#DIV/0!</v>' }, /cell C3, row 3, column "penalty": "#DIV\/0!" is a spreadsheet's error/],
  [{ xml: "><f>A1</f>" }, /cell C3.*the formula has no stored value/],
  [{ xml: "><f>A1</f><v></v>" }, /cell C3.*the formula has no stored value/],
  [{ xml: 't="str"><f t="shared" si="0"/>' }, /cell C3.*the formula has no stored value/],
])("takes no fault for a blank: %j", async (cell, message) => {
  expect(
    await complaint(
      workbook({
        S: [
          ["x", "y", "penalty"],
          [0, 0, 1],
          [1, 1, cell],
        ],
      }),
    ),
  ).toMatch(message);
});

it("takes a formula's stored value, even an empty text, and minds no error in a column that is not used", async () => {
  const rows = [
    ["x", "y", "penalty", "note"],
    [0, { xml: "><f>1+1</f><v>2</v>" }, { xml: 't="str"><f>""</f><v></v>' }, { xml: 't="e"><v>#N/A</v>' }],
  ];
  expect((await read(workbook({ S: rows }))).problem).toEqual({ points: [[0, 2]], penalties: [null] });
});

it("places rows and cells that have no address after those that do", async () => {
  const rows =
    '<row><c><v>1</v></c><c/><c><v>2</v></c></row><row r="3"><c><v>3</v></c><c r="C3"><v>4</v></c></row><row><c r="A4"><v>5</v></c><c></c><c><v>6</v></c></row>';
  expect((await read(workbook({ S: rows }))).problem.points).toEqual([
    [1, 2],
    [3, 4],
    [5, 6],
  ]);
});

it("reads durations as seconds, past a day too", async () => {
  const time = (minutes) => ({ xml: `s="1"><v>${minutes / 1440}</v>` });
  const { problem, unit } = await read(
    workbook({
      S: [
        [null, "A", "B"],
        ["A", time(0), time(7)],
        ["B", time(1501), time(0)],
      ],
    }),
  );
  expect([problem.matrix, unit]).toEqual([
    [
      [0, 420],
      [90_060, 0],
    ],
    "s",
  ]);
});
