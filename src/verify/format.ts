// Version 1 of the certificate, which docs/reference/certificates.md explains. It is plain JSON, and none of it is trusted.

/** The most branches from the root of a tree to a leaf. */
export const MOST_DEPTH = 1000;
/** The checker holds this many in about a gigabyte. */
export const MOST_COLUMNS = 6_000_000;

export interface Certificate {
  format: "hulltour-certificate";
  version: 1;
  /** Empty, with a `null` objective, if no tour is known. */
  tour: number[];
  objective: number | null;
  /** No tour has a smaller objective; with a budget, none that earns `prize`. `null`: there is no tour at all. */
  lowerBound: number | null;
  /** With a budget: what the tour earns, and what no tour earns more than. Without prizes each stop earns 1. */
  prize?: number;
  maxPrize?: number;
  /** Stops that the proofs do without. They number the others from 0, in the same sequence. */
  omitted?: number[];
  /** For `lowerBound` and for `maxPrize`. A bound that is obvious needs none. */
  boundProof?: Proof;
  prizeProof?: Proof;
}

/** That no tour has at most some objective together with at least some prize. */
export interface Proof {
  model: "cycle" | "hull" | "order";
  /** Each stop is two nodes. */
  directed: boolean;
  /** The leaves bound the prize forfeited, and the `limit` row the length; not the other way round. */
  byForfeit?: boolean;
  /** Stops of the hull in cyclic order; on the sphere, with the centre of a hemisphere that holds every stop. */
  hull?: number[];
  centre?: number[];
  /** Gaps that are too dear to cross directly. */
  forced?: number[];
  /** For `arc` rows: a number for the splices between nodes u ≤ v, at v(v + 1)/2 + u. */
  labels?: number[];
  /** Applied in turn. */
  bigM?: BigM[];
  sets: number[][];
  rows: Row[];
  fixings: Multipliers[];
  /** In preorder: a branch is followed by its lower side and then its upper side. */
  tree: (Branch | Multipliers)[];
}

/** Each leg less its tolls, and each penalty, is q·`big` + r, and counts as q·`small` + r. */
export interface BigM {
  leaving: number[];
  arriving: number[];
  big: number;
  small: number;
}

/** The columns of one class between two nodes, the smaller first. A tour takes at most one of them. */
export type Pair = [kind: "leg" | "splice" | "absence", u: number, v: number];

/** A place in `sets`, and a node of that set. */
export type Witnessed = [set: number, witness: number];

export type Row =
  | { kind: "subtour"; set: Witnessed }
  | { kind: "parity"; handle: number; dominoes: [Witnessed, Witnessed][]; pairs: Pair[] }
  | { kind: "star"; handles: number[]; teeth: [set: number, weight: number][] }
  | { kind: "balance" | "border"; set: number }
  | { kind: "logical"; node: number; other: number }
  | { kind: "order"; gaps: number[]; set: number }
  | { kind: "gap"; gap: number }
  | { kind: "count" | "limit" }
  | { kind: "sum"; pairs: Pair[] }
  | { kind: "arc"; first: number; last: number };

/** A leg or a skip is 0 or 1; or a row is at most `at` or above it. */
export type Branch = { column: Pair } | { row: number; at: number };

/** One for each node's degree, and `weights` for the listed `rows`. A `ray` shows that nothing meets them all. */
export interface Multipliers {
  nodes: number[];
  rows: number[];
  weights: number[];
  ray?: boolean;
}
