// Bounds on the rest of a path: on what it must still cost, and on what it can still gain.
import { gather } from "../../graph/arrays.js";
import { gainOf } from "../../model/resources/prize.js";
import { sumError } from "../../model/tolerances.js";
import type { Run } from "../../run/run.js";
import type { Closure } from "./closure.js";
import { LACKS_BREAK, type NgPaths } from "./ng-paths.js";
import type { Slots } from "./slots.js";

/**
 * The completion bound. No way on from a slot costs less than the cheapest ng-path from there that can be begun with the
 * resource used and repeats nothing, plus the multipliers of the free nodes still open. A multiplier is never above its
 * node's penalty, so that holds for a node that is skipped too.
 */
export class Completion {
  /** Per node, the others that the bits of `closed` stand for. */
  readonly neighbours: number[][];
  /** Take this share off a sum of costs and multipliers, and then this amount, and no rounding is left in it. */
  readonly share: number;
  readonly amount: number;
  /** The labels of slot s are from `first[s]` up to `first[s + 1]`, the cheapest first. */
  private readonly first: Int32Array;
  private readonly breakIndex: number;
  private readonly memory: Int32Array;
  private readonly cost: Float64Array;
  private readonly resource: Float64Array;
  /** The most resource of any label up to this one. */
  private readonly mostSoFar: Float64Array;

  constructor(
    slots: Slots,
    paths: NgPaths,
    readonly multipliers: Float64Array,
    readonly isTimed: boolean,
  ) {
    const { slot, cost, resource } = paths;
    const kept = new Int32Array(paths.count).map((_, label) => label).filter((label) => cost[label] < Infinity);
    kept.sort((a, b) => slot[a] - slot[b] || cost[a] - cost[b]);
    this.neighbours = paths.neighbours.map((nodes) => nodes.slice());
    this.breakIndex = paths.limits.rest?.index ?? -1;
    this.memory = gather(paths.memory, kept);
    this.cost = Float64Array.from(kept, (label) => cost[label]);
    this.resource = Float64Array.from(kept, (label) => resource[label]);
    this.mostSoFar = this.resource.slice();
    this.first = new Int32Array(slots.node.length + 1);
    for (let i = 0; i < kept.length; i++) {
      if (this.first[slot[kept[i]] + 1]++ > 0) this.mostSoFar[i] = Math.max(this.mostSoFar[i], this.mostSoFar[i - 1]);
    }
    for (let at = 1; at < this.first.length; at++) this.first[at] += this.first[at - 1];
    [this.share, this.amount] = roundingOf(multipliers);
  }

  /** The bit that bars the paths without the break, if the paths know of one that is not among those `taken`. */
  breakBit(taken: number): number {
    return taken <= this.breakIndex ? LACKS_BREAK : 0;
  }

  /** The index of the cheapest path that can be begun with `used`, whatever it visits. */
  firstFitting(slot: number, used: number): number {
    let [low, high] = [this.first[slot], this.first[slot + 1]];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.mostSoFar[middle] < used) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  costAt(slot: number, index: number): number {
    return index < this.first[slot + 1] ? this.cost[index] : Infinity;
  }

  /** From that index on, the cost of the first that also avoids the `closed` neighbours; `Infinity` if above `limit`. */
  cheapest(slot: number, index: number, used: number, closed: number, limit: number): number {
    const { cost, resource, memory } = this;
    for (let at = index, end = this.first[slot + 1]; at < end && cost[at] <= limit; at++) {
      if ((memory[at] & closed) === 0 && resource[at] >= used) return cost[at];
    }
    return Infinity;
  }
}

/** Along a tour each multiplier is added once and taken off once, so no partial sum outgrows theirs and the costs'. */
export function roundingOf(multipliers: Float64Array): [share: number, amount: number] {
  const share = sumError(6 * multipliers.length);
  return [share, 2 * share * multipliers.reduce((sum, value) => sum + Math.abs(value), 0)];
}

/** An upper bound on what a path can still gain: prizes under a budget, or stops under `visit`. Each visit costs its cheapest way in. */
export class GainBound {
  /** Per node. A closed tour's sink, and a free end, gain nothing. */
  readonly gain: Float64Array;
  /** Whether gains matter at all. */
  readonly counts: boolean;
  private readonly entry: Float64Array;
  /** The nodes that gain something, the most for their cost first. */
  private readonly ranked: number[];
  private readonly margin: number;

  constructor(
    { instance }: Run,
    slots: Slots,
    private readonly closure: Closure,
    uses: Float64Array,
  ) {
    const { size, sink, stops, cost } = slots.network;
    const gain = Float64Array.from(stops, (stop, node) =>
      stop < 0 || (node === sink && instance.closed) ? 0 : gainOf(instance, stop),
    );
    const entry = new Float64Array(size).fill(Infinity);
    for (let at = 0; at < cost.length; at++)
      if (cost[at] < Infinity && uses[at] < entry[at % size]) entry[at % size] = uses[at];
    [this.gain, this.entry, this.counts] = [gain, entry, gain.some((value) => value > 0) || instance.visit !== null];
    this.ranked = [...gain.keys()].filter((node) => gain[node] > 0 && entry[node] < Infinity);
    this.ranked.sort((a, b) => entry[a] / gain[a] - entry[b] / gain[b] || a - b);
    this.margin = sumError(size);
  }

  /** The fractional knapsack: no less than the open nodes can gain within that much length. */
  mostGain(key: Int32Array, length: number): number {
    const { gain, entry } = this;
    let [sum, room] = [0, length];
    for (const node of this.ranked) {
      if (this.closure.isClosed(key, node)) continue;
      if (entry[node] > room) return (sum + (gain[node] * room) / entry[node]) * (1 + this.margin);
      sum += gain[node];
      room -= entry[node];
    }
    return sum;
  }

  /** No more than it costs to visit so many more nodes; `Infinity` if there are too few. */
  leastCost(key: Int32Array, count: number): number {
    let [sum, left] = [0, count];
    for (let i = 0; i < this.ranked.length && left > 0; i++) {
      if (this.closure.isClosed(key, this.ranked[i])) continue;
      sum += this.entry[this.ranked[i]];
      left--;
    }
    return left === 0 ? sum : Infinity;
  }
}
