import type { Tick } from "../neighbours/interrupt.js";
import { NOBODY } from "../neighbours/near-points.js";
import { sortByKey } from "../neighbours/sort-by-key.js";
import type { Run } from "../run.js";
import { type Candidates, nearNodes, nodesWhere } from "./candidates.js";
import type { Circuit } from "./circuit.js";
import type { Fragments } from "./fragments.js";

/** Once a round leaves more than this share of the paths, they are joined as they come. */
const LEAST_PROGRESS = 0.9;
/** Edges are sorted into at most 2¹⁶ classes of cost. */
const CLASS_BITS = 16;

/** The greedy tour: cheapest edges first, among the candidates and then among the ends of the paths that are left. */
export function greedyTour(run: Run, circuit: Circuit, near: Candidates, fragments: Fragments, tick: Tick): Int32Array {
  const { size, hub, split } = circuit;
  const sources = new Int32Array(near.entries.length);
  for (let node = 0; node < size; node++) {
    for (let i = near.first[node]; i < near.first[node + 1]; i++) sources[i] = node;
  }
  linkCheapest(circuit, fragments, sources, near.entries, tick);
  for (let before = Infinity; fragments.count > 1 && fragments.count <= LEAST_PROGRESS * before; ) {
    before = fragments.count;
    const ends = nodesWhere(size, (node) => fragments.isEnd(node) && node >> split !== hub);
    const { width, entries } = nearNodes(run, circuit, ends, tick);
    const from = entries.map((_, i) => ends[Math.floor(i / width)]);
    const to = entries.map((end, i) => (end === NOBODY ? from[i] : ends[end]));
    linkCheapest(circuit, fragments, from, to, tick);
  }
  return fragments.concatenate((node) => node === circuit.entry(node >> split));
}

function linkCheapest(circuit: Circuit, fragments: Fragments, from: Int32Array, to: Int32Array, tick: Tick): void {
  const { cost, hub, split } = circuit;
  // The bits of a positive double rise with its value, so its high word is a logarithmic scale for a counting sort.
  const bits = new DataView(new ArrayBuffer(8));
  const keys = new Int32Array(from.length);
  let [low, high] = [2 ** 31 - 1, 0];
  for (let i = 0; i < keys.length; i++) {
    tick(5);
    bits.setFloat64(0, cost(from[i], to[i]));
    keys[i] = bits.getInt32(0);
    if (keys[i] > 0 && keys[i] < low) low = keys[i];
    if (keys[i] > high) high = keys[i];
  }
  const classes = Math.min(2 ** CLASS_BITS, 4 * keys.length + 1);
  const scale = (classes - 1) / Math.max(1, high - low);
  for (let i = 0; i < keys.length; i++) keys[i] = Math.max(0, keys[i] - low) * scale;
  const sorted = sortByKey(keys, classes);
  for (let i = 0; i < sorted.length; i++) {
    tick(10);
    const a = from[sorted[i]];
    const b = to[sorted[i]];
    // A free end costs nothing from anywhere, so it is best kept for the ends that are left over.
    if (a >> split !== hub && b >> split !== hub) fragments.link(a, b);
  }
}
