import { expect, it } from "vitest";
import { generator } from "../../../bench/families.js";
import { loadParity, separateParity } from "../../../src/engines/branch-and-cut/cuts/parity.ts";
import { separateStars, skeletonsOf } from "../../../src/engines/branch-and-cut/cuts/star.ts";
import { Support, shrink } from "../../../src/engines/branch-and-cut/cuts/support.ts";
import { onNodes, undirected } from "../../../src/engines/branch-and-cut/cuts/undirected.ts";
import { CycleModel } from "../../../src/engines/branch-and-cut/model/cycle-model.ts";
import { Incidence } from "../../../src/engines/branch-and-cut/model/incidence.ts";
import { distanceOf } from "../../../src/model/metrics.ts";
import { toInstance } from "../../../src/model/read-problem.ts";
import { allTours, fractionalPoint, valuesOf } from "./points.js";

it("a cut of the undirected cycle is violated as much on the directed one, and cuts off no tour", async () => {
  await loadParity();
  const stops = [...Array(7).keys()];
  const problem = { matrix: stops.map((a) => stops.map((b) => 1 + 2 * a + b)) };
  const instance = toInstance(problem);
  const model = new CycleModel(instance, distanceOf(instance), { least: 1, most: 7 });
  const tours = allTours(problem).map((tour) => valuesOf(model, tour));
  const incidence = new Incidence(model, Int32Array.from(Array(model.columns.count).keys()));
  const [draw, kinds] = [generator(5), new Set()];
  for (let i = 0; i < 300; i++) {
    const support = new Support(model, fractionalPoint(model, draw));
    const merged = undirected(support);
    const combs = separateParity(merged, shrink(merged), 0.01, 3, draw);
    for (const cut of [...combs, ...separateStars(merged, shrink(merged), skeletonsOf(combs, merged.model), 0.01)]) {
      const row = onNodes(cut, merged.model);
      kinds.add(row.form.kind);
      expect(support.violation(row)).toBeCloseTo(merged.violation(cut), 9);
      expect(tours.find((tour) => incidence.valueAt(row.form, tour) < row.lower)).toBeUndefined();
    }
  }
  expect([...kinds].sort()).toEqual(["parity", "star"]);
});
