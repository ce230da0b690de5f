import { type Backbone, closeRing, type Ring } from "../../backbone/backbone.js";
import { Gaps } from "../../backbone/gaps.js";
import { RELATIVE_MARGIN } from "../../graph/geometry.js";
import { isExactMetric } from "../../model/metrics.js";
import { hasOnly } from "../../model/rules.js";
import { type Pace, paced } from "../../run/pace.js";
import type { Run } from "../../run/run.js";
import { raiseToSum } from "../quick-bounds.js";
import { cheapestCover } from "./cover.js";
import { routeOf } from "./route.js";
import { touchingCosts } from "./touches.js";

/** The most stops that are kept, of the ring and of the others. The table for the others then takes 170 MB. */
export const MOST_KEPT = { ring: 2000, free: 20 };
/** A stop is deep if it would add this share of the ring's length. With more of them than this, a 1-tree does better. */
const DEEP = 1e-4;
const MOST_DEEP = 26;

// Seconds on a reference machine: for each pair of the ring's stops and each free stop, and for a step of the subsets.
const PER_TOUCH = 4e-9;
const PER_STEP = 4e-10;
const RING_SHARE = 0.4;

/**
 * Bounds an open route on a hull with few stops inside it, and offers a route, with about `seconds` of work. Some best
 * route has at all times visited one arc of the hull, and is therefore made of
 *
 *     the ring        less the gaps that the others take;
 *     splices         paths of free stops, each in a gap;
 *     one trail       from start to end through the other free stops, which touches the ring once at least.
 *
 * The bound lets these share gaps. Leaving a stop out never lengthens a route, so it keeps as many as there is time for.
 */
export function openRingBound(run: Run, backbone: Backbone, seconds: number, most = MOST_KEPT): void {
  const { instance } = run;
  if (backbone.kind !== "ring" || instance.closed || !isExactMetric(instance.costs) || !hasOnly(instance, [])) return;
  let k = most.free;
  while (k > 0 && PER_STEP * 2 ** k * k ** 2 * (k + 6) > (1 - RING_SHARE) * seconds) k--;
  const onRing = Math.sqrt((RING_SHARE * seconds) / (PER_TOUCH * (Math.min(k, backbone.free.length) + 5)));
  const kept = { ring: Math.min(most.ring, Math.floor(onRing), backbone.stops.length), free: k };
  if (kept.ring >= 3) paced(run, (pace) => relax(run, backbone, kept, pace));
}

function relax(run: Run, ring: Ring, kept: typeof MOST_KEPT, pace: Pace): void {
  const { instance, distance } = run;
  const { start, end } = instance;
  const chain = closeRing(ring);
  const gaps = new Gaps(instance, distance, chain);
  const inner = Array.from(ring.free).filter((stop) => stop !== start && stop !== end);
  const free = deepestOf(run, gaps, inner, kept.free, pace);
  if (!free) return;

  const spaced = new Int32Array(kept.ring).map((_, i) => ring.stops[Math.floor((i * ring.stops.length) / kept.ring)]);
  const wide = new Gaps(instance, distance, closeRing({ ...ring, stops: spaced }));
  const spliceCost = (a: number, b: number): number => wide.detour(wide.cheapest(a, b), a, b);
  const stops = [...free, start, end];
  const touching = touchingCosts(spaced, stops, distance, pace);
  const { cost, trail, splices } = cheapestCover(
    {
      k: free.length,
      direct: (a, b) => distance(stops[a], stops[b]),
      touching: (a, b) => touching[a][b],
      splicing: (a, b) => Math.min(spliceCost(stops[a], stops[b]), spliceCost(stops[b], stops[a])),
    },
    pace,
  );
  const named = (path: number[]): number[] => path.map((i) => stops[i]);
  const others = inner.filter((stop) => !free.includes(stop)).map((stop) => [stop]);
  run.offer(routeOf(run, chain, gaps, named(trail), [...splices.map(named), ...others]));

  const round = lengthOf(wide);
  const sum = (round + cost) * (instance.costs.metric === "haversine" ? 1 - RELATIVE_MARGIN : 1);
  // A route's terms are its legs, and each gap twice at most.
  raiseToSum(run, sum, Math.abs(sum) + 2 * round);
}

const lengthOf = (gaps: Gaps): number => gaps.direct.reduce((sum, leg) => sum + leg, 0);

/** Up to `count` stops, each the farthest from the ring and from those before it; `null` if too many are deep. */
function deepestOf(run: Run, gaps: Gaps, stops: readonly number[], count: number, pace: Pace): number[] | null {
  const least = DEEP * lengthOf(gaps);
  const depths = new Float64Array(stops.length);
  for (let i = 0, deep = 0; i < stops.length; i++) {
    pace(2000);
    depths[i] = gaps.detour(gaps.cheapest(stops[i], stops[i]), stops[i], stops[i]);
    if (depths[i] > least && ++deep > MOST_DEEP) return null;
  }
  const chosen: number[] = [];
  while (chosen.length < Math.min(count, stops.length)) {
    const next = depths.reduce((best, depth, i) => (depth > depths[best] ? i : best), 0);
    chosen.push(stops[next]);
    for (let i = 0; i < stops.length; i++) depths[i] = Math.min(depths[i], run.distance(stops[next], stops[i]));
    depths[next] = -Infinity;
  }
  return chosen;
}
