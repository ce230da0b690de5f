import { show } from "../../model/diagnostics.js";
import { checkLimit } from "../bytes/refusals.js";
import { lineError } from "../source/messages.js";
import { type Entry, eachNumber, wordOf } from "./sections.js";

/** The columns, from and up to, that a format lists for row i of n. */
type Span = (i: number, n: number) => [number, number];

const upper: Span = (i, n) => [i + 1, n];
const lower: Span = (i) => [0, i];
const upperWithDiagonal: Span = (i, n) => [i, n];
const lowerWithDiagonal: Span = (i) => [0, i + 1];

// In a symmetric matrix, one triangle by columns is the other by rows.
const SPANS = new Map<string, Span>([
  ["FULL_MATRIX", (_, n) => [0, n]],
  ["UPPER_ROW", upper],
  ["LOWER_COL", upper],
  ["LOWER_ROW", lower],
  ["UPPER_COL", lower],
  ["UPPER_DIAG_ROW", upperWithDiagonal],
  ["LOWER_DIAG_COL", upperWithDiagonal],
  ["LOWER_DIAG_ROW", lowerWithDiagonal],
  ["UPPER_DIAG_COL", lowerWithDiagonal],
]);

/** The matrix of an `EDGE_WEIGHT_SECTION`. Its lines need not be the matrix's rows. That of an SOP may repeat its size first, and has −1s. */
export function readWeights(section: Entry, format: Entry, size: number, isOrdering: boolean): number[][] {
  const name = wordOf(format) ?? "";
  const span = SPANS.get(name);
  if (!span) {
    const known = [...SPANS.keys()].join(", ");
    throw lineError(format.line, `EDGE_WEIGHT_FORMAT must be one of ${known}, not ${show(name)}`, "unsupported-format");
  }
  checkLimit("stops in a matrix", size);
  let [needed, found] = [0, 0];
  for (let i = 0; i < size; i++) needed += span(i, size)[1] - span(i, size)[0];
  eachNumber(section, () => found++);
  let skips = isOrdering && found === needed + 1;
  if (found !== needed && !skips) {
    throw lineError(
      section.line,
      `DIMENSION ${size} as ${name} needs ${needed} weights, but EDGE_WEIGHT_SECTION has ${found}`,
    );
  }
  const matrix = Array.from({ length: size }, () => new Array<number>(size).fill(0));
  let [row, column, end] = [-1, 0, 0];
  eachNumber(section, (weight, line) => {
    if (skips) {
      if (weight !== size)
        throw lineError(line, `EDGE_WEIGHT_SECTION has one number too many, and ${weight} is not the DIMENSION`);
      skips = false;
      return;
    }
    while (column === end) [column, end] = span(++row, size);
    if (row !== column) {
      if (weight < 0 && !(isOrdering && weight === -1))
        throw lineError(line, `the weight ${weight} is negative`, "invalid-value");
      matrix[row][column] = weight;
      if (name !== "FULL_MATRIX") matrix[column][row] = weight;
    }
    column++;
  });
  return matrix;
}

type Norm = (dx: number, dy: number, dz: number) => number;

export const NORMS_3D = new Map<string, Norm>([
  ["EUC_3D", (dx, dy, dz) => Math.sqrt(dx * dx + dy * dy + dz * dz)],
  ["MAN_3D", (dx, dy, dz) => Math.abs(dx) + Math.abs(dy) + Math.abs(dz)],
  ["MAX_3D", (dx, dy, dz) => Math.max(Math.abs(dx), Math.abs(dy), Math.abs(dz))],
]);

/** The solver's points have two coordinates, so points in space become a matrix. */
export function weights3d(points: number[][], norm: Norm): number[][] {
  checkLimit("stops in a matrix", points.length);
  return points.map((a) => points.map((b) => Math.floor(norm(a[0] - b[0], a[1] - b[1], a[2] - b[2]) + 0.5)));
}
