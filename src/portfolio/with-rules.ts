// The strategy for windows and precedence, which make the sequence matter.
import type { Backbone } from "../backbone/backbone.js";
import * as branchAndCutCapability from "../engines/branch-and-cut/capability.js";
import type { CutOptions } from "../engines/branch-and-cut/index.js";
import * as labelsCapability from "../engines/labels/capability.js";
import { Labelling } from "../engines/labels/index.js";
import { Network } from "../graph/network.js";
import { propagate } from "../graph/propagate.js";
import { visitsAll } from "../model/instance.js";
import { hasOnly } from "../model/rules/index.js";
import type { Algorithm } from "../model/types.js";
import { findConflict, findTightConflict } from "../presolve/conflict.js";
import { narrowed } from "../presolve/narrow.js";
import { deriveRun } from "../run/derived-run.js";
import { paced } from "../run/pace.js";
import type { Run } from "../run/run.js";

/** Seconds of counted work that `labels` has before local search is loaded, and before branch and cut is. */
const BEFORE_SEARCH = 0.03;
const BEFORE_CUTS = 1;
/** Where some stops have no window, it may be the LP's problem from the start. */
const BEFORE_CUTS_IF_LOOSE = 0.1;
/** And before the engines for problems that are not sequenced. */
const SHORT_TURN = 0.2;
/** Local search comes first with more free stops than these: if all are compulsory, and if nothing yet limits skipping. */
const FEW_FREE = { compulsory: 250, optional: 16 };
/** Local search gets as much work as the others at first. Its share has halved after this many seconds of theirs. */
const HALVING_SECONDS = 3;
/** What `labels` gets for each second of the LP's, while its relaxation has the better bound and while it has not. */
const [AHEAD, BEHIND] = [8, 1];
/** The LP is worth its time up to this many nodes times the square root of the time limit. */
const NODES_IN_A_SECOND = 80;
/** The share of the time limit for the 1-tree, and for the tightest stops, where a better bound may be long in coming. */
const BOUND_SHARE = 0.03;

/** `labels`, with local search and then branch and cut beside it; or just the one of them that is named. */
export function runWithRules(
  run: Run,
  backbone: Backbone,
  algorithm: Algorithm | "auto",
  enter: (algorithm: Algorithm) => void = () => {},
  options: CutOptions = {},
): Promise<void> {
  return new Portfolio(run, backbone, algorithm, enter, options).solve();
}

/** A short turn of `labels` alone, for a problem that is not sequenced. */
export function tryLabels(run: Run): void {
  const network = new Network(run.instance, run.distance);
  if (paced(run, (pace) => propagate(network, pace)) === false) run.raiseBound(Infinity);
  new Labelling(run, network).advance(SHORT_TURN);
}

class Portfolio {
  private labelling: Labelling | null = null;
  private improve: ((seconds: number) => void) | null = null;
  /** The exact engines' work so far, and what local search is owed for it. */
  private spent = 0;
  private owed = 0;

  constructor(
    private readonly run: Run,
    private readonly backbone: Backbone,
    private readonly algorithm: Algorithm | "auto",
    private readonly enter: (algorithm: Algorithm) => void,
    private readonly options: CutOptions,
  ) {}

