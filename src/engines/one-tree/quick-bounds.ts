// Bounds that need no tree: weak, but there within a moment even for a million stops.
import type { Chain } from "../../backbone/backbone.js";
import { Gaps, NO_GAP } from "../../backbone/gaps.js";
import type { PointCosts } from "../../problem/instance.js";
import type { Tick } from "../neighbours/interrupt.js";
import { NOBODY, nearPoints } from "../neighbours/near-points.js";
import { PointTree } from "../neighbours/point-tree.js";
import { embed, GEOMETRY, leastCost } from "../neighbours/space.js";
import type { Run } from "../run.js";

/** Insertions are priced for at most this many free stops. */
const MOST_INSERTIONS = 1000;

/** Raises the bound to a computed sum, less all that rounding can have added to it. `magnitude` sums its terms' sizes. */
export function raiseToSum(run: Run, sum: number, magnitude: number): void {
  // Each addition is out by half an epsilon of the magnitude at most; there are up to six for each stop.
  const error = 4 * (run.instance.size + 16) * Number.EPSILON * magnitude;
  run.raiseBound(sum === Infinity ? sum : sum - error);
}

/** Under a true metric, leaving stops out of a tour never lengthens it: so the chain and any one stop are a bound. */
export function insertionBound(run: Run, chain: Chain, tick: Tick): void {
  const gaps = new Gaps(run.instance, run.distance, chain);
  const length = gaps.direct.reduce((sum, leg) => sum + leg, 0);
  let dearest = 0;
  for (let i = 0; i < chain.free.length; i += Math.ceil(chain.free.length / MOST_INSERTIONS)) {
    tick(2000);
    const stop = chain.free[i];
    const gap = gaps.cheapest(stop, stop);
    if (gap !== NO_GAP) dearest = Math.max(dearest, gaps.detour(gap, stop, stop));
  }
  raiseToSum(run, length + dearest, length + dearest);
}

/** Every stop has two edges, no shorter than those to its two nearest neighbours; but an end of the route has one. */
export function neighbourBound(run: Run, costs: PointCosts, tick: Tick): void {
  const { size, closed } = run.instance;
  const geometry = GEOMETRY[costs.metric];
  // Neighbours are nearest by straight line, and no other point's larger offset is below 1/√2 of that.
  const shrink = geometry.shape === "chebyshev" ? Math.SQRT1_2 : 1;
  const stops = new Int32Array(size).map((_, stop) => stop);
  const xyz = embed(costs, stops);
  const { entries } = nearPoints(new PointTree(xyz.slice(), tick), 2, 0, tick);
  let [sum, longest] = [0, 0];
  for (let i = 0; i < entries.length; i++) {
    if (entries[i] === NOBODY) continue;
    const [a, b] = [3 * (i >> 1), 3 * entries[i]];
    const line = Math.sqrt((xyz[a] - xyz[b]) ** 2 + (xyz[a + 1] - xyz[b + 1]) ** 2 + (xyz[a + 2] - xyz[b + 2]) ** 2);
    const cost = leastCost(geometry, shrink * line, 0, 0);
    sum += cost / 2;
    longest = Math.max(longest, cost);
  }
  raiseToSum(run, closed ? sum : sum - longest, sum);
}
