import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { solveOverArcs } from "../../../src/engines/subsets/arcs/index.ts";
import { estimateSeconds, refusal } from "../../../src/engines/subsets/capability.ts";
import { subsets } from "../../../src/engines/subsets/index.ts";
import { worded } from "../../../src/model/diagnostics.ts";
import { exhaustive, expectClose, expectOptimal, expectValid } from "../../support/oracle.js";
import { check, matrices, planar, problems, SHAPES } from "../../support/problems.js";
import { runEngine } from "../../support/run-engine.js";
import { describeShared, sharedPath, sharedTable } from "../../support/shared.js";
import { SLOW } from "../../support/tier.js";
import { heldKarp } from "./held-karp.js";
import { ask, cutShort, disc, matrix } from "./samples.js";

describe("subsets equals exhaustive search", () => {
  it.each(SHAPES)("$title", ({ shape }) =>
    check(problems(shape), 200, async (problem) => expectOptimal(problem, await runEngine(subsets, problem))),
  );
});

describe("subsets equals Held and Karp on 9 to 12 stops, with and without the best tour to prune by", () => {
  it.each(SHAPES)("$title", ({ shape }) =>
    check(problems({ ...shape, min: 9, max: 12 }), 25, async (problem) => {
      const best = heldKarp(problem);
      expectOptimal(problem, await runEngine(subsets, problem), best);
      const informed = (run, backbone) => {
        if (best) expect(run.offer(best.tour)).toBe(true);
        return subsets(run, backbone);
      };
      expectOptimal(problem, await runEngine(informed, problem), best);
    }),
  );
});

describe("subsets equals Held and Karp when costs and penalties differ hugely in size", () => {
  const magnify = (value, draw) => value && value * [1e-9, 1, 1, 1e18][draw];
  const draws = fc.array(fc.nat(3), { minLength: 121, maxLength: 121 });
  const magnified = ([problem, draw]) => ({
    ...problem,
    matrix: problem.matrix.map((row, a) => row.map((leg, b) => magnify(leg, draw[10 * a + b]))),
    ...(problem.penalties && { penalties: problem.penalties.map((fee, stop) => magnify(fee, draw[100 + stop])) }),
  });
  it.each(SHAPES.filter(({ shape }) => shape.ordered))("$title", ({ shape }) =>
    check(fc.tuple(problems({ ...shape, costs: matrices, max: 10 }), draws).map(magnified), 40, async (problem) => {
      expectOptimal(problem, await runEngine(subsets, problem), heldKarp(problem));
    }),
  );
});

describe("shared gaps", () => {
  const inOrder = (problem, length) => ({ ...problem, order: [...Array(length).keys()] });
  const routes = (costs) => fc.tuple(costs(13), fc.integer({ min: 5, max: 10 })).map((pair) => inOrder(...pair));

  it.each([
    ["grids full of ties", planar],
    ["matrices with impossible legs", matrices],
  ])("are separated until none is contested, on %s", (_, costs) =>
    check(routes(costs), 60, async (problem) => {
      expectOptimal(problem, await runEngine(subsets, problem), heldKarp(problem));
    }),
  );

  it.each([false, true])("let free stops be skipped beside a compulsory backbone (open: %s)", (open) => {
    const withCompulsoryBackbone = (problem) => {
      const { stops } = ask((_, backbone) => backbone, problem);
      return { ...problem, penalties: problem.penalties.map((fee, stop) => (stops.includes(stop) ? null : fee)) };
    };
    const shapes = fc.boolean().chain((ordered) => problems({ ordered, open, optional: "penalties", max: 12 }));
    return check(shapes.map(withCompulsoryBackbone), 150, async (problem) => {
      expectOptimal(problem, await runEngine(subsets, problem), heldKarp(problem));
    });
  });

  it.each([1e9, 1e18, 1e100])("lose no digits to a direct leg of %d", async (huge) => {
    for (let seed = 0; seed < 20; seed++) {
      const costs = matrix(11, 99, seed).matrix.map((row) => row.map((leg) => leg / 7));
      for (const gap of new Set([seed % 7, (3 * seed) % 7])) costs[gap][gap + 1] = huge;
      const problem = inOrder({ matrix: costs }, 8);
      expectOptimal(problem, await runEngine(subsets, problem), heldKarp(problem));
    }
  });

  it("leave no tour if more of them are impossible than there are free stops", async () => {
    const problem = inOrder(matrix(7, 9, 1), 6);
    problem.matrix[0][1] = null;
    expectOptimal(problem, await runEngine(subsets, problem));
    problem.matrix[3][4] = null;
    expect((await runEngine(subsets, problem)).status).toBe("infeasible");
  });
});

