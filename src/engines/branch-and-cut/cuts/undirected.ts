// On roads the LP often takes a path half each way. With each stop's two nodes as one, that is a whole path, which shrinks
// to nothing; and a cut for the undirected cycle holds for the directed one.
import { Columns, LEG, NO_COLUMN } from "../model/model.js";
import { cutOf, type Row } from "../model/rows.js";
import type { Skeleton } from "./star.js";
import { Support } from "./support.js";

/** A directed cycle's point, as one of a model with a node for each stop and a column for each two that it joins. */
export function undirected({ model, from, to, values }: Support): Support {
  const nodes = model.nodes >> 1;
  const columns = new Columns();
  const known = new Map<number, number>();
  const sums: number[] = [];
  for (let e = 0; e < values.length; e++) {
    const [a, b] = [Math.min(from[e], to[e]) >> 1, Math.max(from[e], to[e]) >> 1];
    if (a === b) continue;
    const id = known.get(a * nodes + b) ?? columns.add(LEG, a, b, 0);
    known.set(a * nodes + b, id);
    sums[id] = (sums[id] ?? 0) + values[e];
  }
  const merged = Object.assign(Object.create(model), {
    nodes,
    root: model.root >> 1,
    split: 0,
    columns,
    skipOf: new Int32Array(nodes).fill(NO_COLUMN),
  });
  return new Support(merged, { ids: Int32Array.from(sums.keys()), values: Float64Array.from(sums) });
}

/** Each stop goes where its first node does. */
export function onStops({ handles, teeth }: Skeleton): Skeleton {
  const stopsOf = (set: readonly number[]): number[] => [...new Set(set.map((node) => node >> 1))];
  return {
    handles: handles.map((set) => set.filter((node) => node % 2 === 0).map((node) => node >> 1)),
    teeth: teeth.map(stopsOf),
  };
}

/** The same cut for the directed model. A pair there is the legs both ways between two stops, which is a domino. */
export function onNodes({ form }: Row, { columns }: Support["model"]): Row {
  const nodesOf = (set: readonly number[]): number[] => {
    const nodes: number[] = [];
    for (const stop of set) nodes.push(2 * stop, 2 * stop + 1);
    return nodes;
  };
  if (form.kind === "star") {
    const teeth = form.teeth.map(({ set, weight }) => ({ set: nodesOf(set), weight }));
    return cutOf({ kind: "star", handles: form.handles.map(nodesOf), teeth });
  }
  if (form.kind !== "parity") throw new Error(`a ${form.kind} row has no directed form; this is a bug`);
  const dominoes = [...form.dominoes, ...form.pairs.map((id) => ({ a: [columns.from[id]], b: [columns.to[id]] }))];
  return cutOf({
    ...form,
    handle: nodesOf(form.handle),
    dominoes: dominoes.map(({ a, b }) => ({ a: nodesOf(a), b: nodesOf(b) })),
    pairs: [],
  });
}
