import { type Backbone, type Chain, splice } from "../../backbone/backbone.js";
import { visitsAll } from "../../model/instance.js";
import { hasOnly } from "../../model/rules/index.js";
import { seededRandom } from "../../run/random.js";
import type { Run } from "../../run/run.js";
import { blueprintOf, fingerprintOf } from "./blueprint.js";
import { chainFor, MOST_NODES } from "./capability.js";
import type { WarmStart } from "./lp/core-lp.js";
import { loadSimplex } from "./lp/simplex.js";
import { BackboneModel } from "./model/backbone-model.js";
import { CycleModel, PrizeModel } from "./model/cycle-model.js";
import type { Model, Point } from "./model/model.js";
import { findMostPrize, type SearchModel } from "./most-prize.js";
import { roundPoint } from "./rounding.js";
import { Circuit } from "./rules/circuit.js";
import { type Limits, limitsOf } from "./rules/limits.js";
import { finiteCutoff, type SearchSetup, type Share } from "./sharing/shared-search.js";
import { SubproblemSolver } from "./tree/solver.js";
import { type Findings, type Goal, type Multipliers, ROOT, type Step, type Subproblem, Tree } from "./tree/tree.js";

/** The model is built afresh when the best tour shrinks this many times over, since its scale comes from that tour. */
const RESCALE = 1000;

/** What a certificate of one search is made from, as far as it has come. */
export interface SearchRecord {
  /** Its instance may stand in for the user's. */
  readonly run: Run;
  readonly model: Model;
  readonly fixings: readonly Multipliers[];
  readonly steps: readonly Step[];
}

export interface CutOptions {
  /** Called as each search begins. Whenever it calls `look`, it gets the grounds of every bound that the search has proved. */
  readonly record?: (look: () => SearchRecord) => void;
  readonly share?: Share;
  readonly keepTime?: Goal["keepTime"];
  /** Called once `spend` has said to stop. The search goes on from where it was if this gives true. Not with `record`. */
  readonly pause?: () => Promise<boolean>;
}

/**
 * Proves the run's best tour or finds a better one. `spend` is called with the work done, in counted seconds; it may use
 * them to improve the tour, and returns true to stop. `suggest` rounds the relaxation's latest point, if it is new.
 */
