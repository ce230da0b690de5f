import { type Diagnostic, diagnose, type Phrase, phraseOf, say, unpack } from "../model/diagnostics.js";
import type { Instance } from "../model/instance.js";
import { detailsOf } from "../model/measure.js";
import { demandsOf, RULES } from "../model/rules/index.js";
import { skippedBy } from "../model/tour.js";
import type { Algorithm, Result } from "../model/types.js";
import type { TraceEntry } from "../portfolio/trace.js";
import { findPlainReason } from "../presolve/infeasibility.js";
import { gapOf, type Incumbent, isProved } from "../run/run.js";
import type { Entry } from "./certificate/log.js";

/** How a solve stands. Plain data. */
export interface Report {
  readonly incumbent: Incumbent;
  readonly algorithm: Algorithm;
  readonly inner: number;
  readonly trace?: readonly TraceEntry[];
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
  const reason = proved ? null : reasonOf(instance, incumbent);
  const bounds =
    tour && (instance.prizes || instance.budget !== null) ? meaningOfBounds(instance, tour, maxPrize) : null;
  return {
    status: proved ? "optimal" : unproved,
    tour: tour ? listOf(tour) : [],
    length,
    objective,
    lowerBound: Math.min(lowerBound, objective),
    gap: gapOf(instance, incumbent),
    skipped: tour ? skippedBy(instance.size, tour) : [],
    ...detailsOf(instance, tour ?? new Int32Array(0)),
    ...(instance.prizes ? { maxPrize } : instance.budget !== null && { maxStops: maxPrize }),
    algorithm,
    inner,
    seconds,
    ...(reason ? explained(reason, bounds) : bounds && { message: bounds }),
  };
}

/** Several times as fast as `Array.from`. */
function listOf(tour: Int32Array): number[] {
  const stops = new Array<number>(tour.length);
  for (let i = 0; i < tour.length; i++) stops[i] = tour[i];
  return stops;
}

/** A result's `message` and `reason`, which say the same. What is `earlier` comes first in both. */
export function explained(
  cause: Diagnostic,
  earlier?: string | Phrase | null,
): Required<Pick<Result, "message" | "reason">> {
  const reason = earlier ? diagnose(cause.code, say`${earlier}; ${phraseOf(cause)}`, cause) : cause;
  return { message: reason.message, reason };
}

function meaningOfBounds(
  { prizes, budget, minimize, lateness, penalties }: Instance,
  tour: Int32Array,
  maxPrize: number,
): string {
  const none = budget === null ? "no tour" : "no tour within the budget";
  const bound = `lowerBound is a bound on the ${minimize === "length" && !lateness && !penalties ? "length" : "objective"} of those that`;
  if (prizes) return `${none} earns more than ${maxPrize}; ${bound} earn as much as this one`;
  return `${none} visits more than ${maxPrize} of the stops; ${bound} visit at least ${tour.length}`;
}

function reasonOf(instance: Instance, { tour, lowerBound, reason }: Incumbent): Diagnostic | null {
  const given = reason ? unpack(reason) : null;
  if (tour) return given;
  if (lowerBound !== Infinity) {
    const stopped = "stopped before finding a tour or proving that there is none";
    return given ? explained(given, stopped).reason : diagnose("stopped", stopped);
  }
  const plain = findPlainReason(instance);
  if (plain) return plain;
  const cause = given ?? unmet(instance);
  if (cause.code === "break-conflict" && !cause.stops) return cause;
  const { visit, budget, prizes } = instance;
  if (
    !(RULES.windows.isInForce(instance) || RULES.capacity.isInForce(instance)) ||
    visit !== null ||
    (budget !== null && !prizes)
  )
    return cause;
  const words = `; to learn which stops to drop, give them ${prizes ? "prizes in place of null" : "penalties"}`;
  return diagnose(
    cause.code,
    say`${phraseOf(cause)}${{ advice: prizes ? "drop-stops-by-prizes" : "drop-stops", words }}`,
    cause,
  );
}

/** What no tour can do, where no particular stops are known to be the reason. */
function unmet(instance: Instance): Diagnostic {
  return diagnose(
    "no-tour",
    say`no ${instance.budget === null ? "tour" : "route from start to end"} ${demandsOf(instance)}`,
  );
}
