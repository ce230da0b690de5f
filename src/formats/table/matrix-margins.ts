// What stands round the costs of a matrix: a count, titles, labels and totals.

import { say } from "../../model/diagnostics.js";
import { fileError, type Words } from "../source/messages.js";
import type { Unit } from "../types.js";
import { isAmount, isEntry, isZero, NO_LEG } from "./cost-cells.js";
import { type Cell, type Grid, HEAD_ROWS, lineOfRow, setAside, type Table } from "./grid.js";
import { folded } from "./headings.js";
import { isNumber, parseAngle } from "./numbers.js";

/** Where a grid's costs would be, if it is a matrix. */
export interface MatrixLayout {
  /** The rows of costs. `header` has the columns' labels, in line with them. */
  table: Table;
  size: number;
  names?: string[];
  /** Where a leg's cell is. A triangle has none for some, and gives a place outside the table. */
  rowOf(from: number): number;
  columnOf(from: number, to: number): number;
  /** `labels`: rows and columns have the same ones. `shape`: a triangle, or a diagonal that holds one filler. */
  evidence: "labels" | "shape" | "none";
  /** Why it cannot be read after all. */
  fault?: Words;
  unit?: Unit;
  /** The line of a row of numbers above the table, which may be a stop's. */
  passedOver?: number;
}

/** How many columns of labels there may be, and how many rows. */
export const MOST_LABELS = 8;
const SUMMARY =
  /^(?:(?:grand|row|col(?:umn)?)[ _]?)?(?:totals?|sums?|summe|gesamt\w*|all|average|avg|mean|min|max)(?: km| ?\(.*\))?:?$/i;
/** The costs and their sum may each be shown rounded. */
const SUM_TOLERANCE = 0.01;

export const reach = (row: Cell[]): number => row.findLastIndex((cell) => cell !== "") + 1;
export const isEmptyCost = (cell: Cell = ""): boolean => NO_LEG.test(String(cell)) || isZero(cell);

/** Whether labels only count, from 0 or 1: `0 1 2`, or `V1 V2 V3` as R writes them. */
export function countsUp(labels: Cell[]): boolean {
  const parts = labels.map((label) => /^(|[VX]|[Cc]ol(?:umn)?[ _]?|Unnamed: )(\d+)$/.exec(String(label)));
  const [, prefix, first] = parts[0] ?? [];
  return Number(first) < 2 && parts.every((part, i) => part?.[1] === prefix && Number(part[2]) === Number(first) + i);
}

/** Leaves out a first line that only gives the size, as `6` or `6 6`. A triangle too begins with one number, then two. */
export function withoutCount(grid: Grid): Grid {
  const [first, second = []] = grid.rows;
  const isSize = reach(first) <= 2 && first.slice(0, reach(first)).every((cell) => cell === first[0]);
  const fits = /^[1-9]\d*$/.test(String(first[0])) && Math.abs(Number(first[0]) - (grid.rows.length - 1)) <= 1;
  const isTriangle = reach(first) === 1 && reach(second) === 2 && second.every(isEntry);
  if (!isSize || !fits || isTriangle || grid.rows.length < 3) return grid;
  const notes = [...grid.notes, ...setAside("the count", grid.counted, [grid.lines[0]])];
  return { ...grid, rows: grid.rows.slice(1), lines: grid.lines.slice(1), notes };
}

/** The first row of costs, below any title and labels. */
export function findTop(grid: Grid): number {
  const first = firstCostRow(grid.rows.slice(0, HEAD_ROWS));
  // A row that is named in the one above is a stop's.
  const [label] = grid.rows[first];
  if (label !== "" && grid.rows[first - 1]?.slice(1).includes(label)) return first;
  return hasNumberedLabels(grid, first) || hasCountingLabels(grid.rows, first) ? first + 1 : first;
}

/** The first row of a triangle, or of a stop that cannot be left, may have no number. */
function firstCostRow(head: Cell[][]): number {
  const isCosts = (row: Cell[]): boolean =>
    row.some(isAmount) && 2 * row.slice(1).filter(isEntry).length >= row.length - 1;
  const top = head.findIndex(
    (row, i) => isCosts(row) && head.slice(i + 1, i + 2).every((next) => next.slice(1).every(isEntry) || isCosts(next)),
  );
  const [labels, bare] = [head[top - 2], head[top - 1]];
  const isNamed = bare && labels?.some((label) => folded(label) === folded(bare[0]));
  const words = bare?.slice(1).filter((cell) => !isEntry(cell)).length;
  const isBare =
    (words === 0 && (isEntry(bare[0]) || isNamed)) || (isNamed && bare[0] !== "" && 2 * words < bare.length - 1);
  return isBare ? top - 1 : Math.max(0, top);
}

