import { expect, it, vi } from "vitest";
import { generator, scattered } from "../../../bench/families.js";
import { Separator } from "../../../src/engines/branch-and-cut/cuts/separator.ts";
import { isValidStar } from "../../../src/engines/branch-and-cut/cuts/star.ts";
import { branchAndCut } from "../../../src/engines/branch-and-cut/index.ts";
import { CycleModel } from "../../../src/engines/branch-and-cut/model/cycle-model.ts";
import { Incidence } from "../../../src/engines/branch-and-cut/model/incidence.ts";
import { cutOf } from "../../../src/engines/branch-and-cut/model/rows.ts";
import { distanceOf } from "../../../src/model/metrics.ts";
import { toInstance } from "../../../src/model/read-problem.ts";
import { runEngine } from "../../support/run-engine.js";
import { SLOW } from "../../support/tier.js";

/** Straight from the definition. */
function coefficientOf({ handles, teeth }, a, b) {
  const crosses = (set) => Number(set.includes(a) !== set.includes(b));
  const ofTeeth = teeth.reduce((sum, { set, weight }) => sum + weight * crosses(set), 0);
  return handles.reduce((sum, handle) => sum + crosses(handle), ofTeeth);
}

/** The least that the left side comes to on any cycle, by Held and Karp's recurrence. */
function leastOnAnyCycle(star, nodes) {
  const cost = Array.from({ length: nodes }, (_, a) =>
    Array.from({ length: nodes }, (_, b) => coefficientOf(star, a, b)),
  );
  const least = new Float64Array(nodes << nodes).fill(Infinity);
  least[nodes] = 0;
  for (let set = 1; set < 1 << nodes; set += 2) {
    for (let last = 0; last < nodes; last++) {
      for (let next = 1; next < nodes && least[set * nodes + last] < Infinity; next++) {
        const at = (set | (1 << next)) * nodes + next;
        if (!((set >> next) & 1)) least[at] = Math.min(least[at], least[set * nodes + last] + cost[last][next]);
      }
    }
  }
  return Math.min(...cost[0].map((home, last) => home + least[(nodes << nodes) - nodes + last]));
}

/** Often not a star: levels and weights are drawn blindly. */
function randomStar(nodes, draw) {
  const pick = (count) => Math.floor(draw() * count);
  const [h, t] = [1 + pick(3), [3, 3, 3, 4, 5][pick(5)]];
  const all = [...Array(nodes).keys()];
  const level = all.map((node) => (node < 2 * t && draw() < 0.97 ? h * (node % 2) : pick(h + 1)));
  const tooth = all.map((node) => (node < 2 * t ? node >> 1 : pick(t + 1)));
  return {
    kind: "star",
    handles: Array.from({ length: h }, (_, i) => all.filter((node) => level[node] >= h - i)),
    teeth: Array.from({ length: t }, (_, j) => ({
      set: all.filter((node) => tooth[node] === j),
      weight: Math.max(1, h - pick(2)),
    })),
  };
}

it("accepts only stars that hold on every cycle, and gives them their coefficients", () => {
  const [nodes, draw] = [11, generator(3)];
  const instance = toInstance(scattered(nodes, 1));
  const model = new CycleModel(instance, distanceOf(instance), { least: 1, most: nodes });
  const { from, to, count } = model.columns;
  const incidence = new Incidence(model, Int32Array.from(Array(count).keys()));
  const seen = { tightPaths: 0, refuted: 0 };
  for (let i = 0; i < 400; i++) {
    const star = randomStar(nodes, draw);
    const room = leastOnAnyCycle(star, nodes) - cutOf(star).lower;
    expect(isValidStar(star, nodes) && room < 0).toBe(false);
    if (room < 0) seen.refuted++;
    const isPath = star.teeth.some(({ weight }) => weight < star.handles.length);
    if (isValidStar(star, nodes) && room === 0 && isPath) seen.tightPaths++;
    incidence.expand(star);
    expect([...incidence.coefficient]).toEqual(
      Array.from(incidence.ids, (id) => coefficientOf(star, from[id], to[id])),
    );
  }
  expect(Math.min(seen.tightPaths, seen.refuted)).toBeGreaterThan(10);
});

const tooth = (...set) => ({ set, weight: 1 });
const path = {
  handles: [
    [0, 3, 6],
    [0, 1, 3, 4, 6, 7],
  ],
  teeth: [tooth(0, 1, 2), tooth(3, 4, 5), tooth(6, 7, 8)],
};

it.each([
  ["a path inequality", {}, true],
  ["handles that are not nested", { handles: [[0, 3, 6, 9], path.handles[1]] }, false],
  ["a node twice in a handle", { handles: [[0, 3, 6, 6], path.handles[1]] }, false],
  ["teeth that overlap", { teeth: [tooth(0, 1, 2), tooth(3, 4, 5), tooth(6, 7, 5)] }, false],
  ["a tooth that is too light", { teeth: [tooth(0, 2), tooth(3, 4, 5), tooth(6, 7, 8)] }, false],
  ["a node that does not exist", { teeth: [tooth(0, 1, 2, 10), tooth(3, 4, 5), tooth(6, 7, 8)] }, false],
])("judges %s", (_, change, valid) => {
  expect(isValidStar({ ...path, ...change }, 10)).toBe(valid);
});

it("finds path inequalities on a grid of streets, and none of them cuts off the best tour", SLOW, async () => {
  const side = [...Array(19).keys()];
  const points = side.flatMap((x) => side.filter((y) => x % 6 === 0 || y % 6 === 0).map((y) => [100 * x, 100 * y]));
  const separate = vi.spyOn(Separator.prototype, "separate");
  const { status, tour } = await runEngine(branchAndCut, { points, metric: "tsplib-euc" });
  const stars = separate.mock.results.flatMap(({ value }) => value).filter(({ form }) => form.kind === "star");
  separate.mockRestore();
  expect(status).toBe("optimal");
  expect(stars.some(({ form }) => form.teeth.some(({ weight }) => weight < form.handles.length))).toBe(true);
  const leftSide = (form) => tour.reduce((sum, stop, i) => sum + coefficientOf(form, stop, tour.at(i - 1)), 0);
  expect(stars.filter(({ form, lower }) => leftSide(form) < lower)).toEqual([]);
});
