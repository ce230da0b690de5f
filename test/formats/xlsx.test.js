import { strToU8, zipSync } from "fflate";
import { expect, it } from "vitest";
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
  expect(await complaint(file)).toMatch(/"Monday", "Tuesday"; choose one with --sheet/);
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

it("reads a long sheet whole and in order, and counts its rows through", async () => {
  const points = Array.from({ length: 40_000 }, (_, i) => [i, i % 7]);
  const rows = [["x", "y"], ...points.slice(0, 30_000), [], ...points.slice(30_000)];
  const { problem, notes } = await read(workbook({ Long: rows, Notes: NOTES }));
  expect(problem.points).toEqual(points);
  expect(notes).toEqual(
    expect.arrayContaining(['Sheet: "Long" (one of 2; --sheet chooses).', "Set aside (empty): row 30002."]),
  );
});
