import { gapOf, isProved, type Standing } from "../engines/run.js";
import { ANYWHERE, type Instance } from "../problem/instance.js";
import { skippedBy } from "../problem/tour.js";
import type { Algorithm, Result } from "../problem/types.js";
import { findDeadEnd } from "./dead-end.js";

/** How a solve stands. Plain data. */
export interface Report {
  readonly standing: Standing;
  readonly algorithm: Algorithm;
  readonly inner: number;
}

export function toResult(instance: Instance, { standing, algorithm, inner }: Report, seconds: number): Result {
  const { tour, length, objective, lowerBound, maxStops } = standing;
  const proved = isProved(instance, standing);
  const unproved = tour ? "feasible" : lowerBound === Infinity ? "infeasible" : "unknown";
  const message = explain(instance, standing);
  return {
    status: proved ? "optimal" : unproved,
    tour: tour ? oriented(instance, tour) : [],
    length,
    objective,
    lowerBound: proved ? objective : Math.min(lowerBound, objective),
    gap: gapOf(instance, standing),
    skipped: tour ? skippedBy(instance.size, tour) : [],
    ...(instance.budget !== null && { maxStops }),
    algorithm,
    inner,
    seconds,
    ...(message !== null && { message }),
  };
}

/** Where both directions are the same tour, the one that sets out towards the lower stop number. */
function oriented({ symmetric, closed, start, end, order }: Instance, tour: Int32Array): number[] {
  const reversible = symmetric && order.length < 2 && (closed || (start === ANYWHERE && end === ANYWHERE));
  const kept = closed ? 1 : 0;
  const reversed = reversible && tour[kept] > tour[tour.length - 1];
  const stops = new Array<number>(tour.length);
  for (let i = 0; i < tour.length; i++) stops[i] = tour[reversed && i >= kept ? tour.length - 1 + kept - i : i];
  return stops;
}

function explain(instance: Instance, { tour, lowerBound, maxStops }: Standing): string | null {
  if (tour) {
    if (instance.budget === null) return null;
    return (
      `no tour within the budget visits more than ${maxStops} of the stops; ` +
      `lowerBound is a bound on the length of those that visit at least ${tour.length}`
    );
  }
  if (lowerBound !== Infinity) return "stopped before finding a tour or proving that there is none";
  if (instance.budget !== null) return "no route from start to end fits the budget";
  if (instance.fixedEdges.length > 0) return findDeadEnd(instance) ?? "no tour can use all the fixed edges";
  const following = instance.order.length > 0 ? " and keeps the order" : "";
  return findDeadEnd(instance) ?? `no tour avoids the impossible legs${following}`;
}
