// Stops that are probably not where the file puts them. All is judged from the middle of the stops, by medians, so that
// the suspects do not move it:
//
//        · ·                                     A gap in the sorted distances from the middle parts the core from
//       · + ·  ·                       ×         the rest. A list that spans the world has no such gap.
//        ·  ·  |←──────── gap ────────→|
import { EARTH_RADIUS, RADIANS } from "../../model/metrics.js";
import type { Remedy, Source } from "../types.js";
import { mentionAll, warn } from "./messages.js";

type Point = readonly number[];

/** A stop this many times as far out as the next is suspect if a simple slip explains it, and `FAR` times in any case. */
const APART = 2;
const FAR = { globe: 10, plane: 30 };
/** Metres. A depot may well lie this far from a tight round. */
const NEAR = 50_000;
const SAMPLE = 1001;

export function warnOfPlaces(source: Source, points: readonly Point[]): void {
  const onGlobe = source.problem.metric === "haversine";
  const all = [...points.keys()];
  const isZero = (stop: number): boolean => points[stop][0] === 0 && points[stop][1] === 0;
  const warnOf = (stops: number[], what: string, remedy?: Remedy): void => {
    const text = `${capital(mentionAll(source, stops))} ${stops.length > 1 ? "are" : "is"} ${what}`;
    const removal = { label: stops.length > 1 ? "Remove these stops" : "Remove this stop", remove: stops };
    warn(source, "suspect-position", text, { field: "points", stops, remedy: remedy ?? removal });
  };
  const zeros = onGlobe ? all.filter(isZero) : [];
  if (zeros.length > 0) {
    warnOf(
      zeros,
      "at 0, 0, in the Atlantic, which is what exports write for an unknown position. Fill in the position or remove the stop.",
    );
  }
  const stops = zeros.length > 0 ? all.filter((stop) => !isZero(stop)) : all;
  if (stops.length < (onGlobe ? 4 : 5)) return;
  const away = distanceFromMiddle(
    stops.filter((_, i) => i % Math.ceil(stops.length / SAMPLE) === 0).map((stop) => points[stop]),
    onGlobe,
  );
  const sorted = Float64Array.from(stops, (stop) => away(points[stop])).sort();
  /** The radius of the core, if a gap of this ratio leaves no more than `most` stops outside. */
  const coreRadius = (ratio: number, most: number): number =>
    sorted.find(
      (r, i) => i >= sorted.length - 1 - most && r > 0 && sorted[i + 1] > Math.max(ratio * r, onGlobe ? NEAR : 0),
    ) ?? Infinity;
  const beyond = (radius: number): number[] =>
    radius < Infinity ? stops.filter((stop) => away(points[stop]) > radius) : [];

  const core = onGlobe ? coreRadius(APART, Math.floor(stops.length / 3)) : Infinity;
  const fits = (stop: number, mended: Point): boolean =>
    Math.abs(mended[1]) <= 90 && away(mended) <= Math.max(1.25 * core, away(points[stop]) / 10);
  const outside = beyond(core);
  const swapped = outside.filter((stop) => fits(stop, points[stop].toReversed()));
  if (swapped.length > 0) {
    const remedy = { label: "Swap latitude and longitude there", swap: swapped };
    warnOf(
      swapped,
      "far from the other stops, but among them with latitude and longitude swapped. Check which way round they are.",
      remedy,
    );
  }
  const explained = new Set(swapped);
  const unsigned = outside.filter((stop) => {
    const [x, y] = points[stop];
    return (
      outside.length <= 2 &&
      !explained.has(stop) &&
      away(points[stop]) > 3 * core &&
      (fits(stop, [-x, y]) || fits(stop, [x, -y]))
    );
  });
  if (unsigned.length > 0)
    warnOf(
      unsigned,
      "far from the other stops, but among them with the sign of a coordinate changed. Check the signs.",
    );
  for (const stop of unsigned) explained.add(stop);

  const radius = coreRadius(onGlobe ? FAR.globe : FAR.plane, explained.size + Math.min(3, Math.ceil(stops.length / 8)));
  const far = beyond(radius).filter((stop) => !explained.has(stop));
  if (far.length === 0) return;
  const times = Math.floor(away(points[far[0]]) / radius);
  const at = points[far[0]];
  const place = (onGlobe ? at.toReversed() : at).join(", ");
  warnOf(
    far,
    `very far from all the other stops: ${place} is ${times} times as far out as any of them. Check the position, or remove the stop.`,
  );
}

const capital = (text: string): string => (/^(?:stop|id) /.test(text) ? text[0].toUpperCase() + text.slice(1) : text);

/** On the globe, the straight way through it, which knows no date line. */
function distanceFromMiddle(sample: Point[], onGlobe: boolean): (point: Point) => number {
  const inSpace = ([x, y]: Point): Point => {
    if (!onGlobe) return [x, y, 0];
    const r = EARTH_RADIUS * Math.cos(y * RADIANS);
    return [r * Math.cos(x * RADIANS), r * Math.sin(x * RADIANS), EARTH_RADIUS * Math.sin(y * RADIANS)];
  };
  const placed = sample.map(inSpace);
  const [a, b, c] = [0, 1, 2].map(
    (axis) => Float64Array.from(placed, (point) => point[axis]).sort()[placed.length >> 1],
  );
  return (point) => {
    const [x, y, z] = inSpace(point);
    return Math.sqrt((x - a) ** 2 + (y - b) ** 2 + (z - c) ** 2);
  };
}
