import { EXACT, fixed } from "./exact.js";
import { demand, list, number } from "./input.js";
import type { Problem } from "./problem.js";

type Point = bigint[];
type Places = NonNullable<Problem["places"]>;

/**
 * For each stop on the boundary of the convex hull, its place's rank counter-clockwise; −1 for the others. Points that all
 * lie on a line are ranked along it. Andrew's monotone chain, in whole numbers.
 */
export function hullRanks({ metric, points }: Places, centre: unknown): number[] {
  const plane = metric === "haversine" ? gnomonic(points, centre) : wholeNumbers(points);
  const compare = (a: number, b: number): number => {
    const axis = plane[a][0] === plane[b][0] ? 1 : 0;
    return plane[a][axis] < plane[b][axis] ? -1 : Number(plane[a][axis] > plane[b][axis]);
  };
  const sorted = [...plane.keys()].sort(compare);
  const places = sorted.filter((stop, i) => i === 0 || compare(sorted[i - 1], stop) !== 0);
  const ranks = plane.map(() => -1);
  let count = 0;
  for (const sweep of [places, places.toReversed()]) {
    const side: number[] = [];
    for (const stop of sweep) {
      while (side.length > 1 && turnsRight(plane[side[side.length - 2]], plane[side[side.length - 1]], plane[stop]))
        side.pop();
      side.push(stop);
    }
    for (const stop of side) if (ranks[stop] < 0) ranks[stop] = count++;
  }
  for (let i = 1; i < sorted.length; i++)
    if (compare(sorted[i - 1], sorted[i]) === 0) ranks[sorted[i]] = ranks[sorted[i - 1]];
  return ranks;
}

const turnsRight = (a: Point, b: Point, c: Point): boolean =>
  (b[0] - a[0]) * (c[1] - a[1]) < (b[1] - a[1]) * (c[0] - a[0]);

/** Scaled by a power of 2 that keeps every digit of the smallest coordinate, and so of all. */
function wholeNumbers(points: number[][]): Point[] {
  const smallest = points.flat().reduce((least, value) => Math.min(least, Math.abs(value) || 1), 1);
  const bits = Math.min(EXACT, 54 - Math.floor(Math.log2(smallest)));
  return points.map((point) => point.map((value) => fixed(value, bits)));
}

const BITS = 160n;
const PI = 0x3243f6a8885a308d313198a2e03707344a4093822n;
/** An exact amount: the most by which the projection's rounding can move the optimum, for each stop; 2⁻⁷⁰ metres. */
export const PROJECTION_ERROR = 1n << BigInt(EXACT - 70);

/** By their Taylor series, in units of 2^−BITS and within 2⁻¹⁴⁰. */
function cosineAndSine(degrees: bigint): bigint[] {
  const angle = (((degrees % (360n << BITS)) * PI) / 180n) >> BITS;
  const sums = [0n, 0n];
  for (let n = 0, term = 1n << BITS; term !== 0n; n++) {
    sums[n % 2] += n % 4 < 2 ? term : -term;
    term = ((term * angle) >> BITS) / BigInt(n + 1);
  }
  return sums;
}

/** The projection that turns great circles into lines. */
function gnomonic(points: number[][], centre: unknown): Point[] {
  const [x0, y0] = list(centre, "centre", 2).map((value) => fixed(number(value, "centre", -360, 360), Number(BITS)));
  const [cos0, sin0] = cosineAndSine(y0);
  return points.map(([x, y]) => {
    const [cosEast, sinEast] = cosineAndSine(fixed(x, Number(BITS)) - x0);
    const [cos, sin] = cosineAndSine(fixed(y, Number(BITS)));
    const towards = (cos * cosEast) >> BITS;
    const depth = (sin0 * sin + cos0 * towards) >> BITS;
    demand(depth >> (BITS - 16n) > 0n, "a stop lies outside the hemisphere round the centre");
    return [(cos * sinEast) / depth, (cos0 * sin - sin0 * towards) / depth];
  });
}
