import { say } from "../../model/diagnostics.js";
import { fileError, give } from "../source/messages.js";
import type { Columns } from "../types.js";
import {
  type Cell,
  filledCount,
  type Grid,
  HEAD_ROWS,
  isFault,
  rowsFrom,
  setAside,
  type Table,
  widthOf,
} from "./grid.js";
import { folded, namesCoordinates } from "./headings.js";
import { isCoordinate, parseAngle } from "./numbers.js";

const numbersIn = (row: Cell[]): number => row.filter((cell) => isCoordinate(cell) || isFault(cell)).length;

/** The row that names the coordinates, or holds a heading that the caller gave; else −1. */
export function findNamedHeader({ rows }: Grid, { x, y, latitude, longitude }: Columns): number {
  const given = [x, y, latitude, longitude].filter((column) => column !== undefined && !/^\d+$/.test(String(column)));
  const wanted = given.map((heading) => folded(heading as string));
  const isHeader = (row: Cell[]): boolean =>
    (namesCoordinates(row) || row.some((cell) => wanted.includes(folded(cell)))) &&
    numbersIn(row) <= filledCount(row) - 2;
  const head = rows.slice(0, HEAD_ROWS);
  const first = head.findIndex(isHeader);
  if (first < 0) return -1;
  // A title may mention the coordinates too. The header is the last such row before the numbers begin.
  const data = head.findIndex((row, i) => i > first && numbersIn(row) >= 2);
  return Math.max(
    first,
    head.findLastIndex((row, i) => i < data && isHeader(row)),
  );
}

/** The first row of numbers. One above it with a single number is a damaged stop, unless it is a title or a count. */
function findFirstStop({ rows, lines }: Grid): number {
  const head = rows.slice(0, HEAD_ROWS);
  const sure = head.findIndex((row) => numbersIn(row) >= 2);
  let top = sure < 0 ? head.findIndex((row) => numbersIn(row) > 0) : sure;
  if (top < 0) return rows.length > 1 ? 1 : 0;
  const adjoins = (i: number): boolean => lines[i] + 1 === lines[i + 1] && rows[i].length <= rows[top].length;
  const isDamagedStop = (i: number): boolean => isCoordinate(rows[i][0]) || (numbersIn(rows[i]) > 0 && adjoins(i));
  const isCount = (i: number): boolean => rows[i].length === 1 && Number(rows[i][0]) === rows.length - i - 1;
  while (top > 0 && isDamagedStop(top - 1) && !isCount(top - 1)) top--;
  return top;
}

/** Parts a grid into what is above the table, the header if there is one, and the stops. */
export function splitHeader(grid: Grid, named: number): Table {
  const top = named >= 0 ? named + 1 : findFirstStop(grid);
  const above = grid.rows[top - 1] ?? [];
  const width = widthOf(grid.rows.slice(top, top + HEAD_ROWS));
  const fits = filledCount(above) >= 2 && (grid.delimiter !== " " || above.length === width);
  if (named < 0 && !fits) return rowsFrom(grid, top, top);
  return { ...rowsFrom(grid, top, top - 1), header: above.map(String) };
}

const UNIT =
  /^(?:[([].*[)\]]|°[NE]?|(?:decimal )?deg(?:rees?)?(?:[ _](?:north|east))?|dd|[mck]?m|met(?:er|re)s|ft|mi|px|units?)$/i;
const TOTAL = /^(?:grand )?(?:totals?|sum|summe|gesamt)\b/i;
/** A sum may be shown rounded, and a stop will not come this close to it in both coordinates. */
const SUM_TOLERANCE = 1e-3;

/** Sets aside, with a note, the rows that are plainly no stops. Anything less plain is left to be refused. */
export function withoutStrayRows(table: Table, axes: number[]): Table {
  const { rows, lines, header, counted } = table;
  if (counted !== "line" && counted !== "row") return table;
  const reasonFor = (row: Cell[], i: number): string | undefined => {
    if (i === rows.length - 1 && i > 0 && isTotal(rows, axes)) return "totals";
    if (axes.every((axis) => isCoordinate(row[axis]))) return undefined;
    if (/^#(?!\d)/.test(String(row[0])) && filledCount(row) === 1 && !isFault(row[0])) return "comment";
    if (header && axes.every((axis) => row[axis] === header[axis])) return "the header again";
    return i === 0 && isUnits(row, axes) ? "units" : undefined;
  };
  const reasons = rows.map(reasonFor);
  const notes = [...new Set(reasons)].flatMap((why) =>
    why
      ? setAside(
          why,
          counted,
          lines.filter((_, i) => reasons[i] === why),
        )
      : [],
  );
  const kept = (_: unknown, i: number): boolean => !reasons[i];
  const stops = { ...table, rows: rows.filter(kept), lines: lines.filter(kept), notes: [...table.notes, ...notes] };
  checkWidths(stops);
  return stops;
}

/** A dash stands for "no unit" too, but beside a name it is a missing coordinate. */
function isUnits(row: Cell[], axes: number[]): boolean {
  const isUnit = (cell: Cell = ""): boolean => UNIT.test(String(cell).slice(0, 40));
  const nameless = row.every((cell) => cell === "" || cell === "-" || isUnit(cell));
  return axes.every((axis) => isUnit(row[axis]) || (nameless && row[axis] === "-"));
}

/** A last row called Total may be a filling station, so its coordinates must be blank or the sums. */
function isTotal(rows: Cell[][], axes: number[]): boolean {
  const last = rows[rows.length - 1];
  if (!last.some((cell) => TOTAL.test(String(cell)))) return false;
  const valueIn = (row: Cell[], axis: number): number => parseAngle(row[axis] ?? "")?.degrees ?? 0;
  return axes.every((axis) => {
    if (!isCoordinate(last[axis])) return true;
    const sum = rows.reduce((total, row) => (row === last ? total : total + valueIn(row, axis)), 0);
    return rows.length > 2 && Math.abs(valueIn(last, axis) - sum) <= SUM_TOLERANCE * Math.abs(sum);
  });
}

/** A delimiter inside an unquoted cell shifts the rest of its row, and other numbers may land on the coordinates. */
export function checkWidths({ rows, lines, header, delimiter }: Table): void {
  if (!delimiter) return;
  const width = header?.length ?? rows[0]?.length;
  const wide = rows.findIndex((row) => row.length > width && filledCount(row.slice(width)) > 0);
  if (wide < 0) return;
  throw fileError(
    "malformed-file",
    say`${{ line: lines[wide] }} has ${rows[wide].length} cells, but ${header ? "the header" : `line ${lines[0]}`} has ${width}; put quotation marks round any cell with ${JSON.stringify(delimiter)} in it, or ${give("delimiter")}`,
  );
}
