import { ANYWHERE } from "../../model/instance.js";
import type { Random } from "../../run/random.js";
import { Support } from "./cuts/support.js";
import type { Model, Point } from "./model/model.js";
import type { Circuit } from "./rules/circuit.js";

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
