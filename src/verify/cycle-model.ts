import { ANYWHERE } from "./costs.js";
import { bitsFor, EXACT, exactBits, fixed, nearest, sumOf } from "./exact.js";
import { demand } from "./input.js";
import { type Column, column, DIGITS, MOST_NODES, type Model, ownLeg, pairOf, type Question } from "./model.js";
import { innerOrder, type Problem } from "./problem.js";

/**
 * Every tour of three stops or more as one cycle. An open route has a further stop, the dummy, between its ends.
 * `null` if there is plainly no such tour in question.
 */
export function cycleModel(problem: Problem, question: Question, split: number, byForfeit: boolean): Model | null {
  const { size, closed, start, end, visit } = problem;
  const stops = closed ? size : size + 1;
  demand(stops << split <= MOST_NODES, "the model has too many nodes");
  if (stops < 3) return null;
  const root = closed ? start : size;
  const order = innerOrder(problem);
  const [lengthDigits, prizeDigits] = byForfeit ? [DIGITS.limit, DIGITS.objective] : [DIGITS.objective, DIGITS.limit];
  // A tour may earn next to nothing beside what it forfeits, so there are always enough digits to hold every prize exactly.
  const extra = Math.max(0, Math.max(...problem.prizes.map(exactBits)) - bitsFor(sumOf(problem.prizes), prizeDigits));
  const lengthBits = bitsFor(question.most, lengthDigits + extra);
  const mostLength = question.most >> BigInt(EXACT - lengthBits);
  const length = legsInQuestion(problem, question, order, lengthBits);

  const columns: Column[] = [];
  const isReached = new Array<boolean>(stops).fill(false);
  const [entry, exit] = [(stop: number) => stop << split, (stop: number) => (stop << split) + split];
  for (let a = 0; a < stops; a++) {
    if (split) columns.push(ownLeg(a));
    for (let b = split ? 0 : a + 1; b < stops; b++) {
      const cost = split ? length(a, b) : Math.min(length(a, b), length(b, a));
      if (cost === Infinity) continue;
      const units = fixed(cost, lengthBits);
      columns.push(column("leg", exit(a), entry(b), byForfeit ? 0n : units, byForfeit ? units : 0n));
      isReached[a] = isReached[b] = true;
    }
  }
  const required = split && problem.symmetric ? [] : [...problem.fixedEdges];
  if (!closed && start !== ANYWHERE) required.push([root, start]);
  if (!closed && end !== ANYWHERE) required.push([end, root]);
  const unmet = new Set(required.map(([a, b]) => pairOf("leg", exit(a), entry(b))));
  for (const leg of columns) if (unmet.delete(leg.pair)) leg.value = 1;

  // A stop without legs is skipped, and its prize is never to be had.
  const prizes = problem.prizes.map((prize, stop) => (isReached[stop] ? prize : 0));
  const forfeitable = sumOf(prizes) - question.leastPrize;
  if (unmet.size > 0 || forfeitable < 0n) return null;
  const prizeBits = bitsFor(forfeitable, prizeDigits + extra);
  const mostForfeit = forfeitable >> BigInt(EXACT - prizeBits);
  for (const [stop, penalty] of question.penalties.entries()) {
    if (penalty === Infinity) continue;
    const [paid, forfeit] = [fixed(penalty, lengthBits), fixed(prizes[stop], prizeBits)];
    const skip = column("absence", entry(stop), exit(stop), byForfeit ? forfeit : paid, byForfeit ? paid : forfeit);
    if (!isReached[stop]) skip.value = 1;
    if (paid <= mostLength && forfeit <= mostForfeit) columns.push(skip);
  }
  return {
    nodes: stops << split,
    split,
    root: entry(root),
    columns,
    offset: 0n,
    ...(byForfeit
      ? { most: mostForfeit, bits: prizeBits, limit: mostLength, limitBits: lengthBits }
      : { most: mostLength, bits: lengthBits, limit: mostForfeit, limitBits: prizeBits }),
    extraDigits: extra,
    isRooted: columns.some(({ kind }) => kind === "absence"),
    skipped: visit === null ? undefined : size - visit,
    chain: [root, ...order, root],
  };
}

type Length = (from: number, to: number) => number;

/** The cost of each leg, or `Infinity` if the ends, the order or its cost keep every tour in question off it. */
function legsInQuestion(problem: Problem, { cost, most }: Question, order: number[], bits: number): Length {
  const { size, closed, start, end } = problem;
  const rank = new Int32Array(size).fill(-1);
  for (const [place, stop] of order.entries()) rank[stop] = place;
  const ceiling = nearest(most);
  const length: Length = (a, b) => {
    if (a === b) return Infinity;
    if (a === size) return start === ANYWHERE || b === start ? 0 : Infinity;
    if (b === size) return end === ANYWHERE || a === end ? 0 : Infinity;
    const goesBack = (rank[b] >= 0 && rank[b] < rank[a]) || (!closed && (a === end || b === start));
    const value = goesBack ? Infinity : cost(a, b);
    return value > ceiling ? Infinity : value;
  };
  if (problem.budget === null) return length;

  // Nor can a leg be taken if the shortest way out to it and home again is too long.
  const limit = most >> BigInt(EXACT - bits);
  const units = (a: number, b: number): bigint => (length(a, b) === Infinity ? limit + 1n : fixed(length(a, b), bits));
  const [out, home] = [units, (a: number, b: number) => units(b, a)].map((leg) =>
    shortestPaths(closed ? size : size + 1, closed ? start : size, leg),
  );
  return (a, b) => (out[a] + units(a, b) + home[b] > limit ? Infinity : length(a, b));
}

/** Dijkstra's algorithm. */
function shortestPaths(stops: number, root: number, leg: (from: number, to: number) => bigint): bigint[] {
  const lengths = Array.from({ length: stops }, (_, stop) => (stop === root ? 0n : leg(root, stop)));
  for (let open = [...lengths.keys()]; open.length > 0; ) {
    const next = open.reduce((a, b) => (lengths[b] < lengths[a] ? b : a));
    open = open.filter((stop) => stop !== next);
    for (const stop of open) {
      const way = lengths[next] + leg(next, stop);
      if (way < lengths[stop]) lengths[stop] = way;
    }
  }
  return lengths;
}
