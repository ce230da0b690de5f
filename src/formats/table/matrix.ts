import { type Phrase, say, show } from "../../model/diagnostics.js";
import { checkLimit } from "../bytes/refusals.js";
import { fileError, warn } from "../source/messages.js";
import { warnOfDiagonal } from "../source/review.js";
import { unitIn } from "../source/units.js";
import { shortList } from "../source/wording.js";
import type { ReadOptions, Source } from "../types.js";
import { costCells, isAmount, isEntry, isZero } from "./cost-cells.js";
import {
  type Cell,
  cellError,
  columnLabel,
  filledCount,
  type Grid,
  isFault,
  lineOfRow,
  setAside,
  type Table,
} from "./grid.js";
import { folded, hasRole } from "./headings.js";
import {
  countsUp,
  findTop,
  isEmptyCost,
  isSummary,
  type MatrixLayout,
  MOST_LABELS,
  reach,
  withoutCount,
  withoutTotals,
} from "./matrix-margins.js";
import { findTriangle } from "./triangle.js";

/** Labels are compared as R leaves them: `New York` heads a column as `New.York`, and `10` as `X10`. */
const squeezed = (label: Cell = ""): string =>
  folded(label)
    .replace(/[^\da-z\u00c0-\u1fff\u2100-\uffff]+/g, ".")
    .replace(/^x(?=\d)/, "");

export function findMatrix(whole: Grid): MatrixLayout {
  const grid = withoutCount(whole);
  const layout = findTriangle(grid) ?? findSquare(grid);
  const { header = [], rows } = layout.table;
  const above = grid.rows.slice(0, grid.rows.indexOf(rows[0]));
  const titles = above.filter((row) => filledCount(row) === 1);
  const isHeader = (row: Cell[]): boolean => row.every((cell) => cell === "" || header.includes(String(cell)));
  const passedOver = grid.lines[above.findIndex((row) => row.filter(isAmount).length > 1 && !isHeader(row))];
  const corner = header.slice(0, Math.max(0, layout.columnOf(1, 0))).filter((cell) => !layout.names?.includes(cell));
  return {
    ...layout,
    passedOver,
    unit: [...corner.slice(0, 1), ...titles.flat()].map((cell) => unitIn(String(cell))).find(Boolean),
  };
}

function findSquare(grid: Grid): MatrixLayout {
  const { table, labelled } = findHeader(grid, findTop(grid));
  const { rows, header } = table;
  const size = rows.length;
  const column = (i: number): string[] => rows.map((row) => String(row[i] ?? ""));
  const isText = (i: number): boolean => 2 * rows.filter((row) => !isEntry(row[i])).length > size;
  const own = new Set(labelled < 0 ? [] : column(labelled).map(squeezed));
  // A column that no row is named after may be a remark or a sum, but may also be a stop whose row is missing.
  const isNoCost = (i: number): boolean =>
    !own.has(squeezed(header?.[i])) && (isText(i) || isSummary(header?.[i]) || hasRole(header?.[i] ?? ""));
  const filled = rows.reduce((most, row) => Math.max(most, reach(row)), header?.length ?? 0);
  let [left, right] = [labelled >= 0 ? labelled + 1 : Number(isText(0) || header?.[0] === ""), filled];
  while (right - left > size && left < 2 * MOST_LABELS) {
    if (header && isNoCost(right - 1) && right > filled - MOST_LABELS) right--;
    else if (isNoCost(left) || countsUp(column(left)) || (header?.[left] === "" && left < MOST_LABELS)) left++;
    else break;
  }
  const leading = Array.from({ length: left }, (_, i) => i);
  const rowLabels = left > 0 ? column(leading.find(isText) ?? 0) : undefined;
  const labels = header?.slice(left, right);
  const unused = [...(header?.keys() ?? [])].filter((i) => i >= right || (i > 0 && i < left && !isText(i)));
  if (unused.length > 0) table.notes.push(`Not costs: column ${shortList(unused.map((i) => columnLabel(table, i)))}.`);

  const inLine = rows.map((_, stop) => left + stop);
  const keys = labelled >= 0 ? column(labelled) : rowLabels;
  const byLabel = keys && labels && (labelled >= 0 || !(countsUp(labels) || countsUp(keys)));
  const columns = byLabel ? matchLabels(keys, labels, left) : inLine;
  // A row of `NA` holds no labels.
  const isShaped = hasDiagonal(rows, left, right - left) && !(labels?.every(isEntry) && !labels.some(isAmount));
  const stray = columns.indexOf(-1);
  return {
    table,
    size,
    names: rowLabels && !(labels && countsUp(rowLabels) && !countsUp(labels) && labelled < 0) ? rowLabels : labels,
    rowOf: (from) => from,
    columnOf: (_, to) => columns[to],
    evidence: labelled >= 0 ? "labels" : isShaped ? "shape" : "none",
    fault:
      whyNotSquare(table, left, right, filled) ??
      (stray < 0
        ? undefined
        : say`${lineOfRow(table, stray)}: no column of its own has the label ${show(keys?.[stray])}; label rows and columns alike`),
  };
}

