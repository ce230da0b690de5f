import { NO_GAP } from "../../backbone/gaps.js";
import type { Pace } from "../../run/pace.js";
import { perimeterOf, type Ring } from "./ring.js";

/** Paths that share a gap each save its length, so one longer than this share of the boundary is never shared. */
const LONG = 1 / 30;

/** The lengths that covers are made of. */
export interface Prices {
  /** The ring's free stops, of which there are `free`, and then both ends of each long gap. */
  readonly stops: readonly number[];
  readonly free: number;
  /** Per entry of `stops`: a number that those at one place have in common. */
  readonly twins: readonly number[];
  readonly longGaps: readonly number[];
  /** Per pair of `stops`: the leg between them. */
  readonly between: Float64Array;
  /** Per pair of free stops: the least detour, by a shared gap and either way round, for a path with those ends. */
  readonly hang: Float64Array;
}

/** Hides the long gaps in `ring.gaps`. */
export function pricesOf(ring: Ring, pace: Pace): Prices {
  const { gaps, chain, length } = ring;
  const longest = LONG * perimeterOf(chain, length);
  const longGaps: number[] = [];
  for (let gap = 0; gap < gaps.count; gap++) if (gaps.direct[gap] > longest) longGaps.push(gap);
  for (const gap of longGaps) gaps.hidden[gap] = 1;
  const stops = [...chain.free, ...longGaps.flatMap((gap) => [gap, ring.after(gap)])];
  const [free, width] = [chain.free.length, stops.length];
  const between = new Float64Array(width * width);
  const hang = new Float64Array(width * width).fill(Infinity);
  for (let a = 0; a < width; a++) {
    for (let b = 0; b < width; b++) {
      between[a * width + b] = length(stops[a], stops[b]);
      if (a >= free || b >= free) continue;
      const gap = gaps.cheapest(stops[a], stops[b]);
      if (gap === NO_GAP) continue;
      const least = Math.min(hang[a * width + b], gaps.detour(gap, stops[a], stops[b]));
      hang[a * width + b] = least;
      hang[b * width + a] = least;
      pace(100 * Math.sqrt(gaps.count));
    }
  }
  return { stops, free, twins: stops.map((stop) => ring.twins[stop]), longGaps, between, hang };
}
