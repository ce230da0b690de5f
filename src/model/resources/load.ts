// Load as a resource, for each kind of amount. A delivery is on board from the start until its stop, a pickup from its
// stop to the end, and a shipment between its two stops. At a stop, unloading comes before loading.
import type { Loads } from "../instance.js";
import { withAllowance } from "../tolerances.js";

/** What is on board once a stop is left. Its amounts are at `stop * kinds + kind`. */
export const extendLoad = ({ delivered, collected }: Loads, load: number, at: number): number =>
  load - delivered[at] + collected[at];

/** The most of a kind that a route may carry. */
export const loadLimit = ({ capacity, isExact }: Loads, kind: number): number => withAllowance(capacity[kind], isExact);

/** What is on board of one kind: first before the tour's first stop, and then once each stop is left. */
export function loadsAlong(loads: Loads, tour: Int32Array, kind: number): Float64Array {
  const kinds = loads.capacity.length;
  const along = new Float64Array(tour.length + 1);
  for (const stop of tour) along[0] += loads.delivered[stop * kinds + kind];
  for (let i = 0; i < tour.length; i++) along[i + 1] = extendLoad(loads, along[i], tour[i] * kinds + kind);
  return along;
}
