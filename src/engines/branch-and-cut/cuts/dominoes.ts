import type { Domino } from "../model/rows.js";
import { nodesOf, type Shrunk } from "./shrink.js";
import type { TightSet } from "./tight-sets.js";

/** A tight set split into a tight part and the rest. */
export interface Split {
  readonly whole: TightSet;
  readonly part: TightSet;
  /** How much room the domino's inequality has. */
  readonly room: number;
  /** The support's edges between the halves. */
  readonly edges: number[];
}

/** With more room than this, a domino is rarely part of a useful cut. */
const MOST_ROOM = 0.7;
/** On a ring nearly every interval is tight, and pairing them all would take minutes. */
const MOST_STEPS = 3e6;
/** How much room is worth one more group in a domino: small ones make sparse rows. */
export const ROOM_PER_MEMBER = 0.001;

/** The dominoes with little room. Of those with the same XOR of `edgeKeys` over their edges, only the best is kept. */
export function findSplits(shrunk: Shrunk, sets: readonly TightSet[], edgeKeys: Int32Array): Split[] {
  const { network, origin, visited } = shrunk;
  const { first, arcs, head, capacity } = network;
  const holding = Array.from({ length: network.nodes }, (): TightSet[] => []);
  for (const set of sets) for (let i = 0; i < set.size; i++) holding[set.order[i]].push(set);
  const allVisited = visited.every((share) => share === 1);

  const best = new Map<number, Split>();
  let steps = 0;
  for (const part of sets) {
    if (steps > MOST_STEPS) break;
    const border: number[] = [];
    let candidates = holding[part.order[0]];
    for (let i = 0; i < part.size; i++) {
      const node = part.order[i];
      if (holding[node].length < candidates.length) candidates = holding[node];
      for (let at = first[node]; at < first[node + 1]; at++) if (!has(part, head[arcs[at]])) border.push(arcs[at]);
    }
    steps += candidates.length;
    for (const whole of candidates) {
      if (whole.size <= part.size || !contains(whole.bits, part.bits)) continue;
      let room = whole.out - 3;
      let key = 0;
      for (const arc of border) {
        if (!has(whole, head[arc])) continue;
        room += capacity[arc >> 1];
        key ^= edgeKeys[origin[arc >> 1]];
      }
      // The rest holds the whole's most visited stop, unless the part does.
      room += 4 - 2 * part.visited - 2 * whole.visited;
      if (!allVisited && room < MOST_ROOM && part.visited === whole.visited) {
        let most = 0;
        for (let i = 0; i < whole.size && most < whole.visited; i++, steps++) {
          if (!has(part, whole.order[i])) most = Math.max(most, visited[whole.order[i]]);
        }
        room += 2 * (whole.visited - most);
      }
      if (room >= MOST_ROOM) continue;
      const rival = best.get(key);
      if (rival && rival.room - room <= ROOM_PER_MEMBER * (whole.size - rival.whole.size) + 1e-9) continue;
      const edges = border.filter((arc) => has(whole, head[arc])).map((arc) => origin[arc >> 1]);
      best.set(key, { whole, part, room: Math.max(0, room), edges });
    }
  }
  return [...best.values()];
}

export function toDomino(shrunk: Shrunk, { whole, part }: Split): Domino {
  return { a: nodesOf(shrunk, part.order.slice(0, part.size)), b: nodesOf(shrunk, rest(whole, part)) };
}

function rest(whole: TightSet, part: TightSet): number[] {
  return whole.order.slice(0, whole.size).filter((node) => !has(part, node));
}

function has(set: TightSet, node: number): boolean {
  return (set.bits[node >> 5] & (1 << node)) !== 0;
}

function contains(outer: Int32Array, inner: Int32Array): boolean {
  for (let word = 0; word < inner.length; word++) if (inner[word] & ~outer[word]) return false;
  return true;
}
