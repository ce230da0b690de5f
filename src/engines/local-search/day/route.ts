// A route, and the cost of a change to it. A change lists the segments of the old route that make up the new one:
//
//     position   0 … … … … … … … … … last   last + 1 …          [0, 2] [6, 5] [3, 4] [7, last]
//     node       head   the route    tail   the skipped stops   moves two stops forward and turns them round
//
// Sums along the route give the new length at once. Loads and times are worked out only if the change may still pay.
import { extendLoad, loadLimit } from "../../../model/resources/load.js";
import { LIMIT, LIMITS, type Model } from "./model.js";
import { Timeline } from "./timeline.js";

/** What is summed up to each position. Legs are also summed as if driven backwards. */
const [LENGTH, TRAVEL, IMPOSSIBLE, BACKWARDS, SERVICE, PENALTY, PRIZE, SUMS] = [0, 1, 2, 3, 6, 7, 8, 9];

export class Route {
  readonly nodes: Int32Array;
  readonly position: Int32Array;
  /** The tail's position. */
  last = 0;
  readonly timeline: Timeline;
  /** The change: first₀, last₀, first₁, last₁, … The first segment begins at the head, and the last ends at the tail. */
  readonly segments: Int32Array;
  count = 0;

  /** What the search pays for a unit of length, of prize forgone, and of each excess. */
  readonly weights = { length: 1, prize: 0 };
  readonly prices = new Float64Array(LIMITS);
  /** The search's cost of the route. This and the next four change only with the route. */
  cost = 0;
  length = 0;
  prize = 0;
  objective = 0;
  readonly excess = new Float64Array(LIMITS);
  /** Counted work, in steps along a route. */
  effort = 0;

  private readonly spare: Int32Array;
  private readonly sums: Float64Array;
  /** For each position, the leg to it: its cost and its travel time, and the same backwards. */
  private readonly legs: Float64Array;
  /** For each position, the last rank in the order up to there, and the first from there on. */
  private readonly rankUpTo: Int32Array;
  private readonly rankFrom: Int32Array;
  /** By kind and position: the change in load since the head, its peak up to there and from there on, and deliveries so far. */
  private readonly loads: {
    limit: number;
    net: Float64Array;
    upTo: Float64Array;
    from: Float64Array;
    delivered: Float64Array;
  }[];
  private readonly allPenalties: number;
  private readonly hasPairs: boolean;
  private readonly isTimed: boolean;

  constructor(private readonly model: Model) {
    const { instance } = model.run;
    const size = model.stopOf.length;
    const reals = (): Float64Array => new Float64Array(size);
    [this.nodes, this.position, this.spare, this.rankUpTo, this.rankFrom] = Array.from(
      { length: 5 },
      () => new Int32Array(size),
    );
    this.segments = new Int32Array(4 * size);
    this.sums = new Float64Array(SUMS * size);
    this.legs = new Float64Array(4 * size);
    const { loads } = instance;
    this.loads = Array.from(loads?.capacity ?? [], (_, kind) => ({
      limit: loads ? loadLimit(loads, kind) : Infinity,
      net: reals(),
      upTo: reals(),
      from: reals(),
      delivered: reals(),
    }));
    this.timeline = new Timeline(model, this, this.legs);
    this.allPenalties = model.penalty.reduce((sum, penalty) => sum + penalty);
    this.hasPairs = model.before.some((list) => list.length > 0);
    this.isTimed = instance.timing !== null;
  }

  /** Takes a route that keeps precedence and the order. */
  load(route: readonly number[]): void {
    const visited = new Set(route);
    this.nodes.set([...route, ...this.model.stopOf.map((_, node) => node).filter((node) => !visited.has(node))]);
    for (const [at, node] of this.nodes.entries()) this.position[node] = at;
    this.last = route.length - 1;
    for (let at = 1; at <= this.last; at++) this.measureLeg(at);
    this.update(1);
  }

