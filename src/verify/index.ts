// The certificate checker. It imports nothing from outside this folder, and docs/reference/certificates.md says what it trusts.
import { exact, least, nearest, roundingTo, sumOf } from "./exact.js";
import { demand, distinct, number, Rejection, record, type Spend, within, workLimit } from "./input.js";
import { ALLOWANCE, type Problem, readProblem, without } from "./problem.js";
import { checkProof } from "./proof.js";
import { type Score, score } from "./tour.js";

export type { Certificate } from "./format.js";

export interface Verdict {
  /** The certificate's tour keeps the rules and costs what it says, and its bounds hold. */
  valid: boolean;
  /** What the tour costs, as measured here. `Infinity` without a tour, or if the certificate is not valid. */
  objective: number;
  /** No tour has a smaller objective; with a budget, none that earns as much. `Infinity`: there is no tour. 0 if not valid. */
  lowerBound: number;
  /** With a budget, if valid: what the tour earns, and what no tour earns more than. Without `prizes`, numbers of stops. */
  prize?: number;
  maxPrize?: number;
  /** Why it is not valid; else `null`. */
  reason: string | null;
}

/** No tour of any problem is this long. */
const BEYOND_ALL = exact(1e110);

/** Checks a certificate from `solve(problem, { certificate: true })` against the problem. Damaged input gets a `reason`. */
export function verify(problem: object, certificate: unknown): Verdict {
  try {
    const read = within("the problem", () => readProblem(problem));
    return { valid: true, ...check(read, record(certificate, "the certificate"), workLimit()), reason: null };
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    return { valid: false, objective: Infinity, lowerBound: 0, reason: error.message };
  }
}

function check(problem: Problem, claims: Record<string, unknown>, spend: Spend): Omit<Verdict, "valid" | "reason"> {
  demand(claims.format === "hulltour-certificate", "this is not a hulltour certificate");
  demand(claims.version === 1, "the certificate is not of version 1, the only one that this release reads");
  const measured = checkTour(problem, claims);
  const objective = measured ? nearest(measured.objective) : Infinity;
  const claimed = claims.lowerBound === null ? Infinity : number(claims.lowerBound, "lowerBound", 0);
  const lowerBound = problem.whole ? Math.ceil(claimed) : claimed;
  demand(lowerBound <= objective, `the tour's own objective, ${objective}, is below lowerBound`);

  const proved = claims.omitted === undefined ? problem : without(problem, claims.omitted);
  const rulesOut = (field: string, most: bigint, leastPrize: bigint): void => {
    if (most < 0n || leastPrize > (problem.budget === null ? 0n : sumOf(problem.prizes))) return;
    demand(claims[field] !== undefined, `${field} is missing`);
    within(field, () => checkProof(proved, claims[field], most, leastPrize, spend));
  };
  const { budget, prizes } = problem;
  const most = justBelow(problem, lowerBound);
  if (budget === null) {
    rulesOut("boundProof", most, 0n);
    return { objective, lowerBound };
  }

  const [prize, maxPrize] = [number(claims.prize, "prize", 0), number(claims.maxPrize, "maxPrize", 0)];
  const earned = nearest(measured?.prize ?? 0n);
  const leastTying = (amount: number): number =>
    Math.max(amount * (1 - ALLOWANCE), prizes.every(Number.isInteger) ? Math.min(amount, 2 ** 53) : 0);
  demand(earned >= leastTying(prize) && prize >= leastTying(earned), `the tour earns ${earned}, not ${prize}`);
  // Whatever ties with the tour is in question, even if the claim is a hair above it.
  rulesOut("boundProof", least(most, budget), exact(leastTying(Math.min(prize, earned))));
  // What tours earn is a multiple of the prizes' greatest common divisor.
  const divisor = prizes.map(exact).reduce(gcd) || 1n;
  if (lowerBound < Infinity) rulesOut("prizeProof", budget, (roundingTo(maxPrize) / divisor + 1n) * divisor);
  return { objective, lowerBound, prize: earned, maxPrize };
}

function checkTour(problem: Problem, claims: Record<string, unknown>): Score | null {
  const tour = distinct(claims.tour, "tour", problem.size);
  demand((tour.length === 0) === (claims.objective === null), "only an empty tour has a null objective");
  if (tour.length === 0) return null;
  const measured = score(problem, tour);
  demand(typeof measured !== "string", `the tour ${measured}`);
  const [objective, claimed] = [nearest(measured.objective), number(claims.objective, "objective")];
  const tolerance = problem.whole && objective < 2 ** 53 ? 0 : ROUNDING * objective;
  demand(Math.abs(objective - claimed) <= tolerance, `the tour's objective is ${objective}, not ${claimed}`);
  return measured;
}

/** Two ways of working out the same tour's length agree to this share. */
const ROUNDING = 1e-10;

/** The most that the computed costs of a tour can come to, if its true objective is below the bound. */
function justBelow({ whole, places, size }: Problem, bound: number): bigint {
  if (bound === Infinity) return BEYOND_ALL;
  if (bound === 0 || (whole && bound <= 2 ** 53)) return exact(bound - 1);
  return exact(bound) - 1n + (places ? (exact(bound) >> 44n) + BigInt(size) * exact(2 ** -500) : 0n);
}

function gcd(a: bigint, b: bigint): bigint {
  while (b > 0n) [a, b] = [b, a % b];
  return a;
}
