import { MaxHeap } from "../../graph/priority-queues.js";
import { UnionFind } from "../../graph/union-find.js";
import type { Pace } from "../../run/pace.js";
import type { Edges } from "../one-tree/spanning-tree.js";
import { Moats, NONE } from "./moats.js";

/** The work of looking through one stop's legs, with its turn in the queue. */
const STEPS_PER_SCAN = 240;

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
  const metBy = new Int32Array(size).fill(NONE);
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

/**
 * Goemans and Williamson's primal-dual growth, on a sparse graph. Every moat widens at the same rate, until it meets
 * another, when one new moat begins round both sets; or until crossing its moats would cost more than skipping its set,
 * which is then spent (inactive). A stop's own moat is as wide as the time less its `delay`.
 */
export class Growth {
  readonly moats: Moats;
  /** Per set, the two stops of the leg that joined its parts, in the same order; `NONE` if no leg did. */
  readonly legs: Int32Array;
  readonly isSpent: Uint8Array;

  /** Per set: when its moat began, and when it will be spent. */
  private readonly begun: Float64Array;
  private readonly expiry: Float64Array;
  /** Per stop: the moats round it are together as wide as the time, or its set's expiry if that is past, less this. */
  private readonly lag: Float64Array;
  /** Per stop, the next in a circle of those of its set. */
  private readonly next: Int32Array;
  /** Per stop, a time before which none of its legs fills, unless the other end says so. */
  private readonly due: Float64Array;
  private readonly queue = new MaxHeap();
  private readonly groups: UnionFind;
  /** Per group, its set. */
  private readonly setOf: Int32Array;
  /** After `nextMeeting`: the stop that is met. */
  private met = NONE;

  constructor(
    private readonly penalties: Float64Array,
    private readonly pace: Pace,
  ) {
    const size = penalties.length;
    this.moats = new Moats(size);
    this.legs = new Int32Array(4 * size);
    this.isSpent = new Uint8Array(2 * size);
    this.begun = new Float64Array(2 * size);
    this.expiry = new Float64Array(2 * size);
    this.lag = new Float64Array(size);
    this.next = new Int32Array(size);
    this.due = new Float64Array(size);
    this.groups = new UnionFind(size);
    this.setOf = new Int32Array(size);
  }

  grow(graph: Adjacency, delays: Float64Array): void {
    const { queue, due, moats } = this;
    this.reset(delays);
    for (let stop = 0; stop < moats.size; stop++) this.schedule(stop, this.nextMeeting(graph, stop, -Infinity));
    let last = delays[0];
    while (queue.size > 0) {
      const now = -queue.greatestKey;
      const stop = queue.pop();
      if (due[stop] !== now) continue;
      let time = this.nextMeeting(graph, stop, now);
      for (; time <= now; time = this.nextMeeting(graph, stop, now)) {
        this.join(stop, this.met, now);
        last = now;
      }
      this.schedule(stop, time);
    }
    this.joinTheRest(last);
  }

  private reset(delays: Float64Array): void {
    const { moats, penalties } = this;
    moats.count = moats.size;
    this.groups.reset(moats.size);
    this.lag.set(delays);
    this.begun.set(delays);
    for (let stop = 0; stop < moats.size; stop++) {
      this.expiry[stop] = delays[stop] + penalties[stop] / 2;
      this.setOf[stop] = stop;
      this.next[stop] = stop;
    }
  }

  private schedule(stop: number, time: number): void {
    this.due[stop] = time;
    if (time < Infinity) this.queue.push(stop, -time);
  }

  /** When the first of the stop's legs to another set fills, if the moats that are growing now go on. */
  private nextMeeting({ first, heads, costs }: Adjacency, stop: number, now: number): number {
    const { groups, setOf, expiry, lag } = this;
    const group = groups.find(stop);
    const own = expiry[setOf[group]];
    let soonest = Infinity;
    this.pace(STEPS_PER_SCAN);
    for (let at = first[stop]; at < first[stop + 1]; at++) {
      const both = costs[at] + lag[stop] + lag[heads[at]];
      if (both >= 2 * soonest) continue;
      const other = groups.find(heads[at]);
      if (other === group) continue;
      const theirs = expiry[setOf[other]];
      if (own < now && theirs < now) continue;
      const time = own < now ? both - own : theirs < now ? both - theirs : both / 2;
      if (time >= soonest) continue;
      soonest = time;
      this.met = heads[at];
    }
    return soonest;
  }

