// Who works when. The scheduler reads each list from the top, passes over a row whose condition does not hold, and ends
// as soon as the run is done or out of time. An engine that has a second row goes on from where it was.

import { suitsOneTrees } from "../engines/one-tree/capability.js";
import { visitsAll } from "../model/instance.js";
import { isDay, isSequenced, RULES } from "../model/rules/index.js";
import type { Algorithm } from "../model/types.js";
import { hasFewPrizes, refusalOf } from "./algorithms.js";
import { withoutBigM } from "./engines/index.js";
import { CHOICE, HEURISTIC, LABELS, LARGE_SEQUENCED, RING, SUBSETS, TREE_BOUND } from "./parameters.js";
import type { Share, TableRow } from "./scheduler.js";
import type { Situation } from "./situation.js";

const hasWindows = (s: Situation): boolean => RULES.windows.isInForce(s.instance);
const lacksTimelyTour = (s: Situation): boolean => hasWindows(s) && !s.run.best.tour;
const isLarge = (s: Situation): boolean => s.free > LARGE_SEQUENCED.free;
const boundWork = (s: Situation): number => LARGE_SEQUENCED.boundShare * s.timeLimit;

/** What local search first gets for each second of the LP's, on a problem that is not sequenced. */
const evenness = (s: Situation): number =>
  Math.max(HEURISTIC.leastShare, Math.min(1, s.nodes / HEURISTIC.evenShareNodes) ** 2);
const treeWork = (s: Situation): number =>
  Math.min(TREE_BOUND.work * evenness(s) ** 2, TREE_BOUND.mostShare * s.timeLimit);
const wantsTreeFirst = (s: Situation): boolean => !s.isRecorded && s.nodes >= TREE_BOUND.slowLpNodes;
/** An open ring's bound may be the whole proof, so it is never left to a helper. */
const canBoundOnHelper = (s: Situation, limit: number): boolean =>
  s.leader?.isSearchingLocally === true && s.instance.closed && Math.min(limit, s.timeLimit) >= TREE_BOUND.onHelperWork;

const HEURISTIC_BESIDE: Share = {
  engine: "primal-heuristic",
  earns(s, work, before) {
    if (s.leader?.isSearchingLocally) return 0;
    const share = evenness(s);
    return (share * work) / (1 + (before + work) / (HEURISTIC.halving * share));
  },
};

const SEQUENCED_HEURISTIC_BESIDE: Share = {
  engine: "primal-heuristic",
  earns(s, work, before) {
    const dwindling = (spent: number): number =>
      HEURISTIC.sequencedHalving * Math.log(1 + spent / HEURISTIC.sequencedHalving);
    return s.run.best.tour ? dwindling(before + work) - dwindling(before) : work;
  },
};

const LATE_TREE_BOUND: Share = {
  engine: "tree-bound",
  when: (s) => !s.isRecorded && s.nodes > TREE_BOUND.quickLpNodes && s.nodes < TREE_BOUND.slowLpNodes,
  earns: (s, work, before) =>
    before <= TREE_BOUND.quickLpWork && before + work > TREE_BOUND.quickLpWork ? treeWork(s) : 0,
};

const LABELS_BESIDE: Share = {
  engine: "labels",
  when: (s) => s.labelling !== null,
  earns: (s, work) => work * (Number(s.cuts?.bound) > Number(s.labelling?.rootBound) ? LABELS.behind : LABELS.ahead),
};

/** Branch and cut from a good first tour, with local search going on beside it. */
export const BRANCH_AND_CUT: readonly TableRow[] = [
  { on: withoutBigM, rows: () => BRANCH_AND_CUT },
  {
    // Big-M costs that are proved in smaller numbers may still leave a gap in the user's.
    when: (s) => s.withoutBigM?.run.isDone ?? true,
    reports: "branch-and-cut",
    rows: () => [
      { engine: "primal-heuristic", work: () => 0 },
      {
        engine: "tree-bound-on-helper",
        when: (s, limit) => wantsTreeFirst(s) && canBoundOnHelper(s, limit),
        work: treeWork,
      },
      { engine: "tree-bound", when: (s, limit) => wantsTreeFirst(s) && !canBoundOnHelper(s, limit), work: treeWork },
      {
        engine: "branch-and-cut",
        work: (_, limit) => limit,
        beside: [LATE_TREE_BOUND, HEURISTIC_BESIDE, LABELS_BESIDE],
      },
    ],
  },
];

const movedWork = (s: Situation): number => RING.movedCutShare * RING.movedShare * s.timeLimit;

/** A ring with rounded coordinates or costs: proved by the listing if that can be, and else bounded by the moved points. */
export const ROUNDED_RING: TableRow = {
  when: (s) => s.isAuto && s.choice !== "subsets" && s.findRing().then((ring) => ring !== null),
  rows: () => [
    {
      when: ({ ring }) => ring.headStart > 0 && ring.favoursMovedPoints,
      on: (s) => s.movedPoints(),
      rows: () => UNSEQUENCED,
      work: (s) => Math.min(s.ring.headStart, movedWork(s)),
    },
    {
      when: ({ ring }) => ring.headStart > 0 && !ring.favoursMovedPoints,
      rows: () => BRANCH_AND_CUT,
      work: (s) => s.ring.headStart,
    },
    { engine: "listing", when: (s) => s.ring.isListable },
    { on: (s) => s.movedPoints(), rows: () => UNSEQUENCED, work: movedWork },
  ],
};

const chose = (algorithm: Algorithm) => (s: Situation) => s.choice === algorithm;
const runsSubsets = (s: Situation): boolean => s.choice === "subsets" || s.subsetsSeconds < Infinity;

