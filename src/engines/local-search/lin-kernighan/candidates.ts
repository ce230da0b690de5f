import { MANY_STOPS, neighbourBound } from "../../../bounds/quick-bounds.js";
import { gather } from "../../../graph/arrays.js";
import { type Neighbours, NOBODY, nearEntries, nearStops } from "../../../graph/neighbours.js";
import type { Pace } from "../../../run/pace.js";
import type { Run } from "../../../run/run.js";
import { type Circuit, TINY } from "./circuit.js";

/** Candidates among points: the nearest few and some in each quadrant, or only the nearest when set-up time counts. */
const THOROUGH = { nearest: 4, perQuadrant: 2 };
const HASTY = { nearest: 6, perQuadrant: 0 };
const HUGE = 300_000;
const NEAREST_IN_MATRIX = 8;

/** The edges that the search may add: those of node v lead to the `entries` from `first[v]` up to `first[v + 1]`. */
export interface Candidates {
  readonly first: Int32Array;
  readonly entries: Int32Array;
}

/** Neighbours among `nodes`, as indices into it. With points, none of them may be the hub. */
export function nearNodes(run: Run, circuit: Circuit, nodes: Int32Array, pace: Pace): Neighbours {
  const isTiny = circuit.nodes.stops.length <= TINY;
  const { costs, size } = run.instance;
  if (costs.metric !== "matrix") {
    const stops = gather(circuit.nodes.stops, nodes);
    const { nearest, perQuadrant } = stops.length > HUGE ? HASTY : THOROUGH;
    const near = nearStops(run, stops, isTiny ? TINY : nearest, perQuadrant, pace);
    // The quick bound needs the same search, which takes seconds for a million stops.
    if (stops.length === size && size >= MANY_STOPS) neighbourBound(run, costs, stops, near, pace);
    return near;
  }
  const { split } = circuit.nodes;
  // Of split stops' nodes, only an exit and another stop's entry can be neighbours.
  const between = (a: number, b: number): number => {
    const apart = nodes[a] ^ nodes[b];
    return apart > split && (apart & split) === split ? circuit.cost(nodes[a], nodes[b]) : Infinity;
  };
  return nearEntries(nodes.length, between, isTiny ? TINY : NEAREST_IN_MATRIX, pace);
}

export function findCandidates(run: Run, circuit: Circuit, pace: Pace): Candidates {
  const { hub, portals, ranked } = circuit;
  const { size } = circuit.nodes;
  const hasPoints = run.instance.costs.metric !== "matrix";
  const pool = nodesWhere(size, (node) => !hasPoints || (portals ? node >= ranked : node !== hub));
  const near = nearNodes(run, circuit, pool, pace);
  const first = new Int32Array(size + 1);
  const entries = new Int32Array(near.entries.length + size * 2 + 2 * (portals?.entries.length ?? 0) + ranked);
  let count = 0;
  let node = 0;
  const add = (other: number): void => {
    for (let i = first[node]; i < count; i++) if (entries[i] === other) return;
    if (other !== node) entries[count++] = other;
  };
  for (let member = 0; node < size; first[++node] = count) {
    pace(500);
    if (pool[member] === node) {
      for (let i = member * near.width; i < (member + 1) * near.width; i++) {
        if (near.entries[i] !== NOBODY) add(pool[near.entries[i]]);
      }
      member++;
    }
    if (hasPoints && hub >= 0) add(hub);
    if (ranked > 0) addChainEdges(circuit, node, add);
  }
  return { first, entries: entries.subarray(0, count) };
}

/** A node of the chain can close its open gaps; a free one can enter its portals. */
function addChainEdges(circuit: Circuit, node: number, add: (other: number) => void): void {
  const { portals } = circuit;
  const { split } = circuit.nodes;
  const site = node >> split;
  const chainSites = circuit.gapAfter.length;
  const isEntry = node === circuit.nodes.entry(site);
  const isExit = node === circuit.nodes.exit(site);
  const join = (before: number, after: number): void => {
    if (isEntry && before !== site) add(circuit.nodes.exit(before));
    if (isExit && after !== site) add(circuit.nodes.entry(after));
  };
  if (site < chainSites) {
    const previous = (site + chainSites - 1) % chainSites;
    join(circuit.isOpen(previous) ? previous : site, circuit.isOpen(site) ? (site + 1) % chainSites : site);
  } else if (portals) {
    for (let i = 0; i < portals.width; i++) {
      const gap = portals.entries[(site - chainSites) * portals.width + i];
      if (gap === NOBODY) continue;
      const before = circuit.siteBefore(gap);
      join(before, (before + 1) % chainSites);
    }
  }
}

export function nodesWhere(size: number, test: (node: number) => boolean): Int32Array {
  const nodes = new Int32Array(size);
  let count = 0;
  for (let node = 0; node < size; node++) if (test(node)) nodes[count++] = node;
  return nodes.subarray(0, count);
}
