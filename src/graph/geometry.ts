import type { PointCosts } from "../model/instance.js";
import { cosLatitude, EARTH_RADIUS, GEO_RADIUS, geoRadians, RADIANS } from "../model/metrics.js";
import type { Metric } from "../model/types.js";
import { gather, sortByKey } from "./arrays.js";

/**
 * A metric as geometry: cost = scale · distance, where `sphere` measures the angle between unit vectors. A rounded
 * metric then adds `rounding` and rounds down.
 */
export interface Geometry {
  readonly shape: "euclidean" | "manhattan" | "chebyshev" | "sphere";
  readonly scale: number;
  readonly rounding: number | null;
}

/** Adding this and rounding down is rounding up, for all but a distance a hair over a whole number. */
const UP = 1 - 2 ** -24;

export const GEOMETRY: Record<Metric, Geometry> = {
  euclidean: { shape: "euclidean", scale: 1, rounding: null },
  manhattan: { shape: "manhattan", scale: 1, rounding: null },
  chebyshev: { shape: "chebyshev", scale: 1, rounding: null },
  haversine: { shape: "sphere", scale: EARTH_RADIUS, rounding: null },
  "tsplib-euc": { shape: "euclidean", scale: 1, rounding: 0.5 },
  "tsplib-ceil": { shape: "euclidean", scale: 1, rounding: UP },
  "tsplib-man": { shape: "manhattan", scale: 1, rounding: 0.5 },
  "tsplib-max": { shape: "chebyshev", scale: 1, rounding: 0.5 },
  "tsplib-att": { shape: "euclidean", scale: Math.sqrt(0.1), rounding: UP },
  "tsplib-geo": { shape: "sphere", scale: GEO_RADIUS, rounding: 1 },
};

/** x, y, z for each of the stops: a unit vector on the sphere, z = 0 in the plane. `ANYWHERE` gets zeros. */
export function embed({ metric, xy }: PointCosts, stops: Int32Array): Float64Array {
  const xyz = new Float64Array(3 * stops.length);
  const onSphere = GEOMETRY[metric].shape === "sphere";
  const isGeo = metric === "tsplib-geo";
  for (let i = 0; i < stops.length; i++) {
    if (stops[i] < 0) continue;
    const x = xy[2 * stops[i]];
    const y = xy[2 * stops[i] + 1];
    if (onSphere) {
      const longitude = isGeo ? geoRadians(x) : x * RADIANS;
      const latitude = isGeo ? geoRadians(y) : y * RADIANS;
      const radius = isGeo ? Math.cos(latitude) : cosLatitude(y);
      xyz[3 * i] = radius * Math.cos(longitude);
      xyz[3 * i + 1] = radius * Math.sin(longitude);
      xyz[3 * i + 2] = Math.sin(latitude);
    } else {
      xyz[3 * i] = x;
      xyz[3 * i + 1] = y;
    }
  }
  return xyz;
}

/** Shares and angles that pass the errors of unit vectors, of the haversine near antipodes and of TSPLIB's arc cosine. */
export const RELATIVE_MARGIN = 1e-7;
const CHORD_MARGIN = 1e-14;
const GEO_MARGIN = 1e-7;

/** No cost between two embedded points at least this far apart along the axes is less than this. */
export function leastCost({ shape, scale, rounding }: Geometry, dx: number, dy: number, dz: number): number {
  let distance: number;
  if (shape === "manhattan") distance = dx + dy;
  else if (shape === "chebyshev") distance = Math.max(dx, dy);
  else distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
  if (shape === "sphere") {
    const chord = Math.max(0, distance - (rounding === null ? CHORD_MARGIN : GEO_MARGIN));
    // The first two terms of 2·asin(chord / 2), whose others are all positive.
    distance = chord + (chord * chord * chord) / 24;
  }
  const cost = scale * distance * (1 - RELATIVE_MARGIN);
  return rounding === null ? cost : Math.floor(cost + rounding);
}

/** The stops along a Hilbert curve: a rough tour, and a numbering that keeps neighbours together in memory. */
export function alongCurve(xy: Float64Array, stops: Int32Array): Int32Array {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < stops.length; i++) {
    left = Math.min(left, xy[2 * stops[i]]);
    right = Math.max(right, xy[2 * stops[i]]);
    bottom = Math.min(bottom, xy[2 * stops[i] + 1]);
    top = Math.max(top, xy[2 * stops[i] + 1]);
  }
  const bits = Math.min(15, Math.ceil(Math.log2(stops.length + 1)));
  const side = 1 << bits;
  const span = Math.max(right - left, top - bottom) || 1;
  const [low, high] = [new Int32Array(stops.length), new Int32Array(stops.length)];
  for (let i = 0; i < stops.length; i++) {
    const x = ((xy[2 * stops[i]] - left) / span) * (side - 1);
    const y = ((xy[2 * stops[i] + 1] - bottom) / span) * (side - 1);
    const key = hilbertKey(x | 0, y | 0, bits);
    low[i] = key & (side - 1);
    high[i] = key >> bits;
  }
  const byLow = sortByKey(low, side);
  return gather(stops, gather(byLow, sortByKey(gather(high, byLow), side)));
}

function hilbertKey(x: number, y: number, bits: number): number {
  let key = 0;
  for (let bit = bits - 1; bit >= 0; bit--) {
    const east = (x >> bit) & 1;
    const north = (y >> bit) & 1;
    key = (key << 2) | ((3 * east) ^ north);
    // In the two southern quarters the curve is mirrored in a diagonal.
    const change = (north - 1) & (x ^ y ^ -east);
    x ^= change;
    y ^= change;
  }
  return key;
}
