import { ANYWHERE, type Instance, type PointCosts } from "./instance.js";
import type { Metric } from "./types.js";

/** The cost from one stop to another. */
export type Distance = (from: number, to: number) => number;

export const EARTH_RADIUS = 6371008.8;
export const RADIANS = Math.PI / 180;

/** TSPLIB's own Earth, in kilometres, and its own π. */
export const GEO_RADIUS = 6378.388;
const GEO_PI = 3141592 / 1e6;

export const METRICS: readonly Metric[] = [
  "euclidean",
  "manhattan",
  "chebyshev",
  "haversine",
  "tsplib-euc",
  "tsplib-ceil",
  "tsplib-man",
  "tsplib-max",
  "tsplib-att",
  "tsplib-geo",
];

/** Rounded costs lie within 1 of a true metric, but break the triangle inequality and so the hull argument. */
export function isRounded(metric: Metric | "matrix"): boolean {
  return metric.startsWith("tsplib-");
}

/** The costs are a true metric on the points: the hull may be trusted, and stops at one place may be merged. */
export function isExactMetric(costs: Instance["costs"]): costs is PointCosts {
  return costs.metric !== "matrix" && !isRounded(costs.metric);
}

/** Radians from TSPLIB's degrees.minutes. */
export function geoRadians(value: number): number {
  const degrees = Math.trunc(value);
  return (GEO_PI * (degrees + (5 * (value - degrees)) / 3)) / 180;
}

/** Degrees east from one longitude to another, the short way round. */
export function eastward(from: number, to: number): number {
  const turns = Math.round((to - from) / 360);
  // Taking half the turn off each side keeps every digit of a short step across the date line.
  return to - 180 * turns - (from + 180 * turns);
}

/** The cosine of a latitude, accurate up to the poles, where it is exactly 0. */
export function cosLatitude(degrees: number): number {
  return Math.sin((90 - Math.abs(degrees)) * RADIANS);
}

function haversine(xy: Float64Array): Distance {
  const cosines = new Float64Array(xy.length / 2).map((_, stop) => cosLatitude(xy[2 * stop + 1]));
  return (a, b) => {
    const east = (eastward(xy[2 * a], xy[2 * b]) * RADIANS) / 2;
    const across = Math.sin(east);
    const up = Math.sin(((xy[2 * b + 1] - xy[2 * a + 1]) * RADIANS) / 2);
    const h = up * up + cosines[a] * cosines[b] * (across * across);
    if (h < 0.99) return 2 * EARTH_RADIUS * Math.asin(Math.sqrt(h));
    // Near the antipode asin loses half its digits, which breaks the triangle inequality; so measure from the antipode.
    const rest =
      Math.sin(((xy[2 * b + 1] + xy[2 * a + 1]) * RADIANS) / 2) ** 2 + cosines[a] * cosines[b] * Math.cos(east) ** 2;
    return EARTH_RADIUS * (Math.PI - 2 * Math.asin(Math.sqrt(rest)));
  };
}

function geo(xy: Float64Array): Distance {
  const radians = xy.map(geoRadians);
  return (a, b) => {
    if (a === b) return 0;
    const q1 = Math.cos(radians[2 * a] - radians[2 * b]);
    const q2 = Math.cos(radians[2 * a + 1] - radians[2 * b + 1]);
    const q3 = Math.cos(radians[2 * a + 1] + radians[2 * b + 1]);
    const cosine = Math.max(-1, Math.min(1, 0.5 * ((1 + q1) * q2 - (1 - q1) * q3)));
    return Math.trunc(GEO_RADIUS * Math.acos(cosine) + 1);
  };
}

export function pointDistance({ metric, xy }: PointCosts): Distance {
  const squared: Distance = (a, b) => {
    const dx = xy[2 * a] - xy[2 * b];
    const dy = xy[2 * a + 1] - xy[2 * b + 1];
    return dx * dx + dy * dy;
  };
  const sum: Distance = (a, b) => Math.abs(xy[2 * a] - xy[2 * b]) + Math.abs(xy[2 * a + 1] - xy[2 * b + 1]);
  const most: Distance = (a, b) => Math.max(Math.abs(xy[2 * a] - xy[2 * b]), Math.abs(xy[2 * a + 1] - xy[2 * b + 1]));
  switch (metric) {
    case "euclidean":
      return (a, b) => Math.sqrt(squared(a, b));
    case "manhattan":
      return sum;
    case "chebyshev":
      return most;
    case "haversine":
      return haversine(xy);
    case "tsplib-euc":
      return (a, b) => Math.floor(Math.sqrt(squared(a, b)) + 0.5);
    case "tsplib-ceil":
      return (a, b) => Math.ceil(Math.sqrt(squared(a, b)));
    case "tsplib-man":
      return (a, b) => Math.floor(sum(a, b) + 0.5);
    case "tsplib-max":
      return (a, b) => Math.floor(most(a, b) + 0.5);
    case "tsplib-att":
      return (a, b) => Math.ceil(Math.sqrt(squared(a, b) / 10));
    case "tsplib-geo":
      return geo(xy);
  }
}

/** The instance's costs as a function, which also takes `ANYWHERE` if the route is open. */
export function distanceOf({ costs, size, closed }: Instance): Distance {
  const between: Distance = costs.metric === "matrix" ? (a, b) => costs.matrix[a * size + b] : pointDistance(costs);
  if (closed) return between;
  return (a, b) => (a === ANYWHERE || b === ANYWHERE ? 0 : between(a, b));
}

/** For local search: an impossible leg costs more than any tour without one, so that it can be worked out of a tour. */
export function finiteCosts({ costs, size, penalties }: Instance, cost: Distance): Distance {
  if (costs.metric !== "matrix") return cost;
  const dearer = (most: number, value: number): number => (value > most && value < Infinity ? value : most);
  const ceiling = 4 * (size + 2) * costs.matrix.reduce(dearer, penalties?.reduce(dearer, 0) ?? 0) || 1;
  return (a, b) => Math.min(cost(a, b), ceiling);
}
