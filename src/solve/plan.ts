import { type Backbone, findBackbone } from "../backbone/backbone.js";
import { InputError } from "../problem/input-error.js";
import { ANYWHERE, type Instance } from "../problem/instance.js";
import { isExactMetric } from "../problem/metrics.js";
import type { Algorithm } from "../problem/types.js";
import { chooseAlgorithm } from "./choose.js";
import { ENGINES } from "./engines.js";
import type { Job } from "./options.js";
import { mergeRepeats, type Reduction } from "./repeats.js";

/** Up to this many free stops, any backbone is good enough. */
const FEW_FREE = 16;

export interface Plan {
  /** If there is one, the backbone and the engine belong to its instance. */
  readonly reduction: Reduction | null;
  readonly backbone: Backbone;
  readonly algorithm: Algorithm;
  /** About how long that engine needs; `Infinity` where there is no telling. */
  readonly seconds: number;
}

/** Finds the backbone and the engine. Throws an `InputError` if a named algorithm cannot take the problem. */
export function makePlan(job: Job): Plan {
  const asGiven = findBackbone(job.instance);
  const reduction = mergeRepeats(job.instance, asGiven) ?? dropIdleOrder(job.instance);
  const instance = reduction?.instance ?? job.instance;
  const backbone = reduction ? findBackbone(instance) : asGiven;
  const algorithm = job.algorithm === "auto" ? chooseAlgorithm(instance, backbone, job.settings) : job.algorithm;
  const refusal = ENGINES[algorithm].refusal(instance, backbone);
  if (refusal !== null) throw new InputError(refusal);
  return { reduction, backbone, algorithm, seconds: ENGINES[algorithm].estimateSeconds(instance, backbone) };
}

/** One ordered stop besides the ends says nothing, and two only which way to go round: the hull says far more. */
function dropIdleOrder(instance: Instance): Reduction | null {
  const { size, costs, order, closed, start, end } = instance;
  const reversible = closed || (start === ANYWHERE && end === ANYWHERE);
  if (!isExactMetric(costs) || size <= FEW_FREE || order.length === 0 || order.length > (reversible ? 2 : 1))
    return null;
  return {
    instance: { ...instance, order: new Int32Array(0) },
    reduce: (tour) => tour,
    restore(tour) {
      const second = tour.indexOf(order[1]);
      return second >= 0 && second < tour.indexOf(order[0]) ? tour.toReversed() : tour;
    },
  };
}
