import { InputError, show } from "../../model/diagnostics.js";
import { checkLimit } from "../limits.js";
import { type Grid, withoutEmptyRows } from "../table/grid.js";
import { readGrid, readRecords } from "../table/read-grid.js";
import { readStopTable } from "../table/stop-table.js";
import type { ReadOptions, Source } from "../types.js";
import { isObject, type JsonObject } from "./parse.js";
import { tableOf, toCell } from "./records.js";

/** A list of pairs, of objects or of rows. `lines` has the line of each, if they are one a line. */
export function readList(items: unknown[], options: ReadOptions, lines?: number[]): Source {
  checkLimit("stops", items.length);
  if (items.length === 0) throw new InputError("the list has no stops");
  const place: Pick<Grid, "lines" | "counted"> = {
    lines: lines ?? items.map((_, i) => i + 1),
    counted: lines ? "line" : "item",
  };
  const areObjects = isObject(items[0]);
  const odd = items.findIndex((item) =>
    areObjects ? !isObject(item) : !Array.isArray(item) || item.every((cell) => cell === null),
  );
  if (odd >= 0) {
    const wanted = areObjects ? "an object like the first" : "an [x, y] pair or an object";
    throw new InputError(`${place.counted} ${place.lines[odd]}: a stop must be ${wanted}, not ${show(items[odd])}`);
  }
  if (areObjects) return readRecords(tableOf(items as JsonObject[], place), options);
  const rows = (items as unknown[][]).map((row) => row.map(toCell));
  for (const row of rows) checkLimit("columns", row.length);
  const arePairs =
    options.format !== "matrix" && rows[0].length === 2 && rows[0].some((cell) => typeof cell === "number");
  if (!arePairs) return readGrid(withoutEmptyRows({ ...place, rows, notes: [] }), options);
  const long = rows.findIndex((row) => row.length > 2);
  if (long >= 0) throw new InputError(`${place.counted} ${place.lines[long]}: a pair has ${rows[long].length} entries`);
  return readStopTable({ ...place, rows, header: ["x", "y"], notes: [] }, options);
}
