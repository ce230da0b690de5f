import type { Run } from "../../run/run.js";
import { PrizeModel } from "./model/cycle-model.js";
import type { Model } from "./model/model.js";
import type { Limits } from "./rules/limits.js";
import type { Goal } from "./tree/tree.js";

/**
 * Searches a model until it is exhausted or `isOutdated`, whose argument says whether the root is done with.
 * Returns false if the whole run is to stop.
 */
export type SearchModel = (
  model: Model,
  aim: Pick<Goal, "unit" | "cutoff" | "prove">,
  isOutdated: (hasSplit: boolean) => boolean,
) => Promise<boolean>;

/** Finds the most prize that fits the budget. Returns true once that is proved, unless the whole run is to stop. */
export async function findMostPrize(run: Run, limits: Limits, searchModel: SearchModel): Promise<boolean> {
  const { instance, objective, best } = run;
  if (best.tour && best.prize >= best.maxPrize) return true;
  const unit = prizeUnit(run);
  const isCount = unit !== null && (instance.prizes?.values.every((prize) => prize === 0 || prize === unit) ?? true);
  const wanted = (): number => (!best.tour ? 0 : unit ? best.prize + unit : objective.leastBetter(best.prize));
  const model = new PrizeModel(run, limits, "forfeit");
  const cutoff = (): number => model.forfeitOf(wanted());
  let proved = false;
  const prove = (bound: number): void => {
    proved ||= bound > cutoff();
    if (proved && !best.tour) run.raiseBound(Infinity);
    const most = model.prizeOf(unit ? unit * Math.ceil(bound / unit) : bound);
    const cap = Math.max(proved ? 0 : most, unit ? best.prize : wanted() - Number.MIN_VALUE);
    run.capPrize(instance.prizes?.values.every(Number.isInteger) ? Math.floor(cap) : cap);
  };
  const mayBisect = (): boolean => isCount && best.tour !== null;
  if (!(await searchModel(model, { unit, cutoff, prove }, (hasSplit) => proved || (hasSplit && mayBisect()))))
    return false;
  return proved || (unit !== null && mayBisect() && (await bisect(run, limits, searchModel, unit)));
}

/**
 * Where prizes are equal, asks whether the shortest tour with so many fits. A row that counts stops leaves the LP's points
 * whole far more often than one that adds up lengths, so this comes upon tours sooner.
 */
async function bisect(run: Run, limits: Limits, searchModel: SearchModel, step: number): Promise<boolean> {
  const { instance, objective, best } = run;
  const unit = instance.whole && objective.maxLength <= Number.MAX_SAFE_INTEGER ? 1 : null;
  while (best.prize < best.maxPrize) {
    // The best tour is seldom far off, so the question leans its way.
    const wanted = best.prize + step * Math.ceil((best.maxPrize - best.prize) / (4 * step));
    const prove = (bound: number): void => {
      if (bound > objective.maxLength && best.prize < wanted) run.capPrize(wanted - step);
    };
    const model = new PrizeModel(run, limits, "length", wanted);
    if (!(await searchModel(model, { unit, cutoff: () => objective.maxLength, prove }, () => best.prize >= wanted)))
      return false;
    if (best.prize < wanted && wanted <= best.maxPrize) return false;
  }
  return true;
}

/** The greatest common divisor of whole prizes, by which any two tours differ at least; else `null`. */
function prizeUnit({ instance, objective }: Run): number | null {
  if (!objective.wholePrizes) return null;
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  return instance.prizes?.values.reduce(divisor, 0) || 1;
}
