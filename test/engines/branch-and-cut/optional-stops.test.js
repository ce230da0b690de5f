import { describe, expect, it } from "vitest";
import { scattered } from "../../../bench/families.js";
import { separateClusterSubtours } from "../../../src/engines/branch-and-cut/cuts/connectivity.ts";
import { separateOrder } from "../../../src/engines/branch-and-cut/cuts/order.ts";
import { Support } from "../../../src/engines/branch-and-cut/cuts/support.ts";
import { CycleModel } from "../../../src/engines/branch-and-cut/model/cycle-model.ts";
import { findLayoutBranches } from "../../../src/engines/branch-and-cut/tree/branching.ts";
import { distanceOf } from "../../../src/model/metrics.ts";
import { toInstance } from "../../../src/model/read-problem.ts";
import { evaluate } from "../../support/oracle.js";
import { allTours, valuesOf } from "./points.js";

function modelOf(problem) {
  const instance = toInstance(problem);
  return new CycleModel(instance, distanceOf(instance), { least: 1, most: instance.size });
}

/** The mean of some 0/1 values per column. */
function meanOf(...parts) {
  const ids = Int32Array.from(parts[0].keys()).filter((id) => parts.some((values) => values[id]));
  const values = Float64Array.from(ids, (id) => parts.reduce((sum, values) => sum + values[id], 0) / parts.length);
  return { ids, values };
}

const gridOf = (side) => Array.from({ length: side * side }, (_, i) => [i % side, Math.floor(i / side)]);
const THREE_TOWNS = [0, 100, 300].flatMap((x) => [0, 1, 2].map((y) => [x, y]));

describe("order cuts", () => {
  it.each([false, true])("cut off just the whole points that break the order (open: %s)", (open) => {
    const loose = { ...scattered(6, 1), open, start: 0, penalties: [1, 1, 1, 1, 1, 1] };
    const problem = { ...loose, order: [0, 4, 2, 1] };
    const model = modelOf(problem);
    const isHeld = (values) => values.reduce((sum, value) => sum + value, 0) === model.nodes;
    const seen = new Set();
    for (const tour of allTours(loose).filter(({ length }) => length >= 3)) {
      const values = valuesOf(model, tour);
      if (!isHeld(values)) continue;
      const breaksOrder = !evaluate(problem, tour);
      seen.add(breaksOrder);
      expect(separateOrder(new Support(model, meanOf(values)), 0.5).length > 0).toBe(breaksOrder);
    }
    expect(seen.size).toBe(2);
  });

  it("cut off two paths that swap their ends where they cross", () => {
    // Half the time 1 ─ 5 ─ 2 and 3 ─ 6 ─ 4, which is in order; and half the time 1 ─ 5 ─ 4, while 3 ─ 6 leads back to 2.
    const model = modelOf({ ...scattered(8, 1), order: [0, 1, 2, 3, 4], penalties: new Array(8).fill(1) });
    const kept = valuesOf(model, [0, 1, 5, 2, 7, 3, 6, 4]);
    const swapped = valuesOf(model, [0, 1, 5, 3, 6, 2, 7, 4]);
    const support = new Support(model, meanOf(kept, swapped));
    const cuts = separateOrder(support, 0.01);
    expect(cuts.length).toBeGreaterThan(0);
    for (const cut of cuts) expect(support.violation(cut)).toBeGreaterThan(0.01);
    expect(separateOrder(new Support(model, meanOf(kept)), 0.01)).toEqual([]);
  });
});

describe("the layout of optional stops", () => {
  it("has the clusters that stand apart, and the other stops in place of one that holds the start", () => {
    const { clusters } = modelOf({ points: THREE_TOWNS, visit: 5 }).layout;
    const moats = clusters.map(({ set, moat }) => `${set.join("")}: ${moat}`);
    expect(moats.sort()).toEqual(["345678: 99", "345: 99", "678: 100", "678: 199"]);
  });

  it("colours a grid as a chessboard", () => {
    const { black } = modelOf({ points: gridOf(5), visit: 9, open: true }).layout;
    expect(black).toEqual([...Array(25).keys()].filter((stop) => stop % 2 === 0));
  });

  it("cuts off a subtour with all of its cluster, and no tour", () => {
    const points = [...THREE_TOWNS.slice(0, 6), [100, 3]];
    const problem = { points, penalties: points.map(() => 1) };
    const model = modelOf(problem);
    const [home, away] = [
      [0, 1, 2],
      [3, 4, 5],
    ].map((cycle) => valuesOf(model, cycle));
    const isSkip = (id) => model.skipOf.includes(id);
    const both = home.map((value, id) => (isSkip(id) ? value * away[id] : value + away[id]));
    const cuts = separateClusterSubtours(new Support(model, meanOf(both)), 0.01);
    expect(cuts.map(({ form }) => form.set)).toContainEqual([3, 4, 5, 6]);
    for (const tour of allTours(problem).filter(({ length }) => length >= 3)) {
      const support = new Support(model, meanOf(valuesOf(model, tour)));
      expect(Math.max(...cuts.map((cut) => support.violation(cut)))).toBeLessThanOrEqual(0);
    }
  });

  it("branches on the black stops of a mean of two even cycles, and on a cluster that is half visited", () => {
    const grid = modelOf({ points: gridOf(3), visit: 5 });
    const odd = meanOf(valuesOf(grid, [0, 1, 4, 3]), valuesOf(grid, [0, 1, 2, 5, 4, 3]));
    expect(findLayoutBranches(grid, odd)).toMatchObject([{ form: { kind: "sum" }, value: 2.5 }]);
    const towns = modelOf({ points: THREE_TOWNS.slice(0, 6), visit: 4 });
    const half = meanOf(valuesOf(towns, [0, 1, 2]), valuesOf(towns, [0, 1, 3, 4, 5]));
    expect(findLayoutBranches(towns, half)).toContainEqual({ form: { kind: "border", set: [3, 4, 5] }, value: 0.5 });
  });
});
