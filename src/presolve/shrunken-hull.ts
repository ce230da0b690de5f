import { orient2d } from "robust-predicates";
import { type Backbone, hullBackbone } from "../backbone/backbone.js";
import { planarHull } from "../backbone/hull.js";
import { cornersOf, fanOf, girthOf, project } from "../backbone/polygon.js";
import { gather, gatherPoints } from "../graph/arrays.js";
import type { Instance } from "../model/instance.js";
import { isRounded } from "../model/metrics.js";
import { hasOnly } from "../model/rules/index.js";
import { variantOf } from "../model/sub-instance.js";
import type { Metric } from "../model/types.js";

/** A problem with few inner points, in which no tour is longer than in the original by over `slack`. The stops are the same. */
export interface ShrunkenHull {
  readonly instance: Instance;
  readonly backbone: Backbone;
  readonly slack: number;
}

/** Each of these costs is at least `factor` times the Euclidean distance, less `loss`. */
const ROUNDING: Partial<Record<Metric | "matrix", { factor: number; loss: number }>> = {
  euclidean: { factor: 1, loss: 0 },
  "tsplib-euc": { factor: 1, loss: 0.5 },
  "tsplib-ceil": { factor: 1, loss: 0 },
  "tsplib-att": { factor: Math.SQRT1_2 / Math.sqrt(5), loss: 0 },
};
/** The hull shrinks by at most this share, which is also about what the bound loses. */
const MOST_SHRINKING = 0.005;
/** Up to this many points are left inside rather than let them decide how far to shrink. */
const STRAGGLERS = 8;
/** Rounded costs lose about a half for each stop in any case, so shrinking that loses this much more is always taken. */
const CHEAP_SHRINKING = 0.05;
/** So many points are looked at first; unless a quarter of them are near the hull, there is no ring. */
const SAMPLE = 200;
/** A moved point is within this many roundings of a coordinate from where exact arithmetic would put it. */
const ROUNDINGS = 16;

/**
 * Rounded coordinates leave a ring's points a hair inside its hull. Shrink the hull towards its centre until they are
 * outside, and move each to the nearest point of the shrunken body:
 *
 *        ·   ·       ·              Projection onto a convex set lengthens no Euclidean distance,
 *      ──↓───↓───·───↓──  hull      so no tour gets longer; and the moved points lie on the
 *      ──•───•───•───•──  shrunken  boundary, so they are all backbone.
 *
 * Returns `null` where the argument does not hold, or few points lie near the hull.
 */
