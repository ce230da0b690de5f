import { type Backbone, type Chain, givenChain } from "../../backbone/backbone.js";
import { Gaps } from "../../backbone/gaps.js";
import { ANYWHERE } from "../../problem/instance.js";
import { type Distance, isExactMetric } from "../../problem/metrics.js";
import { balance } from "../neighbours/balance.js";
import type { Tick } from "../neighbours/interrupt.js";
import { type Neighbours, NOBODY } from "../neighbours/near-points.js";
import { betweenStops, type Nodes, nodesOf } from "../neighbours/nodes.js";
import { alongCurve, mergeRepeats, type Places } from "../neighbours/places.js";
import type { Run } from "../run.js";
import { findPortals, homeGaps } from "./portals.js";

/** Up to this many stops, every edge is a candidate and repeats are left apart. */
export const TINY = 10;
/** A chain is searched through portals once it has this many stops for each free one. */
const LONG_CHAIN = 2;

/**
 * Any problem as a symmetric round trip with some fixed edges, which is all that the kernel knows.
 *
 * Its *sites* are the chain's stops, in order, and then the free stops. A fixed edge closes an open chain, and stands
 * for each run of a long chain that no free stop is likely to enter. A site is one *node*; under asymmetric costs it is
 * two, an entry 2s and an exit 2s + 1 with a fixed edge between them, and other edges join an exit to an entry.
 */
export class Circuit implements Nodes {
  readonly chain: Chain;
  /** The stop at each site; a free end is a site too, `ANYWHERE`. */
  readonly stops: Int32Array;
  /** For each of the chain's sites, the gap that follows it. */
  readonly gapAfter: Int32Array;
  readonly nextRepeat: Int32Array | null;
  /** 1 if sites are two nodes each, else 0: `node >> split` is a node's site. */
  readonly split: number;
  readonly size: number;
  /** The nodes below this number must keep their cyclic order. 0 if any order will do. */
  readonly ranked: number;
  /** The site of `ANYWHERE`, or −1. */
  readonly hub: number;
  /** Only with ranked nodes: the chain's gaps, and for each free site its cheapest. */
  readonly gaps: Gaps | null = null;
  readonly homes: Int32Array | null = null;
  /** Only with a long chain: the gaps to try for each free site. */
  readonly portals: Neighbours | null = null;
  /** As in `Nodes`, but for amounts that are the same in every tour. */
  readonly cost: Distance;

  constructor(run: Run, backbone: Backbone, tick: Tick) {
    const { instance, distance } = run;
    const isLong = backbone.stops.length >= LONG_CHAIN * backbone.free.length;
    // A short hull would only hinder the search, which finds that order by itself.
    this.chain = backbone.kind === "chain" && (isLong || backbone.source !== "hull") ? backbone : givenChain(instance);
    const { distinct: free, nextRepeat } = freeSites(run, this.chain.free, tick);
    this.nextRepeat = nextRepeat;
    this.split = instance.symmetric ? 0 : 1;

    const cycle = this.isClosed ? this.chain.stops.subarray(0, -1) : this.chain.stops;
    const hasOrder = cycle.length + this.split > 3;
    if (hasOrder) {
      this.gaps = new Gaps(instance, distance, this.chain);
      this.homes = homeGaps(this.gaps, free, tick);
      if (isLong) this.portals = findPortals(run, this.gaps, free, this.homes, tick);
    }
    this.gapAfter = keptStops(cycle.length, instance.costs.metric === "matrix" ? null : this.portals);
    const stops = new Int32Array(this.gapAfter.length + free.length);
    stops.set(this.gapAfter.map((index) => cycle[index]));
    stops.set(free, this.gapAfter.length);
    this.stops = stops;
    this.size = stops.length << this.split;
    this.ranked = hasOrder ? this.gapAfter.length << this.split : 0;
    this.hub = stops.subarray(0, this.gapAfter.length).indexOf(ANYWHERE);
    const nodes = nodesOf(run, stops);
    this.cost = instance.costs.metric === "matrix" ? balancedCost(nodes, this.hub, tick) : nodes.cost;
  }

  /** The chain ends where it starts, if only because both ends are free. */
  get isClosed(): boolean {
    return this.chain.stops[0] === this.chain.stops.at(-1);
  }

  entry(site: number): number {
    return site << this.split;
  }

  exit(site: number): number {
    return (site << this.split) + this.split;
  }

  /** Whether free stops may follow this site of the chain. */
  isOpen(site: number): boolean {
    const last = this.gapAfter.length - 1;
    return site === last ? this.isClosed : this.gapAfter[site + 1] === this.gapAfter[site] + 1;
  }

  /** The last site of the chain at or before a gap. */
  siteBefore(gap: number): number {
    let [low, high] = [0, this.gapAfter.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.gapAfter[middle] <= gap) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** For each of `size` stops, its site or −1. */
  sitesOfStops(size: number): Int32Array {
    const sites = new Int32Array(size).fill(-1);
    for (let site = 0; site < this.stops.length; site++) if (site !== this.hub) sites[this.stops[site]] = site;
    return sites;
  }
}

function freeSites(
  { instance }: Run,
  free: Int32Array,
  tick: Tick,
): Places | { distinct: Int32Array; nextRepeat: null } {
  const { costs, size, fixedEdges } = instance;
  // Under rounded costs a second visit to a place can be a short cut, though only by a unit.
  if (costs.metric === "matrix" || (size <= TINY && !isExactMetric(costs))) return { distinct: free, nextRepeat: null };
  const { distinct, nextRepeat } = mergeRepeats(costs.xy, free, new Set(fixedEdges));
  tick(20 * free.length);
  return { distinct: alongCurve(costs.xy, distinct), nextRepeat };
}

function balancedCost(nodes: Nodes, hub: number, tick: Tick): Distance {
  const { size, split, cost } = nodes;
  const between = betweenStops(nodes);
  // The hub costs nothing from anywhere, and would pass for everyone's cheapest edge.
  const penalties = balance(
    size,
    (a, b) => (a >> split === hub || b >> split === hub ? Infinity : between(a, b)),
    tick,
  );
  if (hub >= 0) penalties.fill(-penalties.reduce((a, b) => Math.min(a, b)), hub << split, (hub + 1) << split);
  return (a, b) => Math.max(0, cost(a, b) + (penalties[a] + penalties[b]));
}

/** Which stops of the chain become sites: the ends of the portals, and enough others to give the circuit a direction. */
function keptStops(count: number, portals: Neighbours | null): Int32Array {
  if (!portals) return new Int32Array(count).map((_, index) => index);
  const kept = new Set([0, 1, count - 2, count - 1]);
  for (const gap of portals.entries) if (gap !== NOBODY) kept.add(gap).add((gap + 1) % count);
  return Int32Array.from(kept).sort();
}
