// Each kind of row, with the reason why every tour keeps it.
import { parity, star } from "./combs.js";
import { demand, distinct, index, list, number, Rejection, record } from "./input.js";
import { type Column, NO_GAP, pairOf } from "./model.js";
import {
  absenceOf,
  type Context,
  cross,
  type Inequality,
  membersOf,
  mustLeave,
  out,
  tally,
  witnessed,
} from "./terms.js";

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
