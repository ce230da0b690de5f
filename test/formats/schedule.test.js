import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { durationText, parseDuration, parseTime, timeText, withSchedule } from "../../src/formats/index.ts";
import { measure } from "../../src/index.ts";
import { read, workbook, write } from "./files.js";

const HOUR = 3600;
const WINDOW = [9.5 * HOUR, 14 * HOUR];
const table = (headings, cells) => `name;lat;lon;${headings}\nDepot;47.5;7.5\nA;47.6;7.5;${cells}`;
const scheduled = async (file, options = { speed: "36 km/h" }) => withSchedule(await read(file), options);
const resultOf = ({ problem }, tour) => ({ status: "optimal", tour, ...measure(problem, tour), legs: undefined });

it.each([
  ["earliest;latest", "9:30;14:00"],
  ["Earliest arrival;Latest arrival", "09:30:00;14:00:00"],
  ["ready_time;due_time", "9:30 AM;2 p.m."],
  ["tw_start;tw_end", "9h30;14h"],
  ["Time Window From;Time Window To", "9.30 Uhr;14 Uhr"],
  ["open;close", "9:30;2:00\u202fPM"],
  ["from;to", "2026-03-09T09:30:00+01:00;2026-03-09T13:00:00Z"],
  ["after;before", "2026-03-09 09:30;2026-03-09 14:00"],
  ["start;end", "3/9/2026 9:30 AM;3/9/2026 2:00 PM"],
  ["earliest;latest", "9.3.2026 9:30;Mon, 9 Mar 2026 14:00"],
  ["earliest (min);latest (min)", "570;840"],
  ["time window", "9:30-14:00"],
  ["Opening hours", "9:30 am – 2 pm"],
  ["slot", "9:30 to 14"],
])("reads the window %s as %s", async (headings, cells) => {
  const before = await read(table(headings, cells));
  expect([before.problem.windows, before.remedies]).toEqual([undefined, [expect.objectContaining({ schedule: true })]]);
  const { problem, warnings } = withSchedule(before, { speed: "36 km/h" });
  expect([problem.windows, problem.speed, warnings]).toEqual([[null, WINDOW], 10, []]);
});

it.each(["9.5;14", "570;840", "34200;50400", "0.395833333;0.583333333", "46090.395833333;46090.583333333"])(
  "warns of its guess at the bare numbers %s",
  async (cells) => {
    const { problem, warnings } = await scheduled(table("earliest;latest", cells));
    expect([problem.windows[1], warnings]).toEqual([WINDOW, [expect.stringContaining("are taken for")]]);
  },
);

it("reads a workbook's times, dates and durations", async () => {
  const time = (value) => ({ xml: `s="1"><v>${value}</v>` });
  for (const day of [0, 46090]) {
    const rows = [
      ["x_km", "y_km", "earliest", "latest", "service"],
      [0, 0],
      [1, 1, time(day + 9.5 / 24), time(day + 14 / 24), time(10 / 1440)],
    ];
    const { problem, clock } = await scheduled(workbook({ S: rows }));
    expect([problem.windows[1], problem.service, clock.date]).toEqual([
      WINDOW,
      [0, 600],
      day ? "2026-03-09" : undefined,
    ]);
  }
});

it("counts days from the first date, and tells the day from the month by the span", async () => {
  const { problem, clock } = await scheduled(table("earliest;latest", "03/04/2026 22:00;04/04/2026"));
  expect([problem.windows[1], clock.date]).toEqual([[22 * HOUR, 48 * HOUR], "2026-04-03"]);
});

it.each([
  ["service", "10"],
  ["Service time (s)", "600"],
  ["duration", "0:10"],
  ["dwell", "10 min"],
  ["service_minutes", "10,0"],
])("reads the service %s as %s", async (heading, cell) => {
  expect((await scheduled(table(heading, cell))).problem.service).toEqual([0, 600]);
});

it.each([
  ["20mph", 8.9408],
  ["5 m/s", 5],
  ["18kph", 5],
  ["7,2 km per hour", 2],
  ["10 kn", 5.14444],
])("takes the speed %s", async (speed, metres) => {
  expect((await scheduled(table("x1", ""), { speed })).problem.speed).toBeCloseTo(metres, 4);
});

it("takes service for minutes beside a column of windows that is blank", async () => {
  const source = await read(table("service;latest", "10;"), { columns: { latest: "latest" } });
  expect(withSchedule(source, { speed: "9km/h" }).problem.service).toEqual([0, 600]);
});

