import { ANYWHERE, type Instance } from "../model/instance.js";
import type { Distance } from "../model/metrics.js";

/**
 * Stops as the nodes of an undirected graph. Where direction matters (Jonker and Volgenant's transformation) the s-th
 * stop is two nodes, an entry 2s and an exit 2s + 1; their own edge costs nothing, and others join an exit to an entry.
 *
 *     ──▶ 2s ═══ 2s + 1 ──▶
 */
export class Nodes {
  /** 1 if stops are two nodes each, else 0: `stops[node >> split]` is a node's stop. */
  readonly split: number;
  readonly size: number;
  readonly cost: Distance;

  constructor(
    readonly stops: Int32Array,
    distance: Distance,
    directed: boolean,
  ) {
    this.split = Number(directed);
    this.size = stops.length << this.split;
    const oneWay: Distance = (a, b) => {
      if ((a & 1) === (b & 1)) return Infinity;
      return a & 1 ? distance(stops[a >> 1], stops[b >> 1]) : distance(stops[b >> 1], stops[a >> 1]);
    };
    this.cost = directed ? oneWay : (a, b) => distance(stops[a], stops[b]);
  }

  entry(index: number): number {
    return index << this.split;
  }

  exit(index: number): number {
    return (index << this.split) + this.split;
  }

  /** The stops that a walk over the nodes passes. */
  stopsAlong(walk: readonly number[]): number[] {
    return walk.flatMap((node) => (node & this.split ? [] : this.stops[node >> this.split]));
  }
}

/** Every stop, and then for an open route the dummy that closes it, which costs nothing to reach or leave. */
export function cycleStops({ size, closed }: Instance): Int32Array {
  return new Int32Array(closed ? size : size + 1).map((_, stop) => (stop < size ? stop : ANYWHERE));
}

/** The costs without the stops' own edges, which are never a matter of choice. */
export function betweenStops({ split, cost }: Pick<Nodes, "split" | "cost">): Distance {
  return split ? (a, b) => (a >> 1 === b >> 1 ? Infinity : cost(a, b)) : cost;
}
