import { NO_STOPS, type Task } from "./plan.ts";

/** The stops that a tour leaves out, ascending. With no tour, or no optional stops, none counts as skipped. */
export function skippedStops(tour: Int32Array, { rows, optional }: Task): Int32Array {
  if (optional === "none" || tour.length === 0) return NO_STOPS;
  const visited = new Uint8Array(rows.length);
  for (const stop of tour) visited[stop] = 1;
  return rows.map((_, stop) => stop).filter((stop) => !visited[stop]);
}
