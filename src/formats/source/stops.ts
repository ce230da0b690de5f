import { geoRadians, RADIANS } from "../../model/metrics.js";
import { isList } from "../../model/read-values.js";
import type { Problem, TimeWindow } from "../../model/types.js";
import type { Source } from "../types.js";

export type Places = NonNullable<Source["display"]>;

export function stopCount({ points, matrix }: Problem): number {
  if (!points) return matrix?.length ?? 0;
  return ArrayBuffer.isView(points) ? points.length / 2 : points.length;
}

/** Points as pairs, even if they were given flat. */
export function pairsOf(points: NonNullable<Problem["points"]>): number[][] {
  if (!ArrayBuffer.isView(points)) return points.map((point) => [point[0], point[1]]);
  return Array.from({ length: points.length / 2 }, (_, stop) => [points[2 * stop], points[2 * stop + 1]]);
}

/** Where the stops are, if that is known: `[x, y]`, or `[longitude, latitude]` in decimal degrees. */
export function placesOf({ problem: { points, metric }, display }: Source): Places | undefined {
  if (display || !points) return display;
  const pairs = pairsOf(points);
  if (metric !== "tsplib-geo") return { points: pairs, geographic: metric === "haversine" };
  const degrees = (value: number): number => Number((geoRadians(value) / RADIANS).toFixed(4));
  return { points: pairs.map((point) => point.map(degrees)), geographic: true };
}

export function unitOf({ problem: { metric }, unit }: Source): Source["unit"] {
  return metric === "haversine" ? "m" : metric === "tsplib-geo" ? "km" : unit;
}

/** What the user calls a stop: its name, else its id, else its number. */
export function labelOf({ names, ids }: Source, stop: number): string {
  return names?.[stop] || ids?.[stop] || (names || ids ? `stop:${stop}` : String(stop));
}

export function isClosed({ open, start, end, done }: Problem): boolean {
  return end == null ? !open : end === (start ?? done?.[0]);
}

/** The first stop, unless any may be. */
export function startOf(problem: Problem): number | undefined {
  return problem.start ?? problem.done?.[0] ?? (isClosed(problem) ? (problem.order?.[0] ?? 0) : undefined);
}

export type Window = [earliest: number | null, latest: number | null];

/** A stop's time windows, whichever form the problem has them in. One that is always open has one, with no ends. */
export function windowsOf({ windows }: Pick<Problem, "windows">, stop: number): Window[] {
  const given = windows?.[stop] ?? [null, null];
  const list = (isList(given[0]) ? given : [given]) as TimeWindow[];
  return list.map((window) => [window[0] ?? null, window[1] === Infinity ? null : (window[1] ?? null)]);
}

/** From −180 up to but not including 180, as GPX asks. */
export function wrapLongitude(longitude: number): number {
  return longitude >= 180 ? longitude - 360 : longitude < -180 ? longitude + 360 : longitude;
}

/** Many programs close a round trip by repeating its start. */
export function withoutReturn(tour: number[]): number[] {
  return tour.length > 1 && tour[0] === tour.at(-1) ? tour.slice(0, -1) : tour;
}