/** Problems in which no rule but an order depends on the sequence of the stops. */
const UNSEQUENCED: readonly TableRow[] = [
  {
    when: (s) => s.isAuto && hasFewPrizes(s.instance, s.backbone),
    rows: () => [{ engine: "propagation" }, { engine: "labels", work: () => LABELS.forPrizes.work }],
  },
  { engine: "tree-search", when: (s) => s.isAuto && s.choice === "branch-and-cut" && suitsOneTrees(s.instance) },
  ROUNDED_RING,
  { engine: "permutations", when: chose("permutations") },
  { engine: "local-search", when: chose("local-search") },
  {
    when: chose("branch-and-cut"),
    reports: "branch-and-cut",
    rows: () => BRANCH_AND_CUT,
    work: (s) => SUBSETS.stallShare * s.subsetsSeconds,
  },
  {
    engine: "primal-heuristic",
    when: (s) =>
      s.isAuto && s.choice === "subsets" && s.subsetsSeconds > Math.max(CHOICE.moment, SUBSETS.safeShare * s.timeLimit),
    work: () => 0,
  },
  { engine: "subsets", when: runsSubsets },
  // The best route of `subsets` was within rounding of the budget, and over it. Only a search of single tours can decide.
  { when: (s) => runsSubsets(s) && s.canRun("branch-and-cut"), rows: () => BRANCH_AND_CUT },
  { engine: "local-search", when: (s) => runsSubsets(s) && !s.canRun("branch-and-cut") },
  {
    // The LP has ended without a proof, as it can on near ties among huge costs. Labels only add and compare.
    when: (s, limit) =>
      limit === Infinity && s.choice !== "local-search" && s.free <= LABELS.lastResortFree && s.mayRun("labels"),
    rows: () => [{ engine: "propagation" }, { engine: "labels" }],
  },
];

/** Branch and cut gives a day only a bound, and with prizes that is of no use. */
const isRelaxationWorthCutting = ({ isAuto, network, day, run, backbone }: Situation): boolean =>
  isAuto &&
  network !== null &&
  day?.boundsObjective === true &&
  run.objective.totalPrize === 0 &&
  refusalOf("branch-and-cut", day.instance, backbone) === null;
const mayCut = (s: Situation): boolean =>
  (s.day ? isRelaxationWorthCutting(s) : s.mayRun("branch-and-cut")) &&
  (!s.isAuto || s.nodes <= CHOICE.sequencedNodesInASecond * Math.sqrt(s.timeLimit));
const isRescuedByLabels = (s: Situation): boolean =>
  s.choice === "branch-and-cut" && s.free <= LABELS.rescue.free && s.canRun("labels");

/** Time windows or precedence: `labels`, with local search and then branch and cut beside it. */
const SEQUENCED: readonly TableRow[] = [
  { engine: "relaxation", when: (s) => isDay(s.instance) },
  // A large search for a tour that does not exist would take all the time.
  {
    engine: "tight-conflict",
    when: (s) => s.instance.size > LARGE_SEQUENCED.free && lacksTimelyTour(s),
    work: boundWork,
  },
  { engine: "tree-bound", when: (s) => isLarge(s) || (!s.isAuto && s.choice === "local-search"), work: boundWork },
  {
    engine: "primal-heuristic",
    when: (s) => isLarge(s) || (!visitsAll(s.instance) && s.instance.size > LARGE_SEQUENCED.optional),
    work: () => 0,
  },
  { engine: "propagation", when: (s) => s.canRun("labels") },
  { engine: "labels", when: (s) => s.mayRun("labels"), work: () => LABELS.beforeSearch },
  { engine: "primal-heuristic", work: () => 0 },
  { engine: "conflict", when: (s) => s.network !== null && lacksTimelyTour(s), runsWhenDone: true },
  {
    engine: "primal-heuristic",
    when: (s) => s.day !== null && s.free > HEURISTIC.headStart.free && s.free <= HEURISTIC.headStart.mostFree,
    work: () => HEURISTIC.headStart.work,
  },
  {
    engine: "labels",
    when: (s) => s.mayRun("labels"),
    work: (s) => (hasWindows(s) && !s.labelling?.isTimed ? LABELS.beforeCutsIfLoose : LABELS.beforeCuts),
    beside: [SEQUENCED_HEURISTIC_BESIDE],
  },
  {
    engine: "branch-and-cut",
    when: mayCut,
    work: (s) => (isRescuedByLabels(s) ? LABELS.rescue.afterWork : Infinity),
    beside: [SEQUENCED_HEURISTIC_BESIDE, LABELS_BESIDE],
  },
  { engine: "labels", when: (s) => s.mayRun("labels") || isRescuedByLabels(s), beside: [SEQUENCED_HEURISTIC_BESIDE] },
  { engine: "branch-and-cut", when: isRescuedByLabels, beside: [SEQUENCED_HEURISTIC_BESIDE] },
  {
    engine: "tree-bound",
    when: (s) => s.run.best.lowerBound <= (s.day?.leastObjective ?? 0),
    reports: "local-search",
    work: boundWork,
  },
  { engine: "local-search" },
  { engine: "day-conflict", when: (s) => s.day !== null && s.run.best.lowerBound === Infinity, runsWhenDone: true },
  {
    engine: "shorten-ties",
    when: (s) => s.instance.minimize !== "length" && s.run.best.tour !== null,
    work: (s) => Math.min(HEURISTIC.ties.work, HEURISTIC.ties.mostShare * s.timeLimit),
    runsWhenDone: true,
  },
];

const takesLabels = (s: Situation): boolean => isSequenced(s.instance) || s.choice === "labels";

export const TABLE: readonly TableRow[] = [
  { when: takesLabels, rows: () => SEQUENCED },
  { when: (s) => !takesLabels(s), rows: () => UNSEQUENCED },
];
