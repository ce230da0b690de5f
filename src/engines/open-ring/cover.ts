import type { Pace } from "../../run/pace.js";
import { kernelWith } from "../subsets/kernel.js";
import { PLANE, TERMINAL } from "../subsets/layout.js";
import { Coverer, SHARED } from "../subsets/rounds/cover.js";
import { Pipeline } from "../subsets/rounds/pipeline.js";
import { Sweeper, sweeperBytes } from "../subsets/rounds/sweeper.js";

/** Between k free stops, numbered from 0; the route's start is k and its end k + 1. */
interface Costs {
  readonly k: number;
  direct(a: number, b: number): number;
  /** By way of the ring. */
  touching(a: number, b: number): number;
  /** What it adds to the ring to splice in a path from a to b, not counting the path. */
  splicing(a: number, b: number): number;
}

/** The cheapest way to share the free stops between splices and one trail from start to end that touches the ring. */
export type CheapestCover = (costs: Costs, pace: Pace) => { cost: number; trail: number[]; splices: number[][] };

/** By the subset programme, for up to `most` free stops. The trail is a layer that changes plane at its first touch. */
export async function loadCheapestCover(most: number): Promise<CheapestCover> {
  const pipeline = new Pipeline(await kernelWith(sweeperBytes(most + 1, 1)), 1);
  return ({ k, direct, touching, splicing }, pace) => {
    const leg = (from: number, to: number): number => {
      const [a, b] = [from === TERMINAL ? k : from % PLANE, to === TERMINAL ? k + 1 : to % PLANE];
      const mustHaveTouched = to === TERMINAL || to >= PLANE;
      if (from < PLANE) return mustHaveTouched ? touching(a, b) : direct(a, b);
      return mustHaveTouched ? Math.min(direct(a, b), touching(a, b)) : Infinity;
    };
    const coverer = new Coverer(new Sweeper(pipeline, k + 1, pace), direct, splicing);
    const { cost, paths } = coverer.mixed([{ gap: 0, planes: 2, leg }], [...Array(k).keys()]);
    const trail = paths.flatMap(({ gap, stops }) => (gap === SHARED ? [] : stops.map((port) => port % PLANE)));
    return { cost, trail, splices: paths.flatMap(({ gap, stops }) => (gap === SHARED ? [stops] : [])) };
  };
}
