import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { withSchedule } from "../../src/formats/index.ts";
import { give, option } from "../../src/formats/source/messages.ts";
import { measure, solve } from "../../src/index.ts";
import { phraseOf, say } from "../../src/model/diagnostics.ts";
import { explain } from "../../web/failure.ts";
import { toOpened } from "../../web/files/opened.ts";
import { UNEDITED } from "../../web/plan/plan.ts";
import { fromStored } from "../../web/store/read.ts";
import { upgraded } from "../../web/store/upgrade.ts";
import { toStored } from "../../web/store/write.ts";
import { aboutPlan, inOurWords, lineIn } from "../../web/ui/messages.ts";
import { input, read, refusal } from "../formats/files.js";

/** As it comes from a worker. */
const failureOf = async (promise) => structuredClone(explain(await refusal(promise)));
const planOf = (source) => ({ ...UNEDITED, ...toOpened(source, {}), input: null });

it.each([
  [give("costs", "distances"), "Set “Costs” to “Distances”."],
  [give("encoding", "windows-1250"), "Set “Encoding” to windows-1250."],
  [give("passThrough", true), "Turn on “Pass through other stops”."],
  [give("columns.order", "none"), "Set “Place in order” to “None”."],
  [say`choose one with ${option("sheet")}`, "Choose one with “Sheet”."],
  [say`${{ option: "order" }} repeats a stop`, "Order repeats a stop."],
])("words term %# as a setting", (phrase, ours) => expect(inOurWords(phrase)).toBe(ours));

it.each([
  ["Paris,48.857,2.352\nOslo,59.913,10.752", 1, "set “Latitude” to column 2 and “Longitude” to column 3 for degrees"],
  ['x,y\n"1,200",5\n3,4', 2, "set “Decimal mark” to “Point” or"],
  ["x,y\n1,2\n3,give --x on line 9", 3, '"give --x on line 9" is not a number.'],
  ["name,address\nA,1 Main Street\nB,2 High Street", undefined, "opened together with it, as a matrix"],
])("words the refusal of %j, and finds its line", async (file, line, words) => {
  const failure = await failureOf(read(file));
  expect([lineIn(failure), inOurWords(failure.phrase)]).toEqual([line, expect.stringContaining(words)]);
});

it("names stops and times, but leaves a name that looks like a stop alone", async () => {
  const file = "name,lat,lon,latest\nDepot,47,7,\nstop 0,47.5,7,8:10\nFarm,47.1,7,";
  const source = withSchedule(await read(file), { speed: "30km/h", depart: "8:00" });
  const late = await failureOf((async () => measure(source.problem, [0, 1, 2]))());
  expect(aboutPlan(late, planOf(source))).toContain("reaches “stop 0” at 9:51");
  const { reason } = await solve(source.problem);
  expect(aboutPlan({ phrase: phraseOf(reason) }, planOf(source))).not.toMatch(/penalties|stop 1/);
  source.problem.windows[1] = [2, 1];
  const empty = await failureOf(solve(source.problem));
  expect(aboutPlan(empty, planOf(source))).toMatch(/^“stop 0” closes before the departure/);
});

const withRules = (rules) =>
  JSON.stringify({
    points: [
      [0, 0],
      [1, 0],
      [1, 1],
    ],
    ...rules,
  });

it.each([
  [withRules({ minimize: "finish" }), "minimize"],
  [withRules({ breaks: [{ duration: 1, window: [0, 1] }] }), "breaks"],
  [withRules({ capacity: 1, lateness: 2 }), "capacity, lateness"],
  [withRules({ shipments: [{ pickup: 1, delivery: 2 }] }), "shipments"],
  [withRules({ done: [], now: 5 }), "done"],
  [withRules({ prizes: [1, 1, 1] }), "prizes without a budget"],
  [
    withRules({
      windows: [
        null,
        [
          [0, 1],
          [5, 6],
        ],
        null,
      ],
    }),
    "several windows at one stop",
  ],
  ['name,lat,lon,hours\nA,47,7,\nB,47.1,7,"9:00-12:00, 14:00-18:00"', "several windows at one stop"],
  ["name,lat,lon,latest,lateness\nA,47,7,,\nB,47.1,7,9:00,2", "lateness"],
  ["name,lat,lon,deliver to\nA,47,7,\nB,47.1,7,C\nC,47,7.1,", "shipments"],
])("refuses the rules of a working day in %s", async (file, names) => {
  const source = await read(file);
  expect(() => planOf(source)).toThrow(`cannot keep to (${names})`);
});

it("opens a problem whose rules of a working day limit nothing", async () => {
  const { task } = planOf(await read(withRules({ minimize: "length", breaks: [], windows: [null, [[2, 9]], null] })));
  expect([task.earliest[1], task.latest[1]]).toEqual([2, 9]);
});

it("stores a file's messages in the page's words", async () => {
  const plan = planOf(await read(input("zero-means-no-road.csv")));
  const stored = upgraded(fromStored(toStored({ plan, tour: [], isHeld: false, table: null })).plan);
  expect(stored.warnings[0].text).toMatch(/turn on “A zero is an impossible leg”\.$/);
  expect(stored.reading.notes).toContain(stored.reading.metricNote);
});

it("takes the flags out of a plan that an earlier release stored", () => {
  const old = JSON.parse(readFileSync(new URL("fixtures/plan-1.json", import.meta.url), "utf8"));
  const texts = ['Column "--x" is not used; give --schedule.', "Give --lat 2, --order-column none or --cost-column."];
  old.edits.warnings = texts.map((text) => ({ text, remedy: null }));
  const { warnings, reading } = upgraded(fromStored(JSON.stringify(old)).plan);
  expect(warnings.map(({ text }) => text)).toEqual([
    'Column "--x" is not used; turn on “Work out times”.',
    "Give “Latitude” 2, “Place in order” none or “Column of costs”.",
  ]);
  expect(reading.metricNote).toBe("Metric: haversine (great circles); downloads are in metres.");
});
