import { expect, it } from "vitest";
import { scattered } from "../../bench/families.js";
import { workspace } from "./run.js";

const { file, run } = workspace();

it("solve --trace shows each engine's work and gain on standard error, from a worker too", async () => {
  const problem = file("stops.json", JSON.stringify(scattered(150, 1)));
  const { stdout, stderr } = await run("solve", problem, "--json", "--trace");
  const result = JSON.parse(stdout);
  expect(result).not.toHaveProperty("trace");
  const [heading, ...lines] = stderr
    .trim()
    .split("\n")
    .map((line) => line.split(/ {2,}/));
  expect(heading).toEqual(["engine", "turns", "work", "seconds", "tour gain", "bound gain"]);
  expect(lines.map(([engine]) => engine).slice(0, 2)).toEqual(["primal-heuristic", "branch-and-cut"]);
  expect(lines.every(([, , work]) => Number(work) > 0)).toBe(true);
  expect(lines.reduce((sum, line) => sum + (Number(line[5]) || 0), 0)).toBeCloseTo(result.lowerBound, 0);
  expect((await run("solve", problem, "--json")).stderr).toBe("");
});
