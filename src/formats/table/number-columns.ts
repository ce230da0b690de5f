import { LARGEST_VALUE } from "../../model/tolerances.js";
import type { Source } from "../types.js";
import { warn } from "../warnings.js";
import { cellError, columnLabel, isFault, type Table } from "./grid.js";
import { type DecimalMark, isNumber, parseNumber } from "./numbers.js";
import { type Chosen, FLAGS } from "./roles.js";

/** `order` often heads customers' order numbers. A fixed order has numbers, and leaves something to decide. */
export function dropUnlikelyOrder(table: Table, chosen: Chosen): string[] {
  const column = chosen.order;
  if (column === undefined) return [];
  const full = chosen.penalty === undefined && table.rows.every((row) => (row[column] ?? "") !== "");
  if (!full && table.rows.some((row) => isNumber(row[column]) || isFault(row[column]))) return [];
  delete chosen.order;
  const why = full ? `is filled in every row; to keep it all the same, give ${FLAGS.order}` : "has no numbers";
  return [`No order is kept: column ${columnLabel(table, column)} ${why}.`];
}

export function readNumber(table: Table, row: number, column: number, mark: DecimalMark, remedy = ""): number {
  const cell = table.rows[row][column] ?? "";
  const value = parseNumber(cell, mark);
  if (Math.abs(value) <= LARGEST_VALUE) return value;
  if (!Number.isNaN(value)) throw cellError(table, row, column, "is beyond ±1e100");
  const hint = isNumber(cell) ? ` with the decimal mark "${mark}"; mend it or give --decimal` : remedy;
  throw cellError(table, row, column, `is not a number${hint}`);
}

export function readAmounts(
  table: Table,
  column: number,
  mark: DecimalMark,
  role: "penalty" | "prize",
): (number | null)[] {
  const remedy = `; leave it blank for a compulsory stop, or give ${FLAGS[role]} none`;
  return table.rows.map((cells, row) => {
    if ((cells[column] ?? "") === "") return null;
    const amount = readNumber(table, row, column, mark, remedy);
    if (amount < 0) throw cellError(table, row, column, `is a negative ${role}${remedy}`);
    return amount;
  });
}

export function readOrder(table: Table, column: number, mark: DecimalMark): number[] {
  const remedy = `; leave it blank for a new stop, or give ${FLAGS.order} none`;
  const stopAt = new Map<number, number>();
  for (const [row, cells] of table.rows.entries()) {
    if ((cells[column] ?? "") === "") continue;
    const place = readNumber(table, row, column, mark, remedy);
    const rival = stopAt.get(place);
    if (rival !== undefined) {
      throw cellError(table, row, column, `is also the place of ${table.counted} ${table.lines[rival]}${remedy}`);
    }
    stopAt.set(place, row);
  }
  return [...stopAt].sort(([a], [b]) => a - b).map(([, row]) => row);
}

/** Places in a sequence begin low, or go up in tens. */
export function warnOfSalesNumbers(source: Source, table: Table, column: number, mark: DecimalMark): void {
  const places = (source.problem.order ?? []).map((row) => parseNumber(table.rows[row][column], mark));
  if (places.length < 2 || places[0] <= 2 * table.rows.length + 50 || places.every((place) => place % 10 === 0)) return;
  warn(
    source,
    `Column ${columnLabel(table, column)} was taken for a fixed sequence, but ${places[0]} and ${places[1]} look like sales numbers. If they are, give ${FLAGS.order} none.`,
    { label: "Ignore that column", options: { columns: { order: "none" } } },
  );
}
