import type { Backbone } from "../backbone/backbone.js";
import type { CutOptions } from "../engines/branch-and-cut/index.js";
import { suitsOneTrees } from "../engines/one-tree/capability.js";
import type { Algorithm } from "../model/types.js";
import { roundedRingOf } from "../presolve/rounded-ring.js";
import type { ShrunkenHull } from "../presolve/shrunken-hull.js";
import type { Run } from "../run/run.js";
import { affordableSeconds, chooseAlgorithm } from "./choose.js";
import { ENGINES } from "./engines.js";

/** Told which engine is about to run. */
type Enter = (algorithm: Algorithm) => void;

/** `subsets` has no tour until it ends, so a run of more than this share of the time limit gets one beforehand. */
const SAFE_SHARE = 0.1;
/** Branch and cut has stalled once it has worked for this share of what `subsets` would take. */
const STALL_SHARE = 0.3;

/** Picks engines, and ends their turns, by estimated and counted work; never by the clock, so that a run that ends by itself repeats. */
export async function runAuto(
  run: Run,
  backbone: Backbone,
  enter: Enter,
  mostEffort = Infinity,
  options: CutOptions = {},
): Promise<void> {
  const { instance, settings } = run;
  const algorithm = chooseAlgorithm(instance, backbone, settings);
  const subsetsSeconds = affordableSeconds(instance, backbone, settings);
  if (algorithm === "branch-and-cut" && suitsOneTrees(instance)) {
    enter(algorithm);
    await (await import("../engines/one-tree/index.js")).searchOneTrees(run);
    if (run.shouldStop()) return;
  }
  const ring = algorithm === "subsets" ? null : await roundedRingOf(instance, backbone);
  if (ring) await runListing(run, backbone, ring, enter);
  if (run.shouldStop()) return;

  enter(algorithm);
  if (algorithm === "local-search") return ENGINES["local-search"].run(run, backbone);
  if (algorithm === "branch-and-cut") {
    await (await import("./with-local-search.js")).cutWithLocalSearch(
      run,
      backbone,
      Math.min(mostEffort, STALL_SHARE * subsetsSeconds),
      options,
    );
  } else if (subsetsSeconds > Math.max(0.01, SAFE_SHARE * settings.timeLimit)) {
    await (await import("./with-local-search.js")).findFirstTour(run, backbone);
  }
  if (subsetsSeconds === Infinity || run.shouldStop()) return;
  enter("subsets");
  await ENGINES.subsets.run(run, backbone);
}

/** The listing is loaded only for a ring, and gives the moved points back to `auto`. */
export async function runListing(run: Run, backbone: Backbone, ring: ShrunkenHull, enter: Enter): Promise<void> {
  const { solveRoundedRing } = await import("./with-listing.js");
  await solveRoundedRing(run, backbone, ring, enter, (inner, its, effort) => runAuto(inner, its, enter, effort));
}
