import { ANYWHERE, type Instance } from "../model/instance.js";
import type { Distance } from "../model/metrics.js";
import type { Pace } from "../run/pace.js";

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

const PASSES = 4;

/**
 * Penalties that take out of a matrix what belongs to a stop and not to a leg, such as a toll or a service time. They
 * change every tour alike; without them, all stops would name the same few cheap ones as their nearest. Each pass takes
 * half of its cheapest edge off every node, so no edge falls below 0. `ANYWHERE` would pass for everyone's cheapest edge,
 * and is left out. `matrix` is `size` stops square.
 */
export function nodePotentials({ stops, split }: Nodes, matrix: Float64Array, size: number, pace: Pace): Float64Array {
  const count = stops.length;
  const penalties = new Float64Array(count << split);
  const least = new Float64Array(count << split);
  for (let pass = 0; pass < PASSES; pass++) {
    least.fill(Infinity);
    for (let a = 0; a < count; a++) {
      pace(10 * count);
      if (stops[a] === ANYWHERE) continue;
      const exit = (a << split) + split;
      const row = stops[a] * size;
      for (let b = split ? 0 : a + 1; b < count; b++) {
        if (b === a || stops[b] === ANYWHERE) continue;
        const entry = b << split;
        const weight = matrix[row + stops[b]] + penalties[exit] + penalties[entry];
        if (weight < least[exit]) least[exit] = weight;
        if (weight < least[entry]) least[entry] = weight;
      }
    }
    for (let node = 0; node < least.length; node++) if (least[node] < Infinity) penalties[node] -= least[node] / 2;
  }
  return penalties;
}
