import { expect, it } from "vitest";
import { inProject, workspace } from "./run.js";

const { run, file, text } = workspace();
/** A square of 10 km, so that a side takes 20 minutes. The windows ask for the way round that begins with D. */
const DAY = file(
  "day.csv",
  "name,x (km),y (km),earliest,latest,service\nDepot,0,0,,,\nB,10,0,10:00,,5\nC,10,10,,,5\nD,0,10,8:30,8:45,10\n",
);
const TIMED = [DAY, "--speed", "30km/h", "--depart", "8:00"];

it("ignores time columns without a flag, and names the flag", async () => {
  const { stdout, stderr } = await run("solve", DAY, "--json");
  expect(JSON.parse(stdout)).not.toHaveProperty("arrivals");
  expect(stderr).toMatch(/^Warning: Columns "earliest", "latest", "service" are not used.*--speed/m);
});

it("shows arrivals and waits in the summary and the files, and reopens a saved result with them", async () => {
  const { stdout } = await run("solve", ...TIMED, ...["r.csv", "r.json"].flatMap((name) => ["-o", name]));
  expect(stdout).not.toContain("Warning");
  expect(stdout).toContain(
    "Leave Depot at 8:25 and be back at 10:25.\nThat takes 2 h 0 min: 1 h 20 min of driving, 20 min of waiting",
  );
  expect(stdout).toMatch(/^4 .* 9:40 +20 min +10:00 +10:05 +10:00– +B$/m);
  expect(text("r.csv")).toContain("B,10,0,10:00,,5,4,1,10,40,09:40:00,1200,10:05:00,10:00:00");
  const again = await run("solve", "r.json");
  expect(again.stdout.split("\n\n")[2]).toBe(`${stdout.split("\n\n")[2].split("Wrote")[0]}`);
  expect(again.stdout).not.toContain("Warning");
});

it("says when a checked tour is late, by the clock", async () => {
  const { status, stderr } = await run("check", DAY, "Depot,B,C,D", ...TIMED.slice(1));
  expect([status, stderr]).toEqual([2, expect.stringContaining('reaches stop 3 ("D") at 10:50')]);
});

it("tells a planner how to ask which stops to drop, and that works", async () => {
  const clash = file("clash.csv", "name,x_km,y_km,latest\nDepot,0,0,\nEast,10,0,8:30\nWest,-11,0,8:30\nNorth,0,5,\n");
  const flags = ["--speed", "30km/h", "--depart", "8:00"];
  const { status, stdout } = await run("solve", clash, ...flags);
  expect([status, stdout]).toEqual([3, expect.stringMatching(/"East".*"West"/)]);
  const [, penalty] = /give --penalties (\d+)/.exec(stdout);
  expect((await run("solve", clash, ...flags, "--penalties", penalty)).stdout).toContain("Skipped (1): West.");
});

it("takes a prize column for prizes with a budget, and for penalties without", async () => {
  const prizes = file("prizes.csv", "name,x,y,prize\nHome,0,0,0\nA,1,0,1\nB,2,0,1\nC,0,-3,9\n");
  expect((await run("solve", prizes, "--budget", "6")).stdout).toContain("2 stops, length 6, prize 9, proved optimal");
  expect(JSON.parse((await run("solve", prizes, "--json")).stdout)).not.toHaveProperty("prize");
  const ignored = await run("solve", prizes, "--budget", "6", "--penalty-column", "none", "--json");
  expect(JSON.parse(ignored.stdout).tour).toEqual([0, 1, 2]);
});

it("waits for --prize-column where the heading is another", async () => {
  const scores = file("scores.csv", "name,x,y,score\nHome,0,0,0\nA,1,0,1\nB,2,0,1\nC,0,-3,9\n");
  expect((await run("solve", scores, "--budget", "6")).stdout).toMatch(/Warning: .*--prize-column[\s\S]*3 stops/);
  expect((await run("solve", scores, "--budget", "6", "--prize-column", "score")).stdout).toContain("prize 9");
});

it("proves the example with its windows", async () => {
  const { stdout } = await run("solve", inProject("examples/deliveries.csv"), "--speed", "25km/h");
  expect(stdout).toMatch(/proved optimal[\s\S]*arrive/);
});
