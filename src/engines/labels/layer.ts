import { lengthDominates } from "../../model/resources/length.js";
import { gainDominates } from "../../model/resources/prize.js";
import { timeDominates } from "../../model/resources/time.js";
import { TooLarge } from "./slots.js";

// A label's doubles, and then its words. Any further resources come last, as doubles of which less is better.
export const [TIME, COST, GAIN, RANK] = [0, 1, 2, 3];
export const [PARENT, KEY] = [8, 9];

/** What the layers of one pass have in common. */
export interface Store {
  /** Words in a key: the slot, and then a bit for each node that is closed. */
  readonly keyWords: number;
  /** How many further resources a label has. */
  readonly resources: number;
  /** Labels with different gains are never compared. */
  readonly exactGain: boolean;
  /** The most labels that a layer keeps. */
  readonly width: number;
  /** The least rank of any label that was dropped for lack of room. */
  dropped: number;
  spareBytes: number;
}

export function allot(store: Store, bytes: number): void {
  store.spareBytes -= bytes;
  if (store.spareBytes < 0) throw new TooLarge();
}

/** The Pareto labels of the states that have closed equally many nodes, in a hash table with linear probing. */
export class Layer {
  count = 0;
  /** Doubles from one label to the next. */
  readonly stride: number;
  /** A label that has been dominated has the rank `Infinity`. */
  doubles = new Float64Array(0);
  words = new Int32Array(0);
  /** Pairs of a key's hash and a label's number plus one. */
  private table = new Int32Array(0);
  private capacity = 0;
  private threshold = Infinity;

  constructor(private readonly store: Store) {
    this.stride = ((KEY + store.keyWords + 1) >> 1) + store.resources;
  }

  add(
    key: Int32Array,
    time: number,
    cost: number,
    gain: number,
    rank: number,
    parent: number,
    more?: Float64Array,
  ): void {
    const { store, stride } = this;
    if (this.count === this.capacity) this.makeRoom();
    if (rank >= this.threshold) {
      store.dropped = Math.min(store.dropped, rank);
      return;
    }
    const { table, doubles, words } = this;
    const { exactGain } = store;
    const hash = hashOf(key, 0, key.length);
    let reused = -1;
    let at = (hash << 1) & (table.length - 1);
    for (; table[at + 1] !== 0; at = (at + 2) & (table.length - 1)) {
      if (table[at] !== hash) continue;
      const old = (table[at + 1] - 1) * stride;
      let word = 0;
      while (word < key.length && words[2 * old + KEY + word] === key[word]) word++;
      if (word < key.length || (exactGain && doubles[old + GAIN] !== gain)) continue;
      const oldTime = doubles[old + TIME];
      const oldCost = doubles[old + COST];
      const oldGain = doubles[old + GAIN];
      const isAlive = doubles[old + RANK] < Infinity;
      if (dominates(oldTime, oldCost, oldGain, time, cost, gain, exactGain) && isAlive) {
        if (!more || isNoMore(doubles, old + stride - more.length, more, 0, more.length)) return;
      }
      if (dominates(time, cost, gain, oldTime, oldCost, oldGain, exactGain)) {
        if (!more || isNoMore(more, 0, doubles, old + stride - more.length, more.length))
          doubles[old + RANK] = Infinity;
      }
      if (doubles[old + RANK] === Infinity) reused = old;
    }
    const label = reused >= 0 ? reused : this.count++ * stride;
    if (reused < 0) {
      table[at] = hash;
      table[at + 1] = this.count;
      for (let word = 0; word < key.length; word++) words[2 * label + KEY + word] = key[word];
    }
    doubles[label + TIME] = time;
    doubles[label + COST] = cost;
    doubles[label + GAIN] = gain;
    doubles[label + RANK] = rank;
    words[2 * label + PARENT] = parent;
    for (let i = 0; more && i < more.length; i++) doubles[label + stride - more.length + i] = more[i];
  }

  /** Closes up the labels, and keeps no more than the store's width: those of least rank. */
  trim(): void {
    const { store, stride, doubles } = this;
    let ties = Infinity;
    if (this.count > store.width) {
      const ranks = new Float64Array(this.count).map((_, label) => doubles[label * stride + RANK]).sort();
      this.threshold = Math.min(this.threshold, ranks[store.width]);
      store.dropped = Math.min(store.dropped, ranks[store.width]);
      ties = store.width - ranks.indexOf(ranks[store.width]);
    }
    let kept = 0;
    for (let at = 0; at < this.count * stride; at += stride) {
      const rank = doubles[at + RANK];
      if (rank === Infinity || rank > this.threshold || (rank === this.threshold && ties-- <= 0)) continue;
      if (kept * stride < at) this.words.copyWithin(2 * kept * stride, 2 * at, 2 * (at + stride));
      kept++;
    }
    this.count = kept;
  }

  release(): void {
    allot(this.store, -this.doubles.byteLength - this.table.byteLength);
  }

  private makeRoom(): void {
    const { store, stride } = this;
    if (this.count >= 2 * store.width) this.trim();
    else {
      const capacity = Math.max(32, 2 * this.capacity);
      allot(store, (8 * stride + 16) * capacity);
      const words = new Int32Array(2 * stride * capacity);
      words.set(this.words);
      this.release();
      [this.words, this.doubles] = [words, new Float64Array(words.buffer)];
      [this.table, this.capacity] = [new Int32Array(4 * capacity), capacity];
    }
    const table = this.table.fill(0);
    for (let label = 0; label < this.count; label++) {
      const hash = hashOf(this.words, 2 * label * stride + KEY, store.keyWords);
      let at = (hash << 1) & (table.length - 1);
      while (table[at + 1] !== 0) at = (at + 2) & (table.length - 1);
      table[at] = hash;
      table[at + 1] = label + 1;
    }
  }
}

/** Whether a label is as good as another in every resource. */
function dominates(
  time: number,
  cost: number,
  gain: number,
  otherTime: number,
  otherCost: number,
  otherGain: number,
  exactGain: boolean,
): boolean {
  return (
    timeDominates(time, otherTime) && lengthDominates(cost, otherCost) && gainDominates(gain, otherGain, exactGain)
  );
}

function isNoMore(values: Float64Array, at: number, others: Float64Array, otherAt: number, count: number): boolean {
  for (let i = 0; i < count; i++) if (values[at + i] > others[otherAt + i]) return false;
  return true;
}

function hashOf(words: Int32Array, from: number, count: number): number {
  let hash = 0;
  for (let at = from; at < from + count; at++) {
    hash = Math.imul(hash ^ words[at], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash, 0x85ebca6b);
  return hash ^ (hash >>> 16);
}
