// Slow: the rings are large.
import { readFileSync } from "node:fs";
import { afterEach, describe, expect, it, vi } from "vitest";
import { ragged, rounded, tetrahedron, uneven } from "../../bench/families.js";
import { findBackbone } from "../../src/backbone/backbone.ts";
import { readProblem } from "../../src/formats/index.ts";
import { toInstance } from "../../src/model/read-problem.ts";
import { ROUNDED_RING } from "../../src/portfolio/table.ts";
import { Run } from "../../src/run/run.ts";
import { solve } from "../../src/solve/solve.ts";
import { expectValid } from "../support/oracle.js";
import { following } from "../support/portfolio.js";
import { runEngine } from "../support/run-engine.js";
import { describeShared, sharedPath, sharedTable } from "../support/shared.js";

// The clock is the tests' own, and there is no worker.
const clock = vi.hoisted(() => ({ looks: 0, tick: 0 }));
vi.mock("../../src/runtime/clock.ts", () => ({ now: () => clock.looks++ * clock.tick }));
vi.mock("../../src/solve/host/in-worker.ts", () => ({}));

afterEach(() => {
  clock.tick = 0;
});

const scaled = ({ points, metric }, scale) => ({
  points: points.map((point) => point.map((value) => Math.round(value * scale))),
  metric,
});
const withRepeats = ({ points, metric }, repeats) => ({ points: [...points, ...repeats(points)], metric });

describe("a rounded ring", () => {
  it.each([
    ["under tsplib-euc", rounded(1000, 10, 1)],
    ["under tsplib-ceil", { ...rounded(1000, 20, 2), metric: "tsplib-ceil" }],
    ["under tsplib-att", { ...rounded(1000, 5, 3), metric: "tsplib-att" }],
    ["with a small radius", scaled(rounded(1000, 10, 4), 0.01)],
    ["with two decimals and unrounded costs", ragged(3000, 10, 5)],
    ["with stops at random angles", scaled(uneven(1000, 10, 6), 0.1)],
    ["with every outer stop twice", withRepeats(uneven(500, 10, 7), (points) => points.slice(0, -10))],
    ["with one inner stop 12 times", withRepeats(uneven(500, 8, 8), (points) => Array(11).fill(points.at(-1)))],
    ["with nothing inside", rounded(500, 0, 9)],
    ["with a given start", { ...rounded(500, 5, 10), start: 77 }],
  ])("is proved on the caller's thread %s", async (_, problem) => {
    const result = await solve(problem);
    expect(result).toMatchObject({ status: "optimal", algorithm: "permutations" });
    expectValid(problem, result);
  });
});

describe("the shrunken hull's turn", () => {
  /** Everything that the turn reports, and how often it looks at the clock. */
  async function turnOf(problem, timeLimit, tick) {
    Object.assign(clock, { looks: 0, tick });
    const instance = toInstance(problem);
    const backbone = findBackbone(instance);
    const news = [];
    const listener = { poll: () => false, improved: (best) => news.push([`${best.tour}`, best.lowerBound]) };
    const run = new Run(instance, { seed: 1, threads: 1, gap: 0, timeLimit, deadline: timeLimit }, listener);
    run.offer([...problem.points.keys()]);
    const enter = (algorithm) => news.push(algorithm);
    await following([ROUNDED_RING], "auto", enter)(run, backbone);
    return { news, best: run.best, looks: clock.looks };
  }

  it.each([
    ["branch and cut stalls on the moved points", tetrahedron(250, 46), "branch-and-cut"],
    ["the window holds too many tours", scaled(rounded(1000, 10, 1), 0.003), "permutations"],
  ])("repeats under a slowed clock where %s", async (_, problem, first) => {
    const instant = await turnOf(problem, 0.2, 0);
    expect(instant.news.find((item) => typeof item === "string")).toBe(first);
    expect(instant.best.lowerBound).toBeLessThan(instant.best.objective);
    expect(instant.best.lowerBound).toBeGreaterThan(0.7 * instant.best.objective);
    // The same work now takes nearly all of the time limit.
    expect(await turnOf(problem, 0.2, 0.19 / instant.looks)).toEqual(instant);
  });
});

describeShared("the Tnm files", () => {
  const read = async (name) => (await readProblem(readFileSync(sharedPath(`data/hard/${name}.tsp`)))).problem;

  it.each(sharedTable("data/hard/optima.tsv").filter(({ n }) => n <= 100))(
    "$name is proved at its published optimum",
    async ({ name, optimum }) => {
      const result = await runEngine(following(), await read(name));
      expect(result).toMatchObject({ status: "optimal", objective: Number(optimum) });
    },
  );

  it("are what the benchmark's construction gives", async () => {
    expect(tetrahedron(199, 34).points.toSorted()).toEqual((await read("Tnm199")).points.toSorted());
  });
});
