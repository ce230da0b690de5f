import { type Backbone, type Chain, givenChain } from "../../../backbone/backbone.js";
import { Gaps, NO_GAP } from "../../../backbone/gaps.js";
import { alongCurve } from "../../../graph/geometry.js";
import { type Neighbours, NOBODY, nearStops } from "../../../graph/neighbours.js";
import { Nodes, nodePotentials } from "../../../graph/nodes.js";
import { mergePlaces, type Places } from "../../../graph/places.js";
import { Shortlist } from "../../../graph/priority-queues.js";
import { ANYWHERE } from "../../../model/instance.js";
import { type Distance, isExactMetric } from "../../../model/metrics.js";
import type { Pace } from "../../../run/pace.js";
import type { Run } from "../../../run/run.js";

/** Up to this many stops, every edge is a candidate and repeats are left apart. */
export const TINY = 10;
/** A chain is searched through portals once it has this many stops for each free one. */
const LONG_CHAIN = 2;

/**
 * Any problem as a symmetric round trip with some fixed edges, which is all that the kernel knows.
 *
 * Its *sites* are the chain's stops, in order, and then the free stops. A fixed edge closes an open chain, and stands
 * for each run of a long chain that no free stop is likely to enter. A site is one node or two, as in `Nodes`.
 */
export class Circuit {
  readonly chain: Chain;
  /** Its stops are the sites; a free end is a site too, `ANYWHERE`. */
  readonly nodes: Nodes;
  /** For each of the chain's sites, the gap that follows it. */
  readonly gapAfter: Int32Array;
  readonly nextRepeat: Int32Array | null;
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

  constructor(run: Run, backbone: Backbone, pace: Pace) {
    const { instance, distance } = run;
    const isLong = backbone.stops.length >= LONG_CHAIN * backbone.free.length;
    // A short hull would only hinder the search, which finds that order by itself.
    this.chain = backbone.kind === "chain" && (isLong || backbone.source !== "hull") ? backbone : givenChain(instance);
    const { distinct: free, nextRepeat } = freeSites(run, this.chain.free, pace);
    this.nextRepeat = nextRepeat;

    const cycle = this.isClosed ? this.chain.stops.subarray(0, -1) : this.chain.stops;
    const hasOrder = cycle.length > (instance.symmetric ? 3 : 2);
    if (hasOrder) {
      this.gaps = new Gaps(instance, distance, this.chain);
      this.homes = homeGaps(this.gaps, free, pace);
      if (isLong) this.portals = findPortals(run, this.gaps, free, this.homes, pace);
    }
    this.gapAfter = keptStops(cycle.length, instance.costs.metric === "matrix" ? null : this.portals);
    const stops = new Int32Array(this.gapAfter.length + free.length);
    stops.set(this.gapAfter.map((index) => cycle[index]));
    stops.set(free, this.gapAfter.length);
    const nodes = new Nodes(stops, distance, !instance.symmetric);
    this.nodes = nodes;
    this.ranked = hasOrder ? nodes.entry(this.gapAfter.length) : 0;
    this.hub = stops.subarray(0, this.gapAfter.length).indexOf(ANYWHERE);
    this.cost =
      instance.costs.metric === "matrix"
        ? balancedCost(nodes, instance.costs.matrix, instance.size, this.hub, pace)
        : nodes.cost;
  }

  /** The chain ends where it starts, if only because both ends are free. */
  get isClosed(): boolean {
    return this.chain.stops[0] === this.chain.stops.at(-1);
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
    const { stops } = this.nodes;
    for (let site = 0; site < stops.length; site++) if (site !== this.hub) sites[stops[site]] = site;
    return sites;
  }
}

function freeSites(
  { instance }: Run,
  free: Int32Array,
  pace: Pace,
): Places | { distinct: Int32Array; nextRepeat: null } {
  const { costs, size, fixedEdges } = instance;
  // Under rounded costs a second visit to a place can be a short cut, though only by a unit.
  if (costs.metric === "matrix" || (size <= TINY && !isExactMetric(costs))) return { distinct: free, nextRepeat: null };
  // A stop with a fixed edge has no room for a repeat beside it.
  const pinned = new Set(fixedEdges);
  const { nextRepeat, ...places } = mergePlaces(
    costs.xy,
    pinned.size > 0 ? free.filter((stop) => !pinned.has(stop)) : free,
  );
  const distinct =
    pinned.size > 0
      ? Int32Array.from([...free.filter((stop) => pinned.has(stop)), ...places.distinct])
      : places.distinct;
  pace(200 * free.length);
  return { distinct: alongCurve(costs.xy, distinct), nextRepeat };
}

function balancedCost(nodes: Nodes, matrix: Float64Array, size: number, hub: number, pace: Pace): Distance {
  const { split, cost } = nodes;
  const penalties = nodePotentials(nodes, matrix, size, pace);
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

/** Gaps kept for a stop alone (its best may be taken), and for paths between it and a neighbour. */
const ALONE = 2;
const PAIRED = 3;
/** With more free stops than this, they lie so close that pairs add little. */
const MOST_PAIRED_STOPS = 5000;
/** The work of one search among the gaps. */
const GAP_SEARCH = 20_000;

/** For each free stop, the gap where it costs least alone. */
function homeGaps(gaps: Gaps, free: Int32Array, pace: Pace): Int32Array {
  return free.map((stop) => {
    pace(GAP_SEARCH);
    return gaps.cheapest(stop, stop);
  });
}

/**
 * For each free stop, the few gaps through which a good tour might reach it. The nearest chain stops would not do: on
 * a fine chain they all belong to one spot, and the best gap for a path depends on both of its ends.
 */
function findPortals(run: Run, gaps: Gaps, free: Int32Array, homes: Int32Array, pace: Pace): Neighbours {
  const near = free.length <= MOST_PAIRED_STOPS ? nearStops(run, free, 5, 1, pace) : null;
  const width = ALONE + (near ? PAIRED : 0);
  const entries = new Int32Array(free.length * width).fill(NOBODY);
  const paired = new Shortlist(PAIRED);
  for (let i = 0; i < free.length; i++) {
    const own = entries.subarray(i * width, (i + 1) * width);
    const a = free[i];
    pace(GAP_SEARCH * (near ? near.width : 1));
    if (homes[i] !== NO_GAP) {
      own[0] = homes[i];
      gaps.hidden[homes[i]] = 1;
      own[1] = gaps.cheapest(a, a);
      gaps.hidden[homes[i]] = 0;
    }
    if (!near) continue;
    paired.reset(PAIRED);
    for (const other of near.entries.subarray(i * near.width, (i + 1) * near.width)) {
      if (other === NOBODY) break;
      const { gap, cost } = eitherWay(gaps, a, free[other]);
      const extra = cost - run.distance(a, free[other]);
      const isNew = !own.includes(gap) && !paired.found.includes(gap);
      if (isNew && extra < paired.limit) paired.add(gap, extra);
    }
    own.set(paired.found, ALONE);
  }
  return { width, entries };
}

/** The cheapest gap for a path with these ends, and whether the path then runs from `b` to `a`. */
export function eitherWay(gaps: Gaps, a: number, b: number): { gap: number; cost: number; backwards: boolean } {
  const [forth, back] = [gaps.cheapest(a, b), gaps.cheapest(b, a)];
  const forthCost = forth === NO_GAP ? Infinity : gaps.detour(forth, a, b);
  const backCost = back === NO_GAP ? Infinity : gaps.detour(back, b, a);
  const backwards = backCost < forthCost;
  return { gap: backwards ? back : forth, cost: Math.min(forthCost, backCost), backwards };
}
