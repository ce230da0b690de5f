import { type Chain, givenChain } from "../../backbone/backbone.js";
import { alongCurve } from "../../graph/geometry.js";
import { NOBODY } from "../../graph/neighbours.js";
import { Nodes } from "../../graph/nodes.js";
import { Shortlist } from "../../graph/priority-queues.js";
import { ANYWHERE } from "../../model/instance.js";
import { variantOf } from "../../model/sub-instance.js";
import type { Pace } from "../../run/pace.js";
import type { Run } from "../../run/run.js";
import { MOMENTUM, MOST_SUBGRADIENT } from "./clusters.js";
import { type EdgeFinder, edgeFinder } from "./edge-finder.js";

/**
 * A view of every tour as a spanning tree over some nodes and a few more edges, with two edges at each node.
 * The Lagrangian relaxation of that last condition is easy to solve.
 */
export interface TreeRelaxation {
  readonly nodes: Nodes;
  /** If there are ports, the tree has one more node, the root, which stands for them all. */
  readonly ports: Ports | null;
  /** The edges outside the tree that are cheapest under the penalties. Each has one end at a node. */
  complete(penalties: Float64Array): [node: number, cost: number][];
}

function inMemoryOrder(run: Run, stops: Int32Array): Nodes {
  const { costs, symmetric } = run.instance;
  return new Nodes(costs.metric === "matrix" ? stops : alongCurve(costs.xy, stops), run.distance, !symmetric);
}

