import { ANYWHERE, type Instance, type Timing } from "./instance.js";
import type { Distance } from "./metrics.js";

/** The travel time of a leg; 0 to or from `ANYWHERE`. */
export function travelTimeOf({ size }: Instance, { durations, speed }: Timing, distance: Distance): Distance {
  if (durations) return (a, b) => (a === ANYWHERE || b === ANYWHERE ? 0 : durations[a * size + b]);
  return speed === 1 ? distance : (a, b) => distance(a, b) / speed;
}

/**
 * When a tour reaches each of its stops, and then its start again if it is closed. Each step is
 *
 *     next arrival = (max(arrival, earliest) + service) + travel
 *
 * summed in just that order. Rounding keeps it monotone, so an engine that sums alike agrees to the last digit.
 */
export function arrivalsOf(instance: Instance, timing: Timing, distance: Distance, tour: Int32Array): Float64Array {
  const { earliest, service } = timing;
  const travel = travelTimeOf(instance, timing, distance);
  const arrivals = new Float64Array(tour.length + Number(instance.closed));
  arrivals[0] = earliest[tour[0]];
  for (let i = 1; i < arrivals.length; i++) {
    const from = tour[i - 1];
    arrivals[i] = Math.max(arrivals[i - 1], earliest[from]) + service[from] + travel(from, tour[i % tour.length]);
  }
  return arrivals;
}
