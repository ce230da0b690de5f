// Branch and bound on 1-trees, for a graph of up to 128 nodes. It needs no tour to start from: it looks for one just
// above the root's bound, where few edges survive, and each search that finds none proves a bound and looks higher.
import { claim, clear, copy, reach, release, top, unset } from "../simplex/memory";
import { ascend, isTour, layOutAscent, uses, usesAt } from "./ascent";
import { ascendFar } from "./dilation";
import {
  backtrack,
  decide,
  decided,
  FORBIDDEN,
  FORCED,
  isFree,
  MOST_COST,
  propagate,
  setGraph,
  size,
  stride,
} from "./graph";
import { eliminate, heads, layOutTree, NO_TREE, penalty, tails, trees } from "./tree";

export { heads, tails } from "./tree";

/** Shows the host that the edges from `tails` to `heads` are a tour. It returns the most that a better one may cost. */
declare function offer(): f64;

/** The first search reaches this share above the root's bound, and each next one twice as far. */
const FIRST_GAP: f64 = 0.004;
/** The first step of the ascent moves each penalty by about this share of an average leg. */
const FIRST_STEP: f64 = 0.3;

let given = unset<f64>();
let nodes = 0;
/** Whole units for each unit of the given costs. A power of 2, so that scaling is exact. */
let scale: f64 = 1;
let roughLength: f64 = 0;
/** Only tours of up to this many whole units are looked for, and no tour of interest has more than `cutoff`. */
let limit = 0;
let cutoff = 0;
let mostTrees = 0;

/** Forgets the last graph, down to the last byte. Returns a square table, for the host to fill below its diagonal. */
export function reserveCosts(count: i32): StaticArray<f64> {
  reach(__heap_base);
  memory.fill(__heap_base, 0, ((<usize>memory.size()) << 16) - __heap_base);
  release(__heap_base);
  scale = 1;
  roughLength = 0;
  nodes = count;
  given = claim<f64>(count * count);
  return given;
}

/** Takes in the costs. The scale suits legs up to the length of a nearest-neighbour walk. */
export function prepare(): void {
  const walk = claim<i32>(nodes);
  let dearest: f64 = 0;
  for (let i = 0; i < nodes; i++) walk[i] = i;
  for (let i = 1; i < nodes; i++) {
    let least = Infinity;
    for (let k = i; k < nodes; k++) {
      const node = walk[k];
      const leg = given[max(node, walk[i - 1]) * nodes + min(node, walk[i - 1])];
      if (leg < Infinity) dearest = max(dearest, leg);
      if (leg >= least) continue;
      least = leg;
      walk[k] = walk[i];
      walk[i] = node;
    }
    if (least < Infinity) roughLength += least;
  }
  const longest = min(dearest, roughLength);
  while (longest > 0 && scale < 1e300 && 2 * scale * longest <= MOST_COST) scale *= 2;
  while (scale * longest > MOST_COST) scale /= 2;
  setGraph(nodes, given, scale);
  layOutTree();
  layOutAscent();
}

/** Every tour takes this edge, which must be free. */
export function force(a: i32, b: i32): void {
  decide(a, b, FORCED);
}

function lowerCutoff(length: f64): void {
  cutoff = <i32>max<f64>(-1, min<f64>(size * MOST_COST, floor(length * scale)));
  limit = min(limit, cutoff);
}

/** The free edge of the tree that the ascent was least sure of; −1 if none is free. */
function chooseEdge(count: i32): i32 {
  let chosen = -1;
  let most = i32.MIN_VALUE;
  for (let e = 0; e < size; e++) {
    if (!isFree(tails[e], heads[e])) continue;
    const doubt = min(uses[usesAt(e)], count - uses[usesAt(e)]);
    if (doubt <= most) continue;
    most = doubt;
    chosen = e;
  }
  return chosen;
}

/** Offers every tour within `limit` that keeps the decisions so far. Returns false if it ran out of trees. */
function explore(): bool {
  if (!propagate()) return true;
  if (trees >= mostTrees) return false;
  clear(uses, size * stride);
  const before = trees;
  const bound = ascend(limit);
  if (bound <= limit && isTour()) lowerCutoff(offer());
  if (bound > limit) return true;
  const e = chooseEdge(trees - before);
  if (e < 0) return true;
  const a = tails[e];
  const b = heads[e];
  eliminate(limit - bound);
  const mark = top;
  const count = decided;
  const saved = claim<i32>(size);
  copy(saved, penalty, size);
  let finished = true;
  for (let side = 0; side < 2 && finished && bound <= limit; side++) {
    copy(penalty, saved, size);
    decide(a, b, side === 0 ? FORCED : FORBIDDEN);
    finished = explore();
    backtrack(count);
  }
  release(mark);
  return finished;
}

/** Searches for tours that cost up to `length`, with about that many trees. Returns a bound on those not offered. */
export function search(length: f64, budget: i32): f64 {
  mostTrees = budget;
  limit = NO_TREE;
  lowerCutoff(length);
  if (!propagate()) return Infinity;
  let proved = ascendFar(cutoff, (FIRST_STEP * roughLength * scale) / sqrt(<f64>size), budget >> 1);
  const root = claim<i32>(size);
  const count = decided;
  const base = proved;
  copy(root, penalty, size);
  for (let gap = FIRST_GAP * max(proved, MOST_COST); proved <= cutoff; gap *= 2) {
    limit = <i32>min<f64>(cutoff, base + gap);
    copy(penalty, root, size);
    if (!explore()) return proved / scale;
    backtrack(count);
    proved = limit + 1;
  }
  return Infinity;
}
