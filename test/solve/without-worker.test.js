// Slow: each solve starts over many times.
import { describe, expect, it, vi } from "vitest";
import { scattered } from "../../bench/families.js";
import { checkWorker, solve } from "../../src/index.ts";
import { expectValid } from "../support/oracle.js";

const clock = vi.hoisted(() => ({ seconds: 0, step: 0 }));

vi.mock("../../src/runtime/environment.ts", async (original) => ({ ...(await original()), hasWorkers: () => false }));
// Each look at the clock takes one step, so that attempts are cut short at the same places on any machine.
vi.mock("../../src/runtime/clock.ts", () => ({ now: () => (clock.seconds += clock.step) }));

const LONG = scattered(800, 1);

function solveAt(step, problem, options) {
  clock.step = step;
  return solve(problem, { timeLimit: Infinity, ...options });
}

describe("where there are no workers", () => {
  it("says so", async () => {
    expect(await checkWorker()).toEqual({ available: false, reason: expect.stringContaining("no Worker") });
  });

  it("hears an abort from a timer, and never reports a step back", async () => {
    const controller = new AbortController();
    const reports = [];
    const onProgress = (progress) => {
      if (reports.push(progress) === 6) setTimeout(() => controller.abort());
    };
    const result = await solveAt(0.004, LONG, { signal: controller.signal, onProgress });
    expect(result.status).toBe("feasible");
    expectValid(LONG, result);
    expect(reports.length).toBeGreaterThan(6);
    for (const [i, later] of reports.slice(1).entries()) {
      expect(later.objective).toBeLessThanOrEqual(reports[i].objective);
      expect(later.lowerBound).toBeGreaterThanOrEqual(reports[i].lowerBound);
    }
  });

  it.each([
    ["with", new AbortController().signal],
    ["without", undefined],
  ])("keeps the time limit %s a signal", async (_, signal) => {
    const result = await solveAt(0.004, LONG, { timeLimit: 1, signal });
    expect(result.status).toBe("feasible");
    expectValid(LONG, result);
    expect(result.seconds).toBeLessThan(1.1);
  });

  it.each([
    ["a tour", scattered(130, 1)],
    ["a budget", { ...scattered(25, 1), budget: 4000 }],
  ])("proves the same answer for %s, however often it starts over", async (_, problem) => {
    const options = { algorithm: "branch-and-cut" };
    const { seconds: __, ...unbroken } = await solveAt(0, problem, options);
    const broken = await solveAt(0.02, problem, { ...options, signal: new AbortController().signal });
    expect(unbroken.status).toBe("optimal");
    expect(broken).toMatchObject(unbroken);
    expect(broken.seconds).toBeGreaterThan(0.5);
  });
});