  /** Adds a segment to the change, unless it is empty. */
  add(first: number, last: number, isReversed = false): void {
    if (first > last) return;
    this.segments[this.count++] = isReversed ? last : first;
    this.segments[this.count++] = isReversed ? first : last;
  }

  /** Whether the change keeps precedence and the order, and raises the cost by no more than `rise`. */
  allows(rise: number): boolean {
    const ceiling = this.cost + rise;
    const { segments, count, sums, nodes, model, prices } = this;
    const { stopOf, run, clock } = model;
    const { budget, visit, minimize } = run.instance;
    const isByLength = minimize === "length";
    let length = 0;
    let busy = 0;
    let impossible = 0;
    let saved = 0;
    let prize = 0;
    let stops = -2;
    this.effort += 3 * count;
    for (let i = 0; i < count; i += 2) {
      const first = segments[i];
      const last = segments[i + 1];
      if (i > 0) {
        const from = stopOf[nodes[segments[i - 1]]];
        const cost = run.distance(from, stopOf[nodes[first]]);
        if (cost === Infinity) impossible++;
        else {
          length += cost;
          if (!isByLength) busy += clock.travel(from, stopOf[nodes[first]]);
        }
      }
      if (first > this.last) {
        busy += model.service[nodes[first]];
        saved += model.penalty[nodes[first]];
        prize += model.prize[nodes[first]];
        stops++;
        continue;
      }
      const low = SUMS * Math.min(first, last);
      const high = SUMS * Math.max(first, last);
      const way = first > last ? BACKWARDS : 0;
      const ahead = low > 0 ? low - SUMS : 0;
      length += sums[high + way + LENGTH] - sums[low + way + LENGTH];
      impossible += sums[high + way + IMPOSSIBLE] - sums[low + way + IMPOSSIBLE];
      busy += sums[high + way + TRAVEL] - sums[low + way + TRAVEL] + sums[high + SERVICE] - sums[ahead + SERVICE];
      saved += sums[high + PENALTY] - sums[ahead + PENALTY];
      prize += sums[high + PRIZE] - sums[ahead + PRIZE];
      stops += Math.abs(last - first) + 1;
    }
    let room = ceiling - this.weights.length * length - (this.allPenalties - saved);
    room -= this.weights.prize * (this.prize - prize) + prices[LIMIT.legs] * impossible;
    if (budget !== null && length > budget) room -= prices[LIMIT.budget] * (length - budget);
    if (visit !== null) room -= prices[LIMIT.visit] * Math.abs(stops - visit);
    const rest = isByLength ? 0 : busy - sums[SUMS * segments[1] + TRAVEL] - sums[SUMS * segments[1] + SERVICE];
    const least = this.isTimed ? this.timeline.leastCost(rest) : 0;
    if (room < least || stops === 0 || !this.keepsOrder() || (this.hasPairs && !this.keepsPairs())) return false;
    if (this.loads.length > 0) room -= prices[LIMIT.load] * this.overload();
    return room >= least && (!this.isTimed || this.timeline.walk(room, rest, false));
  }

  private keepsOrder(): boolean {
    const { segments, count, model } = this;
    if (model.run.instance.order.length === 0) return true;
    for (let i = 0, reached = 0; i < count; i += 2) {
      const first = segments[i];
      const last = segments[i + 1];
      const own = model.rank[this.nodes[first]];
      const lowest = first > this.last ? own : this.rankFrom[Math.min(first, last)];
      const highest = first > this.last ? own : this.rankUpTo[Math.max(first, last)];
      if (highest === 0 || lowest > highest) continue;
      if (lowest < reached || (first > last && lowest < highest)) return false;
      reached = highest;
    }
    return true;
  }

