import { eastward, RADIANS } from "../../model/metrics.js";
import type { Places } from "../source/stops.js";

export type Point = readonly number[];

/** Places and paths on a plane, with y up and both axes to one scale. */
interface Projection {
  points: Point[];
  /** The lines that draw a path through these places: several if it leaves one edge of the world for the other. */
  linesOf(path: Point[]): Point[][];
}

/** A great circle is drawn in straight steps of at most this many degrees. */
const STEP = 2;

export function project({ points, geographic }: Places): Projection {
  if (!geographic) return { points, linesOf: (path) => [path] };
  // Equirectangular, true to scale at the middle latitude, and cut where the fewest stops are rather than at 180°.
  const west = middleOfWidestGap(points.map(([longitude]) => longitude));
  const [south, north] = rangeOf(points, 1);
  const squeeze = Math.max(0.2, Math.cos(((south + north) / 2) * RADIANS));
  const east = (longitude: number): number => eastward(west + 180, longitude);
  const flat = points.map(([longitude, latitude]) => [east(longitude) * squeeze, latitude]);

  const linesOf = (path: Point[]): Point[][] => {
    let [x0, y0] = [east(path[0][0]), path[0][1]];
    const lines: Point[][] = [[[x0 * squeeze, y0]]];
    for (let i = 1; i < path.length; i++) {
      for (const [longitude, y1] of greatCircle(path[i - 1], path[i])) {
        const x1 = east(longitude);
        if (Math.abs(x1 - x0) > 180) {
          const edge = 180 * Math.sign(x0) * squeeze;
          lines[lines.length - 1].push([edge, (y0 + y1) / 2]);
          lines.push([[-edge, (y0 + y1) / 2]]);
        }
        lines[lines.length - 1].push([x1 * squeeze, y1]);
        [x0, y0] = [x1, y1];
      }
    }
    return lines;
  };
  return { points: flat, linesOf };
}

export function rangeOf(points: Point[], axis: number): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const point of points) [least, most] = [Math.min(least, point[axis]), Math.max(most, point[axis])];
  return [least, most];
}

function middleOfWidestGap(longitudes: number[]): number {
  const sorted = Float64Array.from(longitudes, (longitude) => eastward(0, longitude)).sort();
  let [from, width] = [sorted[sorted.length - 1], sorted[0] + 360 - sorted[sorted.length - 1]];
  for (let i = 1; i < sorted.length; i++) {
    if (sorted[i] - sorted[i - 1] > width) [from, width] = [sorted[i - 1], sorted[i] - sorted[i - 1]];
  }
  return from + width / 2;
}

/** The steps of the shortest way from one place to another, without the first. */
function greatCircle(from: Point, to: Point): Point[] {
  if (Math.abs(eastward(from[0], to[0])) <= STEP) return [to];
  const [a, b] = [from, to].map(([longitude, latitude]) => {
    const [lon, lat] = [longitude * RADIANS, latitude * RADIANS];
    return [Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)];
  });
  const angle = Math.acos(Math.max(-1, Math.min(1, a[0] * b[0] + a[1] * b[1] + a[2] * b[2])));
  const steps = Math.ceil(Math.max(angle / RADIANS, Math.abs(eastward(from[0], to[0]))) / STEP);
  const between = Array.from({ length: angle > 0 ? steps - 1 : 0 }, (_, i) => {
    const t = (i + 1) / steps;
    const [x, y, z] = a.map((_, axis) => a[axis] * Math.sin((1 - t) * angle) + b[axis] * Math.sin(t * angle));
    return [Math.atan2(y, x) / RADIANS, Math.atan2(z, Math.hypot(x, y)) / RADIANS];
  });
  return [...between, to];
}
