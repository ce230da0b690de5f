import { type Backbone, type Chain, splice } from "../../backbone/backbone.js";
import { visitsAll } from "../../problem/instance.js";
import { OPTIMALITY } from "../../problem/tolerances.js";
import { seededRandom } from "../random.js";
import type { Run } from "../run.js";
import { chainFor } from "./cost.js";
import { loadHighs } from "./lp/highs.js";
import { BackboneModel } from "./model/backbone-model.js";
import { CycleModel, type StopCount } from "./model/cycle-model.js";
import type { Model } from "./model/model.js";
import { search } from "./search.js";
import type { Goal } from "./subproblem.js";

/** The model is built afresh when the best tour shrinks this many times over, since its scale comes from that tour. */
const RESCALE = 1000;

/** Searches a model until it is exhausted or `isOutdated`. Returns false if the whole run is to stop. */
type Pursue = (model: Model, aim: Pick<Goal, "cutoff" | "prove">, isOutdated: () => boolean) => boolean;

/**
 * Proves the run's best tour or finds a better one. `spend` hears of the work done, in counted seconds; it may use
 * them to improve the tour, and returns true to give up.
 */
export async function branchAndCut(
  run: Run,
  backbone: Backbone,
  spend: (effort: number) => boolean = () => false,
): Promise<void> {
  const chain = chainFor(run.instance, backbone);
  tryTinyTours(run, chain);
  if (run.shouldStop()) return;

  const highs = await loadHighs();
  const random = seededRandom(run.settings.seed);
  let stopped = false;
  const pursue: Pursue = (model, aim, isOutdated) => {
    const goal: Goal = {
      ...aim,
      unit: run.instance.integral ? 1 : null,
      offer: (tour) => void run.offer(tour),
      spend(effort) {
        stopped ||= spend(effort) || run.shouldStop();
        return stopped || isOutdated();
      },
    };
    search(highs, model, goal, run.best.tour, random);
    return !stopped && !run.shouldStop();
  };
  const { budget } = run.instance;
  if (budget === null || findMostStops(run, budget, pursue)) findShortest(run, chain, pursue);
}

/** Offers the tours that no model holds. Where there are no others, that is the proof. */
function tryTinyTours(run: Run, chain: Chain | null): void {
  const { instance, best } = run;
  const { size, closed, start } = instance;
  const onlyTiny = chain ? chain.free.length === 0 : size <= (closed ? 2 : 1);
  if (chain) run.offer(splice(chain, []));
  else if (onlyTiny || !visitsAll(instance)) {
    // A cycle needs three stops, or two and the depot of an open route.
    for (let stop = 0; stop < size; stop++) run.offer(closed && stop !== start ? [start, stop] : [stop]);
  }
  if (!onlyTiny) return;
  if (instance.budget !== null) run.capStops(best.tour?.length ?? 0);
  run.raiseBound(best.objective);
}

/** Bisects on how many stops fit the budget. Returns true once that is proved and there is a tour to shorten. */
function findMostStops(run: Run, budget: number, pursue: Pursue): boolean {
  const { instance, best } = run;
  const count = (): number => best.tour?.length ?? 0;
  while (count() < best.maxStops) {
    // The best tour is seldom far off, so the question leans its way.
    const least = count() + Math.ceil((best.maxStops - count()) / 4);
    const prove = (bound: number): void => {
      if (bound > budget && count() < least) run.capStops(least - 1);
    };
    const model = new CycleModel(instance, run.distance, { least, most: instance.size });
    if (!pursue(model, { cutoff: () => budget, prove }, () => count() >= least)) return false;
    if (count() < least && least <= best.maxStops) return false;
  }
  if (!best.tour) run.raiseBound(Infinity);
  return best.tour !== null;
}

function findShortest(run: Run, chain: Chain | null, pursue: Pursue): void {
  const { instance, best } = run;
  // Half the tolerance, so that rounding in the final comparison cannot undo the proof.
  const cutoff = (): number => (instance.integral ? best.objective - 1 : best.objective * (1 - OPTIMALITY / 2));
  const prove = (bound: number): void => run.raiseBound(Math.min(bound, instance.integral ? best.objective : cutoff()));
  for (let outdated = true; outdated; ) {
    const limit = best.objective / RESCALE;
    const model = chain ? new BackboneModel(run, chain) : new CycleModel(instance, run.distance, stopCount(run));
    if (model instanceof BackboneModel && !model.fill()) return;
    outdated = pursue(model, { cutoff, prove }, () => best.objective < limit) && best.objective < limit;
  }
}

function stopCount({ instance, best }: Run): StopCount | null {
  if (instance.visit !== null) return { least: instance.visit, most: instance.visit };
  return instance.budget === null ? null : { least: best.maxStops, most: instance.size };
}