it("warns when it must guess a unit", async () => {
  expect(await scheduled(table("x1", ""), { speed: "36" })).toMatchObject({
    problem: { speed: 10 },
    warnings: [expect.stringContaining("36 km an hour")],
  });
  expect((await scheduled("x,y,latest\n0,0,\n1,1,9:00")).warnings[0]).toMatch(/taken for kilometres/);
});

it("leaves bare numbers throughout as they are", async () => {
  const { problem, clock, warnings } = await scheduled("x,y,ready,due,service\n0,0,0,99,0\n3,4,7,9,2", {
    speed: "2",
    depart: "1",
  });
  expect([problem, clock, warnings]).toMatchObject([
    {
      windows: [
        [1, 99],
        [7, 9],
      ],
      service: [0, 2],
      speed: 2,
    },
    undefined,
    [],
  ]);
});

it("departs from the start, or from any stop that may be first", async () => {
  const source = await read(table("earliest", "7:00"));
  const windows = (fields) =>
    withSchedule({ ...source, problem: { ...source.problem, ...fields } }, { speed: "9km/h", depart: "8am" }).problem
      .windows;
  expect(windows({}).map(([from]) => from / HOUR)).toEqual([8, 7]);
  expect(windows({ open: true }).map(([from]) => from / HOUR)).toEqual([8, 8]);
});

it("reads after as names or ids, one or several", async () => {
  const file = 'id,name,x,y,after\n10,"Ann, Ltd",0,0,\n11,Bob,1,0,"Ann, Ltd"\n12,Cy,2,0,"10, bob"';
  expect((await scheduled(file, {})).problem).toMatchObject({
    precedence: [
      [0, 1],
      [0, 2],
      [1, 2],
    ],
  });
});

it.each([
  [
    table("earliest;latest", "9:00;5:00"),
    undefined,
    /"A" \(row 2 of the stops\), column "latest": "5:00" closes before it opens/,
  ],
  [table("latest", "9:75"), undefined, /"9:75" is not a time/],
  [table("latest", "#REF!"), undefined, /spreadsheet's error/],
  [table("after", "Nobody"), undefined, /"Nobody" is not the name or id of a stop/],
  [table("after", "A"), undefined, /is the stop itself/],
  [table("latest", "9:00"), {}, /give withSchedule a speed/],
  [table("latest", "9:00"), { speed: "fast" }, /^speed must be above 0/],
  [table("latest", "9:00"), { speed: "9km/h", depart: "soon" }, /^depart must be a time/],
])("refuses schedule %#", async (file, options, message) => {
  await expect(scheduled(file, options)).rejects.toThrow(message);
});

it("writes arrivals and waits into every file for maps", async () => {
  const source = await scheduled(table("earliest", "2026-03-09T09:30Z"), { speed: "36km/h", depart: "9:00" });
  const { schedule, ...result } = resultOf(source, [0, 1]);
  // By its schedule the route leaves later, and does not wait.
  expect(await write("gpx", source, { ...result, schedule })).toMatch(
    /T09:11:28.*start 9:11<.*\n.*T09:30:00.*arrive 9:30</,
  );
  expect(await write("gpx", source, result)).toContain(
    "<time>2026-03-09T09:18:31+00:00</time><name>A</name><desc>arrive 9:18, wait 11 min</desc>",
  );
  expect(await write("kml", source, result)).toContain("<description>arrive 9:18, wait 11 min</description>");
  expect(JSON.parse(await write("geojson", source, result)).features[2].properties).toMatchObject({
    arrival: "2026-03-09 09:18:31",
    wait_s: 688,
  });
  const again = await scheduled(await write("csv", source, result), { speed: "36km/h", depart: "9:00" });
  expect(await write("csv", again, result)).toBe(await write("csv", source, result));
});

it("opens a saved result with a clock and roads, and saves the same again", async () => {
  const text = readFileSync(new URL("fixtures/saved-v1-roads.json", import.meta.url), "utf8");
  const [source, saved] = [await read(text), JSON.parse(text)];
  expect(source).toMatchObject({ clock: { departure: 8 * HOUR }, travel: saved.travel, warnings: [] });
  expect(JSON.parse(await write("json", source, { ...resultOf(source, saved.tour), schedule: undefined }))).toEqual(
    saved,
  );
});

it("prints times that it can read", () => {
  const source = { clock: {} };
  expect([timeText(33 * HOUR + 359, source), parseTime("9:05 +1 d", source)]).toEqual(["9:05 +1 d", 33 * HOUR + 300]);
  expect([45, 720, 5100].map((time) => parseDuration(durationText(time, source)))).toEqual([45, 720, 5100]);
});
