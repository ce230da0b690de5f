import { nearEntries, nearStops } from "../../graph/neighbours.js";
import type { Nodes } from "../../graph/nodes.js";
import { NOBODY } from "../../graph/point-neighbours.js";
import type { Pace } from "../../run/pace.js";
import type { Run } from "../../run/run.js";
import { Edges } from "../one-tree/edges.js";

/** The legs at each stop to begin with: the nearest, and with points one in each quadrant. */
const NEAREST = 3;
const NEAREST_IN_MATRIX = 8;

export function nearEdges(run: Run, { size, stops, cost }: Nodes, pace: Pace): Edges {
  const { width, entries } =
    run.instance.costs.metric === "matrix"
      ? nearEntries(size, cost, NEAREST_IN_MATRIX, pace)
      : nearStops(run, stops, NEAREST, 1, pace);
  const edges = new Edges(entries.length);
  for (let i = 0; i < entries.length; i++) {
    const node = Math.floor(i / width);
    if (entries[i] !== NOBODY) edges.add(node, entries[i], cost(node, entries[i]));
  }
  return edges;
}

/** Edges listed by node: those of node v run from `first[v]` up to `first[v + 1]`. */
export interface Adjacency {
  readonly first: Int32Array;
  readonly heads: Int32Array;
  readonly costs: Float64Array;
}

/** An edge that is listed several times is kept once. */
export function adjacencyOf(size: number, edges: Edges): Adjacency {
  const { count, ends } = edges;
  const first = new Int32Array(size + 1);
  const [heads, costs] = [new Int32Array(2 * count), new Float64Array(2 * count)];
  for (let end = 0; end < 2 * count; end++) first[ends[end]]++;
  for (let node = 0; node < size; node++) first[node + 1] += first[node];
  for (let end = 2 * count - 1; end >= 0; end--) {
    const at = --first[ends[end]];
    heads[at] = ends[end ^ 1];
    costs[at] = edges.costs[end >> 1];
  }
  const metBy = new Int32Array(size).fill(NOBODY);
  for (let node = 0, at = 0, kept = 0; node < size; node++) {
    for (const end = first[node + 1]; at < end; at++) {
      if (metBy[heads[at]] === node) continue;
      metBy[heads[at]] = node;
      heads[kept] = heads[at];
      costs[kept++] = costs[at];
    }
    first[node + 1] = kept;
  }
  return { first, heads, costs };
}
