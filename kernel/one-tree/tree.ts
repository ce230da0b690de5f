// Held and Karp's Lagrangian relaxation. The least 1-tree under penalties is a spanning tree of the nodes from 1 up, and
// the two lightest edges of node 0.
import { addressOf, claim, lanes, unset, zeroed } from "../simplex/memory";
import { cost, decide, FORBIDDEN, isFree, MOST_PENALTY, NODE_BITS, size, stride, weight } from "./graph";

const NODE_MASK = (1 << NODE_BITS) - 1;
const TAKEN = -1;
export const NO_TREE = i32.MAX_VALUE;

/** Trees found so far. */
export let trees = 0;
export let penalty = unset<i32>();
/** Each node has one edge, to its parent. Node 1, the tree's root, and node 0 hold the two edges of node 0. */
export let tails = unset<i32>();
export let heads = unset<i32>();
export let degree = unset<i32>();

/** The nodes from 1 up as Prim's method took them. */
let order = unset<i32>();
/** Per node, its lightest way into the tree, with the node at the other end in the low bits. */
let nearest = unset<i32>();
/** Per node, its own number, or `TAKEN`. */
let labels = unset<i32>();
let heaviest = unset<i32>();

export function layOutTree(): void {
  trees = 0;
  penalty = zeroed<i32>(stride);
  tails = claim<i32>(size);
  heads = claim<i32>(size);
  degree = claim<i32>(size);
  order = claim<i32>(size);
  nearest = claim<i32>(stride);
  labels = claim<i32>(stride);
  heaviest = zeroed<i32>(size * stride);
}

function penalised(a: i32, b: i32): i32 {
  return weight[a * stride + b] + penalty[a] + penalty[b];
}

/** Takes a node into the tree, and returns the nearest one outside it. */
function take(node: i32): i32 {
  labels[node] = TAKEN;
  const own = i32x4.splat((penalty[node] << NODE_BITS) | node);
  const weightBits = i32x4.splat(~NODE_MASK);
  let least = i32x4.splat(TAKEN);
  for (let b = 0, row = node * stride; b < stride; b += 4) {
    const offered = i32x4.add(i32x4.shl(i32x4.add(lanes(weight, row + b), lanes(penalty, b)), NODE_BITS), own);
    const best = i32x4.min_u(offered, lanes(nearest, b));
    v128.store(addressOf(nearest, b), best);
    least = i32x4.min_u(least, v128.or(v128.and(best, weightBits), lanes(labels, b)));
  }
  least = i32x4.min_u(least, v128.shuffle<i32>(least, least, 2, 3, 0, 1));
  return min<u32>(i32x4.extract_lane(least, 0), i32x4.extract_lane(least, 1)) & NODE_MASK;
}

/** Finds the tree, and returns the bound that it gives; `NO_TREE` if it cannot do without a forbidden edge. */
export function findTree(): i32 {
  trees++;
  for (let node = 0; node < stride; node++) {
    labels[node] = node > 0 && node < size ? node : TAKEN;
    nearest[node] = TAKEN;
    if (node < size) degree[node] = 0;
  }
  order[1] = 1;
  for (let i = 2; i < size; i++) {
    const node = take(order[i - 1]);
    order[i] = tails[node] = node;
    heads[node] = nearest[node] & NODE_MASK;
  }
  joinNodeZero();
  let bound = 0;
  for (let e = 0; e < size; e++) {
    const at = tails[e] * stride + heads[e];
    if (weight[at] === FORBIDDEN) return NO_TREE;
    bound += cost[at] + penalty[tails[e]] + penalty[heads[e]] - 2 * penalty[e];
    degree[tails[e]]++;
    degree[heads[e]]++;
  }
  return bound;
}

/** Edge 0 is its lightest, and edge 1 the next. */
function joinNodeZero(): void {
  let first = i32.MAX_VALUE;
  let second = i32.MAX_VALUE;
  for (let b = 1; b < size; b++) {
    const value = penalised(0, b);
    if (value >= second) continue;
    heads[1] = value < first ? heads[0] : b;
    heads[0] = value < first ? b : heads[0];
    second = max(first, value);
    first = min(first, value);
  }
  tails[0] = tails[1] = 0;
}

/** Forbids each edge that would add more than `room` to the bound, in place of the heaviest one that it could replace. */
export function eliminate(room: i32): void {
  for (let b = 1, replaced = penalised(0, heads[1]); b < size; b++) {
    if (isFree(0, b) && penalised(0, b) - replaced > room) decide(0, b, FORBIDDEN);
  }
  for (let i = 2; i < size; i++) {
    const a = order[i];
    const own = penalised(a, heads[a]);
    for (let k = 1; k < i; k++) {
      const b = order[k];
      const replaced = max(own, heaviest[heads[a] * stride + b]);
      heaviest[a * stride + b] = heaviest[b * stride + a] = replaced;
      if (isFree(a, b) && penalised(a, b) - replaced > room) decide(a, b, FORBIDDEN);
    }
  }
}

export function setPenalty(node: i32, value: f64): void {
  penalty[node] = <i32>max<f64>(-MOST_PENALTY, min<f64>(MOST_PENALTY, value));
}
