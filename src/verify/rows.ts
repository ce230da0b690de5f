// Each kind of row, with the reason why every tour keeps it.
import { demand, distinct, index, list, number, Rejection, record, type Spend } from "./input.js";
import { type Column, KINDS, type Model, NO_GAP, pairOf } from "./model.js";

// What rows are made of. For a set S of nodes, cross(S) counts the columns with one end in S; out(S) counts the same, but
// a splice of several stops once for each of its ends in S. Degrees are 2, so both are even. z(w) is the absence of the
// stop at node w.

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

const cross = (set: Members, { u, v }: Column): number => set[u] ^ set[v];
const out = (set: Members, { u, v, kind }: Column): number => (kind === "splice" ? set[u] + set[v] : set[u] ^ set[v]);

export function readPair({ nodes }: Model, value: unknown): number {
  const [name, u, v] = list(value, "a pair", 3);
  const kind = KINDS.find((kind) => kind === name);
  demand(kind, "a pair is of no known kind");
  return pairOf(kind, index(u, "a node", nodes), index(v, "a node", nodes));
}

const absenceOf = ({ split }: Model, node: number): number => pairOf("absence", (node >> split) << split, node | split);

function membersOf({ model: { nodes, columns }, sets, spend }: Context, place: unknown): Members {
  spend(nodes + columns.length);
  const members = new Uint8Array(nodes);
  for (const node of list(sets[index(place, "a set's number", sets.length)], "a set")) {
    demand(members[index(node, "a node", nodes)]++ === 0, "a set repeats a node");
  }
  return members;
}

/** A set, and the absence of a stop in it. */
function witnessed(context: Context, entry: unknown): [Members, number] {
  const [place, witness] = list(entry, "a set with its witness", 2);
  const [set, node] = [membersOf(context, place), index(witness, "a witness", context.model.nodes)];
  demand(set[node], "a witness is not in its set");
  return [set, absenceOf(context.model, node)];
}

/** A tour that visits a stop of the set has to leave it: for the root, or for a stop that cannot be absent. */
function mustLeave({ isRooted, root }: Model, set: Members): Members {
  demand(isRooted ? !set[root] : set.includes(0), "a set holds the root, or every node");
  return set;
}

/** How often each pair is listed. */
function tally({ model, spend }: Context, entries: unknown[]): Map<number, number> {
  spend(20 * entries.length);
  const times = new Map<number, number>();
  for (const pair of entries.map((entry) => readPair(model, entry))) times.set(pair, (times.get(pair) ?? 0) + 1);
  return times;
}

export function readRow(context: Context, value: unknown): Inequality {
  const { model, labels } = context;
  const { nodes, split, chain } = model;
  const row = record(value, "it");
  switch (row.kind) {
    // out(S) + 2z(w) ≥ 2: from a visited stop of S, the tour leaves S in both directions.
    case "subtour": {
      const [set, absence] = witnessed(context, row.set);
      mustLeave(model, set);
      return { coefficient: (column) => out(set, column) + (column.pair === absence ? 2 : 0), lower: 2 };
    }
    case "parity":
      return parity(context, row);
    case "star":
      return star(context, row);
    // The path of a splice that crosses S has to cross back.
    case "balance": {
      const set = membersOf(context, row.set);
      return { coefficient: (column) => cross(set, column) * (column.kind === "splice" ? -1 : 1), lower: 0 };
    }
    // An absent stop has no leg to another stop.
    case "logical": {
      const [node, other] = [index(row.node, "a node", nodes), index(row.other, "a node", nodes)];
      demand(node >> split !== other >> split, "its leg does not join two stops");
      const pairs = [pairOf("leg", node, other), absenceOf(model, node)];
      return { coefficient: ({ pair }) => Number(pairs.includes(pair)), upper: 1 };
    }
    // Each listed gap's first stop is skipped; or the way on from it leaves the set of free stops for a free stop or for
    // the end of a listed gap; or it runs past the skipped end of a run of listed gaps, as no other way does.
    case "order": {
      demand(chain && split, "it needs the directed cycle model");
      const gaps = distinct(row.gaps, "gaps", chain.length - 1);
      const [begins, ends] = [0, 1].map((side) => new Set(gaps.map((gap) => chain[gap + side])));
      const [set, ordered] = [membersOf(context, row.set), new Set(chain)];
      demand(!chain.some((stop) => set[stop]), "its set holds an ordered stop");
      const coefficient = ({ u, v, kind }: Column): number => {
        const [a, b] = u % 2 === 1 ? [u >> 1, v >> 1] : [v >> 1, u >> 1];
        if (a === b) return Number(kind === "absence" && (begins.has(a) || ends.has(a)));
        return Number((begins.has(a) || set[a] === 1) && (ends.has(b) || !(ordered.has(b) || set[b])));
      };
      return { coefficient, lower: gaps.length };
    }
    case "gap": {
      const isForced = model.gaps?.get(row.gap as number);
      demand(isForced !== undefined, "it needs a backbone");
      // No `step`: a branch could ask for a splice here that the model has left out as too dear.
      return { coefficient: ({ gap }) => Number(gap === row.gap), lower: isForced ? 1 : undefined, upper: 1 };
    }
    case "count":
      return { coefficient: ({ kind }) => Number(kind === "absence"), lower: model.skipped, upper: model.skipped };
    // Amounts may all differ, so they are not gathered by coefficient: the pricer reads them from the columns.
    case "limit":
      return { coefficient: () => 0, upper: model.limit };
    // The rest say nothing until a branch bounds them.
    case "border": {
      const set = membersOf(context, row.set);
      return { coefficient: (column) => out(set, column), step: 2 };
    }
    case "sum": {
      const times = tally(context, list(row.pairs, "pairs"));
      return { coefficient: ({ pair }) => times.get(pair) ?? 0, step: 1 };
    }
    case "arc": {
      const [first, last] = [number(row.first, "first"), number(row.last, "last")];
      const coefficient = ({ u, v, gap }: Column): number => {
        if (gap === NO_GAP) return 0;
        const label = number(labels[(v * (v + 1)) / 2 + u], "a label");
        return Number(first <= last ? label >= first && label <= last : label >= first || label <= last);
      };
      return { coefficient, step: 1 };
    }
    default:
      throw new Rejection("it is of no known kind");
  }
}

