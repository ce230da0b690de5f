import { orient2d } from "robust-predicates";
import { gatherPoints } from "../graph/arrays.js";
import type { Instance } from "../model/instance.js";
import { geoRadians, RADIANS } from "../model/metrics.js";
import { flattenHemisphere } from "./sphere.js";

/** `orient2d` is exact only while its products do not underflow, which takes a coordinate between 0 and this. */
const LEAST_COORDINATE = 1e-140;

function mayUnderflow(xy: Float64Array): boolean {
  for (let i = 0; i < xy.length; i++) if (Math.abs(xy[i]) < LEAST_COORDINATE && xy[i] !== 0) return true;
  return false;
}

/**
 * The stops on the hull's boundary in cyclic order; `null` for a matrix, for places that no hemisphere holds, or where
 * the order cannot be found exactly.
 */
export function hullOf(costs: Instance["costs"]): Int32Array | null {
  if (costs.metric === "matrix" || mayUnderflow(costs.xy)) return null;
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

/** Below this many points, a comparison sort beats setting up the radix passes. */
const FEW = 64;
const DIGIT_BITS = 10;
const PASSES = 3;

/** Stop numbers by x, then y, then number. Linear on real data: a radix sort on x, then ties by comparison. */
export function sortPoints(xy: Float64Array): Int32Array {
  const size = xy.length / 2;
  const compare = (a: number, b: number): number => xy[2 * a] - xy[2 * b] || xy[2 * a + 1] - xy[2 * b + 1] || a - b;
  let stops = new Int32Array(size);
  for (let stop = 0; stop < size; stop++) stops[stop] = stop;
  if (size < FEW) return stops.sort(compare);

  let keys = quantise(xy);
  let spareStops = new Int32Array(size);
  let spareKeys = new Int32Array(size);
  for (let pass = 0; pass < PASSES; pass++) {
    distribute(keys, stops, spareKeys, spareStops, pass * DIGIT_BITS);
    [keys, spareKeys, stops, spareStops] = [spareKeys, keys, spareStops, stops];
  }
  for (let from = 0, to = 1; from < size; from = to++) {
    while (to < size && keys[to] === keys[from]) to++;
    if (to - from > 1) stops.subarray(from, to).sort(compare);
  }
  return stops;
}

/** Whole numbers that never decrease with x. */
function quantise(xy: Float64Array): Int32Array<ArrayBuffer> {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < xy.length; i += 2) {
    if (xy[i] < low) low = xy[i];
    if (xy[i] > high) high = xy[i];
  }
  const scale = (2 ** (PASSES * DIGIT_BITS) - 2) / (high - low);
  const keys = new Int32Array(xy.length / 2);
  if (Number.isFinite(scale)) for (let stop = 0; stop < keys.length; stop++) keys[stop] = (xy[2 * stop] - low) * scale;
  return keys;
}

function distribute(keys: Int32Array, stops: Int32Array, toKeys: Int32Array, toStops: Int32Array, shift: number): void {
  const mask = (1 << DIGIT_BITS) - 1;
  const next = new Int32Array(mask + 2);
  for (let i = 0; i < keys.length; i++) next[((keys[i] >> shift) & mask) + 1]++;
  for (let digit = 0; digit < mask; digit++) next[digit + 1] += next[digit];
  for (let i = 0; i < keys.length; i++) {
    const at = next[(keys[i] >> shift) & mask]++;
    toKeys[at] = keys[i];
    toStops[at] = stops[i];
  }
}