  /** A pair that the change breaks has a stop in a segment other than the first, the last, and the longest of the rest. */
  private keepsPairs(): boolean {
    const { segments, count, nodes } = this;
    const { before, after } = this.model;
    let longest = 0;
    for (let i = 2, most = 0; i < count - 2; i += 2)
      if (segments[i + 1] - segments[i] > most) [longest, most] = [i, segments[i + 1] - segments[i]];
    for (let i = 2; i < count - 2; i += 2) {
      if (i === longest) continue;
      const high = Math.max(segments[i], segments[i + 1]);
      for (let at = Math.min(segments[i], segments[i + 1]); at <= high; at++) {
        const node = nodes[at];
        this.effort += 1 + before[node].length + after[node].length;
        for (const other of before[node]) if (this.placeOf(other) >= this.placeOf(node)) return false;
        for (const other of after[node]) if (this.placeOf(other) <= this.placeOf(node)) return false;
      }
    }
    return true;
  }

  /** A node's position after the change; beyond the tail if it is skipped. */
  private placeOf(node: number): number {
    const { segments, count } = this;
    const at = this.position[node];
    for (let i = 0, place = 0; i < count; i += 2) {
      if ((at - segments[i]) * (at - segments[i + 1]) <= 0) return place + Math.abs(at - segments[i]);
      place += Math.abs(segments[i + 1] - segments[i]) + 1;
    }
    return this.nodes.length;
  }

  /** By how much the peak load passes the capacity after the change, as a share of it, summed over the kinds. */
  private overload(): number {
    const { segments, count, nodes } = this;
    const { loads } = this.model.run.instance;
    let overload = 0;
    for (let kind = 0; loads && kind < this.loads.length; kind++) {
      const { limit, net, upTo, from, delivered } = this.loads[kind];
      const resumed = segments[count - 2];
      let load = net[segments[1]];
      let peak = upTo[segments[1]];
      let aboard = delivered[segments[1]] + delivered[this.last] - delivered[resumed - 1];
      for (let i = 2; i < count - 2; i += 2) {
        const step = segments[i] > segments[i + 1] ? -1 : 1;
        const end = segments[i + 1] + step;
        this.effort += Math.abs(end - segments[i]) / 3;
        for (let at = segments[i]; at !== end; at += step) {
          const index = nodes[at] * this.loads.length + kind;
          aboard += loads.delivered[index];
          load = extendLoad(loads, load, index);
          if (load > peak) peak = load;
        }
      }
      peak = aboard + Math.max(peak, load + from[resumed] - net[resumed - 1]);
      if (peak > limit) overload += (peak - limit) / (limit || 1);
    }
    return overload;
  }

  /** Makes the change. */
  commit(): void {
    const { segments, count, nodes, spare, position } = this;
    const from = segments[1] + 1;
    const resumed = segments[count - 2];
    let end = from;
    for (let i = 2; i < count - 2; i += 2) {
      const step = segments[i] > segments[i + 1] ? -1 : 1;
      for (let at = segments[i]; at !== segments[i + 1] + step; at += step) spare[end++] = nodes[at];
    }
    const last = end + this.last - resumed;
    let changed = end;
    if (this.last + 1 < nodes.length || end !== resumed) {
      for (let at = resumed; at <= this.last; at++) spare[changed++] = nodes[at];
      for (let at = from; at < changed; at++) position[spare[at]] = -1;
      for (let at = from; at < nodes.length; at++) if (position[nodes[at]] >= 0) spare[changed++] = nodes[at];
      this.legs.copyWithin(4 * end, 4 * resumed, 4 * (this.last + 1));
    }
    for (let at = from; at < changed; at++) {
      nodes[at] = spare[at];
      position[spare[at]] = at;
    }
    this.last = last;
    for (let at = from; at <= end; at++) this.measureLeg(at);
    this.effort += 5 * (end - from) + (changed - from) / 2;
    this.update(from);
  }

  private measureLeg(at: number): void {
    const { stopOf, run, clock } = this.model;
    for (let way = 0; way < 2; way++) {
      const from = stopOf[this.nodes[at - 1 + way]];
      const to = stopOf[this.nodes[at - way]];
      const cost = run.distance(from, to);
      this.legs[4 * at + 2 * way] = cost;
      this.legs[4 * at + 2 * way + 1] = cost === Infinity ? 0 : clock.travel(from, to);
    }
  }