/** Held and Karp's 1-tree: an edge from the start, an edge to the end, and a tree over the other stops. */
export function oneTree(run: Run): TreeRelaxation {
  const { instance } = run;
  // Only the tree keeps to fixed edges, so a closed tour is best cut open at a stop that has none.
  const pinned = new Set(instance.fixedEdges);
  let pivot = 0;
  while (pinned.has(pivot) && pivot < instance.size - 1) pivot++;
  const { start, end } = instance.closed ? { start: pivot, end: pivot } : instance;
  const nodes = inMemoryOrder(run, givenChain(variantOf(instance, [], { start, end })).free);
  const { size, stops } = nodes;
  const [first, last] = [new Float64Array(size).fill(Infinity), new Float64Array(size).fill(Infinity)];
  for (let i = 0; i < stops.length; i++) {
    first[nodes.entry(i)] = run.distance(start, stops[i]);
    last[nodes.exit(i)] = run.distance(stops[i], end);
  }
  const [heads, tails] = [new Shortlist(2), new Shortlist(2)];
  return {
    nodes,
    ports: null,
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
 * A tree over the free stops with the whole chain as its root. Of each path of free stops, one edge to the chain is in
 * the tree, and the other may be at any node. This holds under any costs.
 */
export function treeOnChain(run: Run, chain: Chain, pace: Pace): TreeRelaxation {
  const nodes = inMemoryOrder(run, chain.free);
  const ports = new Ports(run, chain, nodes, pace);
  return {
    nodes,
    ports,
    complete(penalties) {
      const edges: [number, number][] = [];
      for (let node = 0; node < nodes.size; node++) {
        if (ports.costs[node] + penalties[node] < 0) edges.push([node, ports.costs[node]]);
      }
      return edges;
    },
  };
}

/** A port's pace, as a share of its gap's length and the mean gap's together. */
const PACE = 0.25;

/**
 * The ends of a chain's gaps: port 2g is where gap g starts, and port 2g + 1 where it ends. A tour has one edge at each
 * port, to a free stop or straight across the gap, so ports can have penalties as nodes do. Those of a gap start at
 * minus half its length each, which refunds the gap to a path that takes it, and their sum never falls lower.
 */
class Ports {
  /** For each free node, the least cost + penalty of an edge to a port. */
  readonly costs: Float64Array;
  /** What the ports add to the bound besides, and the size of the terms in that sum. */
  constant = 0;
  magnitude = 0;

  private readonly chain: Int32Array;
  private readonly split: number;
  private readonly direct: Float64Array;
  private readonly meanGap: number;
  private readonly penalties: Float64Array;
  private readonly heading: Float64Array;
  /** For each free node, the port that its cost is to. */
  private readonly nearest: Int32Array;
  /** The finder's nodes are the free ones and then the chain's, each with the penalty of its cheaper port. */
  private readonly finder: EdgeFinder;
  private readonly nodePorts: Int32Array;
  private readonly nodePenalties: Float64Array;
  private readonly groups: Int32Array;

  constructor(run: Run, { stops: chain }: Chain, free: Nodes, pace: Pace) {
    this.chain = chain;
    this.split = free.split;
    this.direct = new Float64Array(chain.length - 1).map((_, gap) => run.distance(chain[gap], chain[gap + 1]));
    const refunds = this.direct.map((cost) => (cost === Infinity ? 0 : cost));
    this.meanGap = refunds.reduce((sum, cost) => sum + cost, 0) / refunds.length;
    this.penalties = new Float64Array(2 * refunds.length).map((_, port) => -refunds[port >> 1] / 2);
    this.heading = new Float64Array(this.penalties.length);
    this.costs = new Float64Array(free.size);
    this.nearest = new Int32Array(free.size);

    const known = chain.filter((stop) => stop !== ANYWHERE);
    const stops = new Int32Array(free.stops.length + known.length);
    stops.set(free.stops);
    stops.set(known, free.stops.length);
    const all = new Nodes(stops, run.distance, !run.instance.symmetric);
    this.finder = edgeFinder(run, all, pace);
    this.nodePorts = new Int32Array(all.size);
    this.nodePenalties = new Float64Array(all.size).fill(Infinity);
    this.groups = new Int32Array(all.size).fill(1, free.size);
    this.price();
  }

  /** One subgradient step of that `length`, given how many edges each free node has to the chain. */
  move(edgesToChain: Int32Array, length: number): void {
    const { penalties, heading, direct } = this;
    const subgradient = new Int32Array(penalties.length).fill(-1);
    for (let node = 0; node < this.nearest.length; node++) subgradient[this.nearest[node]] += edgesToChain[node];
    for (let gap = 0; gap < direct.length; gap++) {
      const pace = PACE * (this.meanGap + (direct[gap] === Infinity ? this.meanGap : direct[gap]));
      for (let port = 2 * gap; port < 2 * gap + 2; port++) {
        heading[port] = MOMENTUM * heading[port] + (1 - MOMENTUM) * Math.min(MOST_SUBGRADIENT, subgradient[port]);
        penalties[port] += length * pace * heading[port];
      }
      const excess = Math.min(0, direct[gap] + penalties[2 * gap] + penalties[2 * gap + 1]);
      penalties[2 * gap] -= excess / 2;
      penalties[2 * gap + 1] -= excess / 2;
    }
    this.price();
  }

  private price(): void {
    const { penalties, direct, finder, costs, nearest } = this;
    this.constant = this.magnitude = 0;
    for (let gap = 0; gap < direct.length; gap++) {
      // The gap is crossed directly, or both its penalties are handed back, whichever is less.
      this.constant += Math.min(direct[gap], -penalties[2 * gap] - penalties[2 * gap + 1]);
      this.magnitude += 2 * (Math.abs(penalties[2 * gap]) + Math.abs(penalties[2 * gap + 1]));
    }
    const freeEnd = this.sharePenalties();
    finder.prepare(this.nodePenalties, this.groups);
    for (let node = 0; node < costs.length; node++) {
      const found = finder.cheapest(node, freeEnd === NOBODY ? Infinity : penalties[freeEnd]);
      costs[node] = finder.least;
      nearest[node] = found === NOBODY ? Math.max(0, freeEnd) : this.nodePorts[found];
    }
  }

  /** Passes the ports' penalties to the chain's nodes. Returns the cheapest port at a free end, or `NOBODY`. */
  private sharePenalties(): number {
    const { chain, split, penalties, nodePenalties } = this;
    const skipped = Number(chain[0] === ANYWHERE);
    let freeEnd = NOBODY;
    nodePenalties.fill(Infinity);
    for (let port = 0; port < penalties.length; port++) {
      const index = (port + 1) >> 1;
      if (chain[index] === ANYWHERE) {
        if (freeEnd === NOBODY || penalties[port] < penalties[freeEnd]) freeEnd = port;
        continue;
      }
      // A gap starts at an exit and ends at an entry.
      const node = this.costs.length + ((index - skipped) << split) + (~port & split);
      if (penalties[port] >= nodePenalties[node]) continue;
      nodePenalties[node] = penalties[port];
      this.nodePorts[node] = port;
    }
    return freeEnd;
  }
}
