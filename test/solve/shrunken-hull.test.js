import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generator, ragged } from "../../bench/families.js";
import { findBackbone } from "../../src/backbone/backbone.ts";
import { planarHull } from "../../src/backbone/hull.ts";
import { solve } from "../../src/index.ts";
import { toInstance } from "../../src/model/read-problem.ts";
import { shrinkHull } from "../../src/presolve/shrunken-hull.ts";
import { legCost } from "../support/oracle.js";
import { check, planar } from "../support/problems.js";

const METRICS = ["euclidean", "tsplib-euc", "tsplib-ceil", "tsplib-att"];

function shrink(problem) {
  const instance = toInstance(problem);
  return shrinkHull(instance, findBackbone(instance));
}

/** A noisy polygon or ring, squashed and moved far from the origin. */
const outlines = fc
  .tuple(
    fc.nat(1e6),
    fc.constantFrom(3, 4, 40),
    fc.constantFrom(1, 1e-3),
    fc.constantFrom(0, 1e7),
    fc.constantFrom(...METRICS),
  )
  .map(([seed, sides, squash, away, metric]) => {
    const draw = generator(seed);
    const corner = (i) => [Math.cos((2 * Math.PI * i) / sides), Math.sin((2 * Math.PI * i) / sides)];
    const points = Array.from({ length: 40 }, (_, i) => {
      const [side, share] = [i % sides, i < sides ? 0 : draw()];
      const radius = i > 36 ? 700 * draw() : 1000 - 4 * draw();
      const [x, y] = corner(side).map((value, axis) => radius * (value + share * (corner(side + 1)[axis] - value)));
      return [x + away, y * squash];
    });
    return { points, metric };
  });

/** The most by which a leg is longer among the moved points than in the instance. */
function lengthening(instance, shrunken) {
  const leg = ({ costs: { xy } }, a, b) => Math.hypot(xy[2 * a] - xy[2 * b], xy[2 * a + 1] - xy[2 * b + 1]);
  let most = 0;
  for (let a = 0; a < instance.size; a++)
    for (let b = 0; b < a; b++) most = Math.max(most, leg(shrunken.instance, a, b) - leg(instance, a, b));
  return most;
}

