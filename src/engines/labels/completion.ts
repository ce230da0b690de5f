import { gather } from "../../graph/arrays.js";
import { sumError } from "../../model/sum.js";
import type { NgPaths } from "./ng-paths.js";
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