export function shrinkHull(instance: Instance, backbone: Backbone): ShrunkenHull | null {
  const { costs, size } = instance;
  const rounding = ROUNDING[costs.metric];
  if (!rounding || costs.metric === "matrix" || !hasOnly(instance, [])) return null;
  const known = backbone.source === "hull" && backbone.stops.subarray(0, size - backbone.free.length);
  // The backbone of points that were moved before is convex only up to rounding, and projection needs it exactly so.
  const hull = known ? gather(known, planarHull(gatherPoints(costs.xy, known))) : planarHull(costs.xy);
  const polygon = cornersOf(gatherPoints(costs.xy, hull));
  const fan = polygon.length >= 6 ? fanOf(polygon) : null;
  if (!fan) return null;

  const { xy } = costs;
  const sectors = new Int32Array(size).fill(-1);
  const sectorOf = (stop: number): number => {
    if (sectors[stop] < 0) sectors[stop] = fan.sector(xy[2 * stop], xy[2 * stop + 1]);
    return sectors[stop];
  };
  const depthOf = (stop: number): number => fan.depth(sectorOf(stop), xy[2 * stop], xy[2 * stop + 1]);
  if (hull.length < size / 4) {
    const sample = Array.from({ length: SAMPLE }, (_, i) => Math.floor((i * size) / SAMPLE));
    if (sample.filter((stop) => depthOf(stop) <= MOST_SHRINKING).length < SAMPLE / 4) return null;
  }

  const depths = new Float64Array(size).fill(Infinity);
  for (let i = 0; i < hull.length; i++) depths[hull[i]] = 0;
  for (let stop = 0; stop < size; stop++) if (depths[stop] !== 0) depths[stop] = depthOf(stop);
  const shallow = depths.filter((depth) => depth <= MOST_SHRINKING).sort();
  const usual = shallow[Math.max(0, shallow.length - 1 - STRAGGLERS)];
  const cheap = isRounded(costs.metric) ? (CHEAP_SHRINKING * size) / (rounding.factor * girthOf(polygon)) : 0;
  const shrinking = Math.max(0, shallow.findLast((depth) => depth <= Math.max(cheap, 2 * Math.abs(usual))) ?? 0);

  // The points are spread out rather than the hull shrunk, so that the polygon stays exactly convex.
  const moved = new Float64Array(2 * size);
  for (let i = 0; i < 2 * size; i++)
    moved[i] = xy[i] + ((xy[i] - (i % 2 ? fan.y : fan.x)) * shrinking) / (1 - shrinking);
  // Points that land on one corner may come in any order; the best for the original is the way that they went round.
  const sideways = (a: number, b: number): number =>
    orient2d(fan.x, fan.y, xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1]);
  // In a sliver a depth has few correct digits, and a stop that seems deep enough may be spread past the tip.
  const isOutside = (stop: number): boolean => {
    if (depths[stop] <= shrinking) return true;
    sectors[stop] = fan.sector(moved[2 * stop], moved[2 * stop + 1]);
    return fan.depth(sectors[stop], moved[2 * stop], moved[2 * stop + 1]) < 0;
  };
  const outside = shrinking === 0 ? [] : [...depths.keys()].filter(isOutside);
  const { edges, shares } = projectAll(polygon, sectorOf, outside, moved);
  outside.sort((a, b) => edges[a] - edges[b] || shares[a] - shares[b] || sideways(a, b));
  const boundary = shrinking === 0 ? hull : new Int32Array(outside);

  // Feet are placed from the centre, so that the boundary is convex to the digits of its own size, wherever it lies.
  const centred = (value: number, i: number): number => value - (i % 2 ? fan.y : fan.x);
  for (let i = 0; i < 2 * size; i++) moved[i] = centred(moved[i], i);
  for (const stop of outside) {
    for (let axis = 0; axis < 2; axis++) {
      const from = 2 * edges[stop] + axis;
      const along = polygon[(from + 2) % polygon.length] - polygon[from];
      moved[2 * stop + axis] = centred(polygon[from], axis) + shares[stop] * along;
    }
  }
  const scale = (1 - shrinking) * rounding.factor;
  for (let i = 0; i < 2 * size; i++) moved[i] *= scale;

  const projected = variantOf(instance, [], { costs: { metric: "euclidean", xy: moved }, whole: false });
  const extent = polygon.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  // A leg has two ends, and each may be off both the exact projection and the boundary. Twice that is allowed.
  const slack = size * (rounding.loss + 8 * ROUNDINGS * Number.EPSILON * extent);
  return { instance: projected, backbone: hullBackbone(projected, boundary), slack };
}

/** For each of these stops of `spread`: the edge that holds its nearest point of the polygon, and how far along. */
function projectAll(
  polygon: Float64Array,
  sectorOf: (stop: number) => number,
  stops: readonly number[],
  spread: Float64Array,
): { edges: Int32Array; shares: Float64Array } {
  const edges = new Int32Array(spread.length / 2);
  const shares = new Float64Array(spread.length / 2);
  for (const stop of stops) {
    const foot = project(polygon, sectorOf(stop), spread[2 * stop], spread[2 * stop + 1]);
    edges[stop] = foot.edge;
    shares[stop] = foot.share;
  }
  return { edges, shares };
}
