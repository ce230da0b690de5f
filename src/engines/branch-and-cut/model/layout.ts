import { UnionFind } from "../../../graph/union-find.js";
import { type Cluster, type Layout, LEG, type Model } from "./model.js";

/** A cluster's moat is at least this share of the leg that joins it to the rest. */
const LEAST_MOAT = 0.15;

type Graph = Required<Pick<Model, "columns" | "nodes" | "root" | "split">>;

/** The tree spans the first `size` stops, and so leaves out an open route's dummy. */
export function layoutOf(graph: Graph, size: number): Layout {
  const { columns, nodes, root, split } = graph;
  const sets = new UnionFind(size);
  // Item s + size stands for the colour that stop s has not.
  const colours = new UnionFind(2 * size);
  const members = Array.from({ length: size }, (_, stop) => [stop]);
  const heights = new Float64Array(size);
  const clusters: Cluster[] = [];
  const tree = spanningLegs(graph, size).sort((a, b) => columns.cost[a] - columns.cost[b]);
  for (const id of tree) {
    const [a, b, height] = [columns.from[id] >> split, columns.to[id] >> split, columns.cost[id]];
    colours.join(a, b + size);
    colours.join(b, a + size);
    const parts = [sets.find(a), sets.find(b)];
    for (const part of parts) {
      const moat = height - heights[part];
      if (members[part].length < 2 || moat <= LEAST_MOAT * height) continue;
      const holdsRoot = members[part].includes(root >> split);
      const isInside = (node: number): boolean => node >> split < size && sets.find(node >> split) === part;
      clusters.push({ set: [...Array(nodes).keys()].filter((node) => isInside(node) !== holdsRoot), moat });
    }
    sets.join(a, b);
    members[sets.find(a)] = members[parts[0]].concat(members[parts[1]]);
    heights[sets.find(a)] = height;
  }
  const black = [...Array(size).keys()].filter((stop) => colours.find(stop) < colours.find(stop + size));
  return { clusters, black };
}

/** A minimum spanning forest, by Borůvka's method, whichever way its legs go. */
function spanningLegs({ columns, split }: Graph, size: number): number[] {
  const { kind, from, to, cost, count } = columns;
  const sets = new UnionFind(size);
  const legs: number[] = [];
  for (let known = -1; legs.length > known; ) {
    known = legs.length;
    const group = new Int32Array(size).map((_, stop) => sets.find(stop));
    const cheapest = new Int32Array(size).fill(-1);
    for (let id = 0; id < count; id++) {
      if (kind[id] !== LEG || Math.max(from[id], to[id]) >> split >= size) continue;
      const a = group[from[id] >> split];
      const b = group[to[id] >> split];
      if (a === b) continue;
      if (cheapest[a] < 0 || cost[id] < cost[cheapest[a]]) cheapest[a] = id;
      if (cheapest[b] < 0 || cost[id] < cost[cheapest[b]]) cheapest[b] = id;
    }
    for (const id of cheapest) if (id >= 0 && sets.join(from[id] >> split, to[id] >> split)) legs.push(id);
  }
  return legs;
}
