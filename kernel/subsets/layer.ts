// One layer of the subset programme (docs/recurrences.md). F[S][t] is the least cost of covering S and then reaching
// the port t outside it:
//
//     F[S][t] = min(source[S] + leg(TERMINAL, t),  min over r in S of F[S − r][r] + leg(r, t))
//
// and target[S] is F[S][TERMINAL]. A port is a stop, plus 32 on the second plane; no leg leads back to the first.
// Column t is written at S and read only at S + 2ᵗ, so a ring of 2ᵗ values holds it.

import { addRow, BLOCK, COLUMN, closeLow, fold, LOW, PARTIAL, ROWS, TERMINAL } from "./block";

function inRing(job: u32, plane: u32, stop: u32, at: u32): u32 {
  return load<u32>(job + 4 * (32 * plane + stop)) + (at & ((8 << stop) - 1));
}

/** Works through the subsets from `from` up to `to`, both multiples of 16. `source` may be `target`. */
export function sweep(
  job: u32,
  legs: u32,
  stops: u32,
  planes: u32,
  source: u32,
  target: u32,
  from: u32,
  to: u32,
): void {
  const rows = job + ROWS;
  const high = ((1 << stops) - 1) & ~15;
  for (let set = from; set < to; set += 16) {
    const at = 8 * set;
    let end = inline.always(addRow(rows, source + at, TERMINAL));
    for (let plane: u32 = 0; plane < planes; plane++) {
      const columns = legs + 32 * plane * COLUMN;
      const low = job + LOW + 4 * plane * BLOCK;
      for (let rest = set; rest; rest &= rest - 1) {
        const r = ctz(rest);
        end = inline.always(addRow(end, inline.always(inRing(job, plane, r, at)), 32 * plane + r));
      }
      for (let t: u32 = 0; t < 4; t++) inline.always(fold(job + PARTIAL + t * BLOCK, columns + t * COLUMN, rows, end));
      closeLow(job, low, columns + 256 * plane);
      for (let r: u32 = 0; r < 4; r++) end = inline.always(addRow(end, low + r * BLOCK, 32 * plane + r));
      for (let rest = high & ~set; rest; rest &= rest - 1) {
        const t = ctz(rest);
        inline.always(fold(inline.always(inRing(job, plane, t, at)), columns + t * COLUMN, rows, end));
      }
    }
    inline.always(fold(target + at, legs + TERMINAL * COLUMN, rows, end));
  }
}
