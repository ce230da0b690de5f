import { inputError, show } from "../model/diagnostics.js";
import { pointDistance } from "../model/metrics.js";

/** A stop as it is sent to a server. */
export interface Place {
  /** `[longitude, latitude]`, to OpenStreetMap's seven decimals. */
  point: number[];
  /** The same as text, which is also how OSRM takes it. */
  key: string;
  name: string;
  /** Its position among the points that were asked for. */
  stop: number;
}

const NAMES_LISTED = 20;

export function isPoint(value: unknown): value is number[] {
  if (!Array.isArray(value) || typeof value[0] !== "number" || typeof value[1] !== "number") return false;
  return Math.abs(value[0]) <= 360 && Math.abs(value[1]) <= 90;
}

export function placeAt([east, north]: readonly number[], name = "", stop = -1): Place {
  const longitude = Math.abs(east) > 180 ? east - 360 * Math.sign(east) : east;
  const point = [longitude, north].map((degrees) => Math.round(degrees * 1e7) / 1e7 + 0);
  // A number's own text may have an exponent, which OSRM does not read.
  return { point, key: point.map((degrees) => degrees.toFixed(7).replace(/\.?0+$/, "")).join(), name, stop };
}

export function readPlaces(points: unknown, names: readonly string[] = []): Place[] {
  if (!Array.isArray(points))
    throw inputError("invalid-value", `Roads need a list of points, not ${show(points)}.`, { field: "points" });
  return Array.from(points, (point, i) => {
    const name = names[i] || `stop ${i}`;
    if (!isPoint(point))
      throw inputError("invalid-value", `Roads need a longitude and a latitude in degrees, and ${name} has none.`, {
        field: "points",
        stops: [i],
      });
    return placeAt(point, name, i);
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

/** Valhalla's shapes: Google's encoded polyline with six decimals. `null` if the text is cut short or is not one. */
export function decodePolyline(text: string): number[][] | null {
  if (!/^(?:[_-~]{0,6}[?-^]){4,}$/.test(text)) return null;
  const steps = Array.from(text.match(/[_-~]*[?-^]/g) ?? [], (digits) => {
    const zigzag = [...digits].reduceRight((sum, digit) => sum * 32 + ((digit.charCodeAt(0) - 63) & 31), 0);
    return zigzag % 2 ? -(zigzag + 1) / 2 : zigzag / 2;
  });
  if (steps.length % 2) return null;
  const line: number[][] = [];
  for (let i = 0, north = 0, east = 0; i < steps.length; i += 2) {
    north += steps[i];
    east += steps[i + 1];
    line.push([east / 1e6, north / 1e6]);
  }
  return line;
}

/** Metres within which two vertices are the same spot: OSRM may round a line to five decimals. */
const SAME_SPOT = 1.5;

/**
 * Cuts a route's line into legs at its waypoints. The line may pass a waypoint more than once, as it passes C on the
 * way to B here, so the pass is taken that best fits the leg's stated length.
 *
 *     A ────── C ────── B
 *              ╰────────╯
 */
export function cutAtWaypoints(line: number[][], waypoints: number[][], lengths: number[]): number[][][] {
  const along = [0];
  for (let i = 1; i < line.length; i++) along.push(along[i - 1] + metresBetween(line[i - 1], line[i]));
  let start = 0;
  return lengths.map((length, leg) => {
    let end = line.length - 1;
    if (leg < lengths.length - 1) {
      const away = line.slice(start).map((vertex) => metresBetween(vertex, waypoints[leg + 1]));
      const nearest = away.reduce((a, b) => Math.min(a, b));
      const passes = away.flatMap((metres, i) => (metres <= nearest + SAME_SPOT ? start + i : []));
      const misfit = (i: number): number => Math.abs(along[i] - along[start] - length) + away[i - start];
      end = passes.reduce((best, i) => (misfit(i) < misfit(best) ? i : best));
    }
    const piece = end > start ? line.slice(start, end + 1) : [line[start], line[start]];
    start = end;
    return piece;
  });
}
