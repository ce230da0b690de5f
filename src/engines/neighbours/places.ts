import { gather, sortByKey } from "./sort-by-key.js";

/** The stops along a Hilbert curve: a rough tour, and a numbering that keeps neighbours together in memory. */
export function alongCurve(xy: Float64Array, stops: Int32Array): Int32Array {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < stops.length; i++) {
    left = Math.min(left, xy[2 * stops[i]]);
    right = Math.max(right, xy[2 * stops[i]]);
    bottom = Math.min(bottom, xy[2 * stops[i] + 1]);
    top = Math.max(top, xy[2 * stops[i] + 1]);
  }
  const bits = Math.min(15, Math.ceil(Math.log2(stops.length + 1)));
  const side = 1 << bits;
  const span = Math.max(right - left, top - bottom) || 1;
  const [low, high] = [new Int32Array(stops.length), new Int32Array(stops.length)];
  for (let i = 0; i < stops.length; i++) {
    const x = ((xy[2 * stops[i]] - left) / span) * (side - 1);
    const y = ((xy[2 * stops[i] + 1] - bottom) / span) * (side - 1);
    const key = hilbertKey(x | 0, y | 0, bits);
    low[i] = key & (side - 1);
    high[i] = key >> bits;
  }
  const byLow = sortByKey(low, side);
  return gather(stops, gather(byLow, sortByKey(gather(high, byLow), side)));
}

function hilbertKey(x: number, y: number, bits: number): number {
  let key = 0;
  for (let bit = bits - 1; bit >= 0; bit--) {
    const east = (x >> bit) & 1;
    const north = (y >> bit) & 1;
    key = (key << 2) | ((3 * east) ^ north);
    // In the two southern quarters the curve is mirrored in a diagonal.
    const change = (north - 1) & (x ^ y ^ -east);
    x ^= change;
    y ^= change;
  }
  return key;
}

/** Stops with the repeats taken out. `nextRepeat` leads from a stop to the next at its place, or to −1. */
export interface Places {
  readonly distinct: Int32Array;
  readonly nextRepeat: Int32Array;
}

/** Keeps the first stop at each place, and every stop that is `pinned`. */
export function mergeRepeats(xy: Float64Array, stops: Int32Array, pinned: ReadonlySet<number>): Places {
  const words = new Int32Array(xy.buffer, xy.byteOffset, 2 * xy.length);
  const bits = Math.ceil(Math.log2(2 * stops.length + 2));
  const table = new Int32Array(1 << bits).fill(-1);
  const nextRepeat = new Int32Array(xy.length / 2).fill(-1);
  const distinct = new Int32Array(stops.length);
  let count = 0;
  for (let i = 0; i < stops.length; i++) {
    const stop = stops[i];
    if (pinned.size === 0 || !pinned.has(stop)) {
      let hash = 0;
      for (let word = 4 * stop; word < 4 * stop + 4; word++)
        hash = Math.imul(hash ^ (hash >>> 15) ^ words[word], 0x9e3779b1);
      let at = hash >>> (32 - bits);
      while (table[at] >= 0 && (xy[2 * table[at]] !== xy[2 * stop] || xy[2 * table[at] + 1] !== xy[2 * stop + 1])) {
        at = (at + 1) & (table.length - 1);
      }
      const earlier = table[at];
      table[at] = stop;
      if (earlier >= 0) {
        nextRepeat[earlier] = stop;
        continue;
      }
    }
    distinct[count++] = stop;
  }
  return { distinct: distinct.subarray(0, count), nextRepeat };
}
