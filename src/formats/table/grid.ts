import { type InputError, type Phrase, say, show, type Term } from "../../model/diagnostics.js";
import { fileError, type Words } from "../source/messages.js";
import { shortList } from "../source/wording.js";

/** Text, trimmed, or a number where the file itself tells the two apart. Blank is `""`. */
export type Cell = string | number;

/** The rows of a file that are not empty. A row may be shorter than the others. */
export interface Grid {
  rows: Cell[][];
  /** Where each row stands in the file, counted from 1. */
  lines: number[];
  /** What `lines` counts, for messages. */
  counted: "line" | "row" | "item" | "feature";
  delimiter?: string;
  notes: string[];
}

/** A grid whose rows are all stops. */
export interface Table extends Grid {
  header?: string[];
}

/** How far down a header, or the first row of numbers, is looked for. */
export const HEAD_ROWS = 50;

export function filledCount(row: Cell[]): number {
  let count = 0;
  for (const cell of row) if (cell !== "") count++;
  return count;
}

export function widthOf(rows: Cell[][]): number {
  return rows.reduce((width, row) => Math.max(width, row.length), 0);
}

/** Leaves out the empty rows, and says so if any lay between others. */
export function withoutEmptyRows(grid: Grid): Grid {
  const kept = (_: unknown, i: number): boolean => filledCount(grid.rows[i]) > 0;
  const [rows, lines] = [grid.rows.filter(kept), grid.lines.filter(kept)];
  const inside = grid.lines.filter((line, i) => line > lines[0] && line < lines[lines.length - 1] && !kept(line, i));
  return { ...grid, rows, lines, notes: [...grid.notes, ...setAside("empty", grid.counted, inside)] };
}

/** The rows from `top` on. Those before `above`, the header's place if there is one, are noted as set aside. */
export function rowsFrom(grid: Grid, top: number, above: number): Grid {
  const notes = [...grid.notes, ...setAside("above the table", grid.counted, grid.lines.slice(0, above))];
  return { ...grid, rows: grid.rows.slice(top), lines: grid.lines.slice(top), notes };
}

/** A note on rows that are not stops, if there are any. */
export function setAside(why: string, counted: string, lines: number[]): string[] {
  if (lines.length === 0) return [];
  return [`Set aside (${why}): ${counted}${lines.length > 1 ? "s" : ""} ${shortList(lines)}.`];
}

export function columnLabel({ header }: Table, column: number): string {
  return header?.[column] ? show(header[column]) : String(column + 1);
}

/** A row's place, for a message. */
export function lineOfRow({ counted, lines }: Pick<Grid, "counted" | "lines">, row: number): Term | string {
  return counted === "line" ? { line: lines[row] } : `${counted} ${lines[row]}`;
}

/** A cell's place, for a message. In a workbook, that begins with its address. */
export function placeOf(table: Table, row: number, column: number): Phrase {
  const address = table.counted === "row" ? `cell ${columnLetters(column)}${table.lines[row]}, ` : "";
  return say`${address}${lineOfRow(table, row)}, column ${columnLabel(table, column)}`;
}

/** A, B, … Z, AA, … for the columns from 0. */
export function columnLetters(column: number): string {
  return (column < 26 ? "" : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

/** Stands in a workbook's cell for a formula that was never calculated. */
export const NO_VALUE = "#NO_VALUE!";

/** Whether a cell is a spreadsheet's error, such as `#REF!`. */
export function isFault(cell: Cell = ""): boolean {
  return typeof cell === "string" && /^#(?:[A-Z][A-Z_/0]*[!?]|N\/A|NV)$/.test(cell);
}

/** What is wrong with a cell. `fault` follows its text, as in "is not a number", unless the cell tells more. */
export function cellFault(cell: Cell, fault: Words): Words {
  if (cell === NO_VALUE) return "the formula has no stored value; open the workbook in a spreadsheet and save it";
  if (cell === "") return "the coordinate is blank; fill it in or remove the stop";
  return say`${show(cell)} ${isFault(cell) ? "is a spreadsheet's error; mend the formula or type the value" : fault}`;
}

export function cellError(table: Table, row: number, column: number, fault: Words): InputError {
  return fileError(
    "invalid-value",
    say`${placeOf(table, row, column)}: ${cellFault(table.rows[row][column] ?? "", fault)}`,
  );
}