/** The rows from `top` on, under their labels. `labelled` is the column that has the same labels, or −1. */
function findHeader(grid: Grid, top: number): { table: Table; labelled: number } {
  const body = { ...grid, rows: grid.rows.slice(top), lines: grid.lines.slice(top) };
  const under = (line: number): Table => {
    const labels = grid.rows[line]?.slice(0, reach(grid.rows[line])).map(String);
    const titles = grid.lines.slice(0, top).filter((_, i) => i !== line);
    const notes = [...grid.notes, ...setAside("above the table", grid.counted, titles)];
    // R leaves out the cell over its row labels.
    const [first] = body.rows;
    const lacksCorner =
      labels?.[0] &&
      ((labels[0] === first[0] && !isEntry(first[0])) ||
        (labels.length === body.rows.length && reach(first) > labels.length));
    return withoutTotals({ ...body, notes, header: lacksCorner ? ["", ...labels] : labels });
  };
  for (let line = top - 1; line >= Math.max(0, top - MOST_LABELS); line--) {
    const table = under(line);
    const { rows, header = [] } = table;
    const columnOf = new Map(header.map((label, i) => [squeezed(label), i]));
    const isAlike = (_: unknown, i: number): boolean =>
      i < MOST_LABELS &&
      !(isEmptyCost(rows[0][i]) && rows[0][i] === rows[1][i]) &&
      rows.every((row) => row[i] !== "" && (columnOf.get(squeezed(row[i])) ?? 0) > i);
    const labelled = rows.length > 1 ? rows[0].findIndex(isAlike) : -1;
    if (labelled >= 0) return { table, labelled };
  }
  // A title is shorter than a row of labels.
  const isLabels =
    filledCount(grid.rows[top - 1] ?? []) >= Math.max(2, Math.min(reach(body.rows[0]) - 1, body.rows.length - 1));
  return { table: under(isLabels ? top - 1 : -1), labelled: -1 };
}

/** The column of each stop, or −1. The columns may have the rows' labels in another order. */
function matchLabels(keys: string[], labels: string[], left: number): number[] {
  if (keys.every((key, i) => squeezed(key) === squeezed(labels[i]))) {
    if (new Set(keys.map(squeezed)).size === keys.length || keys.every((key, i) => folded(key) === folded(labels[i])))
      return keys.map((_, i) => left + i);
  }
  const spell = new Set(labels.map(squeezed)).size === labels.length ? squeezed : folded;
  const columnOf = new Map(labels.map((label, i) => [spell(label), left + i]));
  return keys.map((key) => {
    const column = columnOf.get(spell(key)) ?? -1;
    columnOf.delete(spell(key));
    return column;
  });
}

function whyNotSquare(
  { rows, lines, counted, header }: Table,
  left: number,
  right: number,
  filled: number,
): Phrase | undefined {
  const size = rows.length;
  const isLower = size > 2 && rows.every((row, from) => reach(row) <= left + from + 1);
  const isShort = (row: Cell[]): boolean => !isLower && counted !== "row" && row.length - left < size;
  const odd = rows.findIndex((row) => isShort(row) || filledCount(row.slice(left + size, right)) > 0);
  if (odd < 0 && (!header || right - left === size)) return undefined;
  const found =
    odd < 0
      ? `the header has ${right - left} labels`
      : say`${lineOfRow({ counted, lines }, odd)} has ${rows[odd].length - left - (filled - right)} costs`;
  return say`the matrix is not square: it has ${size} rows, but ${found}; it needs a row and a column for each stop`;
}

