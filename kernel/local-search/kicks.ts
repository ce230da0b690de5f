// Kicks: small random changes that Lin–Kernighan steps cannot simply take back. A kick cuts the tour at up to four
// edges near each other, and puts the stretches A B C D together as C B A D (a double bridge) or, with three, B A C.
import { candidate, cost, firstCandidate, isFixed, ranked, size } from "./circuit";
import { spend } from "./effort";
import { accept } from "./lin-kernighan";
import { reserve, unset } from "./memory";
import { begin, flip, isNear, NONE, placeOf, ranksBelow, sever } from "./sketch";
import { beside } from "./tour";

/** Tries at finding one more edge to cut. */
const TRIES = 8;
/** A kick starts at the longest of 1, 2, 4, … up to 2⁵ random edges. */
const DRAW_BITS = 5;
/** Free stretches are followed to their end for at most this many nodes. */
const LONGEST_STRETCH = 1000;

let state: u64 = 0;
/** The nodes after which the kick cuts, in the sketch's order. The first is the sketch's anchor. */
let cuts = unset<i32>();
let cutCount = 0;
let side = 1;
/** The most steps from one candidate to the next on the way to a cut. */
let walk = 0;

export function prepareKicks(seed: u32, longestWalk: i32): void {
  walk = longestWalk;
  state = (<u64>seed + 1) * 0x9e3779b1;
  cuts = reserve<i32>(4);
}

/** A whole number below `limit`, from Marsaglia's 64-bit xorshift. */
export function random(limit: i32): i32 {
  state ^= state << 13;
  state ^= state >> 7;
  state ^= state << 17;
  return <i32>(((state >> 32) * <u64>limit) >> 32);
}

/** Kicks the tour near a node that is not ranked. Returns false if no kick was found there. */
export function kick(): bool {
  spend(TRIES);
  side = 2 * random(2) - 1;
  const centre = pickCentre();
  if (centre === NONE) return false;
  begin(centre, side);
  cuts[0] = centre;
  cutCount = 1;
  // Cutting at the ends of the free stretch lets it move to another gap whole, or be opened at another edge.
  if (ranked > 0 && random(3) === 0) {
    if (random(4) > 0) cutAtRank(centre, side);
    if (random(4) > 0) cutAtRank(centre, -side);
  }
  const steps = 1 + random(ranked > 0 && random(2) === 0 ? 3 : walk);
  for (let tries = 0; cutCount < 4 && tries < 3 * TRIES; tries++) {
    const node = wander(centre, steps + tries / 3);
    addCut(random(2) === 0 ? node : beside(node, -side));
  }
  if (cutCount < 3) return false;
  reconnect();
  return true;
}

/** A node whose edge on `side` may be cut. Long edges shape the whole tour, so they are often given the preference. */
function pickCentre(): i32 {
  let centre = NONE;
  let longest = -Infinity;
  for (let draws = 1 << random(DRAW_BITS + 1); draws > 0; draws--) {
    let node = ranked + random(size - ranked);
    if (isFixed(node, beside(node, side))) node = beside(node, side);
    if (isFixed(node, beside(node, side))) continue;
    const length = cost(node, beside(node, side));
    if (length <= longest) continue;
    longest = length;
    centre = node;
  }
  return centre;
}

function wander(node: i32, steps: i32): i32 {
  for (let step = 0; step < steps; step++) {
    const count = firstCandidate[node + 1] - firstCandidate[node];
    node = count === 0 ? random(size) : candidate[firstCandidate[node] + random(count)];
    // Candidates of an asymmetric problem lead from exits to entries and back; a stop's own edge leads on.
    if (isFixed(node, beside(node, side)) && random(2) === 0) node = beside(node, side);
  }
  return node;
}

/** Cuts where the free stretch through `node` meets a ranked node, going that `way`. */
function cutAtRank(node: i32, way: i32): void {
  for (let step = 0; step < LONGEST_STRETCH; step++) {
    const next = beside(node, way);
    if (next < ranked) {
      addCut(way === side ? node : next);
      return;
    }
    node = next;
  }
}

/** Adds the cut after `node`, unless that edge is fixed or cut already, or the kick would then break the order. */
function addCut(node: i32): void {
  if (isFixed(node, beside(node, side))) return;
  const place = placeOf(node);
  if (!isNear(place)) return;
  const ranks = ranked > 0 ? ranksBelow(place + 1) : 0;
  // Of the stretches between the cuts, two at most may hold ranked nodes.
  let isNewRank = ranks > 0 && ranks < ranked;
  let hasInnerRank = false;
  for (let i = 0; i < cutCount; i++) {
    if (cuts[i] === node) return;
    const others = ranked > 0 ? ranksBelow(placeOf(cuts[i]) + 1) : 0;
    if (others === ranks) isNewRank = false;
    if (others > 0 && others < ranked) hasInnerRank = true;
  }
  if (isNewRank && hasInnerRank) return;
  let at = cutCount++;
  for (; at > 1 && placeOf(cuts[at - 1]) > place; at--) cuts[at] = cuts[at - 1];
  cuts[at] = node;
}

function reconnect(): void {
  const end = placeOf(cuts[cutCount - 1]) + 1;
  const second = placeOf(cuts[1]) + 1;
  const third = placeOf(cuts[2]) + 1;
  for (let i = 1; i < cutCount; i++) sever(cuts[i], side);
  flip(0, end);
  flip(0, end - third);
  flip(end - third, end - second);
  flip(end - second, end);
  accept();
}
