import { sortByKey } from "../../../graph/arrays.js";
import { NOBODY } from "../../../graph/neighbours.js";
import { UnionFind } from "../../../graph/union-find.js";
import type { Distance } from "../../../model/metrics.js";
import type { Pace } from "../../../run/pace.js";
import type { Run } from "../../../run/run.js";
import { type Candidates, nearNodes, nodesWhere } from "./candidates.js";
import type { Circuit } from "./circuit.js";

const NONE = -1;

/** Paths through the nodes that are to become a tour. */
class Fragments {
  /** Two entries a node: its neighbours on its path, or −1. */
  readonly links: Int32Array;
  count: number;
  private readonly sets: UnionFind;

  constructor(size: number) {
    this.links = new Int32Array(2 * size).fill(NONE);
    this.sets = new UnionFind(size);
    this.count = size;
  }

  isEnd(node: number): boolean {
    return this.links[2 * node + 1] === NONE;
  }

  /** Adds the edge if it joins the ends of two paths. */
  link(a: number, b: number): void {
    const { links } = this;
    if (!this.isEnd(a) || !this.isEnd(b) || !this.sets.join(a, b)) return;
    links[links[2 * a] === NONE ? 2 * a : 2 * a + 1] = b;
    links[links[2 * b] === NONE ? 2 * b : 2 * b + 1] = a;
    this.count--;
  }

  /** The paths one after another, each from an end that `mayStart`. */
  concatenate(mayStart: (node: number) => boolean): Int32Array {
    const { links } = this;
    const tour = new Int32Array(links.length / 2);
    const seen = new Uint8Array(tour.length);
    for (let start = 0, at = 0; start < tour.length; start++) {
      if (seen[start] || !this.isEnd(start) || !mayStart(start)) continue;
      for (let node = start, previous = NONE; node !== NONE; ) {
        tour[at++] = node;
        seen[node] = 1;
        const next = links[2 * node] === previous ? links[2 * node + 1] : links[2 * node];
        previous = node;
        node = next;
      }
    }
    return tour;
  }
}

/** The circuit's fixed edges. Any that contradict the others are left out, and the run will then refuse every tour. */
export function fixedFragments({ instance }: Run, circuit: Circuit): Fragments {
  const fragments = new Fragments(circuit.nodes.size);
  const fix = (from: number, to: number): void => fragments.link(circuit.nodes.exit(from), circuit.nodes.entry(to));
  if (circuit.nodes.split) for (let site = 0; site < circuit.nodes.stops.length; site++) fix(site, site);
  const chainSites = circuit.gapAfter.length;
  for (let site = 0; site < chainSites; site++) if (!circuit.isOpen(site)) fix(site, (site + 1) % chainSites);
  const { fixedEdges } = instance;
  if (fixedEdges.length > 0) {
    const sites = circuit.sitesOfStops(instance.size);
    for (let i = 0; i < fixedEdges.length; i += 2) fix(sites[fixedEdges[i]], sites[fixedEdges[i + 1]]);
  }
  return fragments;
}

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
