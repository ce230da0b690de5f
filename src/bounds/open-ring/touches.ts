import type { Distance } from "../../model/metrics.js";
import type { Pace } from "../../run/pace.js";

/**
 * For each of the `stops`, and each again, the least that a trail from the one to the other can cost if it touches the
 * ring and meets no free stop. Gap g lies between `ring[g]` and the next. A touch arrives at one end of a gap, leaves
 * from the other, and is refunded the gap.
 *
 *     … ─ u′ ╌ ─ ─ u ╌ ─ ─ ─ v ╌ ─ ─ v′ ╌ …        gaps touched in the sequence u, v, u′, v′
 *
 * The ring's stops that a route has visited form an arc, so its touches move outwards at the two ends of that by turns:
 * those at the lower end arrive at a gap's upper stop, and those at the upper end at its lower.
 */
export function touchingCosts(ring: Int32Array, stops: readonly number[], distance: Distance, pace: Pace): number[][] {
  const size = ring.length;
  const at = (place: number): number => ring[place % size];
  const gaps = Float64Array.from(ring, (stop, gap) => distance(stop, at(gap + 1)));
  const reach = stops.map((stop) => new Float64Array(size + 1).map((_, place) => distance(stop, at(place))));
  // By gap, the least cost of a trail whose last touch is there, and whose touches span at most so many gaps.
  const lower = reach.map((legs) => gaps.map((refund, gap) => legs[gap + 1] - refund));
  const upper = reach.map((legs) => gaps.map((refund, gap) => legs[gap] - refund));
  const chords = new Float64Array(size + 1);
  for (let span = 1; span < size; span++) {
    pace(4 * size * (stops.length + 5));
    for (let u = 0; u <= size; u++) chords[u] = distance(at(u), at(u + span));
    for (let i = 0; i < stops.length; i++) widen(lower[i], upper[i], chords, gaps, span);
  }
  return stops.map((_, i) =>
    reach.map((legs) =>
      gaps.reduce(
        (least, _, gap) => Math.min(least, lower[i][gap] + legs[gap], upper[i][gap] + legs[gap + 1]),
        Infinity,
      ),
    ),
  );
}

function widen(lower: Float64Array, upper: Float64Array, chords: Float64Array, gaps: Float64Array, span: number): void {
  for (let u = 0, v = span; u < gaps.length; u++, v = v + 1 < gaps.length ? v + 1 : 0) {
    const up = lower[u] + chords[u] - gaps[v];
    const down = upper[v] + chords[u + 1] - gaps[u];
    if (up < upper[v]) upper[v] = up;
    if (down < lower[u]) lower[u] = down;
  }
}
