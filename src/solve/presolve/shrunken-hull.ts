import { orient2d } from "robust-predicates";
import { type Backbone, hullBackbone } from "../../backbone/backbone.js";
import { planarHull } from "../../backbone/hull.js";
import { gatherPoints } from "../../graph/arrays.js";
import type { Instance } from "../../problem/instance.js";
import { hasOnly } from "../../problem/rules.js";
import type { Metric } from "../../problem/types.js";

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
  const hull = known || planarHull(costs.xy);
  const polygon = cornersOf(gatherPoints(costs.xy, hull));
  const fan = polygon.length >= 6 ? fanOf(polygon) : null;
  if (!fan) return null;

  const { xy } = costs;
  const isShallow = (stop: number): boolean =>
    fan.depth(fan.sector(xy[2 * stop], xy[2 * stop + 1]), xy[2 * stop], xy[2 * stop + 1]) <= MOST_SHRINKING;
  const sample = Array.from({ length: SAMPLE }, (_, i) => Math.floor((i * size) / SAMPLE));
  if (sample.filter(isShallow).length < SAMPLE / 4) return null;

  const sectors = new Int32Array(size).map((_, stop) => fan.sector(xy[2 * stop], xy[2 * stop + 1]));
  const depths = new Float64Array(size).map((_, stop) => fan.depth(sectors[stop], xy[2 * stop], xy[2 * stop + 1]));
  const shallow = depths.filter((depth) => depth <= MOST_SHRINKING).sort();
  const usual = shallow[Math.max(0, shallow.length - 1 - STRAGGLERS)];
  const shrinking = Math.max(0, shallow.findLast((depth) => depth <= 2 * Math.abs(usual)) ?? 0);

  // The points are spread out rather than the hull shrunk, so that the polygon stays exactly convex.
  const moved = new Float64Array(2 * size);
  const edges = new Int32Array(size);
  const shares = new Float64Array(size);
  const boundary: number[] = [];
  for (let stop = 0; stop < size; stop++) {
    let x = fan.x + (xy[2 * stop] - fan.x) / (1 - shrinking);
    let y = fan.y + (xy[2 * stop + 1] - fan.y) / (1 - shrinking);
    if (depths[stop] <= shrinking) {
      [x, y, edges[stop], shares[stop]] = project(polygon, sectors[stop], x, y);
      boundary.push(stop);
    }
    moved[2 * stop] = (x - fan.x) * (1 - shrinking) * rounding.factor;
    moved[2 * stop + 1] = (y - fan.y) * (1 - shrinking) * rounding.factor;
  }
  // Points that land on one corner may come in any order; the best for the original is the way that they went round.
  const sideways = (a: number, b: number): number =>
    orient2d(fan.x, fan.y, xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1]);
  boundary.sort((a, b) => edges[a] - edges[b] || shares[a] - shares[b] || sideways(a, b));

  const projected: Instance = { ...instance, costs: { metric: "euclidean", xy: moved }, whole: false };
  const extent = polygon.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  // A leg has two ends, and each may be off both the exact projection and the boundary. Twice that is allowed.
  const slack = size * (rounding.loss + 8 * ROUNDINGS * Number.EPSILON * extent);
  return { instance: projected, backbone: hullBackbone(projected, new Int32Array(boundary)), slack };
}

/** The boundary without its repeats and its points on edges. */
function cornersOf(boundary: Float64Array): Float64Array {
  const places: number[] = [];
  for (let i = 0; i < boundary.length; i += 2) {
    if (boundary[i] !== places.at(-2) || boundary[i + 1] !== places.at(-1)) places.push(boundary[i], boundary[i + 1]);
  }
  const corners: number[] = [];
  for (let i = 0; i < places.length; i += 2) {
    const [a, b] = [(i + places.length - 2) % places.length, (i + 2) % places.length];
    const turn = orient2d(places[a], places[a + 1], places[i], places[i + 1], places[b], places[b + 1]);
    if (turn !== 0) corners.push(places[i], places[i + 1]);
  }
  return new Float64Array(corners);
}

interface Fan {
  readonly x: number;
  readonly y: number;
  /** The edge that the ray from the centre through the point meets. */
  sector(x: number, y: number): number;
  /** How far from that edge towards the centre the point lies, as a share. */
  depth(edge: number, x: number, y: number): number;
}

/** The polygon as triangles round the mean of its corners; `null` if it is too thin for that to lie inside. */
function fanOf(polygon: Float64Array): Fan | null {
  const count = polygon.length / 2;
  const mean = (axis: number): number =>
    polygon.reduce((sum, value, i) => (i % 2 === axis ? sum + value / count : sum), 0);
  const [cx, cy] = [mean(0), mean(1)];
  // Twice the area between an edge and the point; exact in sign, and positive inside.
  const height = (edge: number, x: number, y: number): number => {
    const next = 2 * ((edge + 1) % count);
    return -orient2d(polygon[2 * edge], polygon[2 * edge + 1], polygon[next], polygon[next + 1], x, y);
  };
  const heights = new Float64Array(count).map((_, edge) => height(edge, cx, cy));
  if (!heights.every((value) => value > 0)) return null;
  const isLeftOf = (corner: number, x: number, y: number): boolean =>
    orient2d(cx, cy, polygon[2 * corner], polygon[2 * corner + 1], x, y) <= 0;
  // 1 for the half turn that begins at the first corner's ray and stops short of the opposite one.
  const halfOf = (x: number, y: number): number => {
    const side = orient2d(cx, cy, polygon[0], polygon[1], x, y);
    return Number(side === 0 ? (x - cx) * (polygon[0] - cx) + (y - cy) * (polygon[1] - cy) >= 0 : side < 0);
  };
  const firstHalf = heights.map((_, corner) => halfOf(polygon[2 * corner], polygon[2 * corner + 1]));
  return {
    x: cx,
    y: cy,
    depth: (edge, x, y) => height(edge, x, y) / heights[edge],
    sector(x, y) {
      const half = halfOf(x, y);
      let [low, high] = [0, count];
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (firstHalf[middle] === half ? isLeftOf(middle, x, y) : firstHalf[middle] > half) low = middle;
        else high = middle;
      }
      return low;
    },
  };
}

/** The nearest point of the polygon to one outside `edge`, the edge that it lies on, and how far along. */
function project(polygon: Float64Array, edge: number, x: number, y: number): [number, number, number, number] {
  const count = polygon.length / 2;
  for (let [at, heading] = [edge, 0]; ; at = (at + heading + count) % count) {
    const next = (at + 1) % count;
    const [ax, ay, bx, by] = [polygon[2 * at], polygon[2 * at + 1], polygon[2 * next], polygon[2 * next + 1]];
    const past = (x - ax) * (bx - ax) + (y - ay) * (by - ay);
    const short = (bx - x) * (bx - ax) + (by - y) * (by - ay);
    if (past > 0 && short > 0) {
      const share = past / (past + short);
      return [ax + share * (bx - ax), ay + share * (by - ay), at, share];
    }
    const way = past <= 0 ? -1 : 1;
    if (way === -heading) return way < 0 ? [ax, ay, at, 0] : [bx, by, next, 0];
    heading = way;
  }
}
