import { checkLimit } from "../limits.js";
import type { Cell, Grid, Table } from "../table/grid.js";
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