/** Labels that are numbers: the first row repeats a column, and the corner is no cost. */
function hasNumberedLabels({ rows, lines, counted }: Grid, top: number): boolean {
  const first = rows[top];
  const body = rows.slice(top + 1).filter((row) => !isSummary(row[0]));
  if (isNumber(first[0]) || body.length < 2) return false;
  const left = Math.max(1, first.findIndex(isNumber));
  const repeats = (column: number): boolean => body.every((row, i) => row[column] === first[left + i]);
  const isLabels = (corner: Cell, column: number): boolean =>
    (column < left - 1 || !isEntry(corner)) && repeats(column);
  if (left > 1 && left <= MOST_LABELS) return first.slice(0, left).some(isLabels);
  if (left !== 1 || !repeats(0)) return false;
  if (first[0] !== "" && isEntry(first[0]) && first[0] !== "x" && !countsUp(body.map((row) => row[0]))) return false;
  if (body.some((row, i) => row[i + 1] !== first[0])) return true;
  // The corner is like the rest of the diagonal, as in a symmetric matrix without labels. Labels would count up.
  if (counted === "item" || !body.every((row, i) => Number(row[0]) === Number(first[1]) + i)) return false;
  throw fileError(
    "ambiguous-input",
    say`${lineOfRow({ counted, lines }, top)} could hold labels or costs; write a word in its first cell if labels, and 0 if costs`,
  );
}

/** Headings that count the columns, as pandas writes them, over a square with an empty diagonal. */
function hasCountingLabels(rows: Cell[][], top: number): boolean {
  const [first, body] = [rows[top], rows.slice(top + 1)];
  const size = body.length;
  const corner = reach(first) - size;
  if (size < 3 || corner < 0 || !countsUp(first.slice(corner, corner + size))) return false;
  if (corner > 1 && first[corner - 1] === body[0][corner]) return false;
  const left = corner || Number(!isEntry(body[0][0]) || reach(body[0]) > size);
  const isUnlabelled = corner === 1 && isEmptyCost(first[0]) && body.every((row) => isEntry(row[0]));
  return !isUnlabelled && body.every((row, i) => isEmptyCost(row[left + i]));
}

export const isSummary = (label: Cell = ""): boolean => SUMMARY.test(String(label));

/** Leaves out the last rows while they are totals: by their label, unless a stop has that name, or by their sums. */
export function withoutTotals(table: Table): Table {
  const { rows, lines, header = [] } = table;
  let end = rows.length;
  const numberIn = (cell: Cell = ""): number => parseAngle(cell)?.degrees ?? 0;
  const isTotals = (last: Cell[]): boolean => {
    const label = last.slice(0, MOST_LABELS).find(isSummary);
    const own = header.indexOf(String(label));
    const costs = reach(rows[0]) - rows[0].findIndex(isEntry);
    const isStop =
      own < 0
        ? end <= Math.max(costs, reach(last) - 1) && !header.includes(String(rows[0][0]))
        : isEmptyCost(last[own]) || last[own] === rows[0][own - end + 1];
    if (label !== undefined && !isStop) return true;
    if (last.filter(isNumber).length < 2 || (label === undefined && (end < 4 || last.slice(1).some(isEmptyCost))))
      return false;
    return last.every((cell, column) => {
      if (!isNumber(cell)) return true;
      const sum = rows.reduce((total, row, i) => (i < end - 1 ? total + numberIn(row[column]) : total), 0);
      return Math.abs(numberIn(cell) - sum) <= SUM_TOLERANCE * sum;
    });
  };
  while (end > 2 && end > rows.length - MOST_LABELS && isTotals(rows[end - 1])) end--;
  const notes = [...table.notes, ...setAside("totals", table.counted, lines.slice(end))];
  return { ...table, rows: rows.slice(0, end), lines: lines.slice(0, end), notes };
}
