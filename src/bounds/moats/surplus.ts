import type { Growth } from "./growth.js";
import { NONE } from "./moats.js";

/** A leg counts so many times at most, and is followed out through so many spent sets. */
const MOST_USES = 3;
const MOST_DEPTH = 8;

/**
 * Per stop, its number of legs less two, in the tree that the moats within `top` stand for; 0 if that skips it. A leg
 * that joined two growing sets is in the tree. One that reached a spent set counts once for each later leg that leaves
 * that set again, and without any the set is skipped. Returns, for each stop, whether the tree visits it.
 */
export function surplusOf({ moats, legs, isSpent }: Growth, top: number, surplus: Int32Array): Uint8Array {
  const { size, count, parts } = moats;
  const isVisited = new Uint8Array(count);
  const uses = new Int32Array(count);
  // The least spent set that holds each, itself aside.
  const spentAbove = new Int32Array(count).fill(count);
  isVisited[top] = 1;
  surplus.fill(0);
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
      surplus[stop] += times;
      uses[stop] += times;
      for (let up = spentAbove[stop], depth = 0; up < set && depth < MOST_DEPTH; up = spentAbove[up], depth++)
        uses[up] += times;
    }
  }
  for (let stop = 0; stop < size; stop++) surplus[stop] = isVisited[stop] ? surplus[stop] - 2 : 0;
  return isVisited;
}
