import type { Chain, Detour } from "../../backbone/backbone.js";
import type { Distance } from "../../model/metrics.js";
import type { Pace } from "../../run/pace.js";

/**
 * The best way to merge an order of the free stops with the chain, in O(k) space: the costs from both ends tell how
 * many of them come before the middle of the chain, and each half is then solved alone (Hirschberg's method).
 */
export function detoursOf({ stops }: Chain, order: number[], distance: Distance, pace: Pace): Detour[] {
  /** For each j, the least cost from `stops[from]` to `stops[to]`, either way round, with the first j of `path`. */
  const costsAlong = (from: number, to: number, path: number[]): Float64Array => {
    const step = Math.sign(to - from);
    const leg: Distance = step > 0 ? distance : (a, b) => distance(b, a);
    const between = path.map((stop, j) => (j === 0 ? 0 : leg(path[j - 1], stop)));
    const outside = new Float64Array(path.length + 1).fill(Infinity, 1);
    for (let i = from; i !== to; i += step) {
      const direct = leg(stops[i], stops[i + step]);
      let inside = Infinity;
      let before = outside[0];
      outside[0] += direct;
      for (let j = 0; j < path.length; j++) {
        inside = Math.min(inside + between[j], before + leg(stops[i], path[j]));
        before = outside[j + 1];
        outside[j + 1] = Math.min(before + direct, inside + leg(path[j], stops[i + step]));
      }
      pace(50 * path.length);
    }
    return outside;
  };

  const halve = (from: number, to: number, path: number[]): Detour[] => {
    if (path.length === 0) return [];
    if (to - from === 1) return [{ gap: from, path }];
    const middle = (from + to) >> 1;
    const after = costsAlong(to, middle, path.toReversed());
    const costs = costsAlong(from, middle, path).map((before, j) => before + after[path.length - j]);
    const split = costs.indexOf(Math.min(...costs));
    return [...halve(from, middle, path.slice(0, split)), ...halve(middle, to, path.slice(split))];
  };
  return halve(0, stops.length - 1, order);
}
