import { cutOf, type Row } from "../../model/rows.js";
import { addBit, hasBit } from "../../rules/sequence.js";
import { growSets, type Leg, type Legs } from "../support.js";

/** A set of stops that the point visits nearly in one piece: the first `size` of `order`. */
interface Cluster {
  readonly order: readonly number[];
  readonly size: number;
  /** The legs out of it, less 1. */
  readonly room: number;
}

/** Of more clusters than this, the ones with the least room are paired. */
const MOST_PAIRED = 300;
const MOST_ALTERNATIONS = 40;
/** How much violation is worth one more stop in a set: small ones make sparse rows. */
const WORTH_OF_A_STOP = 0.005;

/** Predecessor, successor and cycle-breaking cuts, on sets grown greedily. Each growth gives its best of the first two. */
export function separateClusters(legs: Legs, margin: number): Row[] {
  const { sequence, leaving, arriving } = legs;
  const [holds, before, after] = [0, 1, 2].map(() => new Int32Array(sequence.due.length));
  const sides = [
    { kind: "last-exit", lists: leaving, barred: before, size: 0, score: 0 },
    { kind: "first-entry", lists: arriving, barred: after, size: 0, score: 0 },
  ] satisfies { kind: "last-exit" | "first-entry"; lists: Leg[][]; barred: Int32Array; size: number; score: number }[];
  const cuts: Row[] = [];
  const clusters: Cluster[] = [];
  growSets(legs.support, (order, outs) => {
    for (const bits of [holds, before, after]) bits.fill(0);
    for (const side of sides) side.size = 0;
    for (let size = 1, due = 0; size <= order.length; size++) {
      const stop = order[size - 1];
      addBit(holds, stop);
      if (sequence.isDue(stop)) {
        due++;
        sequence.earlier.addRowTo(before, stop);
        sequence.later.addRowTo(after, stop);
      }
      if (due === 0 || size === 1) continue;
      if (due > 1 && outs[size - 1] < 2 - margin) clusters.push({ order, size, room: outs[size - 1] - 1 });
      for (const side of sides) {
        const violation = 1 - crossing(order, size, side.lists, holds, side.barred);
        const score = violation - WORTH_OF_A_STOP * size;
        if (violation > margin && (side.size === 0 || score > side.score)) Object.assign(side, { size, score });
      }
    }
    for (const { kind, size } of sides) if (size > 0) cuts.push(cutOf({ kind, set: membersOf({ order, size }) }));
  });
  const rank = ({ room, size }: Cluster): number => room + WORTH_OF_A_STOP * size;
  clusters.sort((a, b) => rank(a) - rank(b));
  return cuts.concat(separateAlternations(legs, clusters.slice(0, MOST_PAIRED), margin));
}

/** The value of those of the stops' listed legs that cross the set's border and touch no barred stop; 1 is enough. */
function crossing(
  order: readonly number[],
  size: number,
  lists: Leg[][],
  holds: Int32Array,
  barred: Int32Array,
): number {
  let sum = 0;
  for (let i = size - 1; i >= 0 && sum < 1; i--) {
    const stop = order[i];
    if (hasBit(barred, stop)) continue;
    for (const { from, to, value } of lists[stop]) {
      const other = from === stop ? to : from;
      if (!hasBit(holds, other) && !hasBit(barred, other)) sum += value;
    }
  }
  return sum;
}

/** For each cluster, the first other that it must both precede and follow. */
function separateAlternations({ sequence }: Legs, clusters: readonly Cluster[], margin: number): Row[] {
  const words = sequence.due.length;
  // Per cluster, as bits: its stops, and the compulsory ones that come after one of its own compulsory ones.
  const [holds, after] = [0, 1].map(() => new Int32Array(clusters.length * words));
  const cuts: Row[] = [];
  for (let i = 0; i < clusters.length && cuts.length < MOST_ALTERNATIONS; i++) {
    const { order, size, room } = clusters[i];
    for (let k = 0; k < size; k++) {
      holds[i * words + (order[k] >> 5)] |= 1 << order[k];
      for (let word = 0; word < words && sequence.isDue(order[k]); word++) {
        after[i * words + word] |= sequence.later.bits[order[k] * words + word] & sequence.due[word];
      }
    }
    for (let j = 0; j < i; j++) {
      if (room + clusters[j].room >= 1 - margin) continue;
      let shared = 0;
      let leads = 0;
      let follows = 0;
      for (let one = i * words, other = j * words; one < (i + 1) * words; one++, other++) {
        shared |= holds[one] & holds[other];
        leads |= after[one] & holds[other];
        follows |= after[other] & holds[one];
      }
      if (shared || !leads || !follows) continue;
      cuts.push(cutOf({ kind: "alternation", sets: [membersOf(clusters[i]), membersOf(clusters[j])] }));
      break;
    }
  }
  return cuts;
}

const membersOf = ({ order, size }: Omit<Cluster, "room">): number[] => order.slice(0, size).sort((a, b) => a - b);