describe("traversals", () => {
  it.each([{}, { start: 3 }, { end: 3 }, { start: 3, end: 17 }, { start: 33, end: 34 }])(
    "remake the rows that they gave up, on an open route with %o",
    async (ends) => {
      const problem = { ...disc(36, 6, 1), open: true, ...ends };
      const frugal = await runEngine((run, backbone) => solveOverArcs(run, backbone, 0), problem);
      expectOptimal(problem, frugal, await runEngine(subsets, problem));
    },
  );

  it.each([0, 30])("agree with rounds when nothing is worth skipping, from stop %d", async (start) => {
    const problem = { ...disc(40, 14, 2), start };
    const best = await runEngine(subsets, problem);
    for (const field of [{ visit: 40 }, { penalties: Array(40).fill(1e4) }]) {
      expectOptimal({ ...problem, ...field }, await runEngine(subsets, { ...problem, ...field }), best);
    }
  });

  it("find a tour that touches no hull stop", async () => {
    const result = await runEngine(subsets, { ...disc(12, 4, 3, 50), start: 8, visit: 4 });
    expect(result.status).toBe("optimal");
    expect(result.tour.toSorted((a, b) => a - b)).toEqual([8, 9, 10, 11]);
  });
});

describe("subsets", () => {
  it.each([
    ["shared gaps", disc(200, 21, 1)],
    ["one gap full of ties", matrix(22, 3, 1)],
  ])("gives the same tour on any number of threads, with %s", SLOW, async (_, problem) => {
    const alone = await runEngine(subsets, problem);
    expect(alone.status).toBe("optimal");
    // The second solve finds its threads already started.
    for (const threads of [2, 2, 5]) expect(await runEngine(subsets, problem, { threads })).toEqual(alone);
  });

  it.each([{}, { open: true }, { visit: 20 }])("claims nothing when cut short, with %o", async (fields) => {
    const result = await runEngine(cutShort(subsets, 2), { ...disc(30, 16, 1), ...fields });
    expect(result).toMatchObject({ status: "unknown", lowerBound: 0 });
  });

  it("keeps interleaved solves apart", async () => {
    const batch = SHAPES.flatMap(({ shape }) => fc.sample(problems({ ...shape, max: 7 }), { numRuns: 3, seed: 1 }));
    const results = await Promise.all(batch.map((problem) => runEngine(subsets, problem)));
    for (const [i, problem] of batch.entries()) expectOptimal(problem, results[i], exhaustive(problem));
  });

  it("takes 26 free stops, and refuses more with the memory that they would need", () => {
    expect(ask(refusal, disc(100, 26, 1))).toBeNull();
    expect(worded(ask(refusal, disc(100, 27, 1)))).toMatch(/3 GB of memory for 27 free stops/);
    expect(worded(ask(refusal, disc(3000, 2000, 1)))).toMatch(/over a million GB/);
    expect(worded(ask(refusal, { ...disc(5000, 12, 1), open: true, budget: 100 }))).toMatch(
      /GB of memory for 12 free stops/,
    );
    expect(ask(estimateSeconds, disc(3000, 2000, 1))).toBe(Infinity);
  });
});

describeShared("subsets on the reference data", () => {
  it("solves every case", async () => {
    for (const { name, problem, expected } of JSON.parse(readFileSync(sharedPath("cases.json"), "utf8"))) {
      const result = await runEngine(subsets, problem);
      expect(result.status, name).toBe(expected === "infeasible" ? "infeasible" : "optimal");
      if (expected === "infeasible") continue;
      expectValid(problem, result);
      expectClose(result.objective, expected.objective);
      if (problem.budget !== undefined) expect(result.tour, name).toHaveLength(expected.stops);
    }
  });

  const rows = sharedTable("optima.tsv").filter(({ n, k }) => Number(k) <= 20 && Number(n) <= 100_000);
  it.each(rows)("proves $family with n = $n and k = $k", async ({ family, n, k, seed, optimum }) => {
    const { families } = await import(sharedPath("families.mjs"));
    const result = await runEngine(subsets, families[family](Number(n), Number(k), Number(seed)));
    expect(result.status).toBe("optimal");
    expectClose(result.objective, Number(optimum));
  });
});
