import { checkLimit } from "../bytes/refusals.js";
import { warn } from "../source/messages.js";
import { shortList } from "../source/wording.js";
import { type Cell, type Grid, setAside, type Table } from "../table/grid.js";
import { readStopTable } from "../table/stop-table.js";
import type { ReadOptions, Source } from "../types.js";
import { isObject, isPair, type JsonObject } from "./parse.js";

export function toCell(value: unknown): Cell {
  if (typeof value === "number") return value;
  if (typeof value === "string") return value.trim();
  return value == null ? "" : JSON.stringify(value);
}

/** Objects as a table: a column for each property, with nested ones named like `location.lat`, or `position.1` in a pair. */
export function tableOf(records: JsonObject[], place: Pick<Grid, "lines" | "counted">): Table & { header: string[] } {
  checkLimit("stops", records.length);
  const columnOf = new Map<string, number>();
  const fill = (row: Cell[], record: JsonObject, prefix: string): Cell[] => {
    for (const [key, value] of Object.entries(record)) {
      if (isObject(value) || isPair(value)) {
        fill(row, isObject(value) ? value : { 1: value[0], 2: value[1] }, `${prefix + key.slice(0, 100)}.`);
        continue;
      }
      const column = columnOf.get(prefix + key) ?? columnOf.size;
      if (column === columnOf.size) {
        checkLimit("columns", column + 1);
        checkLimit("values", (column + 1) * records.length);
        columnOf.set(prefix + key, column);
      }
      while (row.length < column) row.push("");
      row[column] = toCell(value);
    }
    return row;
  };
  const rows = records.map((record) => fill([], record, "").slice());
  return { ...place, rows, header: [...columnOf.keys()], notes: [] };
}

/** The points of a map's features, each with its properties and its place in the file; and the places of other shapes. */
export interface Found extends Pick<Grid, "lines" | "counted"> {
  positions: unknown[][];
  records: JsonObject[];
  others: number[];
  areas: number[];
}

/** Reads them as a table whose first columns are the coordinates. */
export function readPointTable(found: Found, options: ReadOptions, areDegrees: boolean): Source {
  const { positions, records, others, areas, ...place } = found;
  const axes = areDegrees && (options.metric ?? "haversine") === "haversine" ? ["longitude", "latitude"] : ["x", "y"];
  const hasAltitude = positions.some((position) => position.length > 2);
  const added = hasAltitude ? [...axes, "altitude"] : axes;
  const table = tableOf(records, place);
  table.header = [
    ...added,
    ...table.header.map((key) => (added.includes(key.toLowerCase()) ? `property ${key}` : key)),
  ];
  table.rows = table.rows.map((row, stop) => added.map((_, axis) => toCell(positions[stop][axis])).concat(row));
  table.notes = setAside(
    "no points",
    place.counted,
    [...others, ...areas].sort((a, b) => a - b),
  );
  if (hasAltitude) table.notes.push("Altitudes do not count in lengths.");
  const { x, y, latitude, longitude } = options.columns ?? {};
  const own = (x ?? y ?? latitude ?? longitude) === undefined ? { [axes[0]]: 1, [axes[1]]: 2 } : {};
  const source = readStopTable(table, { ...options, columns: { ...options.columns, ...own } });
  if (areas.length > 0) {
    warn(
      source,
      "unused-input",
      `Polygons are not stops, and are left out: ${place.counted} ${shortList(areas)}. If they are places to visit, give each a point.`,
    );
  }
  return source;
}
