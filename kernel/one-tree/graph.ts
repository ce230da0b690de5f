// A complete graph in whole numbers, whose edges are each free, forced or forbidden. Costs are rounded down, and nothing
// else is ever rounded, so every bound is exact. The three kinds of edge lie in bands that no penalties can make overlap:
//
//     0 ├─ forced ─┤├─ free: cost ─┤├─ forbidden ─┤ 2²⁵
import { claim, unset, zeroed } from "../simplex/memory";

/** A weight leaves this many bits below it for a node. */
export const NODE_BITS = 7;
export const MOST_COST = 1 << 21;
export const MOST_PENALTY = 1 << 21;
export const FORCED = 2 * MOST_PENALTY;
export const FREE = FORCED + 4 * MOST_PENALTY + 1;
export const FORBIDDEN = FREE + MOST_COST + 4 * MOST_PENALTY + 1;

export let size = 0;
/** Edge (a, b) is at a × stride + b, and at b × stride + a. */
export let stride = 0;
export let cost = unset<i32>();
export let weight = unset<i32>();
/** Per node, its edges that are forced, and those that are not forbidden. */
let forced = unset<i32>();
let allowed = unset<i32>();
/** The edges that are no longer free, in the order that they ceased to be. */
let trail = unset<i32>();
export let decided = 0;

/** `given` is a square table. What it holds beyond `MOST_COST` ÷ `scale` counts as that much, unless it is infinite. */
export function setGraph(nodes: i32, given: StaticArray<f64>, scale: f64): void {
  size = nodes;
  decided = 0;
  stride = (size + 3) & ~3;
  cost = zeroed<i32>(size * stride);
  weight = zeroed<i32>(size * stride);
  trail = claim<i32>(size * size);
  forced = zeroed<i32>(size);
  allowed = zeroed<i32>(size);
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < size; b++) {
      const exact = given[max(a, b) * size + min(a, b)];
      const possible = a !== b && exact < Infinity;
      cost[a * stride + b] = <i32>min<f64>(MOST_COST, floor(exact * scale));
      weight[a * stride + b] = possible ? FREE + cost[a * stride + b] : FORBIDDEN;
      allowed[a] += <i32>possible;
    }
  }
}

export function isFree(a: i32, b: i32): bool {
  return weight[a * stride + b] !== FORCED && weight[a * stride + b] !== FORBIDDEN;
}

/** Counts an edge's state in, or with −1 out, at its two ends. */
function tally(a: i32, b: i32, change: i32): void {
  const isForced = weight[a * stride + b] === FORCED;
  const counts = isForced ? forced : allowed;
  counts[a] += isForced ? change : -change;
  counts[b] += isForced ? change : -change;
}

/** Makes a free edge `FORCED` or `FORBIDDEN`. */
export function decide(a: i32, b: i32, state: i32): void {
  weight[a * stride + b] = weight[b * stride + a] = state;
  trail[decided++] = (a << NODE_BITS) | b;
  tally(a, b, 1);
}

/** Frees all but the first `count` edges that were decided. */
export function backtrack(count: i32): void {
  while (decided > count) {
    const a = trail[--decided] >> NODE_BITS;
    const b = trail[decided] - (a << NODE_BITS);
    tally(a, b, -1);
    weight[a * stride + b] = weight[b * stride + a] = FREE + cost[a * stride + b];
  }
}

/** Decides what follows from every node having two edges. Returns false if one cannot. */
export function propagate(): bool {
  for (let before = -1; before !== decided; ) {
    before = decided;
    for (let a = 0; a < size; a++) {
      if (forced[a] > 2 || allowed[a] < 2) return false;
      if (forced[a] === allowed[a] || (forced[a] < 2 && allowed[a] > 2)) continue;
      const state = forced[a] === 2 ? FORBIDDEN : FORCED;
      for (let b = 0; b < size; b++) if (isFree(a, b)) decide(a, b, state);
    }
  }
  return true;
}
