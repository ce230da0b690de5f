import { diagnose, phraseOf, say } from "../../model/diagnostics.js";
import { isExactMetric } from "../../model/metrics.js";
import { Objective } from "../../model/objective.js";
import { DAY_RULES, isSequenced, RULES, rulesOf } from "../../model/rules/index.js";
import { OPTIMALITY } from "../../model/tolerances.js";
import type { Result } from "../../model/types.js";
import { gapOf, type Incumbent, isProved } from "../../run/run.js";
import { nearest, sumOf } from "../../verify/exact.js";
import type { Certificate, Proof } from "../../verify/format.js";
import type { Job } from "../options.js";
import { explained, type Report, toResult } from "../result.js";
import { assemble, type Claims, type Entry } from "./log.js";
import { NO_CERTIFICATE } from "./messages.js";

/** Why a solve can have no certificate, as far as that is plain before it is planned. */
export function obstacleTo({ instance, algorithm }: Job): string | null {
  const ofDay = rulesOf(instance).find((name) => DAY_RULES.includes(name));
  if (ofDay) return `certificates do not cover ${RULES[ofDay].form?.name ?? ofDay}`;
  if (isSequenced(instance)) return "certificates do not cover windows or precedence";
  return algorithm === "local-search" ? "only branch and cut makes one, and local-search was asked for" : null;
}

/** The share that is taken off a fractional bound, for the checker rounds its own way. It is well within `OPTIMALITY`. */
const MARGIN = 1e-11;

/** What the result would be now, if it is known already that it will have no certificate. */
export function progressOf(job: Job, report: Report, seconds: number): Result | null {
  const refusal = obstacleTo(job) ?? report.log?.find((entry) => "refusal" in entry)?.refusal;
  return refusal ? { ...without(job, report, refusal), seconds } : null;
}

/** If there is no tour either, the code is that of the reason for that. */
function without({ instance }: Job, report: Report, why: string): Result {
  const { message, reason, ...result } = toResult(instance, report, 0);
  const cause =
    reason && result.tour.length === 0 ? reason : ({ code: "no-certificate", field: "certificate" } as const);
  const lack = diagnose(cause.code, say`${NO_CERTIFICATE}${why}`, cause);
  return { ...result, certificate: null, ...explained(lack, reason ? phraseOf(reason) : message) };
}

/** The result with its certificate, whose bounds are then the result's. */
export function certifiedResult(job: Job, report: Report): Result {
  const refused = progressOf(job, report, 0);
  if (refused) return refused;
  const { instance } = job;
  const { incumbent, log = [] } = report;
  const obvious = { lowerBound: 0, maxPrize: new Objective(instance).totalPrize, boundSearch: null, prizeSearch: null };
  const claims = log.findLast((entry) => "claims" in entry)?.claims ?? obvious;
  const lowerBound = claimable(job, Math.min(claims.lowerBound, incumbent.objective));
  const certified = { ...incumbent, lowerBound, maxPrize: claimablePrize(job, claims) };
  const isSettled = (state: Incumbent): boolean => state.lowerBound === Infinity || isProved(instance, state);
  // Branch and cut stops at the caller's gap even where another engine has gone further.
  const { gap } = job.settings;
  const isNearEnough = gap > 0 && gapOf(instance, certified) <= gap + OPTIMALITY;
  if (isSettled(incumbent) && !isSettled(certified) && !isNearEnough) {
    return without(
      job,
      report,
      log.find((entry) => "ending" in entry)?.ending ?? "the solve ended before branch and cut had proved it again",
    );
  }
  const certificate = certificateOf(job, certified, claims, log);
  return { ...toResult(instance, { ...report, incumbent: certified }, 0), certificate };
}

/** Whole bounds are exact up to 2⁵³. Squares of the shortest distances underflow. */
function claimable({ instance: { whole, size, costs } }: Job, bound: number): number {
  if (whole && bound <= 2 ** 53) return bound;
  return Math.max(whole ? 2 ** 53 : 0, bound * (1 - MARGIN) - (isExactMetric(costs) ? size * 2 ** -499 : 0));
}

/** With no proof it is all the prizes. Their sum in doubles can be a last digit short, so it is taken exactly. */
function claimablePrize({ instance: { prizes } }: Job, { maxPrize, prizeSearch }: Claims): number {
  return prizes && prizeSearch === null ? Math.max(maxPrize, nearest(sumOf([...prizes.values]))) : maxPrize;
}

function certificateOf({ instance }: Job, certified: Incumbent, claims: Claims, log: readonly Entry[]): Certificate {
  const { tour, objective, lowerBound, prize, maxPrize } = certified;
  const proofOf = (search: number): Proof => {
    const proof = assemble(
      log.flatMap((entry) => ("addition" in entry && entry.addition.search === search ? entry.addition : [])),
    );
    // That there is no tour at all does not hang on the size of the costs.
    if (lowerBound === Infinity && instance.budget === null) delete proof.bigM;
    return proof;
  };
  const { boundSearch, prizeSearch } = claims;
  return {
    format: "hulltour-certificate",
    version: 1,
    tour: Array.from(tour ?? []),
    objective: tour ? objective : null,
    lowerBound: lowerBound < Infinity ? lowerBound : null,
    ...(instance.budget !== null && { prize, maxPrize }),
    ...log.find((entry) => "omitted" in entry),
    ...(boundSearch !== null && { boundProof: proofOf(boundSearch) }),
    ...(prizeSearch !== null && lowerBound < Infinity && { prizeProof: proofOf(prizeSearch) }),
  };
}
