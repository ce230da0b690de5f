import { sortByKey } from "../../../graph/arrays.js";
import { NOBODY } from "../../../graph/point-neighbours.js";
import type { Distance } from "../../../model/metrics.js";
import type { Pace } from "../../../run/pace.js";
import type { Run } from "../../../run/run.js";
import { type Candidates, nearNodes, nodesWhere } from "./candidates.js";
import type { Circuit } from "./circuit.js";
import type { Fragments } from "./fragments.js";

/** Once a round leaves more than this share of the paths, they are joined as they come. */
const LEAST_PROGRESS = 0.9;
/** Edges are sorted into 2⁷ classes for each doubling of cost; a great many into 2³, each then one sweep of memory. */
const FINE_BITS = 7;
const COARSE_BITS = 3;
const MANY_EDGES = 500_000;
const FRACTION_BITS_IN_HIGH_WORD = 20;

/** The greedy tour: cheapest edges first, among the candidates and then among the ends of the paths that are left. */
export function greedyTour(run: Run, circuit: Circuit, near: Candidates, fragments: Fragments, pace: Pace): Int32Array {
  const { hub } = circuit;
  const { size, split } = circuit.nodes;
  linkCheapest(circuit, fragments, ...eachEdgeOnce(near, pace), pace);
  for (let before = Infinity; fragments.count > 1 && fragments.count <= LEAST_PROGRESS * before; ) {
    before = fragments.count;
    const ends = nodesWhere(size, (node) => fragments.isEnd(node) && node >> split !== hub);
    const { width, entries } = nearNodes(run, circuit, ends, pace);
    const from = entries.map((_, i) => ends[Math.floor(i / width)]);
    const to = entries.map((end, i) => (end === NOBODY ? from[i] : ends[end]));
    linkCheapest(circuit, fragments, from, to, pace);
  }
  return fragments.concatenate((node) => node === circuit.nodes.entry(node >> split));
}

function eachEdgeOnce({ first, entries }: Candidates, pace: Pace): [from: Int32Array, to: Int32Array] {
  const [from, to] = [new Int32Array(entries.length), new Int32Array(entries.length)];
  const lists = (node: number, other: number): boolean => {
    for (let i = first[node]; i < first[node + 1]; i++) if (entries[i] === other) return true;
    return false;
  };
  let count = 0;
  for (let node = 0; node < first.length - 1; node++) {
    pace(300);
    for (let i = first[node]; i < first[node + 1]; i++) {
      if (entries[i] < node && lists(entries[i], node)) continue;
      from[count] = node;
      to[count++] = entries[i];
    }
  }
  return [from.subarray(0, count), to.subarray(0, count)];
}

function linkCheapest(circuit: Circuit, fragments: Fragments, from: Int32Array, to: Int32Array, pace: Pace): void {
  const { hub } = circuit;
  const { split } = circuit.nodes;
  const sorted = byCost(circuit.cost, from, to, pace);
  for (let i = 0; i < sorted.length; i++) {
    pace(100);
    const a = from[sorted[i]];
    const b = to[sorted[i]];
    // A free end costs nothing from anywhere, so it is best kept for the ends that are left over.
    if (a >> split !== hub && b >> split !== hub) fragments.link(a, b);
  }
}

/** The bits of a positive double rise with its value, so its leading ones are a logarithmic scale to count on. */
function byCost(cost: Distance, from: Int32Array, to: Int32Array, pace: Pace): Int32Array {
  const shift = FRACTION_BITS_IN_HIGH_WORD - (from.length > MANY_EDGES ? COARSE_BITS : FINE_BITS);
  const bits = new DataView(new ArrayBuffer(8));
  const keys = new Int32Array(from.length);
  let low = Infinity;
  let high = 0;
  for (let i = 0; i < keys.length; i++) {
    pace(50);
    bits.setFloat64(0, Math.abs(cost(from[i], to[i])));
    keys[i] = bits.getInt32(0) >> shift;
    if (keys[i] > 0 && keys[i] < low) low = keys[i];
    if (keys[i] > high) high = keys[i];
  }
  if (keys.length < high - low) return keys.map((_, i) => i).sort((a, b) => keys[a] - keys[b] || a - b);
  for (let i = 0; i < keys.length; i++) keys[i] = keys[i] === 0 ? 0 : keys[i] - low + 1;
  return sortByKey(keys, high === 0 ? 1 : high - low + 2);
}
