import { orient2d } from "robust-predicates";
import { gatherPoints } from "../graph/arrays.js";
import type { Instance } from "../model/instance.js";
import { geoRadians, RADIANS } from "../model/metrics.js";
import { sortPoints } from "./sort-points.js";
import { flattenHemisphere } from "./sphere.js";

/** The stops on the hull's boundary in cyclic order; `null` for a matrix, or for places that no hemisphere holds. */
export function hullOf(costs: Instance["costs"]): Int32Array | null {
  if (costs.metric === "matrix") return null;
  if (costs.metric !== "haversine" && costs.metric !== "tsplib-geo") return planarHull(costs.xy);
  const degrees = costs.metric === "haversine" ? costs.xy : costs.xy.map((value) => geoRadians(value) / RADIANS);
  const flat = flattenHemisphere(degrees);
  return flat && planarHull(flat);
}

/**
 * Every stop on the boundary of the convex hull, counter-clockwise: corners, points on edges and their repeats.
 * Points that all lie on a line come from one end to the other. Andrew's monotone chain, on exact predicates.
 */
export function planarHull(xy: Float64Array): Int32Array {
  const sorted = sortPoints(xy);
  const points = gatherPoints(xy, sorted);
  const size = sorted.length;
  const samePlace = (i: number, j: number): boolean =>
    points[2 * i] === points[2 * j] && points[2 * i + 1] === points[2 * j + 1];

  const hull = new Int32Array(size);
  const taken = new Uint8Array(size);
  const chain = new Int32Array(size);
  let count = 0;
  for (const step of [1, -1]) {
    // The lower chain from left to right, then the upper one back. A place is known by the first stop at it.
    let top = 0;
    for (let i = step > 0 ? 0 : size - 1; i >= 0 && i < size; i += step) {
      if (i > 0 && samePlace(i, i - 1)) continue;
      while (top >= 2 && turnsRight(points, chain[top - 2], chain[top - 1], i)) top--;
      chain[top++] = i;
    }
    for (let link = 0; link < top; link++) {
      const place = chain[link];
      if (taken[place]) continue;
      taken[place] = 1;
      for (let i = place; i < size && samePlace(i, place); i++) hull[count++] = sorted[i];
    }
  }
  return hull.subarray(0, count);
}

function turnsRight(xy: Float64Array, a: number, b: number, c: number): boolean {
  return orient2d(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], xy[2 * c], xy[2 * c + 1]) > 0;
}
