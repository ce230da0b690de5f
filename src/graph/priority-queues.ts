import { widened } from "./arrays.js";

/** A binary heap of whole numbers, the one with the greatest key first. */
export class MaxHeap {
  size = 0;
  private items = new Int32Array(256);
  private keys = new Float64Array(256);

  clear(): void {
    this.size = 0;
  }

  /** The key of the item that `pop` would return. */
  get greatestKey(): number {
    return this.keys[0];
  }

  push(item: number, key: number): void {
    if (this.size === this.items.length)
      [this.items, this.keys] = [widened(this.items, 2 * this.size), widened(this.keys, 2 * this.size)];
    const { items, keys } = this;
    let at = this.size++;
    for (; at > 0 && keys[(at - 1) >> 1] < key; at = (at - 1) >> 1) {
      items[at] = items[(at - 1) >> 1];
      keys[at] = keys[(at - 1) >> 1];
    }
    items[at] = item;
    keys[at] = key;
  }

  pop(): number {
    const { items, keys } = this;
    const top = items[0];
    const size = --this.size;
    const key = keys[size];
    let at = 0;
    for (let child = 1; child < size; at = child, child = 2 * at + 1) {
      if (child + 1 < size && keys[child + 1] > keys[child]) child++;
      if (keys[child] <= key) break;
      items[at] = items[child];
      keys[at] = keys[child];
    }
    items[at] = items[size];
    keys[at] = key;
    return top;
  }
}

/** The few items with the least keys among those shown, in rising order. Of equals, the earlier stays. */
export class Shortlist {
  readonly items: Int32Array;
  readonly keys: Float64Array;
  length = 0;
  /** The key to beat. */
  limit = Infinity;

  constructor(private wanted: number) {
    this.items = new Int32Array(wanted);
    this.keys = new Float64Array(wanted);
  }

  get found(): Int32Array {
    return this.items.subarray(0, this.length);
  }

  reset(wanted: number): void {
    this.wanted = wanted;
    this.length = 0;
    this.limit = Infinity;
  }

  /** Call only with a key below `limit`. */
  add(item: number, key: number): void {
    const { items, keys } = this;
    let at = this.length < this.wanted ? this.length++ : this.length - 1;
    for (; at > 0 && keys[at - 1] > key; at--) {
      items[at] = items[at - 1];
      keys[at] = keys[at - 1];
    }
    items[at] = item;
    keys[at] = key;
    if (this.length === this.wanted) this.limit = keys[this.length - 1];
  }
}
