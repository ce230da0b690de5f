import { expect, it } from "vitest";
import { workspace } from "./run.js";

const { run, file } = workspace();
const DAY = file(
  "day.csv",
  "name,lat,lon,latest,after\nDepot,47,7,,\nat 5,47.5,7,8:10,\nFarm,47.6,7,9:00,Mill\nMill,47.7,7,,\nInn,47.8,7,,",
);
const TIMED = ["--speed", "30km/h", "--depart", "8:00"];

it("check prints every rule that a tour breaks, by name and by the clock", async () => {
  const { status, stdout, stderr } = await run("check", DAY, "0,1,2,3", ...TIMED);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr.trimEnd().split("\n")).toEqual([
    'hulltour: the tour reaches stop 1 ("at 5") at 9:51, after its latest time (by 1 h 41 min)',
    'hulltour: the tour reaches stop 2 ("Farm") at 10:13, after its latest time (by 1 h 13 min)',
    'hulltour: the tour visits stop 2 ("Farm") without first visiting stop 3 ("Mill")',
    'hulltour: the tour leaves out stop 4 ("Inn")',
  ]);
});

it("check --json gives them as data", async () => {
  const { status, stdout } = await run("check", DAY, "0,1,3,2,4", ...TIMED, "--json");
  expect([status, JSON.parse(stdout).violations]).toMatchObject([
    2,
    [
      { code: "late", stops: [1], amount: expect.closeTo(6072, 0) },
      { code: "late", stops: [2] },
    ],
  ]);
  expect(JSON.parse((await run("check", DAY, "0,1,2,3,4", "--json")).stdout).violations).toEqual([]);
});

it("solve --json gives the reason, and inspect --json the diagnostics", async () => {
  const result = JSON.parse((await run("solve", DAY, ...TIMED, "--json")).stdout);
  expect(result.reason).toMatchObject({ code: "window-conflict", message: result.message });
  const { warnings, diagnostics } = JSON.parse((await run("inspect", DAY, "--json")).stdout);
  expect(diagnostics).toMatchObject([{ code: "unused-input", message: warnings[0] }]);
  expect(warnings[0]).toContain("give --speed with a value such as 30km/h, or give --roads");
});

it.each([
  ["Paris,48.857,2.352\nOslo,59.913,10.752", [], "give --lat 2 --lon 3 for degrees in that order, or --x 2 --y 3"],
  ['x,y\n"1,200",5\n3,4', [], 'give --decimal "." or --decimal ","'],
  ["x,y,penalty\n1,2,-3", [], "give --penalty-column none"],
  ["x,y,latest\n1,2,9:00\n3,4,", ["--schedule"], "give --speed, or say with --unit"],
  ["x,y\n1,2\n3,4", ["--speed", "fast"], "--speed must be above 0"],
  ["x,y\n1,2\n3,4", ["--visit", "7"], "hulltour: --visit must"],
  ['{"points": [[1, 2], [3, 4]], "visit": 7}', [], "stops.txt: visit must"],
])("words the options of %j %j as flags, and the file's fields as fields", async (content, flags, words) => {
  expect((await run("solve", file("stops.txt", content), ...flags)).stderr).toContain(words);
});
