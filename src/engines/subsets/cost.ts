import type { Backbone } from "../../backbone/backbone.js";
import { type Instance, visitsAll } from "../../problem/instance.js";

/** The most free stops in a chain that visits them all: three tables of 2²⁶ doubles are 1.6 GB. */
const MOST_FREE = 26;

/** All the shared gaps together cost as much as this many single ones. */
export const SHARED_LAYERS = 3;

/** Why `subsets` cannot take the problem, or null if it can. */
export function refusal(instance: Instance, backbone: Backbone): string | null {
  const k = backbone.free.length;
  if (instance.fixedEdges.length > 0) return "subsets does not take fixedEdges";
  if (backbone.kind === "ring" || !visitsAll(instance)) return "subsets takes only chains that visit every stop";
  if (k <= MOST_FREE) return null;
  return `subsets takes up to ${MOST_FREE} free stops, and this problem has ${k}, which would need 24 × 2^${k} bytes of memory`;
}

export function estimateSeconds(instance: Instance, backbone: Backbone): number {
  const k = backbone.free.length;
  const layers = Math.min(backbone.stops.length, 3 * SHARED_LAYERS);
  return 1e-4 + 2e-7 * instance.size + 4e-11 * layers * 2 ** k * k * k;
}
