import { say } from "../../model/diagnostics.js";
import { LARGEST_VALUE } from "../../model/tolerances.js";
import type { Problem } from "../../model/types.js";
import { checkLimit } from "../bytes/refusals.js";
import { axes, fileError, give, giveAxes, listNotes, type Words, warn } from "../source/messages.js";
import { warnOfDegrees } from "../source/review.js";
import { UNITS, unitIn } from "../source/units.js";
import type { ReadOptions, Source } from "../types.js";
import { type Chosen, chooseColumns } from "./columns.js";
import { findDecimalMark } from "./cost-cells.js";
import { type Cell, cellError, columnLabel, isFault, type Table, widthOf } from "./grid.js";
import { folded } from "./headings.js";
import { withoutStrayRows } from "./margins.js";
import { type DecimalMark, isNumber, isTypedAngle, parseAngle, parseNumber } from "./numbers.js";

/** The other roles take effect later, if at all, and are noted then. */
const STATED = ["x", "y", "latitude", "longitude", "name", "id", "penalty", "order"];

/** A table with a stop in each row, from whatever kind of file. Unless it `isPlaced`, its problem has no costs yet. */
export function readStopTable(whole: Table, options: ReadOptions, isPlaced = true): Source {
  checkSize(whole);
  const chosen = chooseColumns(whole, options, isPlaced);
  const coordinates = [chosen.longitude ?? chosen.x, chosen.latitude ?? chosen.y].filter((axis) => axis !== undefined);
  const table = isPlaced ? withoutStrayRows(whole, coordinates) : whole;
  checkSize(table);
  const notes = [...table.notes, ...(options.columns?.order === undefined ? dropUnlikelyOrder(table, chosen) : [])];

  const typed = coordinates.some((axis) => isTypedAngle(table.rows[0][axis]));
  const geographic = chosen.latitude !== undefined || options.metric === "haversine" || typed;
  // Degrees have no thousands, so there each cell shows its own decimal mark.
  const prizes = options.columns?.prize !== undefined || chosen.prize === chosen.penalty ? chosen.prize : undefined;
  const numeric = [...(geographic ? [] : coordinates), chosen.penalty, chosen.order, prizes].filter(
    (column) => column !== undefined,
  );
  const mark = options.decimal ?? findDecimalMark(table, numeric);
  const points = (isPlaced ? table.rows : []).map((_, row) =>
    geographic
      ? [readDegrees(table, row, coordinates[0], "longitude"), readDegrees(table, row, coordinates[1], "latitude")]
      : [readNumber(table, row, coordinates[0], mark), readNumber(table, row, coordinates[1], mark)],
  );
  const problem: Problem = geographic ? { points, metric: "haversine" } : { points };
  if (chosen.penalty !== undefined) problem.penalties = readAmounts(table, chosen.penalty, mark, "penalty");
  if (chosen.order !== undefined) problem.order = readOrder(table, chosen.order, mark);

  const hasComma = (row: Cell[]): boolean => coordinates.some((axis) => String(row[axis]).includes(","));
  const decimal = mark === "," || (geographic && table.rows.some(hasComma)) ? "," : undefined;
  const used = Object.entries(chosen)
    .filter(([role]) => STATED.includes(role))
    .map(([role, column]) => `${role} = ${columnLabel(table, column)}`);
  const height = table.header?.findIndex((heading) => /^(?:z|alt|altitude|elevation)$/.test(folded(heading))) ?? -1;
  if (height >= 0 && !Object.values(chosen).includes(height)) {
    notes.push(`Column ${columnLabel(table, height)} is not used: heights do not count.`);
  }
  if (decimal) notes.push("Numbers have decimal commas.");
  const [unit, other] = coordinates.map((axis) => unitIn(table.header?.[axis] ?? ""));
  const source: Source = {
    problem,
    ...ownCells(table, chosen),
    prizes: prizes === undefined ? undefined : readAmounts(table, prizes, mark, "prize"),
    unit: unit && unit === other && !UNITS[unit].isTime ? unit : undefined,
    decimal,
    notes: listNotes([`Columns: ${used.join(", ")}.`, ...notes]),
  };
  if (chosen.order !== undefined && options.columns?.order === undefined)
    warnOfSalesNumbers(source, table, chosen.order, mark);
  const isChosen =
    geographic ||
    (options.metric ?? options.columns?.x ?? options.columns?.y ?? options.unit ?? source.unit) !== undefined;
  if (!isChosen && !options.matrix) warnOfDegrees(source, points, table.counted === "item");
  return source;
}

function checkSize({ rows, header }: Table): void {
  if (rows.length === 0) throw fileError("no-stops", `the file has ${header ? "a header but " : ""}no stops`);
  checkLimit("stops", rows.length);
  checkLimit("values", rows.length * (header?.length ?? widthOf(rows)));
}

