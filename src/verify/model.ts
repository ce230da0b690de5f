import type { Pair } from "./format.js";

/** A 0/1 variable, as an edge between the nodes u ≤ v. It fills one degree of each, or both degrees of one. */
export interface Column {
  readonly u: number;
  readonly v: number;
  /** The same for all the columns of a `Pair`. */
  readonly pair: number;
  /** A skip and a splice of one stop are both absences: they take the stop off every path through others. */
  readonly kind: Pair[0];
  /** The gap of any splice; else `NO_GAP`. */
  readonly gap: number;
  readonly cost: bigint;
  /** Its coefficient in the `limit` row. */
  readonly amount: bigint;
  /** Its value in every tour still in question, if that is known. */
  value: 0 | 1 | null;
  reduced: bigint;
}

export const NO_GAP = -1;
/** Stands for all the gaps that have no row. */
export const OTHER_GAP = -2;
export const MOST_NODES = 3004;
/** Binary digits of the objective's bound and of the `limit` row's. A weight of that row has the difference. */
export const DIGITS = { objective: 150, limit: 75 };

/** What a proof rules out: a tour whose objective is at most `most` while it earns `leastPrize` or more. Both are exact. */
export interface Question {
  readonly cost: (from: number, to: number) => number;
  readonly penalties: number[];
  readonly most: bigint;
  readonly leastPrize: bigint;
}

/**
 * A relaxation. If there is a tour in question, one of them is a set of these columns with degree 2 at every node, whose
 * costs come to at most `most` − `offset`, and whose amounts to at most `limit`. Costs and amounts are rounded down, to
 * units of 2^−`bits` and 2^−`limitBits`.
 *
 * Where `split` is 1, stop s is the nodes 2s, for arriving, and 2s + 1, joined by a leg of its own that is always taken.
 */
export interface Model {
  readonly nodes: number;
  readonly split: number;
  /** The node that every visited one reaches; `nodes` where that is the backbone. */
  readonly root: number;
  columns: Column[];
  readonly offset: bigint;
  readonly most: bigint;
  readonly bits: number;
  readonly limit: bigint;
  readonly limitBits: number;
  /** How many more digits than `DIGITS` both bounds have. */
  readonly extraDigits?: number;
  /** Some node may be absent, or the root is the backbone. */
  readonly isRooted: boolean;
  /** In the cycle model: how many stops are skipped, if that is given; and the root, the order and the root again. */
  readonly skipped?: number;
  readonly chain?: number[];
  /** In a backbone model: the gaps that may have rows, and whether each must be filled. */
  readonly gaps?: Map<number, boolean>;
}

export const KINDS: Pair[0][] = ["leg", "splice", "absence"];

export const pairOf = (kind: Pair[0], u: number, v: number): number =>
  (KINDS.indexOf(kind) * MOST_NODES + Math.min(u, v)) * MOST_NODES + Math.max(u, v);

export function column(kind: Pair[0], a: number, b: number, cost: bigint, amount = 0n, gap = NO_GAP): Column {
  const [u, v] = a < b ? [a, b] : [b, a];
  return { u, v, pair: pairOf(kind, u, v), kind, gap, cost, amount, value: null, reduced: 0n };
}

/** The leg that joins the two nodes of a stop. */
export function ownLeg(stop: number): Column {
  const leg = column("leg", 2 * stop, 2 * stop + 1, 0n);
  leg.value = 1;
  return leg;
}
