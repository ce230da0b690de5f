// Slow: it searches until kicks have long been fruitless.
import { describe, expect, it } from "vitest";
import { localSearch, startSearch } from "../../src/engines/local-search/lin-kernighan/index.ts";
import { evaluate, exhaustive, expectClose, expectHonest, expectValid } from "../support/oracle.js";
import { check, problems, SHAPES } from "../support/problems.js";
import { runEngine } from "../support/run-engine.js";
import { SLOW } from "../support/tier.js";
import { KNOWN, listOf, scatter, withFixedEdges } from "./search-problems.js";

const kicking = (kicks) => async (run, backbone) => (await startSearch(run, backbone)).improve(kicks);

async function expectBest(problem) {
  const best = exhaustive(problem);
  const result = await runEngine(localSearch, problem);
  expectHonest(problem, result, best);
  if (best) expectClose(result.objective, best.objective);
}

describe("finds what exhaustive search finds", () => {
  for (const { title, shape } of SHAPES.filter(({ shape }) => !shape.optional)) {
    it(title, () => check(problems(shape), 200, expectBest));
  }

  it("with fixed edges", () => check(withFixedEdges(), 200, expectBest));
});

describe("reaches a known optimum, and ends by itself", SLOW, () => {
  for (const [title, make] of Object.entries(KNOWN)) {
    it(title, async () => {
      const { problem, optimum } = make();
      const result = await runEngine(localSearch, problem, { timeLimit: Infinity });
      expectValid(problem, result);
      expectClose(result.length, optimum);
    });
  }
});

describe("the first local optimum is a valid tour", () => {
  for (const { title, shape } of SHAPES.filter(({ shape }) => !shape.optional)) {
    it(title, () =>
      check(problems({ ...shape, min: 20, max: 60 }), 40, async (problem) => {
        // With impossible legs there may be no tour.
        const matrix = problem.matrix?.map((row) => row.map((leg) => leg ?? 5000));
        const possible = { ...problem, matrix };
        expectValid(possible, await runEngine(kicking(50), possible));
      }),
    );
  }
});

describe("a search", () => {
  const problem = { points: scatter(400, 1) };

  it("gives the same tour for the same seed, even when solves interleave", async () => {
    const [first, other, again] = await Promise.all(
      [1, 2, 1].map((seed) => runEngine(kicking(100), problem, { seed })),
    );
    expect(again.tour).toEqual(first.tour);
    expect(other.tour).not.toEqual(first.tour);
  });

  it("can be resumed", () =>
    runEngine(async (run, backbone) => {
      const search = await startSearch(run, backbone);
      const first = run.best.length;
      search.improve(20);
      const second = run.best.length;
      search.improve(2000);
      expect(second).toBeLessThan(first);
      expect(run.best.length).toBeLessThan(second);
    }, problem));

  for (const [title, shaped] of Object.entries({
    "a plain tour": problem,
    "an open route with an order": { ...problem, open: true, order: listOf(12, (i) => i) },
    "a long hull": {
      points: [...listOf(900, (i) => [500 + 800 * Math.cos(i), 500 + 800 * Math.sin(i)]), ...scatter(200, 2)],
    },
  })) {
    it(`takes over a better tour from elsewhere and mends it: ${title}`, async () => {
      const good = await runEngine(kicking(4000), shaped);
      const ordered = new Set(shaped.order);
      const swapped = (i) => good.tour.with(i, good.tour[i + 1]).with(i + 1, good.tour[i]);
      const harm = (i) => (ordered.has(good.tour[i]) ? 0 : evaluate(shaped, swapped(i)).length - good.length);
      const flawed = swapped(listOf(300, (i) => i + 1).find((i) => harm(i) > 1 && harm(i) < 20));
      const result = await runEngine(async (run, backbone) => {
        const search = await startSearch(run, backbone);
        expect(run.offer(flawed)).toBe(true);
        search.improve(0);
      }, shaped);
      expect(result.length).toBeLessThan(good.length + 0.5);
    });
  }

  it("stops once the gap is small enough", async () => {
    const { length, lowerBound } = await runEngine(localSearch, { points: scatter(3000, 3) }, { gap: 0.02 });
    expect((length - lowerBound) / length).toBeLessThanOrEqual(0.02);
    expect((length - lowerBound) / length).toBeGreaterThan(0.01);
  });

  it("leaves a rough tour when it is stopped during its set-up", async () => {
    const large = { points: scatter(20_000, 4) };
    const result = await runEngine((run, backbone) => {
      run.shouldStop = () => run.best.tour !== null;
      return localSearch(run, backbone);
    }, large);
    expectValid(large, result);
    // The best tour of n scattered points is about 0.72·√(n·area); a space-filling curve is within 45% of it.
    expect(result.length / (720 * Math.sqrt(20_000))).toBeGreaterThan(1.2);
    expect(result.length / (720 * Math.sqrt(20_000))).toBeLessThan(1.45);
  });

  it("is not misled by enormous costs beside small ones", async () => {
    const { problem: small, optimum } = KNOWN["a matrix of mostly impossible legs"]();
    const matrix = small.matrix.map((row) => row.map((leg) => leg ?? 1e100));
    expectClose((await runEngine(localSearch, { matrix })).length, optimum);
  });

  it("takes a matrix too large for the kernel to copy", async () => {
    const size = 1100;
    const matrix = listOf(size, (a) => Float64Array.from({ length: size }, (_, b) => ((b - a + size) * 7) % size));
    expect((await runEngine(kicking(10), { matrix })).length).toBe(size);
  });
});