function ownCells({ header, rows: cells }: Table, chosen: Chosen): Omit<Source, "problem"> {
  const rows = cells.map((row) => (row.some((cell) => typeof cell === "number") ? row.map(String) : (row as string[])));
  const texts = (column?: number) => (column === undefined ? undefined : rows.map((row) => row[column] ?? ""));
  const columns = Object.fromEntries(Object.entries(chosen).map(([role, column]) => [role, column + 1]));
  return { header, rows, names: texts(chosen.name), ids: texts(chosen.id), columns };
}

function readDegrees(table: Table, row: number, column: number, axis: "latitude" | "longitude"): number {
  const angle = parseAngle(table.rows[row][column] ?? "");
  const [limit, letter] = axis === "latitude" ? [90, "N"] : [360, "E"];
  if (!angle) throw cellError(table, row, column, `is not a ${axis}, such as 48.857 or 48°51'24"${letter}`);
  const fits = (angle.axis ?? axis) === axis;
  if (fits && Math.abs(angle.degrees) <= limit) return angle.degrees;
  const fault = fits ? `is not a ${axis}: it is beyond ±${limit}` : `is a ${angle.axis}, not a ${axis}`;
  const remedy = say`if the columns are swapped ${giveAxes("degrees")}, and if they are not degrees ${axes("plane")}`;
  throw cellError(table, row, column, say`${fault}; ${remedy}`);
}

/** `order` often heads customers' order numbers. A fixed order has numbers, and leaves something to decide. */
function dropUnlikelyOrder(table: Table, chosen: Chosen): Words[] {
  const column = chosen.order;
  if (column === undefined) return [];
  const full = chosen.penalty === undefined && table.rows.every((row) => (row[column] ?? "") !== "");
  if (!full && table.rows.some((row) => isNumber(row[column]) || isFault(row[column]))) return [];
  delete chosen.order;
  const why = full ? say`is filled in every row; to keep it all the same, ${give("columns.order")}` : "has no numbers";
  return [say`No order is kept: column ${columnLabel(table, column)} ${why}.`];
}

function readNumber(table: Table, row: number, column: number, mark: DecimalMark, remedy: Words = ""): number {
  const cell = table.rows[row][column] ?? "";
  const value = parseNumber(cell, mark);
  if (Math.abs(value) <= LARGEST_VALUE) return value;
  if (!Number.isNaN(value)) throw cellError(table, row, column, "is beyond ±1e100");
  const hint = isNumber(cell) ? say` with the decimal mark "${mark}"; mend it or ${give("decimal")}` : remedy;
  throw cellError(table, row, column, say`is not a number${hint}`);
}

function readAmounts(table: Table, column: number, mark: DecimalMark, role: "penalty" | "prize"): (number | null)[] {
  const remedy = say`; leave it blank for a compulsory stop, or ${give(`columns.${role}`, "none")}`;
  return table.rows.map((cells, row) => {
    if ((cells[column] ?? "") === "") return null;
    const amount = readNumber(table, row, column, mark, remedy);
    if (amount < 0) throw cellError(table, row, column, say`is a negative ${role}${remedy}`);
    return amount;
  });
}

function readOrder(table: Table, column: number, mark: DecimalMark): number[] {
  const remedy = say`; leave it blank for a new stop, or ${give("columns.order", "none")}`;
  const stopAt = new Map<number, number>();
  for (const [row, cells] of table.rows.entries()) {
    if ((cells[column] ?? "") === "") continue;
    const place = readNumber(table, row, column, mark, remedy);
    const rival = stopAt.get(place);
    if (rival !== undefined) {
      throw cellError(table, row, column, say`is also the place of ${table.counted} ${table.lines[rival]}${remedy}`);
    }
    stopAt.set(place, row);
  }
  return [...stopAt].sort(([a], [b]) => a - b).map(([, row]) => row);
}

/** Places in a sequence begin low, or go up in tens. */
function warnOfSalesNumbers(source: Source, table: Table, column: number, mark: DecimalMark): void {
  const places = (source.problem.order ?? []).map((row) => parseNumber(table.rows[row][column], mark));
  if (places.length < 2 || places[0] <= 2 * table.rows.length + 50 || places.every((place) => place % 10 === 0)) return;
  warn(
    source,
    "guessed-reading",
    say`Column ${columnLabel(table, column)} was taken for a fixed sequence, but ${places[0]} and ${places[1]} look like sales numbers. If they are, ${give("columns.order", "none")}.`,
    { remedy: { label: "Ignore that column", options: { columns: { order: "none" } } } },
  );
}