  async solve(): Promise<void> {
    const { run, backbone } = this;
    const { instance } = run;
    const [free, everyStop] = [backbone.free.length, visitsAll(instance)];
    // A large search for a tour that does not exist would take all the time.
    if (instance.size > FEW_FREE.compulsory && this.lacksTimelyTour)
      findTightConflict(run, BOUND_SHARE * run.settings.timeLimit);
    if (run.isDone) return;
    if (free > FEW_FREE.compulsory || this.algorithm === "local-search") await this.boundByTrees();
    if (free > FEW_FREE.compulsory || (!everyStop && instance.size > FEW_FREE.optional)) await this.startSearch();
    const network = labelsCapability.refusal(instance) === null ? new Network(instance, run.distance) : null;
    if (network && paced(run, (pace) => propagate(network, pace)) === false) run.raiseBound(Infinity);
    if (network && this.may("labels") && !run.isDone) this.labelling = new Labelling(run, network);
    this.labelling?.advance(BEFORE_SEARCH);
    if (!this.improve && !run.shouldStop()) await this.startSearch();
    if (network && this.lacksTimelyTour && !run.isInterrupted()) findConflict(run);

    this.label(instance.timing?.latest && !this.labelling?.isTimed ? BEFORE_CUTS_IF_LOOSE : BEFORE_CUTS);
    if (this.may("branch-and-cut") && !run.shouldStop()) await this.cut(network);
    this.label(Infinity);
    if (run.shouldStop()) return;
    this.enter("local-search");
    if (run.best.lowerBound === 0) await this.boundByTrees();
    await (await import("./with-local-search.js")).searchLocally(run, backbone);
  }

  private get lacksTimelyTour(): boolean {
    return this.run.instance.timing?.latest != null && !this.run.best.tour;
  }

  private may(engine: Algorithm): boolean {
    return this.algorithm === "auto" || this.algorithm === engine;
  }

  private async startSearch(): Promise<void> {
    this.improve = await (await import("./with-local-search.js")).findFirstTour(this.run, this.backbone);
  }

  private async boundByTrees(): Promise<void> {
    const { run, backbone } = this;
    await (await import("../bounds/one-tree/index.js")).oneTreeBound(
      run,
      backbone,
      BOUND_SHARE * run.settings.timeLimit,
    );
  }

  /** Gives local search its share of so much work by the others. */
  private share(effort: number): void {
    const dwindling = (spent: number): number => HALVING_SECONDS * Math.log(1 + spent / HALVING_SECONDS);
    this.owed += this.run.best.tour ? dwindling(this.spent + effort) - dwindling(this.spent) : effort;
    this.spent += effort;
    if (this.owed < 0.01) return;
    this.improve?.(this.owed);
    this.owed = 0;
  }

  private label(mostEffort: number): void {
    const { labelling, run } = this;
    while (
      labelling &&
      !labelling.isOver &&
      labelling.effort + labelling.nextEffort / 2 < mostEffort &&
      !run.shouldStop()
    ) {
      // The better tour comes first, since it prunes the round.
      this.share(labelling.nextEffort);
      this.enter("labels");
      labelling.round();
    }
  }

  private async cut(network: Network | null): Promise<void> {
    const { run, backbone, labelling } = this;
    const inner = network ? deriveRun(run, narrowed(network, run.distance), { ...run.settings, gap: 0 }) : run;
    const { rules, refusal, nodeCount } = branchAndCutCapability;
    const mostNodes = this.algorithm === "auto" ? NODES_IN_A_SECOND * Math.sqrt(run.settings.timeLimit) : Infinity;
    if (
      !hasOnly(inner.instance, rules) ||
      refusal(inner.instance, backbone) !== null ||
      nodeCount(inner.instance, backbone) > mostNodes
    )
      return;
    let [allowed, known] = [labelling?.effort ?? 0, run.best.tour];
    this.enter("branch-and-cut");
    const spend = (effort: number): boolean => {
      allowed += effort * (inner.best.lowerBound > (labelling?.rootBound ?? 0) ? BEHIND : AHEAD);
      this.share(effort);
      this.label(allowed);
      if (run.isDone) return true;
      this.enter("branch-and-cut");
      if (run.best.tour && run.best.tour !== known) inner.offer(run.best.tour);
      known = run.best.tour;
      return false;
    };
    const { branchAndCut } = await import("../engines/branch-and-cut/index.js");
    const { withLeader } = await import("./threads/leader.js");
    await withLeader(inner, backbone, (leader) => {
      const tick = (effort: number): boolean => {
        leader.tick(effort);
        return spend(effort);
      };
      return branchAndCut(inner, backbone, tick, undefined, { share: leader.share, ...this.options });
    });
  }
}
