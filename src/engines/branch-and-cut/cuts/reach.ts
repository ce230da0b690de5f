import { cutOf, type Row } from "../model/rows.js";
import { Network } from "./network.js";
import type { Support } from "./support.js";

/**
 * Subtour cuts. Each node in turn is cut from the root and the nodes before it, the most visited first. A violated set
 * is whole when its first node comes up, so this finds a cut whenever one is violated by more than `margin`.
 */
export function separateReach(support: Support, margin: number): Row[] {
  const { model, visited } = support;
  const { ends, weights } = support.outEdges();
  const network = new Network(model.nodes + 1, ends, weights);
  // Working outwards from the root keeps a sink next to each source, and so the flows short.
  const outwards = new Set([...network.component(model.root), ...visited.keys()]);
  outwards.delete(model.root);
  const isSink = new Uint8Array(model.nodes + 1);
  isSink[model.root] = 1;
  const cuts: Row[] = [];
  for (const node of [...outwards].sort((a, b) => visited[b] - visited[a])) {
    const set = network.cutBelow(2 * visited[node] - margin, node, isSink);
    if (set) cuts.push(cutOf({ kind: "reach", set, skip: support.skipIn(set) }));
    isSink[node] = 1;
  }
  return cuts;
}
