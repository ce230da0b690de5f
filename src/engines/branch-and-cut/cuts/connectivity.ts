import { LEG, NO_COLUMN } from "../model/model.js";
import { cutOf, type Row, UNBOUNDED } from "../model/rows.js";
import { FlowNetwork } from "./max-flow.js";
import { nodesOf, ROOT_GROUP, type Shrunk, type Support } from "./support.js";

/**
 * Subtour elimination constraints (SECs), or with optional stops the generalised ones (GSECs). Each group in turn is cut
 * from the root and the groups before it, the most visited first. None of a violated set is a sink yet when its first
 * group comes up, so this finds a cut whenever one is violated by more than `margin`.
 */
export function separateSubtours(support: Support, shrunk: Shrunk, margin: number): Row[] {
  const { network, visited } = shrunk;
  const isSink = new Uint8Array(network.nodes);
  isSink[ROOT_GROUP] = 1;
  network.drain();
  const cuts: Row[] = [];
  for (const group of alongTheTour(network).sort((a, b) => visited[b] - visited[a])) {
    if (isSink[group]) continue;
    const side = network.cutBelow(2 * visited[group] - margin, group, isSink);
    const set = side && nodesOf(shrunk, side);
    if (set) cuts.push(cutOf({ kind: "subtour", set, skip: support.skipIn(set) }));
    isSink[group] = 1;
  }
  return cuts;
}

/** Depth first by the heaviest edge, so that each source is next to the last and can take over its flow. */
function alongTheTour({ nodes, first, arcs, head, capacity }: FlowNetwork): number[] {
  const order: number[] = [];
  const seen = new Uint8Array(nodes);
  const stack = Array.from(seen, (_, i) => nodes - 1 - i);
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (seen[node]) continue;
    seen[node] = 1;
    order.push(node);
    let [heaviest, most] = [node, 0];
    for (let at = first[node]; at < first[node + 1]; at++) {
      const next = head[arcs[at]];
      if (seen[next]) continue;
      stack.push(next);
      if (capacity[arcs[at] >> 1] <= most) continue;
      heaviest = next;
      most = capacity[arcs[at] >> 1];
    }
    stack.push(heaviest);
  }
  return order;
}

/**
 * Subtour cuts on whole clusters. A minimum cut holds only the stops that the point visits, and the subtour would
 * just move to their neighbours.
 */
export function separateClusterSubtours(support: Support, margin: number): Row[] {
  return (support.model.layout?.clusters ?? [])
    .map(({ set }) => cutOf({ kind: "subtour", set, skip: support.skipIn(set) }))
    .filter((cut) => support.violation(cut) > margin);
}

/** Logical cuts: a leg and the skip of one of its ends are never both taken. */
export function separateLogical({ model, graph, values, from, to, visited }: Support, margin: number): Row[] {
  const cuts: Row[] = [];
  for (const [e, id] of graph.ids.entries()) {
    // A stop's own leg is taken even when it is skipped.
    if (model.columns.kind[id] !== LEG || model.skipOf[from[e]] === model.skipOf[to[e]]) continue;
    for (const node of [from[e], to[e]]) {
      if (model.skipOf[node] === NO_COLUMN || values[e] <= visited[node] + margin) continue;
      cuts.push({ form: { kind: "sum", pairs: [id, model.skipOf[node]] }, lower: -UNBOUNDED, upper: 1 });
    }
  }
  return cuts;
}

/**
 * Balance cuts: for each splice, a minimum cut of the legs between its ends. On a whole point that is the path from
 * one end, so a splice that joins two different paths is always caught.
 */
export function separateBalance(support: Support, margin: number): Row[] {
  const { model, graph, values, from, to } = support;
  const edges = [...values.keys()].filter((e) => from[e] !== to[e]);
  const splices = edges.filter((e) => graph.isSplice[e]);
  if (splices.length === 0) return [];
  const legs = edges.filter((e) => !graph.isSplice[e]);
  const network = new FlowNetwork(
    model.nodes,
    legs.flatMap((e) => [from[e], to[e]]),
    legs.map((e) => values[e]),
  );
  const cuts: Row[] = [];
  const isSink = new Uint8Array(model.nodes);
  for (const e of splices) {
    for (const [source, sink] of [
      [from[e], to[e]],
      [to[e], from[e]],
    ]) {
      isSink[sink] = 1;
      const side = network.cutBelow(2, source, isSink);
      isSink[sink] = 0;
      network.drain();
      const cut = side && cutOf({ kind: "balance", set: [...side] });
      if (cut && support.violation(cut) > margin) cuts.push(cut);
    }
  }
  return cuts;
}
