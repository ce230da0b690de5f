import type { Slots } from "./slots.js";

export const NO_BIT = -1;

export const has = (key: Int32Array, bit: number): boolean => ((key[bit >> 5] >> bit) & 1) !== 0;

/**
 * Which nodes a path has closed: visited, or given up because it is too late for them or for one that they need. A key
 * is the path's slot and then a bit for each free node. The slot tells which of the chain's nodes are behind, so one of
 * those has a bit only if it needs an optional node, and can be given up ahead of its turn.
 */
export class Closure {
  readonly keyWords: number;
  /** Per node. */
  readonly bit: Int32Array;
  readonly isFree: Uint8Array;
  /** After `visit`: the free nodes that it gave up. */
  readonly skipped: number[] = [];
  /** Per node, a key of the free nodes that must be closed first. */
  private readonly required: Int32Array;
  /** Per node, the place in the chain of the last node there that it needs. */
  private readonly lastNeeded: Int32Array;
  /** Per node, its place in the chain, or more than any. */
  private readonly place: Int32Array;
  private readonly dependants: number[][];
  /** Per node, the free ones that may still be open there, by the last time at which service can begin and reach them. */
  private readonly urgent: Int32Array[] = [];
  private readonly deadlines: Float64Array[] = [];

  constructor(private readonly slots: Slots) {
    const { chain, free, network } = slots;
    const { size, needs, compulsory, before, latest, quickest } = network;
    const marked = [...free, ...chain.filter((node) => needs[node].some((needed) => !compulsory[needed]))];
    this.keyWords = 1 + ((marked.length + 31) >> 5);
    this.bit = new Int32Array(size).fill(NO_BIT);
    for (const [i, node] of marked.entries()) this.bit[node] = 32 + i;
    this.place = new Int32Array(size).fill(size);
    for (const [place, node] of chain.entries()) this.place[node] = place;
    this.isFree = new Uint8Array(size);
    for (const node of free) this.isFree[node] = 1;
    this.required = new Int32Array(size * this.keyWords);
    this.lastNeeded = Int32Array.from(needs, (nodes) => Math.max(0, ...nodes.map((node) => chain.indexOf(node))));
    this.dependants = needs.map(() => []);
    for (let v = 0; v < size; v++) {
      for (const u of needs[v]) this.dependants[u].push(v);
      const isRequired = (u: number): boolean => (compulsory[u] && before[u * size + v] === 1) || needs[v].includes(u);
      for (const u of free)
        if (isRequired(u)) this.required[v * this.keyWords + (this.bit[u] >> 5)] |= 1 << this.bit[u];
      const deadline = (u: number): number => (before[u * size + v] ? -Infinity : latest[u] - quickest[v * size + u]);
      const urgent = free.filter((u) => u !== v && !isRequired(u) && deadline(u) < latest[v]);
      this.urgent[v] = Int32Array.from(urgent.sort((a, b) => deadline(a) - deadline(b) || a - b));
      this.deadlines[v] = Float64Array.from(this.urgent[v], deadline);
    }
  }

  /** Whether the slot's node is open, and all that must come before it is closed. */
  isReady(key: Int32Array, slot: number): boolean {
    const { required, keyWords } = this;
    const node = this.slots.node[slot];
    if (this.bit[node] !== NO_BIT && has(key, this.bit[node])) return false;
    for (let word = 1; word < keyWords; word++) if (required[node * keyWords + word] & ~key[word]) return false;
    return this.lastNeeded[node] <= this.slots.position[slot];
  }

  /** Makes `key` that of the path gone on to the slot, with service at `time`. False if that loses a node that is due. */
  visit(key: Int32Array, slot: number, time: number): boolean {
    const { node: nodes, position, chain } = this.slots;
    const { bit } = this;
    const node = nodes[slot];
    if (this.skipped.length > 0) this.skipped.length = 0;
    for (let passed = position[key[0]] + 1; passed < position[slot]; passed++)
      if (!this.giveUp(key, chain[passed])) return false;
    key[0] = slot;
    if (bit[node] !== NO_BIT) {
      if (has(key, bit[node])) return false;
      key[bit[node] >> 5] |= 1 << bit[node];
    }
    const urgent = this.urgent[node];
    const deadlines = this.deadlines[node];
    for (let i = 0; i < urgent.length && deadlines[i] < time; i++) {
      if (!has(key, bit[urgent[i]]) && !this.giveUp(key, urgent[i])) return false;
    }
    return true;
  }

  /** Whether the path has visited the node or given it up. */
  isClosed(key: Int32Array, node: number): boolean {
    return this.place[node] <= this.slots.position[key[0]] || (this.bit[node] !== NO_BIT && has(key, this.bit[node]));
  }

  /** The last time at which service can begin at the path's node, if every open node that is due is to be reached. */
  deadlineAt(key: Int32Array, node: number): number {
    const { compulsory, latest } = this.slots.network;
    const urgent = this.urgent[node];
    for (let i = 0; i < urgent.length; i++)
      if (compulsory[urgent[i]] && !has(key, this.bit[urgent[i]])) return this.deadlines[node][i];
    return latest[node];
  }

  private giveUp(key: Int32Array, node: number): boolean {
    const bit = this.bit[node];
    if (bit !== NO_BIT) {
      if (has(key, bit)) return true;
      key[bit >> 5] |= 1 << bit;
    }
    if (this.slots.network.compulsory[node]) return false;
    if (this.isFree[node]) this.skipped.push(node);
    return this.dependants[node].every((next) => this.giveUp(key, next));
  }
}
