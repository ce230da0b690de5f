import { say, show } from "../../model/diagnostics.js";
import { isCost } from "../../model/read-values.js";
import { checkLimit } from "../bytes/refusals.js";
import { fileError } from "../source/messages.js";
import { warnOfDiagonal } from "../source/review.js";
import { type Grid, lineOfRow, withoutEmptyRows } from "../table/grid.js";
import { findLegs, readLegs } from "../table/legs.js";
import { readGrid, readRecords } from "../table/read-grid.js";
import { readStopTable } from "../table/stop-table.js";
import type { ReadOptions, Source } from "../types.js";
import { isObject, type JsonObject } from "./parse.js";
import { tableOf, toCell } from "./records.js";

/** A list of pairs, of objects or of rows. `lines` has the line of each, if they are one a line. */
export function readList(items: unknown[], options: ReadOptions, lines?: number[]): Source {
  checkLimit("stops", items.length);
  if (items.length === 0) throw fileError("no-stops", "the list has no stops");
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
    throw fileError("malformed-file", say`${lineOfRow(place, odd)}: a stop must be ${wanted}, not ${show(items[odd])}`);
  }
  if (areObjects) return readRecords(tableOf(items as JsonObject[], place), options);
  const rows = (items as unknown[][]).map((row) => row.map(toCell));
  for (const row of rows) checkLimit("columns", row.length);
  const arePairs =
    options.format !== "matrix" && rows[0].length === 2 && rows[0].some((cell) => typeof cell === "number");
  if (!arePairs) return readGrid(withoutEmptyRows({ ...place, rows, notes: [] }), options);
  const long = rows.findIndex((row) => row.length > 2);
  if (long >= 0)
    throw fileError("malformed-file", say`${lineOfRow(place, long)}: a pair has ${rows[long].length} entries`);
  return readStopTable({ ...place, rows, header: ["x", "y"], notes: [] }, options);
}

/** Whether this is `{ "A": { "B": 4 }, "B": { "A": 5 } }`: an object of objects, whose inner keys are mostly outer ones too. */
export function isKeyedMatrix(value: unknown): value is Record<string, JsonObject> {
  if (!isObject(value)) return false;
  const rows = Object.values(value);
  if (rows.length < 2 || !rows.every(isObject)) return false;
  const inner = new Set(rows.slice(0, 50).flatMap((row) => Object.keys(row)));
  return 2 * [...inner].filter((key) => Object.hasOwn(value, key)).length >= Math.max(1, inner.size);
}

/** The outer key is where a leg begins. With cells left out, it is a list of legs, and has their rules. */
export function readKeyedMatrix(file: Record<string, JsonObject>, options: ReadOptions): Source {
  const names = Object.keys(file);
  checkLimit("stops in a matrix", names.length);
  if (names.some((from) => Object.values(file[from]).some(isObject))) {
    // Each cell has several costs, such as a distance and a duration.
    const records = names.flatMap((from) =>
      Object.entries(file[from]).map(([to, cell]) => ({ from, to, ...(isObject(cell) ? cell : { cost: cell }) })),
    );
    return readRecords(tableOf(records, { lines: records.map((_, i) => i + 1), counted: "item" }), {
      ...options,
      format: "legs",
    });
  }
  const costOf = (from: string, to: string): number | null => {
    const cost = file[from][to];
    if (cost === null || isCost(cost)) return cost;
    throw fileError(
      "invalid-value",
      `the leg from ${show(from)} to ${show(to)} must be a cost from 0 to 1e100, or null, not ${show(cost)}`,
    );
  };
  const isFull = names.every(
    (from) => Object.keys(file[from]).length <= names.length && names.every((to) => Object.hasOwn(file[from], to)),
  );
  if (isFull) {
    const matrix = names.map((from) => names.map((to) => (from === to ? 0 : costOf(from, to))));
    const source = {
      problem: { matrix },
      names,
      format: "matrix" as const,
      notes: ["A cost matrix, from the outer key to the inner one."],
    };
    warnOfDiagonal(
      source,
      names.map((name) => file[name][name] ?? 0),
    );
    return source;
  }
  // A leg from each stop to itself keeps their order, and those that have no other.
  const legs = names.flatMap((from) => Object.keys(file[from]).map((to) => [from, to, toCell(costOf(from, to))]));
  const rows = [["from", "to", "cost"], ...names.map((name) => [name, name, 0]), ...legs];
  const layout = findLegs({ rows, lines: rows.map((_, i) => i - names.length), counted: "item", notes: [] }, true);
  if (!layout) throw fileError("no-stops", "the matrix has no costs");
  return readLegs(layout, options);
}
