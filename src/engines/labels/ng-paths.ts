import { widened } from "../../graph/arrays.js";
import { SOURCE } from "../../graph/network.js";
import { MaxHeap } from "../../graph/priority-queues.js";
import { extendTimeBack } from "../../model/resources/time.js";
import type { Pace } from "../../run/pace.js";
import type { Slots } from "./slots.js";

/** What runs out along a path and so ends it: time, or failing that the number of free nodes, which extends just as time does. */
export interface Resource {
  /** Per slot and per node: no tour is there with less, or more. */
  readonly least: Float64Array;
  readonly most: Float64Array;
  /** Per pair of nodes. */
  readonly step: Float64Array;
  /** Per node, where it has several windows: closes₀, opens₁, closes₁, opens₂, … */
  readonly gaps?: readonly (Float64Array | null)[];
  /** A break that every tour takes. */
  readonly rest?: Rest | null;
}

export interface Rest {
  /** Its place among the problem's breaks. */
  readonly index: number;
  readonly duration: number;
  /** It ends no sooner than this. */
  readonly over: number;
  /** Per node, the last time at which service can begin with the break still to come. */
  readonly latest: Float64Array;
}

/** Where there is a break, the source is every node's first neighbour, and its bit says that the path has yet to take it. */
export const LACKS_BREAK = 1;

/** A node remembers this many others at most, and all the slots' tables of them have this many entries. */
const MOST_NEIGHBOURS = 11;
const MOST_ENTRIES = 2e6;
const MOST_LABELS = 2e6;
const NO_LABEL = -1;

/**
 * Baldacci, Mingozzi and Roberti's ng-paths, from the sink backwards. Such a path may miss a free node or repeat it, but
 * not while every node since has had it among its neighbours. Each visit earns the node's multiplier.
 *
 * A label is a path from a slot to the sink: the most resource with which it can be begun, its cost, and which of the
 * slot's neighbours it is known to visit. Labels are taken by falling resource, so one is dominated just when an
 * earlier one at its slot was as cheap and remembers no more.
 */
export class NgPaths {
  /** Per node. */
  readonly neighbours: number[][];
  /** How many others a node may remember for now. */
  mostNeighbours = MOST_NEIGHBOURS;
  count = 0;
  slot = new Int32Array(1024);
  memory = new Int32Array(1024);
  resource = new Float64Array(1024);
  /** `Infinity` for a label that was dominated. */
  cost = new Float64Array(1024);
  private next = new Int32Array(1024);
  private length = new Int32Array(1024);
  private readonly heap = new MaxHeap();
  /** Per pair of nodes, the second one's bit in the first one's memory, or 0. */
  private readonly bit: Uint16Array;
  /** Per arc from u to v, the bits of v's memory that rule it out: u itself, and what must come before u. */
  private readonly barred: Uint16Array;
  /** Per slot, where its table begins; per slot and memory, the least cost so far and the last label queued. */
  private readonly tables: Int32Array;
  private least = new Float64Array(0);
  private queued = new Int32Array(0);
  private readonly slotCounts: Int32Array;
  private entries: number;

  constructor(
    private readonly slots: Slots,
    readonly limits: Resource,
  ) {
    const { size } = slots.network;
    this.neighbours = Array.from({ length: size }, () => []);
    this.bit = new Uint16Array(size * size);
    this.barred = new Uint16Array(size * size);
    this.tables = new Int32Array(slots.node.length + 1);
    this.slotCounts = new Int32Array(size);
    for (const node of slots.node) this.slotCounts[node]++;
    this.entries = slots.node.length;
    if (!limits.rest) return;
    this.entries *= 2;
    for (let node = 0; node < size; node++) this.bit[node * size + SOURCE] = this.neighbours[node].push(SOURCE);
  }

  /** Has each of the nodes remember `other`, if they all have room. */
  remember(nodes: readonly number[], other: number): boolean {
    const { neighbours, bit, barred, slotCounts } = this;
    const { size, before } = this.slots.network;
    const lacking = [...new Set(nodes)].filter((node) => node !== other && !bit[node * size + other]);
    const growth = lacking.reduce((sum, node) => sum + (slotCounts[node] << neighbours[node].length), 0);
    if (
      this.entries + growth > MOST_ENTRIES ||
      lacking.some((node) => neighbours[node].length >= Math.min(MOST_NEIGHBOURS, this.mostNeighbours))
    )
      return false;
    this.entries += growth;
    for (const node of lacking) {
      bit[node * size + other] = 1 << (neighbours[node].push(other) - 1);
      for (let u = 0; u < size; u++)
        if (u === other || before[other * size + u]) barred[node * size + u] |= bit[node * size + other];
    }
    return lacking.length > 0;
  }

