import { type Backbone, type Chain, givenChain } from "../../backbone/backbone.js";
import { type Instance, visitsAll } from "../../problem/instance.js";

/** Every pair of nodes is a column to price, at some 50 bytes each. */
const MOST_NODES = 3000;
/** With a smaller share of the stops on the hull, the ordinary TSP has the tighter relaxation, and few more rows. */
const LEAST_HULL_SHARE = 0.3;

/** The chain to splice paths into, or `null` where the search runs on the ordinary TSP over all the stops. */
export function chainFor(instance: Instance, backbone: Backbone): Chain | null {
  if (!visitsAll(instance) || backbone.source === "none") return null;
  if (backbone.source === "order") return givenChain(instance);
  const hullShare = 1 - backbone.free.length / instance.size;
  return backbone.kind === "chain" && hullShare >= LEAST_HULL_SHARE ? backbone : null;
}

/** The number of degree rows in the LP. */
export function nodeCount(instance: Instance, backbone: Backbone): number {
  const chain = chainFor(instance, backbone);
  const directed = !instance.symmetric || (!chain && instance.order.length > 1);
  return (chain?.free.length ?? instance.size) * (directed ? 2 : 1);
}

export function refusal(instance: Instance, backbone: Backbone): string | null {
  const nodes = nodeCount(instance, backbone);
  if (nodes <= MOST_NODES) return null;
  return (
    `branch-and-cut takes up to ${MOST_NODES} free stops, or half as many where direction matters, and this problem ` +
    `would need ${nodes} nodes; auto or local-search gives a tour with a bound`
  );
}
