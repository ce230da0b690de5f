import type { Backbone } from "../backbone/backbone.js";
import { nodeCount } from "../engines/branch-and-cut/cost.js";
import { branchAndCut } from "../engines/branch-and-cut/index.js";
import { localSearch, startLocalSearch } from "../engines/local-search/index.js";
import { instantBound, oneTreeBound } from "../engines/one-tree/index.js";
import { optionalSearch } from "../engines/optional-search/index.js";
import type { Run } from "../engines/run.js";
import { visitsAll } from "../problem/instance.js";

/** Fruitless cycles that end the search over optional stops: on its own, and ahead of an exact engine. */
const PATIENCE = { alone: 12, ahead: 2 };
/** Kicks for each node ahead of an exact engine. */
const FIRST_KICKS = 5;
const KICKS_PER_SECOND = 20_000;
/** With this many nodes a proof is unlikely, and local search gets as much time as the LP. */
const EVEN_SHARE_NODES = 1000;
const LEAST_SHARE = 0.1;
/** At that size, the share has halved after this many seconds of work, and a Held–Karp bound first gets this many. */
const HALVING_SECONDS = 20;
const BOUND_SECONDS = 0.3;
/** Up to this many nodes, the LP has its bound about as soon as a tree would. */
const QUICK_LP_NODES = 120;

/** The `local-search` engine, for every shape of problem. */
export function searchLocally(run: Run, backbone: Backbone): Promise<void> {
  return visitsAll(run.instance) ? localSearch(run, backbone) : optionalSearch(run, PATIENCE.alone);
}

/** Finds a good tour quickly. Returns a function that spends about so many more seconds on it. */
export async function findFirstTour(run: Run, backbone: Backbone): Promise<(seconds: number) => void> {
  if (!visitsAll(run.instance)) {
    await optionalSearch(run, PATIENCE.ahead);
    return () => {};
  }
  instantBound(run, backbone);
  const search = await startLocalSearch(run, backbone);
  search.improve(FIRST_KICKS * Math.min(backbone.free.length, EVEN_SHARE_NODES));
  return (seconds) => search.improve(Math.ceil(seconds * KICKS_PER_SECOND));
}

/** Branch and cut from a good first tour, with local search going on beside it, for up to `mostEffort` seconds of work. */
export async function cutWithLocalSearch(run: Run, backbone: Backbone, mostEffort: number): Promise<void> {
  const improve = await findFirstTour(run, backbone);
  const nodes = nodeCount(run.instance, backbone);
  const share = Math.max(LEAST_SHARE, Math.min(1, nodes / EVEN_SHARE_NODES) ** 2);
  // The LP's first bound may be long in coming, and on stops that are nearly in a line a tree is all the proof needed.
  const boundSeconds = Math.min(BOUND_SECONDS * share ** 2, run.settings.timeLimit / 10);
  if (nodes > QUICK_LP_NODES && visitsAll(run.instance) && !run.shouldStop())
    await oneTreeBound(run, backbone, boundSeconds);
  let [spent, owed] = [0, 0];
  await branchAndCut(run, backbone, (effort) => {
    spent += effort;
    // A tour that has stood for long is likely the best, so the share dwindles.
    owed += (share * effort) / (1 + spent / (HALVING_SECONDS * share));
    if (owed > 0.01) {
      improve(owed);
      owed = 0;
    }
    return spent > mostEffort;
  });
}
