// Branch and cut, local search and the Held–Karp bound. They are loaded together, since one seldom runs without the others.

import type { Backbone } from "../../backbone/backbone.js";
import { oneTreeBound } from "../../bounds/one-tree/index.js";
import { insertionBound } from "../../bounds/quick-bounds.js";
import { branchAndCut } from "../../engines/branch-and-cut/index.js";
import { loadSimplex } from "../../engines/branch-and-cut/lp/simplex.js";
import { localSearch, startSearch } from "../../engines/local-search/lin-kernighan/index.js";
import { KICKS_PER_SECOND } from "../../engines/local-search/lin-kernighan/search.js";
import type { Improve } from "../../engines/local-search/ruin-and-recreate/index.js";
import { loadOpenRingBound } from "../../engines/open-ring/index.js";
import { diagnose, say } from "../../model/diagnostics.js";
import { distanceOf } from "../../model/metrics.js";
import { hasOnly, isDay, isSequenced } from "../../model/rules/index.js";
import { shrinkBigM } from "../../presolve/big-m.js";
import { narrowed } from "../../presolve/narrow.js";
import { deriveRun, type Run } from "../../run/run.js";
import { nextTurn } from "../../runtime/environment.js";
import { HEURISTIC, TREE_BOUND } from "../parameters.js";
import { Situation } from "../situation.js";
import { Leader } from "../threads/leader.js";
import { type Engine, noteEnding, once, type Spend } from "./engine.js";

const suitsLinKernighan = ({ instance }: Run): boolean => hasOnly(instance, ["order", "fixedEdges"]);

/** The same run, with the same incumbent, but it takes only tours. */
const withoutBounds = (run: Run): Run => Object.assign(Object.create(run), { raiseBound() {}, capPrize() {} });

export function withoutBigM({ run, backbone, context }: Situation): Situation | null {
  const shrunk = shrinkBigM(run.instance, run.distance);
  const inner = shrunk && deriveRun(run, shrunk, { ...run.settings, gap: 0 });
  return inner && new Situation(inner, backbone, "branch-and-cut", context, "without big M");
}

async function searchUnderRules(run: Run, patience: number): Promise<Improve> {
  if (isDay(run.instance)) return (await import("../../engines/local-search/day/index.js")).searchDay(run, patience);
  return (await import("../../engines/local-search/ruin-and-recreate/index.js")).ruinAndRecreate(run, patience);
}

/** Local search as the only engine, for every shape of problem. It ends once it has long been fruitless. */
export function localSearchAlone({ run, backbone, isAuto, context }: Situation): Engine {
  return once(async () => {
    await (suitsLinKernighan(run) ? localSearch(run, backbone) : searchUnderRules(run, HEURISTIC.patience.alone));
    const why = isAuto
      ? say`no exact algorithm could be expected to finish within ${{ option: "timeLimit" }}`
      : "only local search was asked for";
    context.ending ??= diagnose("out-of-reach", say`${why}, and local search has stopped finding better tours`);
  }, "local-search");
}

/** Finds a good tour quickly. Returns a function that spends about so much more work on it. */
export async function findFirstTour(run: Run, backbone: Backbone, isHelped = false): Promise<Improve> {
  if (!suitsLinKernighan(run)) return searchUnderRules(run, HEURISTIC.patience.ahead);
  insertionBound(run, backbone);
  const search = await startSearch(run, backbone);
  const { usual, hasty, oneWay, helped } = HEURISTIC.firstKicks;
  const free = Math.min(backbone.free.length, HEURISTIC.evenShareNodes);
  const [few, kicksIfFew] = run.instance.symmetric
    ? [TREE_BOUND.slowLpNodes, hasty]
    : [TREE_BOUND.quickLpNodes / 2, oneWay];
  search?.improve((free < few ? kicksIfFew : isHelped ? helped : usual) * free);
  return (work, stops) => search?.takeTurn(Math.ceil(work * KICKS_PER_SECOND), stops);
}

