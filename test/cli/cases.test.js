// Slow: it runs the command for each input, which test/formats reads too.
// Small files of the kinds that go wrong. cases.json gives each one's flags and its right outcome.
import { cpSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { inProject, workspace } from "./run.js";

const { cwd, run, file } = workspace();
const INPUTS = inProject("test/formats/fixtures/inputs");
cpSync(INPUTS, cwd, { recursive: true });
const CASES = JSON.parse(readFileSync(`${INPUTS}/cases.json`, "utf8"));
const warningsIn = (text) => text.match(/^Warning: .*/gm) ?? [];

it.each(CASES)("$file: $why", async ({ file, flags = [], length, says, warns, refuses, infeasible }) => {
  const { status, stdout, stderr } = await run("solve", file, ...flags, ...(length ? ["--json"] : []));
  expect(status, stderr).toBe(infeasible ? 3 : refuses && !length ? 2 : 0);
  if (length) expect(JSON.parse(stdout).length).toBeCloseTo(length, 1);
  else if (warns) expect(warningsIn(stdout).join("\n")).toContain(warns);
  else expect(refuses ? stderr : stdout).toContain(says ?? refuses ?? infeasible);
  if (!warns) expect(warningsIn(stdout + stderr)).toHaveLength(Number(file === "osrm-negative.json"));
});

it("warns on standard error with --json, and in inspect", async () => {
  const { stdout, stderr } = await run("solve", "saved-places-zero.json", "--json");
  expect([JSON.parse(stdout).status, warningsIn(stderr).length]).toEqual(["optimal", 1]);
  expect(warningsIn((await run("inspect", "one-row-swapped.csv")).stdout)).toHaveLength(1);
});

it("states the saving against the initial tour", async () => {
  const stops = file("square.csv", "name,x,y\nA,0,0\nB,4,0\nC,4,3\nD,0,3\n");
  const { stdout } = await run("solve", stops, "--initial-tour", "A,C,B,D,A");
  expect(stdout).toContain("That is 12.5% shorter than the initial tour (16).");
});

it("takes a tour that names a repeated depot once", async () => {
  const { stdout } = await run("check", "depot-repeated.csv", "tour-line.txt", "--json");
  expect(JSON.parse(stdout).tour).toEqual([0, 5, 1, 2, 3, 4, 6]);
});

it("names a dead end, and shows the stops passed with --pass-through", async () => {
  const legs = file("spur.csv", "from,to,km\nA,B,1\nB,C,1\nC,A,1\nC,Farm,5\n");
  const { status, stdout } = await run("solve", legs);
  expect(status).toBe(3);
  expect(stdout).toMatch(/"Farm"\) is a dead end.*"C"[\s\S]*--pass-through/);
  expect((await run("solve", legs, "--pass-through")).stdout).toMatch(/length 13 km, proved[\s\S]*\(via C\)/);
});
