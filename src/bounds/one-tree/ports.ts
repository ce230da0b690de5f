import type { Chain } from "../../backbone/backbone.js";
import { Nodes } from "../../graph/nodes.js";
import { NOBODY } from "../../graph/point-neighbours.js";
import { ANYWHERE } from "../../model/instance.js";
import type { Pace } from "../../run/pace.js";
import type { Run } from "../../run/run.js";
import { MOMENTUM, MOST_SURPLUS } from "./clusters.js";
import { type EdgeFinder, edgeFinder } from "./edge-finder.js";

/** A port's pace, as a share of its gap's length and the mean gap's together. */
const PACE = 0.25;

/**
 * The ends of a chain's gaps: port 2g is where gap g starts, and port 2g + 1 where it ends. A tour has one edge at each
 * port, to a free stop or straight across the gap, so ports can have penalties as nodes do. Those of a gap start at
 * minus half its length each, which refunds the gap to a path that takes it, and their sum never falls lower.
 */
export class Ports {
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
    const surplus = new Int32Array(penalties.length).fill(-1);
    for (let node = 0; node < this.nearest.length; node++) surplus[this.nearest[node]] += edgesToChain[node];
    for (let gap = 0; gap < direct.length; gap++) {
      const pace = PACE * (this.meanGap + (direct[gap] === Infinity ? this.meanGap : direct[gap]));
      for (let port = 2 * gap; port < 2 * gap + 2; port++) {
        heading[port] = MOMENTUM * heading[port] + (1 - MOMENTUM) * Math.min(MOST_SURPLUS, surplus[port]);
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
