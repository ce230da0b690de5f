import { UnionFind } from "../../graph/union-find.js";
import { ANYWHERE } from "../../model/instance.js";
import type { Random } from "../../run/random.js";
import { Support } from "./cuts/support.js";
import { isWhole, type Model, type Point, pathWalker } from "./model/model.js";
import type { Circuit } from "./rules/circuit.js";

/** Up to this much is added to a fractional leg, so that like points give unlike tours. */
const NOISE = 0.2;

/**
 * A primal heuristic: rounds a cycle model's point to a sequence of stops, for local search to repair. It may break any
 * rule but the ends. It has the stops that are visited above a random threshold, and goes by the heaviest leg, or else
 * to the nearest of them.
 */
export function roundPoint(circuit: Circuit, model: Model, point: Point, random: Random): Int32Array {
  const { graph, values, visited } = new Support(model, point);
  const { closed, start, end } = circuit.instance;
  const split = model.split ?? 0;
  const threshold = 0.2 + 0.6 * random();
  const left = new Set([...Array(circuit.count).keys()].filter((stop) => visited[stop << split] > threshold));
  for (const stop of [circuit.root, start, end]) left.delete(stop);
  const stops = start === ANYWHERE ? [] : [start];
  while (left.size > 0) {
    const last = stops.at(-1) ?? circuit.root;
    const exit = (last << split) + split;
    let next = ANYWHERE;
    for (let at = graph.first[exit], most = 0; at < graph.first[exit + 1]; at++) {
      const weight = values[graph.edge[at]] * (1 + random());
      if (weight <= most || !left.has(graph.neighbour[at] >> split)) continue;
      next = graph.neighbour[at] >> split;
      most = weight;
    }
    if (next === ANYWHERE)
      next = [...left].reduce((a, b) => (circuit.length(last, b) < circuit.length(last, a) ? b : a));
    stops.push(next);
    left.delete(next);
  }
  if (!closed && end !== ANYWHERE) stops.push(end);
  return Int32Array.from(stops);
}

/** The same where every stop is visited: the greedy tour on the point's heaviest legs, its paths joined nearest first. */
export function roundGreedily(circuit: Circuit, model: Model, { ids, values }: Point, random: Random): Int32Array {
  const { nodes, columns } = model;
  const split = model.split ?? 0;
  const isOwnLeg = (e: number): boolean => columns.from[ids[e]] >> split === columns.to[ids[e]] >> split;
  const weights = values.map((value, e) => (isOwnLeg(e) ? 3 : isWhole(value) ? 2 * value : value + NOISE * random()));
  const paths = new UnionFind(nodes);
  const degree = new Uint8Array(nodes);
  const legs: number[] = [];
  for (const e of [...ids.keys()].sort((a, b) => weights[b] - weights[a])) {
    const [a, b] = [columns.from[ids[e]], columns.to[ids[e]]];
    if (degree[a] === 2 || degree[b] === 2 || !paths.join(a, b)) continue;
    degree[a]++;
    degree[b]++;
    legs.push(ids[e]);
  }
  const walk = pathWalker(columns, nodes, legs);
  let entries = [...degree.keys()].filter((node) => degree[node] < 2 && (node & split) === 0);
  const cycle: number[] = [];
  for (let next = entries[0]; entries.length > 0; ) {
    const path = walk(next);
    for (const node of path) if ((node & split) === 0) cycle.push(node >> split);
    const away = (node: number): number => circuit.length(cycle[cycle.length - 1], node >> split);
    entries = entries.filter((node) => node !== path[0] && node !== path[path.length - 1]);
    next = entries.reduce((a, b) => (away(b) < away(a) ? b : a), entries[0]);
  }
  const { closed, start, end } = circuit.instance;
  const at = cycle.indexOf(circuit.root);
  const stops = Int32Array.from([...cycle.slice(closed ? at : at + 1), ...cycle.slice(0, at)]);
  return !closed && !split && (stops[0] === end || stops.at(-1) === start) ? stops.reverse() : stops;
}
