// The current tour as an array, changed only by reversals, which a journal can take back.
import { ranked, size } from "./circuit";
import { spend } from "./effort";
import { reserve, unset } from "./memory";

const JOURNAL_SIZE = 4096;
/** Moving this many nodes takes about as long as looking at an edge. */
const NODES_PER_LOOK = 64;

/** The node at each position, and the position of each node. */
export let nodeAt = unset<i32>();
export let positionOf = unset<i32>();
/** Ranked nodes before each position, plus a constant. Kept only if there are any. */
let ranksBefore = unset<i32>();
/** The start and the length of each reversal since `clearJournal`. */
let journal = unset<i32>();
let reversals = 0;

export function reserveTour(): void {
  nodeAt = reserve<i32>(size);
  positionOf = reserve<i32>(size);
  ranksBefore = reserve<i32>(ranked > 0 ? size : 0);
  journal = reserve<i32>(2 * JOURNAL_SIZE);
}

export function copyTour(to: StaticArray<i32>, from: StaticArray<i32>): void {
  memory.copy(changetype<usize>(to), changetype<usize>(from), size * sizeof<i32>());
}

export function setTour(nodes: StaticArray<i32>): void {
  copyTour(nodeAt, nodes);
  for (let position = 0; position < size; position++) positionOf[nodeAt[position]] = position;
  if (ranked > 0) recountRanks(0, size);
}

/** A position from −size to 2·size − 1, brought into the array. */
export function wrap(position: i32): i32 {
  return position + (size & (position >> 31)) - (size & ((size - 1 - position) >> 31));
}

/** The node after (`side` 1) or before (−1) another. */
export function beside(node: i32, side: i32): i32 {
  return nodeAt[inline.always(wrap(positionOf[node] + side))];
}

/** How many of the `length` nodes from position `start` on are ranked. */
export function ranksIn(start: i32, length: i32): i32 {
  const end = start + length;
  return (end < size ? ranksBefore[end] : ranksBefore[end - size] + ranked) - ranksBefore[start];
}

export function reverse(start: i32, length: i32): void {
  if (reversals < JOURNAL_SIZE) {
    journal[2 * reversals] = start;
    journal[2 * reversals + 1] = length;
  }
  reversals++;
  swapEnds(start, length);
}

export function clearJournal(): void {
  reversals = 0;
}

/** Takes back every reversal in the journal; false if there were too many to remember. */
export function undo(): bool {
  if (reversals > JOURNAL_SIZE) return false;
  while (reversals > 0) {
    reversals--;
    swapEnds(journal[2 * reversals], journal[2 * reversals + 1]);
  }
  return true;
}

function swapEnds(start: i32, length: i32): void {
  spend(length / NODES_PER_LOOK);
  const nodes = nodeAt;
  const positions = positionOf;
  let left = start;
  let right = wrap(start + length - 1);
  for (let swaps = length >> 1; swaps > 0; ) {
    // As far as both ends can go before either wraps round.
    const stretch = min(swaps, min(size - left, right + 1));
    for (const stop = left + stretch; left < stop; left++, right--) {
      const a = nodes[left];
      const b = nodes[right];
      nodes[left] = b;
      nodes[right] = a;
      positions[b] = left;
      positions[a] = right;
    }
    swaps -= stretch;
    left = wrap(left);
    right = wrap(right);
  }
  if (ranked > 0) recountRanks(start, length);
}

function recountRanks(start: i32, length: i32): void {
  let count = ranksBefore[start];
  for (let i = 0, position = start; i < length; i++) {
    ranksBefore[position] = count;
    count += i32(nodeAt[position] < ranked);
    if (++position < size) continue;
    position = 0;
    count -= ranked;
  }
}