  /**
   * The cheapest path from the source, and its cost; `Infinity` if there is none. If some cycle pays for ever, or there
   * are too many labels, it is just a long path, and nothing is bound.
   * A path from a slot is followed up only if it costs less than that slot's ceiling.
   */
  solve(
    multipliers: Float64Array,
    ceilings: Float64Array,
    pace: Pace,
  ): { cost: number; path: number[]; isBound: boolean } {
    const { slots, heap, tables, neighbours } = this;
    const { size, sink } = slots.network;
    for (let at = 0; at < slots.node.length; at++)
      tables[at + 1] = tables[at] + (1 << neighbours[slots.node[at]].length);
    if (this.least.length < this.entries)
      [this.least, this.queued] = [new Float64Array(2 * this.entries), new Int32Array(2 * this.entries)];
    const { least } = this;
    for (let at = 0; at < ceilings.length; at++) least.fill(ceilings[at], tables[at], tables[at + 1]);
    this.queued.fill(NO_LABEL, 0, this.entries);
    heap.clear();
    this.count = 0;
    this.add(slots.chain.length - 1, this.limits.rest ? LACKS_BREAK : 0, this.limits.most[sink], 0, NO_LABEL);
    let best = NO_LABEL;
    while (heap.size > 0) {
      const label = heap.pop();
      const [slot, memory, cost] = [this.slot[label], this.memory[label], this.cost[label]];
      const [table, end] = [tables[slot], tables[slot + 1] - tables[slot]];
      if (this.queued[table + memory] === label) this.queued[table + memory] = NO_LABEL;
      if (cost >= least[table + memory]) {
        this.cost[label] = Infinity;
        continue;
      }
      for (let more = memory; more < end; more = (more + 1) | memory) {
        if (cost < least[table + more]) least[table + more] = cost;
        // Memories that only add lower bits to this one are no dearer than it, and come next.
        else more |= ((more ^ memory) & -(more ^ memory)) - 1;
      }
      if (this.length[label] > 3 * size || this.count > MOST_LABELS)
        return { cost, path: this.pathOf(label), isBound: false };
      if (slot === 0 && (best === NO_LABEL || cost < this.cost[best])) best = label;
      const net = cost - multipliers[slots.node[slot]];
      pace(100 + 8 * this.extend(label, net, false));
      if (this.limits.rest && memory & LACKS_BREAK) pace(8 * this.extend(label, net, true));
    }
    return { cost: best === NO_LABEL ? Infinity : this.cost[best], path: this.pathOf(best), isBound: true };
  }

  /** Whether a path that was found earlier is still an ng-path. */
  allows(path: readonly number[]): boolean {
    const { size } = this.slots.network;
    for (let i = path.length - 1, memory = 0; i > 0; i--) {
      if (memory & this.barred[path[i] * size + path[i - 1]]) return false;
      memory = this.carry(memory, path[i], path[i - 1] * size);
    }
    return true;
  }

  /** What the node with that row of `bit` remembers of a path that goes on by v, with this memory there. */
  private carry(memory: number, v: number, row: number): number {
    const { bit } = this;
    const known = this.neighbours[v];
    let kept = bit[row + v];
    for (let bits = memory; bits !== 0; bits &= bits - 1) kept |= bit[row + known[31 - Math.clz32(bits & -bits)]];
    return kept;
  }

  /** Queues the label's path after each arc into its slot, with the break on that arc or not. Returns the number of those. */
  private extend(label: number, cost: number, isResting: boolean): number {
    const { barred, tables, least, queued } = this;
    const { node, incoming, network } = this.slots;
    const { first, other, cost: costs } = incoming;
    const { least: floor, most, step, gaps, rest } = this.limits;
    const { size } = network;
    const slot = this.slot[label];
    const memory = isResting ? this.memory[label] & ~LACKS_BREAK : this.memory[label];
    const resource = this.resource[label] - (isResting ? Number(rest?.duration) : 0);
    const v = node[slot];
    const lacksBreak = rest != null && (memory & LACKS_BREAK) !== 0;
    if (isResting && this.resource[label] < Number(rest?.over)) return 0;
    for (let arc = first[slot], end = first[slot + 1]; arc < end; arc++) {
      const from = other[arc];
      const total = cost + costs[arc];
      if (total >= least[tables[from]]) continue;
      const u = node[from];
      let left = extendTimeBack(resource, step[u * size + v], most[u]);
      if (isResting) left = Math.min(left, (rest as Rest).latest[u]);
      if (gaps?.[u]) left = outsideGaps(gaps[u], left);
      // Whatever comes before such a path has the break in it.
      if (lacksBreak && (u === SOURCE || left < rest.over)) continue;
      if (left < floor[from] || memory & barred[v * size + u]) continue;
      const kept = this.carry(memory, v, u * size);
      const entry = tables[from] + kept;
      if (total >= least[entry]) continue;
      const rival = queued[entry];
      if (rival !== NO_LABEL && this.resource[rival] >= left && this.cost[rival] <= total) continue;
      if (rival !== NO_LABEL && this.resource[rival] === left) this.setPath(rival, total, label);
      else queued[entry] = this.add(from, kept, left, total, label);
    }
    return first[slot + 1] - first[slot];
  }

  private add(slot: number, memory: number, resource: number, cost: number, next: number): number {
    const label = this.count++;
    if (label === this.slot.length) {
      for (const field of ["slot", "memory", "resource", "cost", "next", "length"] as const) {
        Object.assign(this, { [field]: widened(this[field], 2 * label) });
      }
    }
    this.slot[label] = slot;
    this.memory[label] = memory;
    this.resource[label] = resource;
    this.setPath(label, cost, next);
    this.heap.push(label, resource);
    return label;
  }

  private setPath(label: number, cost: number, next: number): void {
    this.cost[label] = cost;
    this.next[label] = next;
    this.length[label] = next === NO_LABEL ? 1 : this.length[next] + 1;
  }

  private pathOf(first: number): number[] {
    const path: number[] = [];
    for (let label = first; label !== NO_LABEL; label = this.next[label]) path.push(this.slots.node[this.slot[label]]);
    return path;
  }
}

/** The last moment up to `time` at which a stop is not closed between two windows. */
function outsideGaps(gaps: Float64Array, time: number): number {
  for (let at = 0; at < gaps.length && time > gaps[at]; at += 2) if (time < gaps[at + 1]) return gaps[at];
  return time;
}
