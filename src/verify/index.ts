// The certificate checker. It imports nothing from outside this folder, and docs/reference/certificates.md says what it trusts.
import { backboneModel } from "./backbone-model.js";
import { shrink } from "./big-m.js";
import { cycleModel } from "./cycle-model.js";
import { exact, least, nearest, roundingTo, sumOf } from "./exact.js";
import { hullRanks, PROJECTION_ERROR } from "./hull.js";
import {
  because,
  demand,
  distinct,
  index,
  list,
  number,
  Rejection,
  record,
  type Spend,
  within,
  workLimit,
} from "./input.js";
import { MOST_NODES, type Model, type Question } from "./model.js";
import { ALLOWANCE, innerOrder, type Problem, readProblem, type Score, score, without } from "./problem.js";
import { Refutation } from "./tree.js";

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
    const verdict = { valid: false, objective: Infinity, lowerBound: 0, reason: error.message };
    // Hidden, as the phrase of a diagnostic is.
    return Object.defineProperty(verdict, "phrase", { value: error.phrase });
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
  if (Array.isArray(measured)) throw new Rejection(["the tour ", ...measured]);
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

/** Returns only if the proof shows that no tour has an objective up to `most` and earns `leastPrize` or more. */
function checkProof(problem: Problem, value: unknown, most: bigint, leastPrize: bigint, spend: Spend): void {
  const proof = record(value, "it");
  const rows = list(proof.rows, "rows");
  const model = modelOf(
    problem,
    proof,
    rows,
    { cost: problem.cost, penalties: problem.penalties, most, leastPrize },
    spend,
  );
  if (!model) return;
  const context = { model, rows, sets: list(proof.sets, "sets"), labels: list(proof.labels ?? [], "labels"), spend };
  new Refutation(context, list(proof.tree, "tree")).check(list(proof.fixings, "fixings"));
}

/** A model may ignore a rule, since that only lets in more tours. `null` if it is plain that it has no solution. */
function modelOf(
  problem: Problem,
  proof: Record<string, unknown>,
  rows: unknown[],
  asked: Question,
  spend: Spend,
): Model | null {
  const split = proof.directed ? 1 : 0;
  const shrunk = (question: Question): Question | null =>
    list(proof.bigM ?? [], "bigM").reduce<Question | null>(
      (so, step) => so && shrink(problem, so, step, spend),
      question,
    );
  if (proof.model === "cycle") {
    checkTinyTours(problem, asked);
    const question = shrunk(asked);
    return question && cycleModel(problem, question, split, Boolean(proof.byForfeit));
  }
  demand(proof.model === "hull" || proof.model === "order", "its model is of no known kind");
  demand(problem.budget === null, "only the cycle model takes a budget");
  const chain =
    proof.model === "hull" ? hullChain(problem, proof) : [problem.start, ...innerOrder(problem), problem.end];
  const isProjected = proof.model === "hull" && problem.places?.metric === "haversine";
  const question = shrunk({
    ...asked,
    most: asked.most + (isProjected ? BigInt(problem.size) * PROJECTION_ERROR : 0n),
  });
  const named = rows.map((row) => record(row, "a row")).filter(({ kind }) => kind === "gap");
  const listed = { forced: proof.forced ?? [], named: named.map(({ gap }) => index(gap, "a gap", chain.length - 1)) };
  return question && backboneModel(question, chain, split, listed, spend);
}

/** One stop, or two on a closed tour, make no cycle. */
function checkTinyTours(problem: Problem, { most, leastPrize }: Question): void {
  demand(problem.size <= MOST_NODES, "the model has too many nodes");
  for (let stop = 0; stop < problem.size; stop++) {
    const tour = problem.closed && stop !== problem.start ? [problem.start, stop] : [stop];
    const value = score(problem, tour);
    demand(Array.isArray(value) || value.objective > most || value.prize < leastPrize, `the tour [${tour}] refutes it`);
  }
}

/**
 * The no-crossing lemma, which is trusted: under a norm, or on a hemisphere, some shortest closed tour through a set of
 * points meets those on the boundary of its convex hull in their cyclic order.
 */
function hullChain({ places, closed, size }: Problem, proof: Record<string, unknown>): number[] {
  demand(places && closed, "the hull's order holds only for a closed tour under a true metric");
  const hull = distinct(proof.hull, "hull", size);
  demand(hull.length > 0, "the hull is empty");
  const ranks = hullRanks(places, proof.centre);
  const inner = hull.find((stop) => ranks[stop] < 0);
  demand(inner === undefined, because`${inner ?? 0} is not on the hull`);
  const chain = [...hull, hull[0]];
  demand(hull.filter((stop, i) => ranks[chain[i + 1]] < ranks[stop]).length <= 1, "the hull is not in cyclic order");
  return chain;
}
