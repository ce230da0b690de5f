// What rows are made of. For a set S of nodes, cross(S) counts the columns with one end in S; out(S) counts the same, but
// a splice of several stops once for each of its ends in S. Degrees are 2, so both are even. z(w) is the absence of the
// stop at node w.
import { demand, index, list, type Spend } from "./input.js";
import { type Column, KINDS, type Model, pairOf } from "./model.js";

/** Its left side is a multiple of `step` on every tour. A bound that it lacks is infinite. */
export interface Inequality {
  readonly coefficient: (column: Column) => number;
  readonly lower?: number;
  /** A `bigint` only in the `limit` row, whose coefficients are the columns' own amounts. */
  readonly upper?: number | bigint;
  readonly step?: number;
}

/** A model, and the lists of its proof as they were given. */
export interface Context {
  readonly model: Model;
  readonly rows: unknown[];
  readonly sets: unknown[];
  readonly labels: unknown[];
  readonly spend: Spend;
}

/** 1 for the nodes of a set, else 0. */
type Members = Uint8Array;

export const cross = (set: Members, { u, v }: Column): number => set[u] ^ set[v];
export const out = (set: Members, { u, v, kind }: Column): number =>
  kind === "splice" ? set[u] + set[v] : set[u] ^ set[v];

export function readPair({ nodes }: Model, value: unknown): number {
  const [name, u, v] = list(value, "a pair", 3);
  const kind = KINDS.find((kind) => kind === name);
  demand(kind, "a pair is of no known kind");
  return pairOf(kind, index(u, "a node", nodes), index(v, "a node", nodes));
}

export const absenceOf = ({ split }: Model, node: number): number =>
  pairOf("absence", (node >> split) << split, node | split);

export function membersOf({ model: { nodes, columns }, sets, spend }: Context, place: unknown): Members {
  spend(nodes + columns.length);
  const members = new Uint8Array(nodes);
  for (const node of list(sets[index(place, "a set's number", sets.length)], "a set")) {
    demand(members[index(node, "a node", nodes)]++ === 0, "a set repeats a node");
  }
  return members;
}

/** A set, and the absence of a stop in it. */
export function witnessed(context: Context, entry: unknown): [Members, number] {
  const [place, witness] = list(entry, "a set with its witness", 2);
  const [set, node] = [membersOf(context, place), index(witness, "a witness", context.model.nodes)];
  demand(set[node], "a witness is not in its set");
  return [set, absenceOf(context.model, node)];
}

/** A tour that visits a stop of the set has to leave it: for the root, or for a stop that cannot be absent. */
export function mustLeave({ isRooted, root }: Model, set: Members): Members {
  demand(isRooted ? !set[root] : set.includes(0), "a set holds the root, or every node");
  return set;
}

/** How often each pair is listed. */
export function tally({ model, spend }: Context, entries: unknown[]): Map<number, number> {
  spend(20 * entries.length);
  const times = new Map<number, number>();
  for (const pair of entries.map((entry) => readPair(model, entry))) times.set(pair, (times.get(pair) ?? 0) + 1);
  return times;
}