/** Local search for an exact engine's upper bound. Opening it finds the first tour. */
export async function primalHeuristic(situation: Situation): Promise<Engine> {
  const { run, backbone, choice, nodes, context } = situation;
  const isPlain = suitsLinKernighan(run);
  if (isPlain && choice !== "subsets" && nodes >= HEURISTIC.ownThreadNodes && !context.cutOptions.share)
    situation.leader = new Leader(run, backbone);
  const isHelped = await situation.leader?.start();
  const improve = await findFirstTour(situation.isRecorded ? withoutBounds(run) : run, backbone, isHelped);
  if (isHelped) await situation.leader?.searchLocally();
  let turns = 0;
  return {
    leastWork: HEURISTIC.leastTurn,
    step(work) {
      // A turn starts from the LP's point if that is new; but with optional stops, only every other turn.
      const isGuided = (turns++ % 2 === 0 || isPlain) && !isSequenced(run.instance);
      improve(work, isGuided ? situation.cuts?.suggest() : undefined);
      return work;
    },
    close: () => releaseHelpers(situation),
  };
}

export async function treeBound(situation: Situation): Promise<Engine> {
  const { backbone } = situation;
  const run = situation.day ? situation.relaxedRun() : situation.run;
  const openRingBound = await loadOpenRingBound(run, backbone);
  return once((work) => {
    openRingBound?.(work);
    oneTreeBound(run, backbone, work);
  });
}

function releaseHelpers(situation: Situation): void {
  situation.leader?.close();
  situation.leader = null;
}

/** Branch and cut, which keeps its tree and its LP from one turn to the next. */
export class BranchAndCut implements Engine {
  readonly algorithm = "branch-and-cut";
  leastWork = 0;
  /** Under time windows or precedence it searches the problem that propagation has narrowed; for a day, its relaxation. */
  private readonly run: Run;
  private search: Promise<void> | null = null;
  private turn!: { work: number; done: number; spend?: Spend; end(): void };
  private resume = (_goOn: boolean): void => {};
  /** The best tour that has been passed on to the narrowed problem. */
  private known: Int32Array | null = null;

  constructor(private readonly situation: Situation) {
    const { run, network, instance, day } = situation;
    const narrow = network && isSequenced(instance) ? narrowed(network, distanceOf(network.instance)) : null;
    if (day) this.run = situation.relaxedRun(narrow?.instance);
    else this.run = narrow ? deriveRun(run, narrow, { ...run.settings, gap: 0 }) : run;
    this.known = run.best.tour;
  }

  async step(work: number, spend?: Spend): Promise<number> {
    const { situation } = this;
    situation.leader ??= new Leader(this.run, situation.backbone);
    try {
      await new Promise<void>((end, fail) => {
        this.turn = { work, done: 0, spend, end };
        this.resume(true);
        this.search ??= this.solve();
        this.search.then(end, fail);
      });
    } finally {
      situation.cuts = null;
      releaseHelpers(situation);
    }
    return this.turn.done;
  }

  async close(): Promise<void> {
    this.resume(false);
    await this.search;
  }

  private get leader(): Leader {
    return this.situation.leader as Leader;
  }

  private async solve(): Promise<void> {
    const { situation, run } = this;
    const { cutOptions } = situation.context;
    // This may be the caller's thread.
    await nextTurn();
    await branchAndCut(run, situation.backbone, (work, suggest) => this.spend(work, suggest), loadSimplex, {
      record: cutOptions.record,
      share: cutOptions.share ?? ((search) => this.leader.share(search)),
      keepTime: (work) => this.leader.pass(work),
      pause: () =>
        new Promise((resume) => {
          this.resume = resume;
          this.turn.end();
        }),
    });
    this.leastWork = Infinity;
    if (this.turn.done <= this.turn.work && !run.isDone) noteEnding(situation, this.algorithm);
  }

  /** Returns true once the turn is over. */
  private spend(work: number, suggest: () => Int32Array | undefined): boolean {
    const { situation, run, turn, leader } = this;
    const { best, meter } = situation.run;
    turn.done += work;
    meter.work += work;
    leader.tick(work, suggest);
    situation.cuts = { suggest, bound: run.best.lowerBound };
    const othersWork = turn.spend?.(work) ?? 0;
    if (othersWork > 0) leader.tick(othersWork);
    if (best !== run.best && best.tour && best.tour !== this.known) run.offer(best.tour);
    this.known = best.tour;
    return turn.done > turn.work;
  }
}
