import type { Nodes } from "../../graph/nodes.js";
import { UnionFind } from "../../graph/union-find.js";
import type { Pace } from "../../run/pace.js";
import type { Edges } from "./spanning-tree.js";

/** A single stop's pace is its moat and this share of the mean edge. */
const OWN_PACE = 1;
/** The share of a step's direction that the next one keeps, which damps zigzags. */
export const MOMENTUM = 0.6;
/** A larger entry of the subgradient counts as this much, since a hub of the tree would otherwise overshoot. */
export const MOST_SUBGRADIENT = 2;
const NO_PARENT = -1;

/**
 * Moves penalties along the subgradient, for single stops and for whole clusters. Stop by stop, a far-off cluster would
 * take thousands of steps to gain the second edge that it lacks. The clusters are those of single linkage, and each
 * moves at a pace set by its moat: how much dearer the edge out of it is than the dearest inside. Under asymmetric
 * costs a cluster's entries and exits move apart from each other.
 */
export class Clusters {
  /** Single stops come first, then the clusters, each after its two parts. */
  private readonly parent: Int32Array;
  private readonly pace: Float64Array;
  /** Per cluster, or with split nodes for its entries and its exits. */
  private readonly heading: Float64Array;
  private readonly subgradient: Int32Array;
  private readonly shift: Float64Array;

  /** `tree` numbers the edges of a minimum spanning tree, which may also have a root. */
  constructor(
    private readonly nodes: Nodes,
    edges: Edges,
    tree: Int32Array,
    pace: Pace,
  ) {
    const { ends } = edges;
    const { split } = nodes;
    const stops = nodes.stops.length;
    const links = tree.filter((edge) => {
      const [a, b] = [ends[2 * edge] >> split, ends[2 * edge + 1] >> split];
      return a !== b && a < stops && b < stops;
    });
    const heights = new Float64Array(links.length).map((_, i) => heightOf(nodes, edges, links[i]));
    const rising = links.map((_, i) => i);
    rising.sort((a, b) => {
      pace(100);
      return heights[a] - heights[b];
    });
    const count = stops + links.length;
    this.parent = new Int32Array(count).fill(NO_PARENT);
    this.pace = new Float64Array(count);
    this.heading = new Float64Array(count << split);
    this.subgradient = new Int32Array(count << split);
    this.shift = new Float64Array(count << split);
    const sets = new UnionFind(stops);
    const clusterOf = new Int32Array(stops).map((_, stop) => stop);
    rising.forEach((link, i) => {
      pace(500);
      const a = sets.find(ends[2 * links[link]] >> split);
      const b = sets.find(ends[2 * links[link] + 1] >> split);
      for (const part of [clusterOf[a], clusterOf[b]]) {
        this.parent[part] = stops + i;
        this.pace[part] = heights[link] - (part < stops ? 0 : heights[rising[part - stops]]);
      }
      sets.join(a, b);
      clusterOf[Math.min(a, b)] = stops + i;
    });
    const mean = tree.reduce((sum, edge) => sum + Math.abs(edges.costs[edge]), 0) / stops || 1;
    for (let stop = 0; stop < stops; stop++) this.pace[stop] += OWN_PACE * mean;
  }

  /** One step of that `length`, given each node's number of edges less two. */
  move(penalties: Float64Array, nodeSubgradient: Int32Array, length: number): void {
    const { parent, pace, heading, subgradient, shift } = this;
    const { size, split } = this.nodes;
    subgradient.set(nodeSubgradient.subarray(0, size));
    subgradient.fill(0, size);
    for (let i = 0; i < subgradient.length; i++) {
      if (parent[i >> split] !== NO_PARENT) subgradient[(parent[i >> split] << split) + (i & split)] += subgradient[i];
    }
    for (let i = subgradient.length - 1; i >= 0; i--) {
      const above = parent[i >> split];
      const push = Math.max(-MOST_SUBGRADIENT, Math.min(MOST_SUBGRADIENT, subgradient[i]));
      heading[i] = MOMENTUM * heading[i] + (1 - MOMENTUM) * push;
      shift[i] =
        length * pace[i >> split] * heading[i] + (above === NO_PARENT ? 0 : shift[(above << split) + (i & split)]);
    }
    for (let node = 0; node < size; node++) penalties[node] += shift[node];
  }
}

/** How far apart an edge's stops are. A cluster that is cheap to enter but dear to leave is far off too. */
function heightOf({ split, cost }: Nodes, { ends, costs }: Edges, edge: number): number {
  const back = split ? cost(ends[2 * edge] ^ 1, ends[2 * edge + 1] ^ 1) : Infinity;
  return back === Infinity ? costs[edge] : (costs[edge] + back) / 2;
}