  /** Works out all that is kept for the positions from this one on. */
  private update(from: number): void {
    const { nodes, last, sums, legs, model, excess, rankUpTo, rankFrom } = this;
    const { budget, visit, order, loads } = model.run.instance;
    for (let at = from; at <= last; at++) {
      const here = SUMS * at;
      for (let way = 0; way < 2; way++) {
        const cost = legs[4 * at + 2 * way];
        const to = here + BACKWARDS * way;
        sums[to + LENGTH] = sums[to - SUMS + LENGTH] + (cost === Infinity ? 0 : cost);
        sums[to + TRAVEL] = sums[to - SUMS + TRAVEL] + legs[4 * at + 2 * way + 1];
        sums[to + IMPOSSIBLE] = sums[to - SUMS + IMPOSSIBLE] + (cost === Infinity ? 1 : 0);
      }
      sums[here + SERVICE] = sums[here - SUMS + SERVICE] + model.service[nodes[at]];
      sums[here + PENALTY] = sums[here - SUMS + PENALTY] + model.penalty[nodes[at]];
      sums[here + PRIZE] = sums[here - SUMS + PRIZE] + model.prize[nodes[at]];
    }
    if (order.length > 0) {
      for (let at = from; at <= last; at++) rankUpTo[at] = model.rank[nodes[at]] || rankUpTo[at - 1];
      rankFrom[last] = nodes.length;
      for (let at = last - 1; at >= 0; at--) rankFrom[at] = model.rank[nodes[at]] || rankFrom[at + 1];
    }
    excess[LIMIT.load] = 0;
    for (let kind = 0; loads && kind < this.loads.length; kind++) {
      const { limit, net, upTo, from: onwards, delivered } = this.loads[kind];
      for (let at = Math.min(from, last); at <= last; at++) {
        const index = nodes[at] * this.loads.length + kind;
        net[at] = at < last ? extendLoad(loads, net[at - 1], index) : net[at - 1];
        delivered[at] = delivered[at - 1] + (at < last ? loads.delivered[index] : 0);
        upTo[at] = Math.max(net[at], upTo[at - 1]);
      }
      onwards[last] = net[last];
      for (let at = last - 1; at > 0; at--) onwards[at] = Math.max(net[at], onwards[at + 1]);
      excess[LIMIT.load] += Math.max(0, delivered[last] + upTo[last] - limit) / (limit || 1);
    }
    this.effort += 20 + (2 + this.loads.length) * (last - from);
    this.length = sums[SUMS * last + LENGTH];
    this.prize = sums[SUMS * last + PRIZE];
    excess[LIMIT.budget] = Math.max(0, this.length - (budget ?? Infinity));
    excess[LIMIT.visit] = visit === null ? 0 : Math.abs(last - 1 - visit);
    excess[LIMIT.legs] = sums[SUMS * last + IMPOSSIBLE];
    this.retime(from);
  }

  /** Call when a target of the timeline has changed. */
  retime(from = 1): void {
    this.count = 0;
    this.add(0, from - 1);
    this.add(from, this.last);
    if (this.isTimed) this.timeline.walk(Infinity, 0, true);
    this.excess[LIMIT.time] = this.timeline.warp;
    this.reprice();
  }

  /** Call when a weight or a price has changed. The route's own prize counts as 0, so that no digits are lost to it. */
  reprice(): void {
    const cost = this.timeline.cost + (this.allPenalties - this.sums[SUMS * this.last + PENALTY]);
    this.objective = cost + (this.model.run.instance.minimize === "length" ? this.length : 0);
    this.cost = cost + this.weights.length * this.length;
    for (let limit = 0; limit < LIMITS; limit++) this.cost += this.prices[limit] * this.excess[limit];
  }

  get tour(): Int32Array {
    return this.nodes.slice(1, this.last);
  }

  get isValid(): boolean {
    return this.excess.every((excess) => excess === 0) && this.last > 1;
  }
}
