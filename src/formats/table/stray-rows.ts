import { InputError } from "../../model/diagnostics.js";
import { type Cell, filledCount, isFault, setAside, type Table } from "./grid.js";
import { isCoordinate, parseAngle } from "./numbers.js";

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
  throw new InputError(
    `line ${lines[wide]} has ${rows[wide].length} cells, but ${header ? "the header" : `line ${lines[0]}`} has ${width}; ` +
      `put quotation marks round any cell with ${JSON.stringify(delimiter)} in it, or give --delimiter`,
  );
}