/** One filler all down the diagonal is seldom there by chance, even with one slip in it. */
function hasDiagonal(rows: Cell[][], left: number, width: number): boolean {
  const diagonal = rows.slice(0, width).map((row, i) => row[left + i] ?? "");
  const isSquare = width === rows.length && width > 3;
  const filler = isSquare && diagonal.every((cell) => cell === diagonal[0]);
  // The last entry of a blank diagonal is not counted in the width.
  const fewest = diagonal[0] === "" && rows.length === 3 ? 2 : 3;
  const odd = diagonal.length - diagonal.filter(isEmptyCost).length;
  return (
    diagonal.length >= fewest &&
    rows.length <= 2 * width &&
    (odd <= Number(isSquare && diagonal.every(isEntry)) || filler)
  );
}

/** Costs from row to column. A blank is an impossible leg, unless a whole triangle is empty and mirrors the other. */
export function readMatrix(layout: MatrixLayout, options: ReadOptions): Source {
  const { table, size, names, rowOf, columnOf, fault } = layout;
  checkLimit("stops in a matrix", size);
  if (fault) throw fileError("malformed-file", fault);
  const stops = Array.from({ length: size }, (_, stop) => stop);
  const cellOf = (from: number, to: number): Cell => table.rows[rowOf(from)]?.[columnOf(from, to)] ?? "";
  const columns = new Set(stops.flatMap((to) => [columnOf(0, to), columnOf(size - 1, to)]));
  const { mark, unit, costAt } = costCells(table, [...columns], options, layout.unit);

  // In JSON, null is an impossible leg wherever it stands; and so is `inf` in any file.
  const isUnfilled = (cell: Cell): boolean =>
    table.counted === "item" ? isZero(cell) : isEmptyCost(cell) && !/^(?:inf|∞)/i.test(String(cell));
  const isEmpty = (side: number): boolean =>
    stops.every((from) => stops.every((to) => side * (to - from) <= 0 || isUnfilled(cellOf(from, to))));
  const [noUpper, noLower] = [isEmpty(1), isEmpty(-1)];
  const mirrors = size > 2 && noUpper !== noLower;
  let impossible = 0;
  const cost = (from: number, to: number): number | null => {
    const value = cellOf(from, to) === "" ? null : costAt(rowOf(from), columnOf(from, to));
    if (value === null) impossible++;
    return value;
  };
  const matrix = stops.map((from) =>
    stops.map((to) => (from === to ? 0 : mirrors && from < to === noUpper ? cost(to, from) : cost(from, to))),
  );
  const broken = stops.find((stop) => isFault(names?.[stop]) && rowOf(stop) >= 0);
  if (broken !== undefined) throw cellError(table, rowOf(broken), 0, "is no label");

  const notes = [
    `A ${size} × ${size} cost matrix, from row to column, ${names ? "with" : "without"} labels.`,
    ...table.notes,
  ];
  if (mirrors) notes.push("Only one triangle is filled in, so each cost is taken to hold both ways.");
  if (impossible > 0) notes.push(`Impossible legs (cells without a number): ${impossible}.`);
  if (mark === ",") notes.push("Numbers have decimal commas.");
  const source: Source = {
    problem: { matrix },
    format: "matrix",
    names,
    unit,
    decimal: mark === "," ? mark : undefined,
    notes,
  };
  if (layout.passedOver) {
    warn(
      source,
      "unused-input",
      `The numbers in ${table.counted} ${layout.passedOver} are set aside as a title. If they are costs, lay them out like the other rows.`,
    );
  }
  warnOfDiagonal(
    source,
    stops.map((stop) => (isEmptyCost(cellOf(stop, stop)) ? 0 : cellOf(stop, stop))),
  );
  return source;
}
