import { InputError, show } from "../model/diagnostics.js";
import { pointDistance } from "../model/metrics.js";

/** A stop as a server is told of it. */
export interface Place {
  /** `[longitude, latitude]`, to OpenStreetMap's seven decimals. */
  point: number[];
  /** The same as text, which is also how OSRM takes it. */
  key: string;
  name: string;
}

const NAMES_LISTED = 20;

export function isPoint(value: unknown): value is number[] {
  if (!Array.isArray(value) || typeof value[0] !== "number" || typeof value[1] !== "number") return false;
  return Math.abs(value[0]) <= 360 && Math.abs(value[1]) <= 90;
}

export function placeAt([east, north]: readonly number[], name = ""): Place {
  const longitude = Math.abs(east) > 180 ? east - 360 * Math.sign(east) : east;
  const point = [longitude, north].map((degrees) => Math.round(degrees * 1e7) / 1e7 + 0);
  // A number's own text may have an exponent, which OSRM does not read.
  return { point, key: point.map((degrees) => degrees.toFixed(7).replace(/\.?0+$/, "")).join(), name };
}

export function readPlaces(points: unknown, names: readonly string[] = []): Place[] {
  if (!Array.isArray(points)) throw new InputError(`Roads need a list of points, not ${show(points)}.`);
  return Array.from(points, (point, i) => {
    const name = names[i] || `stop ${i}`;
    if (!isPoint(point))
      throw new InputError(`Roads need a longitude and a latitude in degrees, and ${name} has none.`);
    return placeAt(point, name);
  });
}

/** The first of each set of places with the same position. */
export function distinct(places: readonly Place[]): Place[] {
  const seen = new Set<string>();
  return places.filter(({ key }) => !seen.has(key) && seen.add(key));
}

export function metresBetween(a: readonly number[], b: readonly number[]): number {
  return pointDistance({ metric: "haversine", xy: Float64Array.of(a[0], a[1], b[0], b[1]) })(0, 1);
}

export function listNames(names: readonly string[]): string {
  const more = names.length - NAMES_LISTED;
  return new Intl.ListFormat("en-GB").format(more > 1 ? [...names.slice(0, NAMES_LISTED), `${more} more`] : names);
}

/** Names with positions, latitude first as people read them, which shows up a swapped pair. */
export function listPositions(places: readonly Place[]): string {
  return listNames(places.map(({ name, point }) => `${name} at latitude ${point[1]}, longitude ${point[0]}`));
}
