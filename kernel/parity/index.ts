// Separates blossoms, combs and the other domino-parity cuts; and stars.
import { claim, clear, unset, zeroed } from "../simplex/memory";
import { circuits, findCircuits, listTerms, ranking } from "./circuits";
import { dimension, findCycleSpace, listSide } from "./cycle-space";
import { edges, groups, nodes } from "./graphs";
import { AT_MOST_1, findTerms, isOdd, listEdges, partOf, terms, wholeOf } from "./terms";
import { findTightSets, holds, members, sizeOf, startOf } from "./tight-sets";

export {
  arcs,
  capacity,
  edgeAt,
  edgesFirst,
  first,
  from,
  head,
  open,
  origin,
  out,
  to,
  values,
  visited,
} from "./graphs";
export { level, MOST_HANDLES, tooth } from "./star";
export { openStars, startLevel, startTooth, tighten } from "./tighten";

/** Cuts that share terms are much alike, so each term serves only this many. */
const MOST_USES = 3;

/** Where the next three functions put their lists. */
export let list = unset<i32>();
let tried = 0;
let uses = unset<i32>();
let inCut = unset<u8>();
/** The terms of the present cut that are yet to be read. */
let chosen = unset<i32>();
let unread = 0;

/** Looks for cuts that the point violates by more than the margin. */
export function separate(margin: f64): void {
  findCycleSpace();
  findTightSets();
  findTerms();
  findCircuits(1 - margin);
  list = claim<i32>(max(nodes, max(edges, groups)) + 1);
  uses = zeroed<i32>(terms);
  inCut = claim<u8>(edges);
  chosen = claim<i32>(dimension + 1);
  tried = 0;
}

function isNovel(count: i32): bool {
  let novel = false;
  for (let i = 0; i < count; i++) {
    if (uses[chosen[i]] >= MOST_USES) return false;
    if (uses[chosen[i]] === 0 && isOdd(chosen[i])) novel = true;
  }
  return novel;
}

/** Moves to the best cut that is left, and lists the nodes of its handle. Returns how many, or −1 if none is left. */
export function nextCut(): i32 {
  do {
    if (tried === circuits) return -1;
    unread = listTerms(ranking[tried++], chosen);
  } while (!isNovel(unread));
  clear(inCut, edges);
  for (let i = 0; i < unread; i++) {
    if (isOdd(chosen[i])) uses[chosen[i]]++;
    for (let k = listEdges(chosen[i], list) - 1; k >= 0; k--) inCut[list[k]] ^= 1;
  }
  return listSide(inCut, list);
}

/** Lists the edges that the cut takes as x ≤ 1; returns how many. Ask before its dominoes. */
export function listPairs(): i32 {
  let count = 0;
  for (let i = 0; i < unread; i++) if (wholeOf[chosen[i]] === AT_MOST_1) list[count++] = partOf[chosen[i]];
  return count;
}

/** Lists the size of the cut's next domino's first half, and then the groups of both. Returns where they end, or 0. */
export function nextDomino(): i32 {
  while (unread > 0 && wholeOf[chosen[unread - 1]] < 0) unread--;
  if (unread === 0) return 0;
  const whole = wholeOf[chosen[--unread]];
  const part = partOf[chosen[unread]];
  list[0] = sizeOf[part];
  for (let i = 0, a = 1, b = 1 + sizeOf[part]; i < sizeOf[whole]; i++) {
    const group = members[startOf[whole] + i];
    list[holds(part, group) ? a++ : b++] = group;
  }
  return 1 + sizeOf[whole];
}
