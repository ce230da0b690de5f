import { gainOf } from "../../model/resources/prize.js";
import { sumError } from "../../model/sum.js";
import type { Run } from "../../run/run.js";
import { type Closure, has, NO_BIT } from "./closure.js";
import type { Slots } from "./slots.js";

/** An upper bound on what a path can still gain: prizes under a budget, or stops under `visit`. Each visit costs its cheapest way in. */
export class GainBound {
  /** Per node. A closed tour's sink, and a free end, gain nothing. */
  readonly gain: Float64Array;
  /** Whether gains matter at all. */
  readonly counts: boolean;
  private readonly entry: Float64Array;
  /** The nodes that gain something, the most for their cost first, and each one's place in the chain. */
  private readonly ranked: number[];
  private readonly place: Int32Array;
  private readonly margin: number;

  constructor(
    { instance }: Run,
    private readonly slots: Slots,
    private readonly closure: Closure,
  ) {
    const { size, sink, stops, cost } = slots.network;
    const gain = Float64Array.from(stops, (stop, node) =>
      stop < 0 || (node === sink && instance.closed) ? 0 : gainOf(instance, stop),
    );
    const entry = new Float64Array(size).fill(Infinity);
    for (let at = 0; at < cost.length; at++) if (cost[at] < entry[at % size]) entry[at % size] = cost[at];
    [this.gain, this.entry, this.counts] = [gain, entry, gain.some((value) => value > 0) || instance.visit !== null];
    this.ranked = [...gain.keys()].filter((node) => gain[node] > 0 && entry[node] < Infinity);
    this.ranked.sort((a, b) => entry[a] / gain[a] - entry[b] / gain[b] || a - b);
    this.place = new Int32Array(size).fill(size);
    for (const [place, node] of slots.chain.entries()) this.place[node] = place;
    this.margin = sumError(size);
  }

  /** The fractional knapsack: no less than the open nodes can gain within that much length. */
  mostGain(key: Int32Array, length: number): number {
    const { gain, entry } = this;
    let [sum, room] = [0, length];
    for (const node of this.ranked) {
      if (!this.isOpen(key, node)) continue;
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
      if (!this.isOpen(key, this.ranked[i])) continue;
      sum += this.entry[this.ranked[i]];
      left--;
    }
    return left === 0 ? sum : Infinity;
  }

  private isOpen(key: Int32Array, node: number): boolean {
    const bit = this.closure.bit[node];
    return this.place[node] > this.slots.position[key[0]] && (bit === NO_BIT || !has(key, bit));
  }
}
