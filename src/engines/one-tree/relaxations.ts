import { type Chain, givenChain } from "../../backbone/backbone.js";
import { ANYWHERE } from "../../problem/instance.js";
import type { Tick } from "../neighbours/interrupt.js";
import { type Nodes, nodesOf } from "../neighbours/nodes.js";
import { alongCurve } from "../neighbours/places.js";
import { Shortlist } from "../neighbours/shortlist.js";
import type { Run } from "../run.js";
import { edgeFinder } from "./edge-finder.js";

/**
 * A view of every tour as a constant, a spanning tree over some nodes and a few more edges, with two edges at each node.
 * Dropping that last condition leaves a problem that is easy to solve.
 */
export interface Relaxation {
  readonly nodes: Nodes;
  readonly constant: number;
  /** If there are any, the tree has one more node, the root, at these costs from the others. */
  readonly rootCosts: Float64Array | null;
  /** The edges outside the tree that are cheapest under the penalties. Each has one end at a node. */
  complete(penalties: Float64Array): [node: number, cost: number][];
}

function inMemoryOrder(run: Run, stops: Int32Array): Nodes {
  const { costs } = run.instance;
  return nodesOf(run, costs.metric === "matrix" ? stops : alongCurve(costs.xy, stops));
}

/** Held and Karp's 1-tree: an edge from the start, an edge to the end, and a tree over the other stops. */
export function oneTree(run: Run): Relaxation {
  const { instance } = run;
  // Only the tree keeps to fixed edges, so a closed tour is best cut open at a stop that has none.
  const pinned = new Set(instance.fixedEdges);
  let pivot = 0;
  while (pinned.has(pivot) && pivot < instance.size - 1) pivot++;
  const { start, end } = instance.closed ? { start: pivot, end: pivot } : instance;
  const nodes = inMemoryOrder(run, givenChain({ ...instance, start, end, order: new Int32Array(0) }).free);
  const { size, split, stops } = nodes;
  const [first, last] = [new Float64Array(size).fill(Infinity), new Float64Array(size).fill(Infinity)];
  for (let i = 0; i < stops.length; i++) {
    first[i << split] = run.distance(start, stops[i]);
    last[(i << split) + split] = run.distance(stops[i], end);
  }
  const [heads, tails] = [new Shortlist(2), new Shortlist(2)];
  return {
    nodes,
    constant: 0,
    rootCosts: null,
    complete(penalties) {
      listCheapest(heads, first, penalties);
      listCheapest(tails, last, penalties);
      let [head, tail] = [0, 0];
      if (size > 1 && heads.items[0] === tails.items[0]) {
        if (heads.keys[1] + tails.keys[0] < heads.keys[0] + tails.keys[1]) head = 1;
        else tail = 1;
      }
      return [
        [heads.items[head], head < heads.length ? first[heads.items[head]] : Infinity],
        [tails.items[tail], tail < tails.length ? last[tails.items[tail]] : Infinity],
      ];
    },
  };
}

function listCheapest(list: Shortlist, costs: Float64Array, penalties: Float64Array): void {
  list.reset(2);
  list.keys.fill(Infinity);
  for (let node = 0; node < costs.length; node++) {
    if (costs[node] + penalties[node] < list.limit) list.add(node, costs[node] + penalties[node]);
  }
}

/**
 * The chain's own length, and a tree over the free stops with the whole chain as its root. A path from a to b in the
 * gap p–q adds d(p, a) + d(b, q) − d(p, q), so each of its ends pays the least of d(p, a) − d(p, q) / 2 over all gaps.
 * One end of each path is in the tree; any node may be the other. This holds under any costs.
 */
export function treeOnChain(run: Run, chain: Chain, tick: Tick): Relaxation {
  const nodes = inMemoryOrder(run, chain.free);
  const { stops } = chain;
  const direct = new Float64Array(stops.length - 1).map((_, gap) => run.distance(stops[gap], stops[gap + 1]));
  // A gap that cannot be crossed directly neither counts in the chain's length nor is refunded.
  const refunds = direct.map((cost) => (cost === Infinity ? 0 : cost));
  const rootCosts = costsToChain(run, nodes, stops, refunds, tick);
  const freeEnds = Number(stops[0] === ANYWHERE) + Number(stops.at(-1) === ANYWHERE);
  return {
    nodes,
    constant: refunds.reduce((sum, cost) => sum + cost, 0),
    rootCosts,
    complete(penalties) {
      const edges: [number, number][] = [];
      let cheapest = 0;
      for (let node = 0; node < nodes.size; node++) {
        if (rootCosts[node] + penalties[node] < 0) edges.push([node, rootCosts[node]]);
        if (penalties[node] < penalties[cheapest]) cheapest = node;
      }
      if (penalties[cheapest] < 0) for (let end = 0; end < freeEnds; end++) edges.push([cheapest, 0]);
      return edges;
    },
  };
}

function costsToChain(run: Run, free: Nodes, chain: Int32Array, refunds: Float64Array, tick: Tick): Float64Array {
  const { split } = free;
  const skipped = Number(chain[0] === ANYWHERE);
  const known = chain.subarray(skipped, chain.at(-1) === ANYWHERE ? -1 : chain.length);
  const stops = new Int32Array(free.stops.length + known.length);
  stops.set(free.stops);
  stops.set(known, free.stops.length);
  const all = nodesOf(run, stops);
  const halves = new Float64Array(all.size).fill(Infinity);
  for (let i = 0; i < known.length; i++) {
    const entry = free.size + (i << split);
    const [before, after] = [i + skipped - 1, i + skipped];
    if (before >= 0) halves[entry] = -refunds[before] / 2;
    if (after < refunds.length) halves[entry + split] = Math.min(halves[entry + split], -refunds[after] / 2);
  }
  const finder = edgeFinder(run, all, tick);
  finder.prepare(halves, new Int32Array(all.size).fill(1, free.size));
  return new Float64Array(free.size).map((_, node) => {
    finder.cheapest(node, Infinity);
    return finder.least;
  });
}
