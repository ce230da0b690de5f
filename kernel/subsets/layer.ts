// One layer of the subset programme (docs/recurrences.md). F[S][t] is the least cost of covering S and then reaching
// the port t outside it:
//
//     F[S][t] = min(source[S] + leg(TERMINAL, t),  min over r in S of F[S − r][r] + leg(r, t))
//
// and target[S] is F[S][TERMINAL]. A port is a stop, plus 32 on the second plane; no leg leads back to the first.
// Column t is written at S and read only at S + 2ᵗ, so a ring of 2ᵗ values holds it.

import { addRow, BLOCK, COLUMN, closeLow, fold, LOW, NOTHING_COVERED, PARTIAL, ROWS, TERMINAL } from "./block";

function inRing(job: u32, plane: u32, stop: u32, at: u32): u32 {
  const ring = job + 8 * (32 * plane + stop);
  return load<u32>(ring) + (at & load<u32>(ring, 4));
}

/**
 * Works through the subsets from `from` up to `to`, both multiples of 16. `source` may be `target`. A `source` of 0
 * covers only the empty set, and a `target` of 0 keeps only the last block, in the job.
 */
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
    const before = source ? source + at : job + NOTHING_COVERED + (set ? BLOCK : 0);
    let end = inline.always(addRow(rows, before, TERMINAL));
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
    inline.always(fold(target ? target + at : job + PARTIAL, legs + TERMINAL * COLUMN, rows, end));
  }
}
