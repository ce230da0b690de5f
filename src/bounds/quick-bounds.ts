// Bounds that need no tree: weak, but there within a moment even for a million stops.
import { type Backbone, chainOf } from "../backbone/backbone.js";
import { Gaps, NO_GAP } from "../backbone/gaps.js";
import { embed, GEOMETRY, leastCost, RELATIVE_MARGIN } from "../graph/geometry.js";
import type { Neighbours } from "../graph/neighbours.js";
import type { PointCosts } from "../model/instance.js";
import { isExactMetric } from "../model/metrics.js";
import { hasOnly, type RuleName } from "../model/rules/index.js";
import type { Pace } from "../run/pace.js";
import type { Run } from "../run/run.js";

/** A bound on all tours through every stop holds under rules that only forbid some of them. */
export const EVERY_STOP: RuleName[] = ["order", "fixedEdges", "precedence", "windows"];

/** From this many stops on, the first tree is long enough in coming to be worth a quicker bound before it. */
export const MANY_STOPS = 30_000;
/** Insertions are priced for at most this many free stops. */
const MOST_INSERTIONS = 200;

/** Raises the bound to a computed sum, less all that rounding can have added to it. `magnitude` sums its terms' sizes. */
export function raiseToSum(run: Run, sum: number, magnitude: number): void {
  // Each addition is out by half an epsilon of the magnitude at most; there are up to six for each stop.
  const error = 4 * (run.instance.size + 16) * Number.EPSILON * magnitude;
  run.raiseBound(sum === Infinity ? sum : sum - error);
}

/** Under a true metric, leaving stops out of a tour never lengthens it: so the chain and any one stop are a bound. */
export function insertionBound(run: Run, backbone: Backbone): void {
  if (!isExactMetric(run.instance.costs) || !hasOnly(run.instance, EVERY_STOP)) return;
  const chain = chainOf(run.instance, backbone);
  const gaps = new Gaps(run.instance, run.distance, chain);
  const length = gaps.direct.reduce((sum, leg) => sum + leg, 0);
  let dearest = 0;
  for (let i = 0; i < chain.free.length; i += Math.ceil(chain.free.length / MOST_INSERTIONS)) {
    const stop = chain.free[i];
    const gap = gaps.cheapest(stop, stop);
    if (gap !== NO_GAP) dearest = Math.max(dearest, gaps.detour(gap, stop, stop));
  }
  // Near antipodes the haversine loses half its digits, and the triangle inequality with them.
  const sum = (length + dearest) * (run.instance.costs.metric === "haversine" ? 1 - RELATIVE_MARGIN : 1);
  raiseToSum(run, sum, sum);
}

/**
 * Every stop has two edges, no shorter than those to its two nearest neighbours; but an end of the route has one.
 * `near` lists neighbours among `stops`, which are all the problem's, the nearest by straight line first.
 */
export function neighbourBound(run: Run, costs: PointCosts, stops: Int32Array, near: Neighbours, pace: Pace): void {
  if (!hasOnly(run.instance, EVERY_STOP)) return;
  const geometry = GEOMETRY[costs.metric];
  // The larger of two offsets is at least 1/√2 of the straight line.
  const shrink = geometry.shape === "chebyshev" ? Math.SQRT1_2 : 1;
  const xyz = embed(costs, stops);
  let sum = 0;
  let longest = 0;
  for (let i = 0; i < 2 * stops.length; i++) {
    pace(50);
    const a = 3 * (i >> 1);
    const b = 3 * near.entries[(i >> 1) * near.width + (i & 1)];
    if (b < 0) continue;
    const line = Math.sqrt((xyz[a] - xyz[b]) ** 2 + (xyz[a + 1] - xyz[b + 1]) ** 2 + (xyz[a + 2] - xyz[b + 2]) ** 2);
    const cost = leastCost(geometry, shrink * line, 0, 0);
    sum += cost / 2;
    longest = Math.max(longest, cost);
  }
  raiseToSum(run, run.instance.closed ? sum : sum - longest, sum);
}
