import { show } from "../../model/diagnostics.js";
import type { Source } from "../types.js";
import { mention, mentionAll, warn } from "../warnings.js";

/** How many other stops two are compared by. */
const WITNESSES = 32;

/** A diagonal is ignored, so a cell that differs from the rest of it is the trace of a row that is out of place. */
export function warnOfDiagonal(source: Source, diagonal: unknown[]): void {
  const usual = diagonal[0] === diagonal[1] ? diagonal[0] : diagonal[2];
  const odd = [...diagonal.keys()].filter((stop) => diagonal[stop] !== usual);
  if (diagonal.length < 3 || odd.length === 0 || odd.length > Math.max(1, diagonal.length / 3)) return;
  warn(
    source,
    `The cost from ${mention(source, odd[0])} to itself is ${show(diagonal[odd[0]])}, unlike the rest of the diagonal. ` +
      `A row may be pasted twice or shifted; check that of ${mentionAll(source, odd)}.`,
  );
}

/**
 * A leg of 0 is sound between two stops at one place, which are then about as far from every other.
 * `slack` is by what share of those costs they may differ.
 */
export function warnOfZeros(source: Source, slack: number): void {
  const matrix = source.problem.matrix ?? [];
  const size = matrix.length;
  const step = Math.ceil(size / WITNESSES);
  const areApart = (a: number, b: number): boolean => {
    let [difference, sum, rounding] = [0, 0, 0];
    for (let other = 0; other < size; other += step) {
      if (other === a || other === b) continue;
      for (const [x, y] of [
        [matrix[a][other], matrix[b][other]],
        [matrix[other][a], matrix[other][b]],
      ]) {
        if (x === null || y === null) continue;
        difference += Math.abs(x - y);
        sum += Math.max(x, y);
        if (Number.isInteger(x) && Number.isInteger(y)) rounding += Math.min(1, Math.min(x, y) / 10);
      }
    }
    return difference > slack * sum + rounding;
  };
  let [zeros, example]: [number, number[]?] = [0];
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < size; b++) {
      if (a === b || matrix[a][b] !== 0) continue;
      if (!example && zeros < 100 * size && areApart(a, b)) example = [a, b];
      zeros++;
    }
  }
  if (!example) return;
  const [from, to] = example.map((stop) => mention(source, stop));
  warn(
    source,
    `Legs that cost 0, as from ${from} to ${to}, are taken to be free: ${zeros}. If 0 means that there is no road, give --zero-is-impossible.`,
    { label: "Read 0 as no road", options: { zeroIsImpossible: true } },
  );
}
