// Between tours of a circuit's nodes and tours of the problem's stops.
import { type Detour, splice } from "../../../backbone/backbone.js";
import { type Gaps, NO_GAP } from "../../../backbone/gaps.js";
import { gather, sortByKey } from "../../../graph/arrays.js";
import { ANYWHERE } from "../../../model/instance.js";
import { type Circuit, eitherWay } from "./circuit.js";

/** More paths than this are too slow to move at every offer, and so short that their portals are good enough. */
const MOST_MOVED = 500;

/** The problem's tour for a tour of the nodes. */
export function toStops(circuit: Circuit, nodes: Int32Array): Int32Array {
  const { chain, gapAfter, nextRepeat, gaps } = circuit;
  const { stops } = circuit.nodes;
  const detours: { gap: number; path: number[] }[] = [];
  let [gap, path]: [number, number[]] = [0, []];
  const sites = sitesForwards(circuit, nodes);
  for (let i = 0; i < sites.length; i++) {
    const site = sites[i];
    if (site < gapAfter.length) {
      gap = gapAfter[site];
      if (path.length > 0) path = [];
      continue;
    }
    if (path.length === 0) detours.push({ gap, path });
    for (let stop = stops[site]; stop >= 0; stop = nextRepeat ? nextRepeat[stop] : -1) path.push(stop);
  }
  const isWorthMoving = gaps && gapAfter.length < gaps.count && detours.length <= MOST_MOVED;
  return splice(chain, isWorthMoving ? inBestGaps(gaps, detours) : detours);
}

/** The sites from site 0 on, in the direction of travel. */
function sitesForwards(circuit: Circuit, nodes: Int32Array): Int32Array {
  const { gapAfter } = circuit;
  const { size, split } = circuit.nodes;
  const start = nodes.indexOf(0);
  const ahead = (node: number): number => (nodes.indexOf(node) - start + size) % size;
  let forwards = true;
  if (split) forwards = ahead(1) === 1;
  else if (!circuit.isClosed) forwards = ahead(gapAfter.length - 1) === size - 1;
  else if (gapAfter.length > 2) forwards = ahead(1) < ahead(2);
  const sites = new Int32Array(size >> split);
  for (let i = 0; i < sites.length; i++) {
    sites[i] = nodes[(start + (forwards ? i << split : size - (i << split))) % size] >> split;
  }
  return sites;
}

/** Moves each path to the best of all the gaps that are vacant, since the search saw only some. Costs are symmetric. */
function inBestGaps(gaps: Gaps, detours: readonly Detour[]): Detour[] {
  for (const { gap } of detours) gaps.hidden[gap] = 1;
  const moved = detours.map(({ gap, path }) => {
    gaps.hidden[gap] = 0;
    const best = eitherWay(gaps, path[0], path[path.length - 1]);
    gaps.hidden[best.gap] = 1;
    return { gap: best.gap, path: best.backwards ? path.toReversed() : path };
  });
  for (const { gap } of moved) gaps.hidden[gap] = 0;
  return moved;
}

/** The tour of the nodes that is most like a tour of the problem. */
export function toNodes(circuit: Circuit, tour: Int32Array): Int32Array {
  const { chain, gapAfter } = circuit;
  const { stops } = circuit.nodes;
  const sites = circuit.sitesOfStops(tour.length);
  const gapAt = new Int32Array(tour.length).fill(NO_GAP);
  for (let gap = chain.stops.length - 2; gap >= 0; gap--)
    if (chain.stops[gap] !== ANYWHERE) gapAt[chain.stops[gap]] = gap;
  const walk = chain.source === "hull" ? alongHull(tour, gapAt) : tour;
  const free = new Int32Array(stops.length - gapAfter.length);
  const after = new Int32Array(free.length);
  for (let i = 0, at = 0, gap = 0; i < walk.length; i++) {
    if (gapAt[walk[i]] !== NO_GAP) gap = gapAt[walk[i]];
    if (sites[walk[i]] < gapAfter.length) continue;
    const before = circuit.siteBefore(gap);
    free[at] = sites[walk[i]];
    after[at] = circuit.isOpen(before) ? before : homeSite(circuit, free[at]);
    at++;
  }
  return weave(circuit, free, after);
}

/** A closed tour, turned to start where the hull does and to run, for the most part, the same way round. */
function alongHull(tour: Int32Array, gapAt: Int32Array): Int32Array {
  const gaps = gather(gapAt, tour).filter((gap) => gap !== NO_GAP);
  const rises = gaps.reduce((sum, gap, i) => sum + Math.sign(gaps[(i + 1) % gaps.length] - gap), 0);
  const directed = rises < 0 ? tour.toReversed() : tour;
  const start = directed.findIndex((stop) => gapAt[stop] === 0);
  return directed.map((_, i) => directed[(start + i) % tour.length]);
}

/** Mends a tour that ignores the chain's order: each free site goes to its cheapest gap, in the tour's sequence. */
export function intoOrder(circuit: Circuit, nodes: Int32Array): Int32Array {
  const { ranked } = circuit;
  const { split } = circuit.nodes;
  const free = nodes
    .filter((node) => node >= ranked && node === circuit.nodes.entry(node >> split))
    .map((node) => node >> split);
  return weave(
    circuit,
    free,
    free.map((site) => homeSite(circuit, site)),
  );
}

function homeSite(circuit: Circuit, site: number): number {
  return circuit.siteBefore(circuit.homes?.[site - circuit.gapAfter.length] ?? 0);
}

/** The chain's sites in order, each followed by the `free` sites that come `after` it. */
function weave(circuit: Circuit, free: Int32Array, after: Int32Array): Int32Array {
  const sorted = sortByKey(after, circuit.gapAfter.length);
  const nodes = new Int32Array(circuit.nodes.size);
  let at = 0;
  const visit = (site: number): void => {
    for (let node = circuit.nodes.entry(site); node <= circuit.nodes.exit(site); node++) nodes[at++] = node;
  };
  for (let site = 0, i = 0; site < circuit.gapAfter.length; site++) {
    visit(site);
    for (; i < sorted.length && after[sorted[i]] === site; i++) visit(free[sorted[i]]);
  }
  return nodes;
}
