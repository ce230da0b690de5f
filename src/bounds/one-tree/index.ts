import { type Backbone, type Chain, chainOf } from "../../backbone/backbone.js";
import { Gaps } from "../../backbone/gaps.js";
import { nearStops } from "../../graph/neighbours.js";
import { hasOnly } from "../../model/rules.js";
import { type Pace, paced } from "../../run/pace.js";
import type { Run } from "../../run/run.js";
import { openRingBound } from "../open-ring/index.js";
import { EVERY_STOP, insertionBound, MANY_STOPS, neighbourBound, raiseToSum } from "../quick-bounds.js";
import { Ascent, STEPS_PER_PROOF } from "./ascent.js";
import { oneTree, type TreeRelaxation, treeOnChain } from "./relaxations.js";

// Seconds on a reference machine. They turn time into counted steps, so that a bound does not depend on the clock.
const STEP_PER_NODE = 2.5e-7;
const PROOF_PER_NODE = 4e-6;
const PROOF_PER_ENTRY = 1.5e-8;
const PRICING_PER_NODE = 2e-6;
const PRICING_PER_GAP = 1e-7;
/** Steps on more nodes than this wait for memory, and take twice as long. */
const CACHED_NODES = 200_000;
/** Setting up costs about as much as this many proofs, the first and the last included. */
const FIXED_PROOFS = 3;
/** More steps than this gain next to nothing. */
const MOST_STEPS = 500;
const MOST_STEPS_PER_STOP = 12;

/** With this many stops in the chain for each free one, the plain 1-tree adds nothing to the tree on the chain. */
const LONG_CHAIN = 2;
/** With more than this many, gaps are too short for their penalties to matter, as they are on a hull. */
const FINE_CHAIN = 200;

/** A bound that is above this share of the best tour has nothing to gain from nearest neighbours. */
const FAIR_BOUND = 0.75;

/** Where an open route's own bound applies, it is worth this much work even ahead of the LP, which it beats. */
const RING_SECONDS = 0.5;

/** Raises the run's bound towards Held and Karp's, with about `seconds` of work; on an open ring, beyond it. */
export function oneTreeBound(run: Run, backbone: Backbone, seconds: number): void {
  const { instance } = run;
  if (!hasOnly(instance, EVERY_STOP)) return;
  const chain = chainOf(instance, backbone);
  insertionBound(run, chain);
  openRingBound(run, backbone, Math.max(seconds, Math.min(RING_SECONDS, run.settings.timeLimit / 10)));
  paced(run, (pace) => {
    if (chain.free.length === 0) {
      // The chain is the only tour.
      const length = new Gaps(instance, run.distance, chain).direct.reduce((sum, leg) => sum + leg, 0);
      raiseToSum(run, length, length);
      return;
    }
    const onChain = isLong(chain) || chain.source === "order";
    const onAll = !isLong(chain);
    if (onAll) boundByNeighbours(run, pace);
    const share = onChain && onAll ? seconds / 2 : seconds;
    if (onChain) ascend(run, treeOnChain(run, chain, pace), share, pace);
    if (onAll) ascend(run, oneTree(run), share, pace);
  });
}

function isLong({ source, stops, free }: Chain): boolean {
  return source !== "none" && stops.length >= LONG_CHAIN * free.length;
}

function boundByNeighbours(run: Run, pace: Pace): void {
  const { costs, size } = run.instance;
  if (costs.metric === "matrix" || size < MANY_STOPS || run.best.lowerBound > FAIR_BOUND * run.best.objective) return;
  const stops = new Int32Array(size).map((_, stop) => stop);
  neighbourBound(run, costs, stops, nearStops(run, stops, 2, 0, pace), pace);
}

function ascend(run: Run, relaxation: TreeRelaxation, seconds: number, pace: Pace): void {
  const { costs, size: all, order } = run.instance;
  const { size, stops } = relaxation.nodes;
  const perEntry = costs.metric === "matrix" ? PROOF_PER_ENTRY : 0;
  const proof = PROOF_PER_NODE * size + perEntry * size * size;
  // Where there is a quick bound to fall back on, even the first tree has to be affordable.
  if (run.isDone || (size >= MANY_STOPS && seconds < (FIXED_PROOFS - 1) * proof)) return;
  const movesPorts = relaxation.ports !== null && order.length > 0 && all <= FINE_CHAIN * stops.length;
  const pricing = PRICING_PER_NODE * size + (PRICING_PER_GAP + perEntry * size) * order.length;
  const step =
    STEP_PER_NODE * size * (size > CACHED_NODES ? 2 : 1) + proof / STEPS_PER_PROOF + (movesPorts ? pricing : 0);
  const steps = Math.floor((seconds - FIXED_PROOFS * proof) / step);
  const useful = Math.min(MOST_STEPS, MOST_STEPS_PER_STOP * (stops.length + 10));
  new Ascent(run, relaxation, pace).climb(Math.min(steps, useful), movesPorts);
}
