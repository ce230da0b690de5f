import { cutOf, type Row } from "../model/rows.js";
import { FlowNetwork } from "./max-flow.js";
import type { Support } from "./support.js";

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
