import { InputError } from "../../problem/input-error.js";
import { type Cell, filledCount, type Grid, HEAD_ROWS, rowsFrom, type Table } from "./grid.js";
import { folded } from "./headings.js";
import { isNumber } from "./numbers.js";

/** The ways in which people write that there is no leg. */
export const NO_LEG = /^(?:|[-–—x∞]|inf(?:inity)?|null|none|n\/?a)$/i;

/** Where a grid's costs would be, if it is a matrix. */
export interface MatrixLayout {
  /** The rows of costs. `header` has the columns' labels, in line with them. */
  table: Table;
  /** 1 if the rows begin with labels. */
  left: number;
  /** The number of columns of costs, by the labels or the last cell filled in. */
  width: number;
  /** `labels`: rows and columns have the same ones. `diagonal`: it holds one filler, as it seldom does by chance. */
  evidence: "labels" | "diagonal" | "none";
}

const isEntry = (cell: Cell = ""): boolean => NO_LEG.test(String(cell)) || isNumber(cell);
const reach = (row: Cell[]): number => row.findLastIndex((cell) => cell !== "") + 1;

export function findMatrix(grid: Grid): MatrixLayout {
  const first = firstCostRow(grid.rows.slice(0, HEAD_ROWS));
  const top = hasNumberedLabels(grid, first) ? first + 1 : first;
  const above = grid.rows[top - 1] ?? [];
  const table: Table = rowsFrom(grid, top, top);
  const { rows } = table;
  const filled = rows.reduce((most, row) => Math.max(most, reach(row)), 0);
  const labels = above.slice(0, reach(above)).map(String);
  const known = new Set(labels.map(folded));
  const alike = rows.length > 1 && rows.every((row) => row[0] !== "" && known.has(folded(row[0])));
  const left = alike || 2 * rows.filter((row) => !isEntry(row[0])).length > rows.length ? 1 : 0;
  // A title is shorter than a row of labels.
  if (alike || filledCount(above) >= Math.max(2, filled - left)) {
    const lacksCorner = left === 1 && labels[0] !== "" && (labels.length < filled || labels[0] === rows[0][0]);
    Object.assign(table, rowsFrom(grid, top, top - 1), { header: lacksCorner ? ["", ...labels] : labels });
  }
  const width = Math.max(filled, table.header?.length ?? 0) - left;
  return { table, left, width, evidence: alike ? "labels" : diagonalEvidence(rows, left, width) };
}

/** Below any title and labels. The first row of a triangle, or of a stop that cannot be left, may have no number. */
function firstCostRow(head: Cell[][]): number {
  const isCosts = (row: Cell[]): boolean =>
    row.some(isNumber) && 2 * row.slice(1).filter(isEntry).length >= row.length - 1;
  const top = head.findIndex(
    (row, i) => isCosts(row) && head.slice(i + 1, i + 2).every((next) => next.slice(1).every(isEntry) || isCosts(next)),
  );
  const [labels, bare] = [head[top - 2], head[top - 1]];
  const isBare = bare?.slice(1).every(isEntry) && (isEntry(bare[0]) || labels?.includes(bare[0]));
  return isBare ? top - 1 : Math.max(0, top);
}

/** Labels that are numbers: the first row repeats the first column, and the corner is no cost. */
function hasNumberedLabels({ rows, lines, counted }: Grid, top: number): boolean {
  const [first, body] = [rows[top], rows.slice(top + 1)];
  if (isNumber(first[0]) || body.length < 2 || body.some((row, i) => row[0] !== first[i + 1])) return false;
  if (body.some((row, i) => row[i + 1] !== first[0])) return true;
  // The corner is like the rest of the diagonal, as in a symmetric matrix without labels. Labels would count up.
  if (counted === "item" || !body.every((row, i) => Number(row[0]) === Number(first[1]) + i)) return false;
  throw new InputError(
    `${counted} ${lines[top]} could hold labels or costs; write a word in its first cell if labels, and 0 if costs`,
  );
}

function diagonalEvidence(rows: Cell[][], left: number, width: number): "diagonal" | "none" {
  const diagonal = rows.slice(0, width).map((row, i) => row[left + i] ?? "");
  const empty = diagonal.every((cell) => NO_LEG.test(String(cell)) || Number(String(cell).replace(",", ".")) === 0);
  const filler = width === rows.length && width > 3 && diagonal.every((cell) => cell === diagonal[0]);
  // The last entry of a blank diagonal is not counted in the width.
  const fewest = diagonal[0] === "" && rows.length === 3 ? 2 : 3;
  return diagonal.length >= fewest && rows.length <= 2 * width && (empty || filler) ? "diagonal" : "none";
}
