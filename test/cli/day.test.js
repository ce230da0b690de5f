// Slow: it runs the command for each flag and remedy, and test/formats reads the same columns.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { inProject, workspace } from "./run.js";

const { run, file, text } = workspace();
const HOUR = 3600;
const json = async (...args) => {
  const { stdout, stderr } = await run("solve", ...args, "--json");
  expect(stdout, stderr).not.toBe("");
  return JSON.parse(stdout);
};
/** The problem that some flags give, as a saved result has it. */
let count = 0;
const problemOf = async (...args) => {
  const name = `saved-${count++}.json`;
  const { status, stdout, stderr } = await run("solve", ...args, "-o", name);
  expect(status, stdout + stderr).toBe(0);
  return JSON.parse(text(name)).problem;
};

/** A square of 10 km, so that a side takes 20 minutes. */
const square = (headings, ...cells) =>
  file(
    `square-${count++}.csv`,
    [
      `name,x (km),y (km),${headings}`,
      ...["Depot,0,0", "B,10,0", "C,10,10", "D,0,10"].map((row, i) => `${row},${cells[i]}`),
    ].join("\n"),
  );
const SPEED = ["--speed", "30km/h"];
const DAY = square(
  "hours,service,delivery (kg),pickup (kg)",
  "8:00-18:00,,,",
  '"8:00-8:10, 10:00-12:00",30,100,',
  "9:00-11:00,30,,300",
  "11:00-16:00,30,200,",
);
const FULL = [DAY, ...SPEED, "--minimize", "duration", "--break", "30min@11:00-12:00", "--capacity", "0.5t"];