export async function branchAndCut(
  run: Run,
  backbone: Backbone,
  spend: (effort: number, suggest: () => Int32Array | undefined) => boolean = () => false,
  load = loadSimplex,
  { record, share, keepTime, pause }: CutOptions = {},
): Promise<void> {
  const chain = chainFor(run.instance, backbone);
  tryTinyTours(run, chain);
  const limits = run.shouldStop() ? null : limitsOf(run);
  if (!limits) return;

  const newSimplex = await load();
  const random = seededRandom(run.settings.seed);
  const circuit = new Circuit(run.instance, run.distance);
  const isPlain = hasOnly(run.instance, ["order"]);
  let inherited: WarmStart | null = null;
  let stopped = false;
  const isResumed = async (): Promise<boolean> => {
    if (!stopped || run.shouldStop() || !(await pause?.())) return false;
    stopped = false;
    return true;
  };
  const searchModel: SearchModel = async (model, aim, isOutdated) => {
    let latest: Point | null = null;
    let hasSplit = false;
    const suggest = (): Int32Array | undefined => {
      const stops = latest && model instanceof CycleModel ? roundPoint(circuit, model, latest, random) : undefined;
      latest = null;
      return stops;
    };
    const goal: Goal = {
      ...aim,
      wantsEvidence: record !== undefined,
      keepTime,
      offer: (tour) => void run.offer(tour),
      notice(point, isSplit) {
        if (isSplit || isPlain) latest = point;
        hasSplit ||= isSplit;
      },
      spend(effort) {
        stopped ||= spend(effort, suggest) || run.shouldStop();
        return stopped || isOutdated(hasSplit);
      },
    };
    const solver = new SubproblemSolver(newSimplex, model, goal, run.best.tour, random);
    try {
      const root = inherited && model instanceof PrizeModel ? { ...ROOT, start: model.adopt(inherited) } : ROOT;
      const tree = new Tree(goal, root);
      record?.(() => ({ run, model, fixings: solver.fixings, steps: tree.steps }));
      const solve = (subproblem: Subproblem): Findings => {
        const findings = solver.solve(subproblem);
        // One that was cut short stays open, with the bound that it has reached.
        if (!stopped || findings.unresolved === null) return findings;
        return { ...findings, unresolved: null, open: [{ ...subproblem, bound: findings.unresolved }] };
      };
      const getSetup = (): SearchSetup => ({
        blueprint: blueprintOf(model),
        fingerprint: fingerprintOf(model),
        unit: goal.unit,
        cutoff: finiteCutoff(goal),
        tour: run.best.tour && [...run.best.tour],
        fixings: solver.fixings,
        pool: solver.pool.rows,
        wantsEvidence: record !== undefined,
      });
      const advance = (): boolean => !goal.spend(0) && tree.advance(solve);
      do {
        if (advance() && share && !tree.isExhausted && !goal.spend(0))
          await share({ run, goal, tree, getSetup, solve });
        while (advance());
      } while (await isResumed());
      inherited = solver.rootStart ?? inherited;
    } finally {
      solver.dispose();
    }
    return !stopped && !run.shouldStop();
  };
  if (run.instance.budget === null || (await findMostPrize(run, limits, searchModel)))
    await findShortest(run, chain, limits, searchModel);
  if (!chain || stopped || run.shouldStop() || 2 * run.instance.size > MOST_NODES) return;
  // Splices are never fixed, so where rounding hides a difference of 1, only the cycle model can branch to single tours.
  tryTinyTours(run, null);
  if (!run.isDone) await findShortest(run, null, limits, searchModel);
}

/** Offers the tours that no model holds. Where there are no others, that is the proof. */
function tryTinyTours(run: Run, chain: Chain | null): void {
  const { instance, best } = run;
  const { size, closed, start } = instance;
  const onlyTiny = chain ? chain.free.length === 0 : size <= (closed ? 2 : 1);
  if (chain) run.offer(splice(chain, []));
  else if (onlyTiny || !visitsAll(instance)) {
    // A cycle needs three stops, or two and the dummy of an open route.
    for (let stop = 0; stop < size; stop++) run.offer(closed && stop !== start ? [start, stop] : [stop]);
  }
  if (!onlyTiny) return;
  run.capPrize(best.prize);
  run.raiseBound(best.objective);
}

async function findShortest(run: Run, chain: Chain | null, limits: Limits, searchModel: SearchModel): Promise<void> {
  const { instance, objective, best } = run;
  for (let outdated = true; outdated; ) {
    const [limit, prize] = [best.objective / RESCALE, best.prize];
    // Fractional prizes are proved only to a tolerance, so a longer tour that earns a hair more may yet turn up.
    const isOutdated = (): boolean => best.objective < limit || best.prize !== prize;
    let shortest = best.objective;
    const cutoff = (): number => {
      shortest = Math.min(shortest, best.objective);
      return objective.cutoff(shortest);
    };
    const prove = (bound: number): void =>
      run.raiseBound(Math.min(bound, instance.whole ? Math.floor(cutoff()) + 1 : cutoff()));
    const unit = instance.whole && cutoff() <= Number.MAX_SAFE_INTEGER ? 1 : null;
    const model = chain ? new BackboneModel(run, chain, best.objective) : cycleModelOf(run, limits);
    if (model instanceof BackboneModel && !model.fill()) return;
    outdated = (await searchModel(model, { unit, cutoff, prove }, isOutdated)) && isOutdated();
  }
}

function cycleModelOf(run: Run, limits: Limits): CycleModel {
  const { instance, objective, best } = run;
  if (instance.budget !== null) return new PrizeModel(run, limits, "length", objective.leastTying(best.prize));
  return new CycleModel(instance, run.distance, objective.stopRange(0), limits);
}
