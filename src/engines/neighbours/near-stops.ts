import type { Run } from "../run.js";
import type { Tick } from "./interrupt.js";
import { nearEntries } from "./near-entries.js";
import { type Neighbours, nearPoints } from "./near-points.js";
import { PointTree } from "./point-tree.js";
import { embed } from "./space.js";

/** Neighbours among `stops`, as indices into it. A matrix has no quadrants, and gives more of the nearest instead. */
export function nearStops(run: Run, stops: Int32Array, nearest: number, perQuadrant: number, tick: Tick): Neighbours {
  const { costs } = run.instance;
  if (costs.metric !== "matrix")
    return nearPoints(new PointTree(embed(costs, stops), tick), nearest, perQuadrant, tick);
  return nearEntries(stops.length, (a, b) => run.distance(stops[a], stops[b]), nearest + 2 * perQuadrant, tick);
}
