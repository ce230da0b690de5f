// Kicks: small random changes that Lin–Kernighan steps cannot simply take back. A kick cuts the tour at up to four
// edges near each other, and puts the stretches A B C D together as C B A D (a double bridge) or, with three, B A C.
import { candidate, cost, firstCandidate, isFixed, ranked, size } from "./circuit";
import { spend } from "./effort";
import { accept } from "./lin-kernighan";
import { reserve, unset } from "./memory";
import { begin, flip, isNear, NONE, placeOf, ranksBelow, sever } from "./sketch";
import { beside } from "./tour";

/** Tries at finding edges to cut. */
const TRIES = 24;
/** Long edges shape the whole tour, so a kick starts at the longest of 1, 2, 4, … up to 2⁵ random edges. */
const DRAW_BITS = 5;
const MOST_WIDE_DRAWS = 500;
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
  const centre = cutFirst(1 << random(DRAW_BITS + 1));
  if (centre === NONE) return false;
  // Cutting at the ends of the free stretch lets it move to another gap whole, or be opened at another edge.
  if (ranked > 0 && random(3) === 0) {
    if (random(4) > 0) cutAtRank(centre, side);
    if (random(4) > 0) cutAtRank(centre, -side);
  }
  const steps = 1 + random(ranked > 0 && random(2) === 0 ? 3 : walk);
  const seeksLong = random(4) === 0;
  for (let tries = 0; cutCount < 4 && tries < TRIES; tries++) addCut(wander(centre, steps + tries / 3, seeksLong));
  return reconnect();
}

/** Kicks the tour at long edges, however far apart, to change the sequence in which it visits clusters. */
export function kickWidely(): bool {
  const draws = 1 + random(min(size, MOST_WIDE_DRAWS));
  if (cutFirst(draws) === NONE) return false;
  for (let tries = 0; cutCount < 4 && tries < TRIES; tries++) {
    const node = longestOf(draws);
    if (node !== NONE) addCut(node);
  }
  return reconnect();
}

function cutFirst(draws: i32): i32 {
  spend(TRIES);
  side = 2 * random(2) - 1;
  cutCount = 0;
  const node = longestOf(draws);
  if (node === NONE) return NONE;
  begin(node, side);
  cuts[cutCount++] = node;
  return node;
}

/** Of that many random nodes, the one with the longest edge after it that may be cut; or `NONE`. */
function longestOf(draws: i32): i32 {
  let found = NONE;
  let longest: f64 = -1;
  for (; draws > 0; draws--) {
    let node = ranked + random(size - ranked);
    if (isFixed(node, beside(node, side))) node = beside(node, side);
    const length = edgeLength(node);
    if (length <= longest || isCut(node)) continue;
    longest = length;
    found = node;
  }
  return found;
}

/** A random walk over the candidates. Returns where it ends, or else the longest edge that it passes. */
function wander(node: i32, steps: i32, seeksLong: bool): i32 {
  let found = node;
  let longest: f64 = 0;
  for (let step = 0; step < steps; step++) {
    const count = firstCandidate[node + 1] - firstCandidate[node];
    node = count === 0 ? random(size) : candidate[firstCandidate[node] + random(count)];
    // Candidates of an asymmetric problem lead from exits to entries and back; a stop's own edge leads on.
    if (isFixed(node, beside(node, side)) && random(2) === 0) node = beside(node, side);
    if (!seeksLong || isCut(node)) continue;
    const length = edgeLength(node);
    if (length <= longest) continue;
    longest = length;
    found = node;
  }
  if (longest > 0) return found;
  return random(2) === 0 ? node : beside(node, -side);
}

/** The cost of the edge after a node, or −1 if it is fixed. */
function edgeLength(node: i32): f64 {
  const next = beside(node, side);
  return isFixed(node, next) ? -1 : cost(node, next);
}

function isCut(node: i32): bool {
  for (let i = 0; i < cutCount; i++) if (cuts[i] === node) return true;
  return false;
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
  if (isCut(node) || isFixed(node, beside(node, side))) return;
  const place = placeOf(node);
  if (!isNear(place)) return;
  const ranks = ranked > 0 ? ranksBelow(place + 1) : 0;
  // Of the stretches between the cuts, two at most may hold ranked nodes.
  let isNewRank = ranks > 0 && ranks < ranked;
  let hasInnerRank = false;
  for (let i = 0; i < cutCount; i++) {
    const others = ranked > 0 ? ranksBelow(placeOf(cuts[i]) + 1) : 0;
    if (others === ranks) isNewRank = false;
    if (others > 0 && others < ranked) hasInnerRank = true;
  }
  if (isNewRank && hasInnerRank) return;
  let at = cutCount++;
  for (; at > 1 && placeOf(cuts[at - 1]) > place; at--) cuts[at] = cuts[at - 1];
  cuts[at] = node;
}

function reconnect(): bool {
  if (cutCount < 3) return false;
  const end = placeOf(cuts[cutCount - 1]) + 1;
  const second = placeOf(cuts[1]) + 1;
  const third = placeOf(cuts[2]) + 1;
  for (let i = 1; i < cutCount; i++) sever(cuts[i], side);
  flip(0, end);
  flip(0, end - third);
  flip(end - third, end - second);
  flip(end - second, end);
  accept();
  return true;
}
