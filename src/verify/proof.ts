import { backboneModel } from "./backbone-model.js";
import { shrink } from "./big-m.js";
import { cycleModel } from "./cycle-model.js";
import { hullRanks, PROJECTION_ERROR } from "./hull.js";
import { demand, distinct, index, list, record, type Spend } from "./input.js";
import { MOST_NODES, type Model, type Question } from "./model.js";
import { innerOrder, type Problem } from "./problem.js";
import { score } from "./tour.js";
import { Refutation } from "./tree.js";

/** Returns only if the proof shows that no tour has an objective up to `most` and earns `leastPrize` or more. */
export function checkProof(problem: Problem, value: unknown, most: bigint, leastPrize: bigint, spend: Spend): void {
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
    demand(
      typeof value === "string" || value.objective > most || value.prize < leastPrize,
      `the tour [${tour}] refutes it`,
    );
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
  demand(inner === undefined, `stop ${inner} is not on the hull`);
  const chain = [...hull, hull[0]];
  demand(hull.filter((stop, i) => ranks[chain[i + 1]] < ranks[stop]).length <= 1, "the hull is not in cyclic order");
  return chain;
}