describe("a day from a table", () => {
  it("says what was minimised, when to leave, and where the time and the load go", async () => {
    const { stdout } = await run("solve", ...FULL);
    expect(stdout).not.toContain("Warning");
    expect(stdout).toContain(`proved optimal.
Minimised: the duration, 3 h 20 min.
Travel: 1 h 20 min (80 min), 40.0 km.
Leave Depot at 9:40 and be back at 13:00.
That takes 3 h 20 min: 1 h 20 min of driving, no waiting, 1 h 30 min of service, 30 min of breaks.
Breaks: 11:20–11:50.
Load: 0.3 t on leaving, and at most 0.5 t of 0.5 t.`);
    expect(stdout).toMatch(/^2 .* 10:00 +10:30 +8:00–8:10, 10:00–12:00 +0.2 t +B$/m);
    expect(stdout).toMatch(/^ +11:20 +11:50 +\(break\)$/m);
  });

  it("writes the schedule's times, and reads its own files again", async () => {
    await run("solve", ...FULL, ...["csv", "geojson", "json"].flatMap((format) => ["-o", `r.${format}`]));
    expect(text("r.csv")).toContain("arrival,wait_s,departure,service_begins,break_to_next,on_board_t");
    expect(text("r.csv")).toContain("10:50:00,0,11:20:00,10:50:00,11:20:00 - 11:50:00,0.5");
    expect(JSON.parse(text("r.geojson")).features[1].properties).toMatchObject({
      departure: "09:40:00",
      on_board_t: 0.3,
    });
    const { problem, schedule } = JSON.parse(text("r.json"));
    expect(await problemOf("r.json")).toEqual(problem);
    expect((await json("r.json")).schedule).toEqual(schedule);
    await run("solve", "r.csv", ...FULL.slice(1), "-o", "again.csv");
    expect(text("again.csv").split("\n")[0]).toBe(text("r.csv").split("\n")[0]);
    expect((await json("r.csv", ...FULL.slice(1))).objective).toBe(200 * 60);
  });

  it("gives check and inspect the same flags, and words each broken rule", async () => {
    expect((await run("inspect", ...FULL)).stdout).toMatch(/capacity 0.5 t[\s\S]*A break of 30 min[\s\S]*Engine/);
    expect((await run("check", DAY, "C,D,Depot,B", ...FULL.slice(1))).stdout).toContain("Leave Depot at 9:40");
    const flags = [...SPEED, "--capacity", "500kg", "--shipment", "D,B", "--done", "B"];
    const { status, stderr } = await run("check", DAY, "Depot,C,B,D", ...flags);
    expect(status).toBe(2);
    expect(stderr).toContain('leaves stop 2 ("C") with a load of 600 kg, which is 100 kg over the capacity');
    expect(stderr).toContain('delivers at stop 1 ("B") what it has not collected at stop 3 ("D")');
    expect(stderr).toContain("must begin with the stops that are done");
  });

  it("replans from the stops that are done, and keeps the start", async () => {
    const flags = [DAY, ...SPEED, "--done", "C", "--now", "11:30"];
    expect(await problemOf(...flags)).toMatchObject({ start: 0, done: [2], now: 11.5 * HOUR });
    expect((await run("solve", ...flags)).stdout).toMatch(/Leave C at 11:30 and be back at 13:38[\s\S]*C \(done\)/);
    expect((await run("solve", ...flags, "--break", "30min@10:00-11:00")).stdout).toMatch(/Warning: A break had to/);
    expect((await run("solve", DAY, ...SPEED, "--now", "9:00")).stderr).toMatch(/--now .* needs --done/);
  });

  it("narrows the windows, once, and anew when a saved result is given other limits", async () => {
    const flags = ["--end-by-closing", "--back-by", "15:00", "--depart", "9:00"];
    const hours = ({ windows }) =>
      JSON.stringify(windows, (_, time) => (typeof time === "number" ? time / HOUR : time));
    await run("solve", DAY, ...SPEED, ...flags, "-o", "narrow.json");
    expect(hours(await problemOf("narrow.json", ...SPEED))).toBe("[[9,15],[10,11.5],[9,10.5],[11,15.5]]");
    const wider = await problemOf("narrow.json", "--back-by", "16:00", "--depart", "8:30");
    expect(hours(wider)).toBe("[[8.5,16],[10,11.5],[9,10.5],[11,15.5]]");
    const open = await problemOf(DAY, ...SPEED, "--start", "Depot", "--end", "D", "--back-by", "15:00");
    expect(open.windows[3]).toEqual([11 * HOUR, 14.5 * HOUR]);
  });

  it.each([
    ["3", [], 3 * (30 / HOUR)],
    ["600m/min", [], 0.01],
    ["30min/h", ["--minimize", "finish"], 0.5],
  ])("prices lateness of %s %j in the objective's unit", async (price, flags, rate) => {
    expect((await problemOf(DAY, ...SPEED, "--lateness", price, ...flags)).lateness).toBeCloseTo(rate, 10);
  });

  it("takes lateness from a column, in which a blank is a hard window", async () => {
    const table = square("latest,lateness (km/min)", ",", "8:20,", "8:30,6", ",");
    const { stdout } = await run("solve", table, ...SPEED, "--depart", "8:00");
    expect(stdout).toContain("Minimised: the length plus the price of lateness, 100 km.");
    expect(stdout).toContain("Late: 10 min in all (C by 10 min).");
  });

  it("adds a stop at a position, after the file's own", async () => {
    const problem = await problemOf(
      DAY,
      ...SPEED,
      "--start",
      "-5,5",
      "--end",
      "Depot",
      "--prizes",
      "null,1,2,3",
      "--capacity",
      "1t",
    );
    expect(problem).toMatchObject({ start: 4, end: 0, prizes: [null, 1, 2, 3, null], deliveries: [0, 0.1, 0, 0.2, 0] });
    expect(problem.points[4]).toEqual([-5, 5]);
    const globe = await problemOf(inProject("examples/deliveries.csv"), "--start", "47.5, 7.6");
    expect(globe.points[globe.start]).toEqual([7.6, 47.5]);
  });

  it("skips an optional stop that has no time left, and refuses a compulsory one", async () => {
    const flags = [DAY, ...SPEED, "--start", "Depot", "--open", "--back-by", "11:00"];
    expect(await json(...flags, "--prizes", "1")).toMatchObject({ status: "optimal", skipped: [3] });
    expect((await run("solve", ...flags)).stderr).toMatch(/too early: "D" cannot be finished before 11:30/);
  });

  it("collects prizes without a budget, if they are asked for", async () => {
    const table = square("prize,weight", ",", "5,60", "4,50", "3,50");
    expect(await json(table, "--capacity", "100", "--prize-column", "prize")).toMatchObject({ prize: 7, skipped: [1] });
    expect(await json(table, "--capacity", "100")).not.toHaveProperty("prize");
  });

  it.each([
    [["--break", "45min"], /--break must be a duration and the times/],
    [["--break", "45min@13:00-12:00"], /--break must be/],
    [["--capacity", "1,200kg"], /--capacity must be one amount of each kind/],
    [["--capacity", "6m3"], /no amounts in m3; name their column with --delivery-column/],
    [["--capacity", "1t", "--pickup-column", "nope"], /--pickup-column "nope" is neither a heading/],
    [["--capacity", "1t", "--deliveries", "1,2"], /--deliveries has 2 amounts, but there are 4 stops/],
    [["--back-by", "7:00"], /--back-by 7:00 is too early: "Depot" is not left until 8:00/],
    [["--back-by", "soon"], /--back-by must be a time/],
    [["--lateness", "2km"], /--lateness "2km" is not a price/],
    [["--lateness", "1", "--minimize", "duration"], /--lateness cannot be combined with --minimize duration/],
    [["--shipment", "B"], /--shipment must be two stops/],
  ])("refuses %j", async (flags, message) => {
    expect(await run("solve", DAY, ...SPEED, ...flags)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});

describe("a problem in JSON", () => {
  const matrix = [0, 1, 2].map((from) => [0, 1, 2].map((to) => 10 * Math.abs(from - to)));
  const rules = {
    windows: [
      null,
      [
        [0, 5],
        [500, 520],
      ],
      [null, 600],
    ],
    service: [0, 5, 5],
    breaks: [{ duration: 30, window: [490, 530] }],
    lateness: 6,
    capacity: [9, 9],
    deliveries: [null, [1, 2], null],
    shipments: [{ pickup: 1, delivery: 2, amount: [3, 4] }],
    prizes: [null, 1, 1],
    penalties: [null, 7, 7],
    done: [0],
    now: 480,
  };
  const PROBLEM = file("problem.json", JSON.stringify({ matrix, ...rules }));

  it("is solved as it is", async () => {
    expect(await problemOf(PROBLEM)).toEqual({ matrix, ...rules });
    expect(await problemOf(PROBLEM, "--pass-through", "--speed", "2")).toEqual({ matrix, ...rules, speed: 2 });
  });

  it("has every time turned into seconds with a matrix in minutes, at the same cost", async () => {
    const flags = ["--matrix", file("minutes.csv", matrix.join("\n")), "--unit", "min"];
    expect(await problemOf(PROBLEM, ...flags)).toMatchObject({
      ...rules,
      windows: [
        null,
        [
          [0, 300],
          [30_000, 31_200],
        ],
        [null, 36_000],
      ],
      service: [0, 300, 300],
      breaks: [{ duration: 1800, window: [29_400, 31_800] }],
      lateness: 0.1,
      now: 28_800,
    });
    expect((await json(PROBLEM, ...flags)).objective).toBe((await json(PROBLEM)).objective);
  });

  it("takes each rule from a flag, in its own numbers", async () => {
    const plain = file("plain.json", JSON.stringify({ matrix }));
    const flags = "--break 5@10-20 --back-by 90 --capacity 9,9 --pickups ,1+2, --shipment 1,2,3+4 --lateness 2";
    expect(await problemOf(plain, ...flags.split(" "))).toEqual({
      matrix,
      breaks: [{ duration: 5, window: [10, 20] }],
      windows: [[null, 90], null, null],
      capacity: [9, 9],
      pickups: [
        [0, 0],
        [1, 2],
        [0, 0],
      ],
      shipments: rules.shipments,
      lateness: 2,
    });
    expect((await run("solve", plain, "--start", "1,1")).stderr).toMatch(/position "1,1", but the stops have no coord/);
  });

  it("gets its schedule from a batch", async () => {
    const lines = file("days.jsonl", `${JSON.stringify({ problem: { matrix, ...rules } })}\n`);
    const { schedule } = JSON.parse((await run("batch", lines)).stdout).result;
    expect(schedule.map(({ type }) => type)).toContain("break");
    expect(schedule).toEqual((await json(PROBLEM)).schedule);
  });
});

describe("where there is no route", () => {
  const CLASH = [square("latest,prize,penalty", ",,", "8:20,,", ",1,1", "8:25,,"), ...SPEED, "--depart", "8:00"];
  const PLAIN = [...CLASH, "--penalty-column", "none"];

  it("offers both remedies", async () => {
    const { status, stdout } = await run("solve", ...PLAIN);
    expect(status).toBe(3);
    expect(stdout).toMatch(/Fewest stops to drop: 1 \([BD]\)\. For that route, give --penalties \d+\./);
    expect(stdout).toMatch(/Least lateness: 23 min in all \(D by 23 min\)\. For that route, give --lateness \d+\./);
  });

  it.each([
    ["compulsory stops", PLAIN],
    ["penalties", CLASH],
    ["prizes and penalties", [...CLASH, "--prize-column", "prize"]],
    ["a budget", [...PLAIN, "--prize-column", "prize", "--budget", "100"]],
    ["a count", [...PLAIN, "--visit", "4"]],
    ["the duration", [...PLAIN, "--minimize", "duration"]],
  ])("names flags that give those routes, with %s", async (_, args) => {
    const { drop, lateness } = (await json(...args)).remedies;
    expect([drop.status, lateness.status]).toEqual(["optimal", "optimal"]);
    expect(drop.tour.filter((stop) => stop % 2)).toHaveLength(1);
    expect(lateness.late).toEqual([{ stop: 3, late: expect.closeTo(120 * Math.hypot(10, 10) - 300, 5) }]);
    for (const { flags, tour } of [drop, lateness]) expect((await json(...args, ...flags)).tour).toEqual(tour);
  });

  it("names the kind by which the van is too small", async () => {
    const bulky = square("weight (kg),volume (l)", ",", "5,4000", "5,3000", ",");
    expect((await run("solve", bulky, "--capacity", "1t,6m3")).stdout).toContain("The capacity is too small by 1 m3");
  });

  it("says when a remedy does not exist", async () => {
    const { stdout } = await run("solve", DAY, ...SPEED, "--capacity", "250kg");
    expect(stdout).toMatch(/drop: 2 \(.*\nLeast lateness: there is no route by being late alone/);
  });
});

describe("what would mislead", () => {
  it("warns that a budget of time leaves out the stays", async () => {
    const stays = square("service", "", "2 h", "2 h", "2 h");
    const hours = file("hours.csv", "0,1,1,1\n1,0,1,1\n1,1,0,1\n1,1,1,0");
    const flags = [stays, "--matrix", hours, "--unit", "h", "--depart", "8:00"];
    const { stdout } = await run("solve", ...flags, "--budget", "4h");
    expect(stdout).toMatch(/Warning: The budget limits travel alone, and not service.*--back-by and --prizes 1/);
    expect(stdout).toContain("That takes 10 h 0 min");
    expect((await run("solve", ...flags, "--back-by", "12:00", "--prizes", "1")).stdout).toContain(
      "That takes 4 h 0 min",
    );
  });

  it("keeps the start's own hours, and says so", async () => {
    const flags = [DAY, ...SPEED, "--depart", "7:00", "--back-by", "19:00"];
    expect((await problemOf(...flags)).windows[0]).toEqual([8 * HOUR, 18 * HOUR]);
    expect((await run("solve", ...flags)).stdout).toMatch(
      /Warning: "Depot" opens at 8:00.*--depart.*\nWarning: "Depot" closes at 18:00/,
    );
  });

  it("blames the return only where it is at fault", async () => {
    const early = await run("solve", DAY, ...SPEED, "--depart", "11:30");
    expect(early.stdout).toMatch(/infeasible.*\n.*"C"/);
    expect(early.stdout).not.toContain("back in time");
    expect((await run("solve", DAY, ...SPEED, "--back-by", "11:30")).stdout).toMatch(/"D".*back in time/);
  });

  it("names the load columns that wait for a capacity", async () => {
    expect((await run("solve", DAY, ...SPEED)).stdout).toMatch(
      /Warning: Columns "delivery \(kg\)", "pickup \(kg\)" are not used.*--capacity/,
    );
  });
});

it("prints what the guide shows", async () => {
  const guide = readFileSync(inProject("docs/guide/day.md"), "utf8");
  const steps = [...guide.matchAll(/```sh\nhulltour ([^`]*)\n```\s*```text\n([^`]*)```/g)];
  expect(steps.length).toBeGreaterThan(3);
  for (const [, line, shown] of steps) {
    const args = line.split(/[\s\\]+/).map((word) => (word.startsWith("examples/") ? inProject(word) : word));
    const { stdout, stderr } = await run(...args);
    for (const part of shown.split(/^…\n/m)) expect(stdout + stderr).toContain(part);
  }
});
