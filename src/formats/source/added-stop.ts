import { show } from "../../model/diagnostics.js";
import { isList } from "../../model/read-values.js";
import { parseAngle, parseNumber, splitPair } from "../table/numbers.js";
import type { Source } from "../types.js";
import { fileError, note } from "./messages.js";
import { pairsOf, placesOf, stopCount } from "./stops.js";

/**
 * Adds a last stop at a typed position, latitude first or x first, and returns its number; or nothing if the text is no
 * position. A source with a table of costs can take one only if it `getsRoads`, which replace that table.
 */
export function addStop(
  source: Source,
  text: string,
  name: string,
  field: string,
  getsRoads: boolean,
): number | undefined {
  const halves = /^([-+]?\d+),(\d+)$/.exec(text)?.slice(1) ?? splitPair(text.trim());
  if (!halves) return undefined;
  const { problem, header, columns = {} } = source;
  const places = placesOf(source);
  const refusal = (why: string): Error =>
    fileError("invalid-value", `the ${field} is the position ${show(text)}, ${why}`, { field });
  if (!places || problem.metric === "tsplib-geo") throw refusal("but the stops have no coordinates of that kind");
  if ((problem.matrix || problem.durations) && !getsRoads)
    throw refusal("but the table of costs or times has no row for it; name a stop, or take the costs from roads");
  const angles = halves.map(parseAngle);
  if (angles[0]?.axis !== "longitude" && angles[1]?.axis !== "latitude") angles.reverse();
  const point = places.geographic
    ? angles.map((angle) => angle?.degrees ?? NaN)
    : halves.map((half) => parseNumber(half, half.includes(",") ? "," : "."));
  if (point.some(Number.isNaN) || (places.geographic && (Math.abs(point[0]) > 360 || Math.abs(point[1]) > 90)))
    throw refusal(`which is not ${places.geographic ? "a latitude and a longitude, in that order" : "an x and a y"}`);

  const stop = stopCount(problem);
  const longer = <Item>(list: ArrayLike<Item> | undefined, item: Item): Item[] | undefined =>
    list ? [...Array.from(list), item] : undefined;
  if (getsRoads && places.geographic) {
    Object.assign(problem, { points: places.points, metric: "haversine", matrix: undefined, durations: undefined });
    Object.assign(source, { display: undefined, travel: undefined, via: undefined });
  }
  problem.points = longer(pairsOf(problem.points ?? []), point);
  for (const rule of ["penalties", "prizes", "windows", "service", "deliveries", "pickups", "lateness"] as const) {
    const list = problem[rule];
    if (isList(list)) Object.assign(problem, { [rule]: longer<unknown>(list, null) });
  }
  const row = new Array<string>(header?.length ?? source.rows?.[0].length ?? 0).fill("");
  for (const [axis, column] of [columns.longitude ?? columns.x, columns.latitude ?? columns.y].entries()) {
    if (!column) continue;
    row[column - 1] = String(point[axis]).replace(".", source.decimal ?? ".");
    // The two may be the halves of a column that holds both.
    const whole =
      header?.findIndex(
        (heading) => `${heading}.2` === header[Math.max(columns.longitude ?? columns.x ?? 0, column) - 1],
      ) ?? -1;
    if (axis === 1 && whole >= 0) row[whole] = row.slice(-2).join(source.decimal === "," ? "; " : ", ");
  }
  if (columns.name) row[columns.name - 1] = name;
  Object.assign(source, {
    names: longer(source.names, name),
    ids: longer(source.ids, ""),
    rows: longer(source.rows, row),
    prizes: longer(source.prizes, null),
    properties: longer(source.properties, {}),
    display: source.display && { ...source.display, points: longer(source.display.points, point) },
    hours: source.hours && { ...source.hours, windows: longer(source.hours.windows, null) },
  });
  const where = places.geographic ? `latitude ${point[1]}, longitude ${point[0]}` : `x ${point[0]}, y ${point[1]}`;
  note(source, `The ${field} is added as stop:${stop}, at ${where}.`);
  return stop;
}