// The two families that generalise the comb inequality.

/**
 * A domino is two disjoint sets. Half the sum of the subtour rows for A, B and A ∪ B gives
 *     out(A ∪ B) + x(A : B) + 2z(a) + 2z(b) ≥ 3.
 * Add up p of these, −x ≥ −1 for q pairs, and x ≥ 0 for each column on which the x(A : B), the pairs and cross(handle)
 * are odd together. The left side is as even as cross(handle), so with p + q odd it is at least 3p − q + 1.
 */
function parity(context: Context, row: Record<string, unknown>): Inequality {
  const { model } = context;
  const handle = membersOf(context, row.handle);
  const [halves, pairs] = [list(row.dominoes, "dominoes"), list(row.pairs, "pairs")];
  demand(halves.length <= model.nodes && (halves.length + pairs.length) % 2 === 1, "its parts are even, or too many");
  const dominoes = halves.map((domino) => {
    const [[a, first], [b, second]] = list(domino, "a domino", 2).map((half) => witnessed(context, half));
    const union = mustLeave(
      model,
      a.map((member, node) => member + b[node]),
    );
    demand(!union.includes(2), "a domino's halves overlap");
    return { a, union, first, second };
  });
  const times = tally(context, pairs);
  const coefficient = (column: Column): number => {
    const listed = times.get(column.pair) ?? 0;
    let [sum, odd] = [-listed, cross(handle, column) + listed];
    for (const { a, union, first, second } of dominoes) {
      if (!union[column.u] && !union[column.v]) continue;
      const between = column.kind === "splice" ? 0 : union[column.u] & union[column.v] & cross(a, column);
      sum += out(union, column) + between + 2 * (Number(column.pair === first) + Number(column.pair === second));
      odd += between;
    }
    return sum + (odd % 2);
  };
  return { coefficient, lower: 3 * halves.length - pairs.length + 1 };
}

/**
 * Fleischmann's star: Σ cross(handle) + Σ weight · cross(tooth) ≥ h(t + 1) + 2 Σ weight, for h nested handles that
 * each split all of t disjoint teeth, with t odd. A handle is crossed t + 1 times or more, less 2 for each tooth inside
 * which it is not crossed. Each split of a tooth that is not crossed adds 2 to cross(tooth), and at most `weight`
 * handles split it alike. A node's level is the number of handles that hold it.
 */
function star(context: Context, row: Record<string, unknown>): Inequality {
  const { nodes, isRooted } = context.model;
  const [handles, teeth] = [list(row.handles, "handles"), list(row.teeth, "teeth")];
  demand(
    !isRooted && teeth.length >= 3 && teeth.length % 2 === 1,
    "it needs a cycle through every node, and odd teeth",
  );
  const [level, tooth, weight] = [0, 1, 2].map(() => new Int32Array(nodes));
  for (const handle of handles)
    for (const [node, member] of membersOf(context, handle).entries()) level[node] += member;
  let lower = handles.length * (teeth.length + 1);
  for (const [i, entry] of teeth.entries()) {
    const [place, given] = list(entry, "a tooth", 2);
    const [set, times] = [membersOf(context, place), index(given, "a tooth's weight", handles.length + 1)];
    const levels = level.filter((_, node) => set[node]).sort();
    const isSplit = levels[0] === 0 && levels.at(-1) === handles.length;
    demand(
      isSplit && levels.every((at, j) => j === 0 || at - levels[j - 1] <= times),
      "a tooth is not split as it must be",
    );
    for (const node of set.keys()) {
      if (!set[node]) continue;
      demand(!tooth[node], "its teeth overlap");
      [tooth[node], weight[node]] = [i + 1, times];
    }
    lower += 2 * times;
  }
  const coefficient = ({ u, v }: Column): number =>
    Math.abs(level[u] - level[v]) + (tooth[u] === tooth[v] ? 0 : weight[u] + weight[v]);
  return { coefficient, lower };
}
