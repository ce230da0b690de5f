import type { Backbone } from "../backbone/backbone.js";
import { oneTreeBound } from "../bounds/one-tree/index.js";
import { insertionBound } from "../bounds/quick-bounds.js";
import { nodeCount } from "../engines/branch-and-cut/capability.js";
import { branchAndCut, type CutOptions } from "../engines/branch-and-cut/index.js";
import { loadSimplex } from "../engines/branch-and-cut/lp/simplex.js";
import { localSearch } from "../engines/local-search/lin-kernighan/index.js";
import { startSearch } from "../engines/local-search/lin-kernighan/start.js";
import { type Improve, ruinAndRecreate } from "../engines/local-search/ruin-and-recreate/index.js";
import { hasOnly } from "../model/rules/index.js";
import { shrinkBigM } from "../presolve/big-m.js";
import { deriveRun } from "../run/derived-run.js";
import type { Run } from "../run/run.js";
import { nextTurn } from "../runtime/environment.js";
import { type Leader, withLeader } from "./threads/leader.js";

/** Fruitless cycles that end the search over optional stops: on its own, and ahead of an exact engine. */
const PATIENCE = { alone: 12, ahead: 2 };
/**
 * Kicks for each node ahead of an exact engine. Where the LP is quick and kicks are not, most would be wasted; and a
 * helper thread can do them while the LP starts.
 */
const FIRST_KICKS = { usual: 5, hasty: 0.5, oneWay: 1, helped: 1 };
const KICKS_PER_SECOND = 20_000;
/** With this many nodes a proof is unlikely, and local search gets as much time as the LP. */
const EVEN_SHARE_NODES = 1000;
const LEAST_SHARE = 0.1;
/** At that size, the share has halved after this many seconds of work, and a Held–Karp bound first gets this many. */
const HALVING_SECONDS = 20;
const BOUND_SECONDS = 0.3;
/** Up to this many nodes, the LP has its bound about as soon as a tree would. */
const QUICK_LP_NODES = 120;
/** Below this many it usually does, and a tree waits until the LP has worked for this many seconds. */
const SLOW_LP_NODES = 300;
const QUICK_LP_SECONDS = 0.15;

/** From this many nodes a proof outlasts the start of a thread, and local search gets one of its own during the root. */
const APART_NODES = 600;
/** That thread's bound is heard only once the LP is under way, so it is used only with this many seconds in hand. */
const APART_BOUND_SECONDS = 5;
/** Local search waits until it is owed this many seconds. */
const TURN_SECONDS = 0.01;

const suitsLinKernighan = ({ instance }: Run): boolean => hasOnly(instance, ["order", "fixedEdges"]);

/** The same run, with the same incumbent, but it takes only tours. */
const deafToBounds = (run: Run): Run => Object.assign(Object.create(run), { raiseBound() {}, capPrize() {} });

/** The `local-search` engine, for every shape of problem. */
export async function searchLocally(run: Run, backbone: Backbone): Promise<void> {
  await (suitsLinKernighan(run) ? localSearch(run, backbone) : ruinAndRecreate(run, PATIENCE.alone));
}

/** Finds a good tour quickly. Returns a function that spends about so many more seconds on it. */
export async function findFirstTour(run: Run, backbone: Backbone, isHelped = false): Promise<Improve> {
  if (!suitsLinKernighan(run)) return ruinAndRecreate(run, PATIENCE.ahead);
  insertionBound(run, backbone);
  const search = await startSearch(run, backbone);
  const free = Math.min(backbone.free.length, EVEN_SHARE_NODES);
  const [few, manner] = run.instance.symmetric
    ? [SLOW_LP_NODES, "hasty" as const]
    : [QUICK_LP_NODES / 2, "oneWay" as const];
  search?.improve(FIRST_KICKS[free < few ? manner : isHelped ? "helped" : "usual"] * free);
  return (seconds, stops) => search?.takeTurn(Math.ceil(seconds * KICKS_PER_SECOND), stops);
}

/** Branch and cut from a good first tour, with local search going on beside it, for up to `mostEffort` seconds of work. */
export async function cutWithLocalSearch(
  run: Run,
  backbone: Backbone,
  mostEffort: number,
  options: CutOptions = {},
): Promise<void> {
  const small = shrinkBigM(run.instance, run.distance);
  if (small) {
    const inner = deriveRun(run, small, { ...run.settings, gap: 0 });
    await cutWithLocalSearch(inner, backbone, mostEffort, options);
    if (!inner.isDone || run.shouldStop()) return;
  }
  await withLeader(run, backbone, (leader) => cutAndSearch(run, backbone, mostEffort, options, leader));
}

async function cutAndSearch(
  run: Run,
  backbone: Backbone,
  mostEffort: number,
  options: CutOptions,
  leader: Leader,
): Promise<void> {
  const nodes = nodeCount(run.instance, backbone);
  const searchesApart = !options.share && nodes >= APART_NODES && suitsLinKernighan(run);
  const isHelped = searchesApart && (await leader.start());
  // A certificate has only the tree's bounds, so no other may end the search.
  const isRecorded = options.record !== undefined;
  const improve = await findFirstTour(isRecorded ? deafToBounds(run) : run, backbone, isHelped);
  if (isHelped) await leader.searchLocally();
  const share = Math.max(LEAST_SHARE, Math.min(1, nodes / EVEN_SHARE_NODES) ** 2);
  // The LP's first bound may be long in coming, and on stops that are nearly in a line a tree is all the proof needed.
  const boundSeconds = Math.min(BOUND_SECONDS * share ** 2, run.settings.timeLimit / 10);
  if (!isRecorded && nodes >= SLOW_LP_NODES && !run.shouldStop()) {
    // An open ring's bound may be the whole proof.
    const canWait = run.instance.closed && Math.min(mostEffort, run.settings.timeLimit) >= APART_BOUND_SECONDS;
    if (!canWait || !leader.boundApart(boundSeconds)) oneTreeBound(run, backbone, boundSeconds);
  }
  let treeWaits = !isRecorded && nodes > QUICK_LP_NODES && nodes < SLOW_LP_NODES;
  let [spent, owed, turns] = [0, 0, 0];
  const spend = (effort: number, suggest: () => Int32Array | undefined): boolean => {
    spent += effort;
    leader.tick(effort, suggest);
    if (treeWaits && spent > QUICK_LP_SECONDS) {
      treeWaits = false;
      oneTreeBound(run, backbone, boundSeconds);
    }
    // A tour that has stood for long is likely the best, so the share dwindles.
    if (!leader.isSearchingLocally) owed += (share * effort) / (1 + spent / (HALVING_SECONDS * share));
    if (owed > TURN_SECONDS) {
      // A turn starts from the LP's point if that is new; but with optional stops, only every other turn.
      improve(owed, turns++ % 2 === 0 || suitsLinKernighan(run) ? suggest() : undefined);
      leader.tick(owed);
      owed = 0;
    }
    return spent > mostEffort;
  };
  // This may be the caller's thread.
  await nextTurn();
  await branchAndCut(run, backbone, spend, loadSimplex, {
    ...options,
    share: options.share ?? leader.share,
    keepTime: (effort) => leader.pass(effort),
  });
}
