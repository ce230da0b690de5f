// The strategy for a ring with rounded coordinates or costs.
import type { Backbone } from "../backbone/backbone.js";
import { listTours } from "../engines/listing/index.js";
import type { Algorithm } from "../model/types.js";
import type { ShrunkenHull } from "../presolve/shrunken-hull.js";
import { deriveRun } from "../run/derived-run.js";
import type { Run } from "../run/run.js";
import { chooseAlgorithm } from "./choose.js";

/** `auto`, for up to so many seconds of the LP's counted work. */
type Solve = (run: Run, backbone: Backbone, mostEffort: number) => Promise<void>;

/** Covering 34 free stops takes about 2 seconds, and each one more multiplies that. */
const coverSeconds = (free: number): number => 2 * 1.35 ** (free - 34);
/** It may take this many times as long, and is not tried with more free stops than this. */
const OVERRUN = 30;
const MOST_FREE = 55;
/** A listing that should need less comes before all else. Other engines first get this share of what it should need. */
const QUICK_SECONDS = 0.25;
const STALL_SHARE = 0.2;
/** The most of the time limit for the covers, and for the tours. */
const SHARES = { covers: 0.5, tours: 0.25 };
/** Branch and cut needs about a second for a ring of this many stops, and longer with the cube of their number. */
const STOPS_IN_A_SECOND = 300;
const LEAST_SECONDS = 0.05;
/** The moved points' turn is half the time limit, of which the LP's counted work is about this share. */
const SHRUNKEN_EFFORT = 0.4;

/** Proves the ring by a listing if it can. Failing that, the moved points give a near-perfect tour and bound. */
export async function solveRoundedRing(
  run: Run,
  backbone: Backbone,
  shrunken: ShrunkenHull,
  enter: (algorithm: Algorithm) => void,
  solve: Solve,
): Promise<void> {
  const { instance, slack, backbone: chain } = shrunken;
  const { timeLimit } = run.settings;
  const settings = { ...run.settings, timeLimit: timeLimit / 2, gap: 0 };
  const isEasier =
    chain.free.length <= backbone.free.length / 2 && chooseAlgorithm(instance, chain, settings) !== "local-search";
  let isBounded = !isEasier;
  const solveMoved = async (mostEffort: number): Promise<void> => {
    if (isBounded || run.shouldStop()) return;
    const inner = deriveRun(run, { instance, lift: (bound) => bound - slack }, settings);
    await solve(inner, chain, Math.min(mostEffort, SHRUNKEN_EFFORT * settings.timeLimit));
    isBounded = inner.isDone;
  };

  const seconds = coverSeconds(chain.free.length);
  const cutSeconds = (instance.size / STOPS_IN_A_SECOND) ** 3;
  const effort = (share: number, worth: number): number => Math.max(LEAST_SECONDS, Math.min(share * timeLimit, worth));
  const covers = effort(SHARES.covers, OVERRUN * seconds + cutSeconds);
  if (chain.kind === "chain" && chain.free.length <= MOST_FREE && seconds <= covers) {
    if (seconds > QUICK_SECONDS && cutSeconds >= seconds) await solveMoved(STALL_SHARE * seconds);
    else if (seconds > QUICK_SECONDS) {
      enter("branch-and-cut");
      await (await import("./with-local-search.js")).cutWithLocalSearch(run, backbone, STALL_SHARE * seconds);
    }
    if (run.shouldStop()) return;
    enter("permutations");
    const tours = effort(SHARES.tours, seconds + cutSeconds);
    await listTours(run, { instance, backbone: chain, slack }, { covers, tours });
  }
  await solveMoved(Infinity);
}
