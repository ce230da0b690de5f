import type { Instance } from "../model/instance.js";
import { detailsOf } from "../model/measure.js";
import { type Rule, rulesOf } from "../model/rules.js";
import { skippedBy } from "../model/tour.js";
import type { Algorithm, Result } from "../model/types.js";
import { findDeadEnd } from "../presolve/infeasibility.js";
import { findPrecedenceCycle } from "../presolve/precedence-cycle.js";
import { gapOf, type Incumbent, isProved } from "../run/incumbent.js";
import type { Entry } from "./certificate/log.js";

/** How a solve stands. Plain data. */
export interface Report {
  readonly incumbent: Incumbent;
  readonly algorithm: Algorithm;
  readonly inner: number;
  /** If a certificate is wanted: the grounds of the bounds so far, less the first `sent` entries. */
  readonly log?: readonly Entry[];
  readonly sent?: number;
}

/** Takes off each of a solve's reports the part of the log that went with those before it. */
export function abridger(): (report: Report) => Report {
  let count = 0;
  return (report) => {
    const sent = count;
    count = report.log?.length ?? 0;
    return report.log ? { ...report, log: report.log.slice(sent), sent } : report;
  };
}

/** The report with its whole log, given the one before it. */
export function unabridged(report: Report, before: Report | null): Report {
  return report.sent ? { ...report, log: (before?.log ?? []).concat(report.log ?? []), sent: 0 } : report;
}

export function toResult(instance: Instance, { incumbent, algorithm, inner }: Report, seconds: number): Result {
  const { tour, length, objective, lowerBound, maxPrize } = incumbent;
  const proved = isProved(instance, incumbent);
  const unproved = tour ? "feasible" : lowerBound === Infinity ? "infeasible" : "unknown";
  const message = explain(instance, incumbent);
  return {
    status: proved ? "optimal" : unproved,
    tour: tour ? listOf(tour) : [],
    length,
    objective,
    lowerBound: Math.min(lowerBound, objective),
    gap: gapOf(instance, incumbent),
    skipped: tour ? skippedBy(instance.size, tour) : [],
    ...detailsOf(instance, tour ?? new Int32Array(0)),
    ...(instance.budget !== null && (instance.prizes ? { maxPrize } : { maxStops: maxPrize })),
    algorithm,
    inner,
    seconds,
    ...(message !== null && { message }),
  };
}

/** Several times as fast as `Array.from`. */
function listOf(tour: Int32Array): number[] {
  const stops = new Array<number>(tour.length);
  for (let i = 0; i < tour.length; i++) stops[i] = tour[i];
  return stops;
}

function explain(instance: Instance, { tour, lowerBound, maxPrize, reason }: Incumbent): string | null {
  if (tour) {
    if (instance.budget === null) return null;
    if (instance.prizes) {
      return `no tour within the budget earns more than ${maxPrize}; lowerBound is a bound on the length of those that earn as much as this one`;
    }
    return (
      `no tour within the budget visits more than ${maxPrize} of the stops; ` +
      `lowerBound is a bound on the length of those that visit at least ${tour.length}`
    );
  }
  if (lowerBound !== Infinity) return "stopped before finding a tour or proving that there is none";
  const simple = findDeadEnd(instance) ?? findPrecedenceCycle(instance);
  if (simple !== null) return simple;
  const rules = rulesOf(instance);
  const cause = reason ?? unmet(instance, rules);
  if (!rules.includes("windows") || instance.visit !== null) return cause;
  const remedy = instance.prizes ? "prizes in place of null" : "penalties";
  return instance.budget !== null && !instance.prizes
    ? cause
    : `${cause}; to learn which stops to drop, give them ${remedy}`;
}

/** What no tour can do, where no particular stops are known to be the reason. */
function unmet({ costs, visit, prizes }: Instance, rules: Rule[]): string {
  if (rules.includes("fixedEdges")) return "no tour can use all the fixed edges";
  const holes = costs.metric === "matrix" && costs.matrix.includes(Infinity);
  const demands = [
    visit !== null && `visits ${visit} stops`,
    prizes?.compulsory.includes(1) && "visits the compulsory stops",
    rules.includes("budget") && "fits the budget",
    holes && "avoids the impossible legs",
    rules.includes("order") && "keeps the order",
    rules.includes("precedence") && "keeps the precedences",
    rules.includes("windows") && "keeps the windows",
  ];
  return `no ${rules.includes("budget") ? "route from start to end" : "tour"} ${demands.filter(Boolean).join(" and ")}`;
}
