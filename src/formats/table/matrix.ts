import { InputError, show } from "../../problem/input-error.js";
import { isCost } from "../../problem/read-costs.js";
import { checkLimit } from "../limits.js";
import type { ReadOptions, Source } from "../types.js";
import { findDecimalMark } from "./decimal.js";
import { filledCount, placeOf } from "./grid.js";
import { folded } from "./headings.js";
import { type MatrixLayout, NO_LEG } from "./matrix-layout.js";
import { parseNumber } from "./numbers.js";
import { NAME_COORDINATES } from "./roles.js";

/** Costs from row to column. A blank is an impossible leg, unless a whole triangle is blank and mirrors the other. */
export function readMatrix(layout: MatrixLayout, options: ReadOptions): Source {
  const { table, left } = layout;
  const { rows } = table;
  const size = rows.length;
  checkLimit("stops in a matrix", size);
  // In JSON, null is an impossible leg wherever it stands.
  const mayMirror = size > 2 && table.counted !== "item";
  const lowerOnly = mayMirror && rows.every((row, from) => filledCount(row.slice(left + from + 1)) === 0);
  const upperOnly = mayMirror && rows.every((row, from) => filledCount(row.slice(left, left + from)) === 0);
  checkSquare(layout, lowerOnly);
  const columns = columnsInRowOrder(layout);
  const mark = options.decimal ?? findDecimalMark(table, columns);
  let impossible = 0;
  const cost = (from: number, to: number): number | null => {
    const cell = rows[from][columns[to]] ?? "";
    const value = parseNumber(cell, mark);
    if (isCost(value)) return value;
    if (!NO_LEG.test(String(cell))) {
      const place = placeOf(table, from, columns[to]);
      throw new InputError(`${place}: ${show(cell)} is not a cost from 0 to 1e100; leave an impossible leg blank`);
    }
    impossible++;
    return null;
  };
  const isMirrored = (from: number, to: number): boolean => (from < to ? lowerOnly : upperOnly);
  const matrix = rows.map((_, from) =>
    rows.map((_, to) => (from === to ? 0 : isMirrored(from, to) ? cost(to, from) : cost(from, to))),
  );
  const names = left ? rows.map((row) => String(row[0])) : table.header;
  const notes = [
    `A ${size} × ${size} cost matrix, from row to column, ${names ? "with" : "without"} labels.`,
    ...table.notes,
  ];
  if (lowerOnly || upperOnly) notes.push("Only one triangle is filled in, so each cost is taken to hold both ways.");
  if (impossible > 0) notes.push(`Impossible legs (cells without a number): ${impossible}.`);
  if (mark === ",") notes.push("Numbers have decimal commas.");
  return { problem: { matrix }, format: "matrix", names, decimal: mark === "," ? mark : undefined, notes };
}

function checkSquare({ table, left, width }: MatrixLayout, lowerOnly: boolean): void {
  const { rows, lines, counted, header } = table;
  const isShort = (row: unknown[]): boolean => !lowerOnly && counted !== "row" && row.length - left < rows.length;
  const odd = rows.findIndex((row) => isShort(row) || filledCount(row.slice(left + rows.length)) > 0);
  if (odd < 0 && rows.length > 0 && (!header || width === rows.length)) return;
  const found =
    odd < 0 ? `the header has ${width} labels` : `${counted} ${lines[odd]} has ${rows[odd].length - left} costs`;
  throw new InputError(
    `the matrix is not square: it has ${rows.length} rows, but ${found}; if each row is a stop, ${NAME_COORDINATES}`,
  );
}

/** The column of each stop. The columns may have the rows' labels in another order. */
function columnsInRowOrder({ table, left }: MatrixLayout): number[] {
  const { rows, header } = table;
  const inLine = rows.map((_, stop) => left + stop);
  if (!header || !left || rows.every((row, stop) => folded(row[0]) === folded(header[left + stop]))) return inLine;
  const columnOf = new Map(inLine.map((column) => [folded(header[column]), column]));
  return rows.map((row, stop) => {
    const column = columnOf.get(folded(row[0]));
    if (column !== undefined && columnOf.delete(folded(row[0]))) return column;
    const place = `${table.counted} ${table.lines[stop]}`;
    throw new InputError(`${place}: no column of its own has the label ${show(row[0])}; label rows and columns alike`);
  });
}