describe("the shrunken hull", () => {
  it("lengthens no leg behind an edge that is a few roundings long", () =>
    check(fc.tuple(fc.noBias(fc.nat(6283)), fc.constantFrom(4e-16, 1e-15, 1e-13)), 200, ([turn, hair]) => {
      const at = (angle, radius) => [radius * Math.cos(angle), radius * Math.sin(angle)];
      const points = [0, 1, 2, 3].flatMap((corner) => {
        const angle = turn / 1000 + (corner * Math.PI) / 2;
        return [at(angle - hair, 1000), at(angle + hair, 1000), ...[997, 996.9, 996.8].map((far) => at(angle, far))];
      });
      const shrunken = shrink({ points });
      expect(lengthening(toInstance({ points }), shrunken)).toBeLessThanOrEqual(shrunken.slack / points.length);
    }));

  it("lengthens no leg at the tip of a slanting sliver", () =>
    check(fc.noBias(fc.nat(1e6)), 300, (seed) => {
      const draw = generator(seed);
      const turn = 2 * Math.PI * draw();
      const at = (along, across) => [
        along * Math.cos(turn) - across * Math.sin(turn),
        along * Math.sin(turn) + across * Math.cos(turn),
      ];
      const tip = Array.from({ length: 30 }, () => at(1000 - 7 * draw(), 0));
      const points = [at(1000, 0), at(-500, 5e-11), at(-500, -5e-11), ...tip];
      const shrunken = shrink({ points });
      expect(lengthening(toInstance({ points }), shrunken)).toBeLessThanOrEqual(shrunken.slack / points.length);
    }));

  it("keeps a straight edge straight, however far it is from the origin", () => {
    const draw = generator(1);
    const corners = [0, 0, 3000, 1000, 0, 2000];
    const points = [0, 2, 4].map((i) => corners.slice(i, i + 2));
    for (let x = 1000; x < 2000; x += 50) points.push([x, x / 3 + 1 + draw()]);
    const { instance, backbone } = shrink({ points: points.map((point) => point.map((value) => value + 1e12)) });
    expect(backbone.free).toHaveLength(0);
    const [xs, ys] = [0, 1].map((axis) => instance.costs.xy.filter((_, i) => i % 2 === axis));
    for (let stop = 4; stop < points.length; stop++) expect(xs[stop] - xs[3]).toBeCloseTo(3 * (ys[stop] - ys[3]), 9);
  });

  it("lengthens no leg when it shrinks again, though two stops were moved to nearly one place", () =>
    check(fc.nat(1e6), 100, (seed) => {
      const draw = generator(seed);
      const x = 4000 + Math.floor(700 * draw());
      const points = [5000, -5000].flatMap((far) => [
        [far, 0],
        [0, far],
      ]);
      points.push([x, 5000 - x], [x - 5, 4995 - x]);
      for (let i = 0; i < 12; i++) {
        const [far, near] = [500 + Math.floor(4000 * draw()), x - 50 + Math.floor(100 * draw())];
        points.push([-far, far - 4980], [near, 4970 - near - Math.floor(10 * draw())]);
      }
      const once = shrink({ points, metric: "tsplib-euc" });
      const twice = shrinkHull(once.instance, once.backbone);
      expect(lengthening(once.instance, twice)).toBeLessThanOrEqual(twice.slack / points.length);
    }));

  it("lengthens no leg, and its backbone goes round the hull of the moved points", () =>
    check(fc.oneof(outlines, planar(12, METRICS)), 200, (problem) => {
      const shrunken = shrink(problem);
      fc.pre(shrunken !== null);
      const { xy } = shrunken.instance.costs;
      const size = problem.points.length;
      const allowance = shrunken.slack / size + 1e-12;
      let excess = -Infinity;
      for (let a = 0; a < size; a++) {
        for (let b = 0; b < a; b++) {
          excess = Math.max(
            excess,
            Math.hypot(xy[2 * a] - xy[2 * b], xy[2 * a + 1] - xy[2 * b + 1]) - legCost(problem, a, b),
          );
        }
      }
      expect(excess).toBeLessThanOrEqual(allowance);
      // How far, times the edge's length, a stop lies to the right of each edge of a cycle.
      const offsets = (cycle, stop) =>
        Array.from(cycle, (from, i) => {
          const [a, b, c] = [2 * from, 2 * cycle[(i + 1) % cycle.length], 2 * stop];
          return (xy[b + 1] - xy[a + 1]) * (xy[c] - xy[a]) - (xy[b] - xy[a]) * (xy[c + 1] - xy[a + 1]);
        });
      const stops = [...shrunken.backbone.stops];
      expect(Math.max(...stops.flatMap((stop) => offsets(stops, stop)))).toBeLessThan(1e-4);
      const place = (stop) => `${xy[2 * stop]},${xy[2 * stop + 1]}`;
      const hull = [...new Map([...planarHull(xy)].map((stop) => [place(stop), stop])).values()];
      expect(Math.min(...stops.map((stop) => Math.max(...offsets(hull, stop))))).toBeGreaterThan(-1e-4);
    }));

  it("leaves only the truly inner points of a rounded ring", () => {
    expect(shrink(ragged(10_000, 15, 1)).backbone.free).toHaveLength(15);
  });

  it("is not used where projection may lengthen a leg", () => {
    expect(shrink({ ...ragged(100, 3, 1), metric: "manhattan" })).toBeNull();
  });

  it("gives a rounded ring a gap under 0.1%", async () => {
    const result = await solve(ragged(10_000, 15, 1), { gap: 0.001 });
    expect(result.inner).toBeGreaterThan(5000);
    expect(result.gap).toBeLessThanOrEqual(0.001);
  });
});
