import fc from "fast-check";
import { expect, it } from "vitest";
import { disc, route } from "../../bench/families.js";
import { findBackbone } from "../../src/backbone/backbone.ts";
import { Gaps } from "../../src/backbone/gaps.ts";
import { distanceOf } from "../../src/model/metrics.ts";
import { toInstance } from "../../src/model/read-problem.ts";
import { check, EXACT_METRICS, ROUNDED_METRICS } from "../support/problems.js";

const metrics = fc.constantFrom(...EXACT_METRICS, ...ROUNDED_METRICS, "haversine", "tsplib-geo");
const draws = fc.tuple(
  fc.boolean(),
  metrics,
  fc.integer({ min: 10, max: 700 }),
  fc.constantFrom(1e-3, 0.06),
  fc.boolean(),
);

it("finds the cheapest gap that is not hidden, as a scan of them all does", () =>
  check(draws, 200, ([ordered, metric, n, scale, open]) => {
    const problem = ordered ? { ...route(n, 4, n), open } : disc(n, 4, n);
    const points = problem.points.map(([x, y]) => [x * scale, y * scale]);
    const instance = toInstance({ ...problem, points, metric });
    const chain = findBackbone(instance);
    const gaps = new Gaps(instance, distanceOf(instance), chain);
    for (const a of chain.free.slice(0, 4)) {
      for (const b of chain.free.slice(0, 4)) {
        const shown = [...gaps.hidden.keys()].filter((gap) => !gaps.hidden[gap]);
        if (shown.length === 0) return;
        const gap = gaps.cheapest(a, b);
        expect(gaps.detour(gap, a, b)).toBe(Math.min(...shown.map((other) => gaps.detour(other, a, b))));
        gaps.hidden[gap] = 1;
      }
    }
  }));
