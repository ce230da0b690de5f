import { InputError } from "../../model/diagnostics.js";
import type { Problem } from "../../model/types.js";
import { checkLimit } from "../limits.js";
import { warnOfDegrees } from "../suspect/degrees.js";
import type { ReadOptions, Source } from "../types.js";
import { UNITS, unitIn } from "../units.js";
import { chooseColumns } from "./columns.js";
import { findDecimalMark } from "./decimal.js";
import { type Cell, cellError, columnLabel, type Table, widthOf } from "./grid.js";
import { folded } from "./headings.js";
import { dropUnlikelyOrder, readAmounts, readNumber, readOrder, warnOfSalesNumbers } from "./number-columns.js";
import { isTypedAngle, parseAngle } from "./numbers.js";
import type { Chosen } from "./roles.js";
import { withoutStrayRows } from "./stray-rows.js";

/** The other roles take effect later, if at all, and are noted then. */
const STATED = ["x", "y", "latitude", "longitude", "name", "id", "penalty", "order"];

/** A table with a stop in each row, from whatever kind of file. Unless it `isPlaced`, its problem has no costs yet. */
export function readStopTable(whole: Table, options: ReadOptions, isPlaced = true): Source {
  checkSize(whole);
  const chosen = chooseColumns(whole, options, isPlaced);
  const axes = [chosen.longitude ?? chosen.x, chosen.latitude ?? chosen.y].filter((axis) => axis !== undefined);
  const table = isPlaced ? withoutStrayRows(whole, axes) : whole;
  checkSize(table);
  const notes = [...table.notes, ...(options.columns?.order === undefined ? dropUnlikelyOrder(table, chosen) : [])];

  const typed = axes.some((axis) => isTypedAngle(table.rows[0][axis]));
  const geographic = chosen.latitude !== undefined || options.metric === "haversine" || typed;
  // Degrees have no thousands, so there each cell shows its own decimal mark.
  const prizes = options.columns?.prize !== undefined || chosen.prize === chosen.penalty ? chosen.prize : undefined;
  const numeric = [...(geographic ? [] : axes), chosen.penalty, chosen.order, prizes].filter(
    (column) => column !== undefined,
  );
  const mark = options.decimal ?? findDecimalMark(table, numeric);
  const points = (isPlaced ? table.rows : []).map((_, row) =>
    geographic
      ? [readDegrees(table, row, axes[0], "longitude"), readDegrees(table, row, axes[1], "latitude")]
      : [readNumber(table, row, axes[0], mark), readNumber(table, row, axes[1], mark)],
  );
  const problem: Problem = geographic ? { points, metric: "haversine" } : { points };
  if (chosen.penalty !== undefined) problem.penalties = readAmounts(table, chosen.penalty, mark, "penalty");
  if (chosen.order !== undefined) problem.order = readOrder(table, chosen.order, mark);

  const hasComma = (row: Cell[]): boolean => axes.some((axis) => String(row[axis]).includes(","));
  const decimal = mark === "," || (geographic && table.rows.some(hasComma)) ? "," : undefined;
  const used = Object.entries(chosen)
    .filter(([role]) => STATED.includes(role))
    .map(([role, column]) => `${role} = ${columnLabel(table, column)}`);
  const height = table.header?.findIndex((heading) => /^(?:z|alt|altitude|elevation)$/.test(folded(heading))) ?? -1;
  if (height >= 0 && !Object.values(chosen).includes(height)) {
    notes.push(`Column ${columnLabel(table, height)} is not used: heights do not count.`);
  }
  if (decimal) notes.push("Numbers have decimal commas.");
  const [unit, other] = axes.map((axis) => unitIn(table.header?.[axis] ?? ""));
  const source: Source = {
    problem,
    ...ownCells(table, chosen),
    prizes: prizes === undefined ? undefined : readAmounts(table, prizes, mark, "prize"),
    unit: unit && unit === other && !UNITS[unit].isTime ? unit : undefined,
    decimal,
    notes: [`Columns: ${used.join(", ")}.`, ...notes],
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
  if (rows.length === 0) throw new InputError(`the file has ${header ? "a header but " : ""}no stops`);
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
  const remedy = "if the columns are swapped give --lat and --lon, and if they are not degrees --x and --y";
  throw cellError(table, row, column, `${fault}; ${remedy}`);
}
