// The valid inequalities that may go into a parity cut: x ≥ 0 for an edge, x ≤ 1 for an edge, and dominoes. A domino is a
// tight set, the whole, split into a tight part and the rest; its edges are those between the two.
import { claim, unset, zeroed } from "../simplex/memory";
import { edgeKeys } from "./cycle-space";
import { arcs, capacity, edges, first, head, links, origin, values, visited } from "./graphs";
import { maskFor, slotFor, wordsFor } from "./tables";
import { holdersOf, holds, members, outOf, sets, sizeOf, startOf, visitedOf } from "./tight-sets";

/** With more room than this, a domino is rarely part of a useful cut. */
const MOST_ROOM: f64 = 0.7;
/** On a ring nearly every interval is tight, and pairing them all would take long. */
const MOST_PAIRINGS = 300_000;
const MOST_DOMINOES_PER_SET = 8;
/** How much room is worth one more group in a domino: small ones make sparse rows. */
export const ROOM_PER_MEMBER: f64 = 0.001;
/** In place of a whole. */
export const AT_LEAST_0 = -2;
export const AT_MOST_1 = -1;

export let terms = 0;
export let wholeOf = unset<i32>();
/** Or the edge. */
export let partOf = unset<i32>();
export let roomOf = unset<f64>();
/** About how many entries it adds to a row. */
export let bulkOf = unset<i32>();

let mostTerms = 0;
let mask = 0;
let keys = unset<i32>();
let termIn = unset<i32>();
/** The arcs that leave a part. */
let border = unset<i32>();
/** For each of those, one word of the sets that hold its head. */
let holding = unset<u64>();
/** Per set, what it adds to a domino's room and bulk as the whole. */
let priceOf = unset<f64>();

/** Whether its right-hand side is odd. */
export function isOdd(term: i32): bool {
  return wholeOf[term] !== AT_LEAST_0;
}

/** Terms with the same syndrome and parity are interchangeable, as the legs of a whole path are; the best is kept. */
function consider(whole: i32, part: i32, syndromeKey: i32, room: f64, bulk: i32): void {
  const key = whole === AT_LEAST_0 ? syndromeKey : ~syndromeKey;
  const slot = slotFor(keys, mask, key);
  if (key === 0 || (keys[slot] === 0 && terms === mostTerms)) return;
  const term = keys[slot] === 0 ? terms++ : termIn[slot];
  if (keys[slot] === key && roomOf[term] - room <= ROOM_PER_MEMBER * (bulk - bulkOf[term]) + 1e-9) return;
  keys[slot] = key;
  termIn[slot] = term;
  wholeOf[term] = whole;
  partOf[term] = part;
  roomOf[term] = max(0, room);
  bulkOf[term] = bulk;
}

export function findTerms(): void {
  terms = 0;
  mostTerms = 2 * edges + MOST_DOMINOES_PER_SET * sets;
  mask = maskFor(mostTerms);
  keys = zeroed<i32>(mask + 1);
  termIn = claim<i32>(mask + 1);
  wholeOf = claim<i32>(mostTerms);
  partOf = claim<i32>(mostTerms);
  roomOf = claim<f64>(mostTerms);
  bulkOf = claim<i32>(mostTerms);
  border = claim<i32>(2 * links);
  holding = claim<u64>(2 * links);
  priceOf = claim<f64>(sets);
  for (let set = 0; set < sets; set++) priceOf[set] = outOf[set] - 2 * visitedOf[set] + ROOM_PER_MEMBER * sizeOf[set];
  for (let edge = 0; edge < edges; edge++) {
    if (values[edge] < 0.99) consider(AT_LEAST_0, edge, edgeKeys[edge], values[edge], 0);
    if (values[edge] > 0.01) consider(AT_MOST_1, edge, edgeKeys[edge], 1 - values[edge], 1);
  }
  const wholes = claim<u64>(wordsFor(sets));
  for (let part = 0, pairings = 0; part < sets && pairings < MOST_PAIRINGS; part++) {
    const known = part > 0 && startOf[part - 1] === startOf[part] ? sizeOf[part - 1] : 0;
    for (let i = known; i < sizeOf[part]; i++) {
      const holders = holdersOf(members[startOf[part] + i]);
      for (let word = 0; word < wordsFor(sets); word++)
        wholes[word] = i > 0 ? wholes[word] & holders[word] : holders[word];
    }
    const count = listBorder(part);
    for (let word = 0; word < wordsFor(sets); word++)
      if (wholes[word] !== 0) pairings += tryWholes(wholes[word], word, part, count);
  }
}

/** Wholes that hold the same neighbours of the part give it the same edges, so only the best is tried. Returns how many are. */
function tryWholes(wholes: u64, word: i32, part: i32, borderCount: i32): i32 {
  // One that holds them all has a room of 1 at least.
  let around = wholes;
  for (let i = 0; i < borderCount; i++) {
    holding[i] = holdersOf(head[border[i]])[word];
    around &= holding[i];
  }
  let tried = 0;
  for (let left = wholes & ~around; left !== 0; tried++) {
    const lowest = left & (0 - left);
    let alike = left;
    for (let i = 0; i < borderCount; i++) alike &= (holding[i] & lowest) !== 0 ? holding[i] : ~holding[i];
    left &= ~alike;
    let best = 64 * word + <i32>ctz(alike);
    for (; alike !== 0; alike &= alike - 1) {
      const whole = 64 * word + <i32>ctz(alike);
      if (priceOf[whole] < priceOf[best]) best = whole;
    }
    tryDomino(best, part, borderCount);
  }
  return tried;
}

function listBorder(part: i32): i32 {
  let count = 0;
  for (let i = 0; i < sizeOf[part]; i++) {
    const group = members[startOf[part] + i];
    for (let at = first[group]; at < first[group + 1]; at++)
      if (!holds(part, head[arcs[at]])) border[count++] = arcs[at];
  }
  return count;
}

function tryDomino(whole: i32, part: i32, borderCount: i32): void {
  if (sizeOf[whole] <= sizeOf[part]) return;
  let room = outOf[whole] + 1 - 2 * visitedOf[part] - 2 * visitedOf[whole];
  let key = 0;
  for (let i = 0; i < borderCount; i++) {
    if (((holding[i] >> whole) & 1) === 0) continue;
    room += capacity[border[i] >> 1];
    key ^= edgeKeys[origin[border[i] >> 1]];
  }
  // The rest holds the whole's most visited stop, unless the part does.
  if (room < MOST_ROOM && visitedOf[part] === visitedOf[whole]) {
    let most: f64 = 0;
    for (let i = sizeOf[whole] - 1; i >= 0 && most < visitedOf[whole]; i--) {
      const group = members[startOf[whole] + i];
      if (!holds(part, group)) most = max(most, visited[group]);
    }
    room += 2 * (visitedOf[whole] - most);
  }
  if (room < MOST_ROOM) consider(whole, part, key, room, 2 + sizeOf[whole]);
}

/** Lists a term's edges of the support; returns how many. */
export function listEdges(term: i32, list: StaticArray<i32>): i32 {
  list[0] = partOf[term];
  if (wholeOf[term] < 0) return 1;
  let count = 0;
  for (let i = listBorder(partOf[term]) - 1; i >= 0; i--) {
    if (holds(wholeOf[term], head[border[i]])) list[count++] = origin[border[i] >> 1];
  }
  return count;
}
