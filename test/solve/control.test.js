// Slow: it waits for time limits.
import { execFileSync } from "node:child_process";
import { getEventListeners } from "node:events";
import { describe, expect, it } from "vitest";
import { disc, scattered } from "../../bench/families.js";
import { solve } from "../../dist/index.js";
import { expectClose, expectValid } from "../support/oracle.js";
import { SLOW } from "../support/tier.js";

/** For each engine, a problem that it would take minutes over. */
const LONG = [
  ["auto", scattered(2000, 1)],
  ["auto", { ...scattered(2000, 1), visit: 700 }],
  ["permutations", disc(3000, 12, 1)],
  ["subsets", { ...disc(2000, 12, 1), open: true }],
  ["branch-and-cut", disc(2000, 500, 1)],
  ["local-search", scattered(60_000, 1)],
];

function inNode(script) {
  const imports = ["../../dist/index.js", "../../bench/families.js"].map((path) => new URL(path, import.meta.url));
  const source = `import { solve } from "${imports[0]}"; import { disc, scattered } from "${imports[1]}"; ${script}`;
  return JSON.parse(
    execFileSync(process.execPath, ["--expose-gc", "--input-type=module", "-e", source], { encoding: "utf8" }),
  );
}

describe.each(LONG)("a long solve by %s (%#)", (algorithm, problem) => {
  it.each([0, 0.3])("resolves with a tour at a time limit of %s", async (timeLimit) => {
    const result = await solve(problem, { algorithm, timeLimit });
    expect(result.status).toBe("feasible");
    expectValid(problem, result);
  });

  it("leaves the event loop free, and resolves with the reported tour when aborted", async () => {
    const controller = new AbortController();
    const reports = [];
    const onProgress = (progress) => {
      reports.push(progress);
      setTimeout(() => controller.abort(), 50);
    };
    const result = await solve(problem, { algorithm, timeLimit: Infinity, signal: controller.signal, onProgress });
    expect(result.status).toBe("feasible");
    expectValid(problem, result);
    expect(reports.at(-1).tour).toEqual(result.tour);
    for (const [i, later] of reports.slice(1).entries()) {
      expect(later.objective).toBeLessThanOrEqual(reports[i].objective);
      expect(later.lowerBound).toBeGreaterThanOrEqual(reports[i].lowerBound);
    }
    expect(getEventListeners(controller.signal, "abort")).toEqual([]);
  });
});

describe("limits", () => {
  it("answers a signal that is already aborted with the initial tour", async () => {
    const problem = scattered(60, 1);
    const { tour } = await solve(problem);
    expect(await solve(problem, { signal: AbortSignal.abort(), initialTour: tour })).toMatchObject({
      status: "feasible",
      tour,
    });
  });

  it.each(["auto", "branch-and-cut", "local-search"])("%s stops at the gap asked for", async (algorithm) => {
    const result = await solve(scattered(900, 1), { algorithm, gap: 0.05, timeLimit: Infinity });
    expect(result.status).toBe("feasible");
    expect(result.gap).toBeLessThanOrEqual(0.05);
    expectClose(result.gap, 1 - result.lowerBound / result.length);
  });

  it("is unknown when stopped before any tour is found", async () => {
    const matrix = [
      [0, null, 1],
      [1, 0, null],
      [null, 1, 0],
    ];
    expect(await solve({ matrix }, { timeLimit: 0 })).toMatchObject({ status: "unknown", tour: [] });
  });

  it("rejects with what onProgress throws", async () => {
    const onProgress = () => {
      throw new RangeError("mine");
    };
    await expect(solve(scattered(2000, 1), { onProgress })).rejects.toThrow(RangeError);
  });
});

describe("threads", () => {
  it("gives concurrent solves the answers that they get alone", async () => {
    const batch = Array.from({ length: 12 }, (_, i) => (i % 2 ? disc(300, 9, i) : scattered(45, i)));
    const together = await Promise.all(batch.map((problem) => solve(problem)));
    for (const [i, problem] of batch.entries()) {
      expect(together[i]).toMatchObject({ status: "optimal", tour: (await solve(problem)).tour });
    }
  });

  it("starts no worker for a tiny solve, one for many others, and lets the process end", SLOW, () => {
    const counts = inNode(`
      let workers = 0;
      process.on("worker", () => workers++);
      const counted = () => new Promise((resolve) => setImmediate(() => resolve(workers)));
      await solve(disc(200, 6, 1));
      const tiny = await counted();
      for (let seed = 0; seed < 20; seed++) await solve(scattered(130, seed), { gap: 0.05 });
      console.log(JSON.stringify([tiny, await counted()]));`);
    expect(counts).toEqual([0, 1]);
  });
});
