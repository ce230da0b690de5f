import { type Backbone, splice } from "../../backbone/backbone.js";
import { ANYWHERE } from "../../problem/instance.js";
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

/**
 * Proves the run's best tour or finds a better one. `spend` hears of the work done, in counted seconds; it may use
 * them to improve the tour, and returns true to give up.
 */
export async function branchAndCut(
  run: Run,
  backbone: Backbone,
  spend: (effort: number) => boolean = () => false,
): Promise<void> {
  const { instance, best } = run;
  const chain = chainFor(instance, backbone);
  if (chain?.free.length === 0) {
    run.offer(splice(chain, []));
    run.raiseBound(best.objective);
  }
  if (!chain) offerTinyTours(run);
  if (!chain && instance.size <= (instance.closed ? 2 : 1)) {
    run.capStops(best.tour?.length ?? 0);
    run.raiseBound(best.objective);
  }
  if (run.shouldStop()) return;

  const highs = await loadHighs();
  const random = seededRandom(run.settings.seed);
  let stopped = false;
  const pursue = (model: Model, aim: Pick<Goal, "cutoff" | "prove">, isOutdated: () => boolean): void => {
    const goal: Goal = {
      ...aim,
      offer: (tour) => void run.offer(tour),
      spend(effort) {
        stopped ||= spend(effort) || run.shouldStop();
        return stopped || isOutdated();
      },
    };
    search(highs, model, goal, best.tour, random);
  };

  // A budget asks first for a tour with one more stop, again and again, until it is proved that none fits.
  for (let count = -1; instance.budget !== null && count < (best.tour?.length ?? 0) && !stopped; ) {
    const { budget, size } = instance;
    count = best.tour?.length ?? 0;
    if (count >= best.maxStops) break;
    const reached = count;
    const prove = (bound: number): void => {
      if (bound > budget && (best.tour?.length ?? 0) === reached) run.capStops(reached);
    };
    const model = new CycleModel(instance, run.distance, { least: count + 1, most: size });
    pursue(model, { cutoff: () => budget, prove }, () => (best.tour?.length ?? 0) > reached);
  }
  if (best.maxStops === 0) run.raiseBound(Infinity);

  for (let scale = NaN; !stopped && !run.shouldStop() && !(best.objective >= scale / RESCALE); ) {
    scale = best.objective;
    const model = chain ? new BackboneModel(run, chain) : new CycleModel(instance, run.distance, stopCount(run));
    if (model instanceof BackboneModel && !model.fill()) return;
    const limit = scale === Infinity ? Number.MAX_VALUE : scale / RESCALE;
    pursue(model, beatBest(run), () => best.objective < limit);
    if (best.objective >= limit) return;
  }
}

function beatBest(run: Run): Pick<Goal, "cutoff" | "prove"> {
  const { instance, best } = run;
  // Half the tolerance, so that rounding in the final comparison cannot undo the proof.
  const cutoff = (): number =>
    Math.min(
      instance.budget ?? Infinity,
      instance.integral ? best.objective - 1 : best.objective * (1 - OPTIMALITY / 2),
    );
  return { cutoff, prove: (bound) => run.raiseBound(Math.min(bound, instance.integral ? best.objective : cutoff())) };
}

function stopCount({ instance, best }: Run): StopCount | null {
  if (instance.visit !== null) return { least: instance.visit, most: instance.visit };
  return instance.budget === null ? null : { least: best.tour?.length ?? 0, most: instance.size };
}

/** The tours too short to be a cycle of the model: a closed one of one or two stops, an open one of one. */
function offerTinyTours(run: Run): void {
  const { size, closed, start, visit, penalties, budget } = run.instance;
  if (size > 2 && visit === null && penalties === null && budget === null) return;
  for (let stop = 0; stop < size; stop++)
    run.offer(closed && stop !== start && start !== ANYWHERE ? [start, stop] : [stop]);
}
