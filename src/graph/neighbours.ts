import type { Distance } from "../model/metrics.js";
import type { Pace } from "../run/pace.js";
import type { Run } from "../run/run.js";
import { embed } from "./geometry.js";
import { KdTree } from "./kd-tree.js";
import { type Neighbours, NOBODY, nearPoints } from "./point-neighbours.js";
import { Shortlist } from "./shortlist.js";

/** Neighbours among `stops`, as indices into it. A matrix has no quadrants, and gives more of the nearest instead. */
export function nearStops(run: Run, stops: Int32Array, nearest: number, perQuadrant: number, pace: Pace): Neighbours {
  const { costs } = run.instance;
  if (costs.metric !== "matrix") return nearPoints(new KdTree(embed(costs, stops), pace), nearest, perQuadrant, pace);
  return nearEntries(stops.length, (a, b) => run.distance(stops[a], stops[b]), nearest + 2 * perQuadrant, pace);
}

/** The `width` cheapest finite edges of each item, found by trying all. Ties go to the items that follow it. */
export function nearEntries(size: number, cost: Distance, width: number, pace: Pace): Neighbours {
  const entries = new Int32Array(size * width).fill(NOBODY);
  const found = new Shortlist(width);
  for (let item = 0; item < size; item++) {
    pace(20 * size);
    found.reset(width);
    for (let step = 1; step < size; step++) {
      const other = item + step < size ? item + step : item + step - size;
      const price = cost(item, other);
      if (price < found.limit) found.add(other, price);
    }
    for (let i = 0; i < found.length; i++) entries[item * width + i] = found.items[i];
  }
  return { width, entries };
}
