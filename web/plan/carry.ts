import { stopsByRow } from "./edits.ts";
import type { Task } from "./plan.ts";

/** Stops of one task by their numbers in an edited one, less those that were deleted. */
export function carryStops(stops: Int32Array, before: Task, after: Task): Int32Array {
  if (before.rows === after.rows) return stops;
  const stopAt = stopsByRow(after, (before.rows.at(-1) ?? 0) + 1);
  return stops.map((stop) => stopAt[before.rows[stop]]).filter((stop) => stop >= 0);
}

/** A tour to show, and to start from, until the edited task is solved. An added stop goes in where it looks cheapest. */
export function carryTour(tour: Int32Array, before: Task, after: Task): Int32Array {
  const carried = carryStops(tour, before, after);
  if (carried.length < 2 || after.rows.length !== before.rows.length + 1) return carried;
  const added = after.rows.findIndex((row, stop) => row !== before.rows[stop]);
  const { points } = after;
  const distance = (a: number, b: number) =>
    Math.sqrt((points[2 * a] - points[2 * b]) ** 2 + (points[2 * a + 1] - points[2 * b + 1]) ** 2);
  let [place, least] = [1, Infinity];
  for (let i = 1; i <= carried.length - (after.open ? 1 : 0); i++) {
    const [from, to] = [carried[i - 1], carried[i % carried.length]];
    const detour = distance(from, added) + distance(added, to) - distance(from, to);
    if (detour < least) [place, least] = [i, detour];
  }
  const longer = new Int32Array(carried.length + 1);
  longer.set(carried);
  longer.copyWithin(place + 1, place);
  longer[place] = added;
  return longer;
}