  private join(a: number, b: number, now: number): void {
    const { groups, setOf, next, legs } = this;
    const first = setOf[groups.find(a)];
    const second = setOf[groups.find(b)];
    const left = this.close(first, a, now) + this.close(second, b, now);
    const set = this.moats.join(first, second);
    legs[2 * set] = a;
    legs[2 * set + 1] = b;
    this.begun[set] = now;
    this.expiry[set] = now + left;
    groups.join(a, b);
    setOf[groups.find(a)] = set;
    const after = next[a];
    next[a] = next[b];
    next[b] = after;
  }

  /** Ends the moat of a set, whose stops wake if it was spent. Returns how much longer it could have grown. */
  private close(set: number, member: number, now: number): number {
    const expiry = this.expiry[set];
    this.moats.width[set] = Math.min(now, expiry) - this.begun[set];
    this.isSpent[set] = Number(expiry < now);
    if (expiry >= now) return expiry - now;
    let stop = member;
    do {
      this.lag[stop] += now - expiry;
      this.schedule(stop, now);
      stop = this.next[stop];
    } while (stop !== member);
    return 0;
  }

  /** The sets that never met go into one, with no moat between. One that could grow for ever ends at the time `last`. */
  private joinTheRest(last: number): void {
    const { moats, groups, setOf, expiry, begun } = this;
    for (let stop = 0, all = NONE; stop < moats.size; stop++) {
      if (groups.find(stop) !== stop) continue;
      const set = setOf[stop];
      const isSpent = expiry[set] < Infinity;
      moats.width[set] = (isSpent ? expiry[set] : Math.max(last, begun[set])) - begun[set];
      this.isSpent[set] = Number(isSpent);
      if (all !== NONE) {
        all = moats.join(all, set);
        this.legs.fill(NONE, 2 * all, 2 * all + 2);
        this.isSpent[all] = 0;
      } else all = set;
    }
  }
}

/** A leg counts so many times at most, and is followed out through so many spent sets. */
const MOST_USES = 3;
const MOST_DEPTH = 8;

/**
 * Per stop, its number of legs less two, in the tree that the moats within `top` stand for; 0 if that skips it. A leg
 * that joined two growing sets is in the tree. One that reached a spent set counts once for each later leg that leaves
 * that set again, and without any the set is skipped. Returns, for each stop, whether the tree visits it.
 */
export function subgradientOf({ moats, legs, isSpent }: Growth, top: number, subgradient: Int32Array): Uint8Array {
  const { size, count, parts } = moats;
  const isVisited = new Uint8Array(count);
  const uses = new Int32Array(count);
  // Per set, the smallest other spent set that holds it.
  const spentAbove = new Int32Array(count).fill(count);
  isVisited[top] = 1;
  subgradient.fill(0);
  for (let set = top; set >= size; set--) {
    for (let side = 2 * set; side < 2 * set + 2; side++) spentAbove[parts[side]] = isSpent[set] ? set : spentAbove[set];
  }
  for (let set = top; set >= size; set--) {
    if (!isVisited[set]) continue;
    let times = 1;
    for (let side = 2 * set; side < 2 * set + 2; side++) {
      const part = parts[side];
      if (isSpent[part]) times = Math.min(MOST_USES, uses[part]);
      isVisited[part] = Number(!isSpent[part] || uses[part] > 0);
    }
    if (times === 0 || legs[2 * set] === NONE) continue;
    for (let side = 2 * set; side < 2 * set + 2; side++) {
      const stop = legs[side];
      subgradient[stop] += times;
      uses[stop] += times;
      for (let up = spentAbove[stop], depth = 0; up < set && depth < MOST_DEPTH; up = spentAbove[up], depth++)
        uses[up] += times;
    }
  }
  for (let stop = 0; stop < size; stop++) subgradient[stop] = isVisited[stop] ? subgradient[stop] - 2 : 0;
  return isVisited;
}
