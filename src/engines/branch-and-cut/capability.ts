import { type Backbone, type Chain, closeRing } from "../../backbone/backbone.js";
import { ANYWHERE, type Instance, visitsAll } from "../../model/instance.js";
import { isSequenced, type RuleName, UNSEQUENCED } from "../../model/rules/index.js";

/** Only the cycle model keeps the last two. */
export const rules: RuleName[] = [...UNSEQUENCED, "precedence", "windows"];

/** Every pair of nodes is a column to price, at some 50 bytes each. */
export const MOST_NODES = 3000;
/** With a smaller share of the stops on the hull, the ordinary TSP has the tighter relaxation, and few more rows. */
const LEAST_HULL_SHARE = 0.3;

/** The chain to splice paths into, or `null` where the search runs on the ordinary TSP over all the stops. */
export function chainFor(instance: Instance, backbone: Backbone): Chain | null {
  const { closed, size, penalties } = instance;
  const { source, stops, free } = backbone;
  const allOfIt = visitsAll(instance) || stops.every((stop) => stop === ANYWHERE || penalties?.[stop] === Infinity);
  if (!allOfIt || source === "none" || isSequenced(instance)) return null;
  if (source === "hull" && (!closed || free.length > (1 - LEAST_HULL_SHARE) * size)) return null;
  return backbone.kind === "chain" ? backbone : closeRing(backbone);
}

/** Whether a stop is two nodes. Without a chain, an order can only be told from its reverse that way. */
export function isDirected(instance: Instance, chain: Chain | null): boolean {
  return !instance.symmetric || (!chain && instance.order.length > 1) || isSequenced(instance);
}

/** The number of degree rows in the LP. */
export function nodeCount(instance: Instance, backbone: Backbone): number {
  const chain = chainFor(instance, backbone);
  return (chain?.free.length ?? instance.size) * (isDirected(instance, chain) ? 2 : 1);
}

export function refusal(instance: Instance, backbone: Backbone): string | null {
  const nodes = nodeCount(instance, backbone);
  if (nodes <= MOST_NODES) return null;
  return (
    `branch-and-cut takes up to ${MOST_NODES} free stops, or half as many where direction matters, and this problem ` +
    `would need ${nodes} nodes; auto or local-search gives a tour with a bound`
  );
}
