import type { Distance } from "../../problem/metrics.js";
import type { Run } from "../run.js";

/**
 * Stops as the nodes of an undirected graph. Under asymmetric costs the s-th stop is two nodes, an entry 2s and an exit
 * 2s + 1; their own edge costs nothing, and any other joins an exit to an entry.
 */
export interface Nodes {
  readonly stops: Int32Array;
  /** 1 if stops are two nodes each, else 0: `stops[node >> split]` is a node's stop. */
  readonly split: number;
  readonly size: number;
  readonly cost: Distance;
}

export function nodesOf({ instance, distance }: Run, stops: Int32Array): Nodes {
  if (instance.symmetric) return { stops, split: 0, size: stops.length, cost: (a, b) => distance(stops[a], stops[b]) };
  const cost: Distance = (a, b) => {
    if ((a & 1) === (b & 1)) return Infinity;
    return a & 1 ? distance(stops[a >> 1], stops[b >> 1]) : distance(stops[b >> 1], stops[a >> 1]);
  };
  return { stops, split: 1, size: 2 * stops.length, cost };
}

/** The costs without the stops' own edges, which are never a matter of choice. */
export function betweenStops({ split, cost }: Nodes): Distance {
  return split ? (a, b) => (a >> 1 === b >> 1 ? Infinity : cost(a, b)) : cost;
}
