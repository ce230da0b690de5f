import { ANYWHERE, type Instance } from "../model/instance.js";
import { isExactMetric } from "../model/metrics.js";
import { hasOnly } from "../model/rules/index.js";
import { variantOf } from "../model/sub-instance.js";
import type { Derived } from "../run/run.js";

/** Up to this many stops, any backbone is good enough. */
const FEW = 16;
const KEPT = ["penalties", "visit", "budget"] as const;

/** One ordered stop besides the ends says nothing, and two only which way to go round: the hull says far more. */
export function dropIdleOrder(instance: Instance): Derived | null {
  const { size, costs, order, closed, start, end } = instance;
  const idle = closed || (start === ANYWHERE && end === ANYWHERE) ? 2 : 1;
  if (!isExactMetric(costs) || size <= FEW || order.length === 0 || order.length > idle) return null;
  if (!hasOnly(instance, ["order", ...KEPT])) return null;
  return {
    instance: variantOf(instance, KEPT),
    restore(tour) {
      const second = tour.indexOf(order[1]);
      return second >= 0 && second < tour.indexOf(order[0]) ? tour.toReversed() : tour;
    },
  };
}
