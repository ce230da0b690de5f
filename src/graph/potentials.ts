import { ANYWHERE } from "../model/instance.js";
import type { Pace } from "../run/pace.js";
import type { Nodes } from "./nodes.js";

const PASSES = 4;

/**
 * Penalties that take out of a matrix what belongs to a stop and not to a leg, such as a toll or a service time. They
 * change every tour alike; without them, all stops would name the same few cheap ones as their nearest. Each pass takes
 * half of its cheapest edge off every node, so no edge falls below 0. `ANYWHERE` would pass for everyone's cheapest edge,
 * and is left out. `matrix` is `size` stops square.
 */
export function nodePotentials({ stops, split }: Nodes, matrix: Float64Array, size: number, pace: Pace): Float64Array {
  const count = stops.length;
  const penalties = new Float64Array(count << split);
  const least = new Float64Array(count << split);
  for (let pass = 0; pass < PASSES; pass++) {
    least.fill(Infinity);
    for (let a = 0; a < count; a++) {
      pace(10 * count);
      if (stops[a] === ANYWHERE) continue;
      const exit = (a << split) + split;
      const row = stops[a] * size;
      for (let b = split ? 0 : a + 1; b < count; b++) {
        if (b === a || stops[b] === ANYWHERE) continue;
        const entry = b << split;
        const weight = matrix[row + stops[b]] + penalties[exit] + penalties[entry];
        if (weight < least[exit]) least[exit] = weight;
        if (weight < least[entry]) least[entry] = weight;
      }
    }
    for (let node = 0; node < least.length; node++) if (least[node] < Infinity) penalties[node] -= least[node] / 2;
  }
  return penalties;
}
