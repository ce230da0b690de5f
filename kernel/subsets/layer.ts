// One layer of the subset programme (docs/recurrences.md). F[S][t] is the least cost of covering S and then reaching
// the port t outside it:
//
//     F[S][t] = min(source[S] + leg(TERMINAL, t),  min over r in S of F[S − r][r] + leg(r, t))
//
// and target[S] is F[S][TERMINAL]. A port is a stop, plus 32 on the second plane; no leg leads back to the first.
// Subsets go by in blocks of 16 that differ in their four low bits. Column t is written at S and read only at S + 2ᵗ,
// so a ring of 2ᵗ values holds it. src/engines/subsets/sweeper.ts fills in the job; all positions are in bytes.

const TERMINAL: u32 = 31;
const BLOCK: u32 = 128;
/** One column of the legs: the cost from each of 64 ports. */
const COLUMN: u32 = 512;

// A job.
/** Where each port's ring begins. */
const RINGS: u32 = 0;
/** Pairs of a block's address and its port × 8: all that leads into the current block. */
const ROWS: u32 = 256;
/** Per plane and low stop r, the block F[S − r][r]. It stays `Infinity` where S lacks r. */
const LOW: u32 = 768;
/** Per low stop, its column before the other low stops are taken into account. */
const PARTIAL: u32 = 1792;

function relax(least: v128, values: v128, leg: v128): v128 {
  return f64x2.pmin(least, f64x2.add(values, leg));
}

/** Writes one block of a column: the least of each row plus its leg. */
function fold(out: u32, column: u32, rows: u32, end: u32): void {
  let a = f64x2.splat(Infinity);
  let b = a;
  let c = a;
  let d = a;
  let e = a;
  let f = a;
  let g = a;
  let h = a;
  do {
    const row = load<u32>(rows, ROWS);
    const leg = v128.load64_splat(column + load<u32>(rows, ROWS + 4));
    a = inline.always(relax(a, v128.load(row, 0), leg));
    b = inline.always(relax(b, v128.load(row, 16), leg));
    c = inline.always(relax(c, v128.load(row, 32), leg));
    d = inline.always(relax(d, v128.load(row, 48), leg));
    e = inline.always(relax(e, v128.load(row, 64), leg));
    f = inline.always(relax(f, v128.load(row, 80), leg));
    g = inline.always(relax(g, v128.load(row, 96), leg));
    h = inline.always(relax(h, v128.load(row, 112), leg));
    rows += 8;
  } while (rows < end);
  v128.store(out, a, 0);
  v128.store(out, b, 16);
  v128.store(out, c, 32);
  v128.store(out, d, 48);
  v128.store(out, e, 64);
  v128.store(out, f, 80);
  v128.store(out, g, 96);
  v128.store(out, h, 112);
}

function viaLow(least: v128, low: u32, column: u32, set: u32, r: u32): v128 {
  if (!(set & (1 << r))) return least;
  return relax(least, v128.load64_zero(low + r * BLOCK + 8 * set), v128.load64_zero(column + 8 * r));
}

function reachLow(job: u32, low: u32, legs: u32, set: u32, t: u32): void {
  if (set & (1 << t)) return;
  let least = v128.load64_zero(job + PARTIAL + t * BLOCK + 8 * set);
  least = inline.always(viaLow(least, low, legs + t * COLUMN, set, 0));
  least = inline.always(viaLow(least, low, legs + t * COLUMN, set, 1));
  least = inline.always(viaLow(least, low, legs + t * COLUMN, set, 2));
  least = inline.always(viaLow(least, low, legs + t * COLUMN, set, 3));
  v128.store64_lane(low + t * BLOCK + 8 * (set | (1 << t)), least, 0);
}

function leaveSet(job: u32, low: u32, legs: u32, set: u32): void {
  inline.always(reachLow(job, low, legs, set, 0));
  inline.always(reachLow(job, low, legs, set, 1));
  inline.always(reachLow(job, low, legs, set, 2));
  inline.always(reachLow(job, low, legs, set, 3));
}

function leaveFourSets(job: u32, low: u32, legs: u32, first: u32): void {
  inline.always(leaveSet(job, low, legs, first));
  inline.always(leaveSet(job, low, legs, first + 1));
  inline.always(leaveSet(job, low, legs, first + 2));
  inline.always(leaveSet(job, low, legs, first + 3));
}

/** The recurrence among the four low stops. Inlining unrolls it into straight code with no tests left. */
function closeLow(job: u32, low: u32, legs: u32): void {
  inline.always(leaveFourSets(job, low, legs, 0));
  inline.always(leaveFourSets(job, low, legs, 4));
  inline.always(leaveFourSets(job, low, legs, 8));
  inline.always(leaveFourSets(job, low, legs, 12));
}

function addRow(end: u32, block: u32, port: u32): u32 {
  store<u32>(end, block, ROWS);
  store<u32>(end, 8 * port, ROWS + 4);
  return end + 8;
}

function inRing(job: u32, plane: u32, stop: u32, at: u32): u32 {
  return load<u32>(job + 4 * (32 * plane + stop), RINGS) + (at & ((8 << stop) - 1));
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
  const high = ((1 << stops) - 1) & ~15;
  for (let set = from; set < to; set += 16) {
    const at = 8 * set;
    let end = inline.always(addRow(job, source + at, TERMINAL));
    for (let plane: u32 = 0; plane < planes; plane++) {
      const columns = legs + 32 * plane * COLUMN;
      const low = job + LOW + 4 * plane * BLOCK;
      for (let rest = set; rest; rest &= rest - 1) {
        const r = ctz(rest);
        end = inline.always(addRow(end, inline.always(inRing(job, plane, r, at)), 32 * plane + r));
      }
      for (let t: u32 = 0; t < 4; t++) inline.always(fold(job + PARTIAL + t * BLOCK, columns + t * COLUMN, job, end));
      closeLow(job, low, columns + 256 * plane);
      for (let r: u32 = 0; r < 4; r++) end = inline.always(addRow(end, low + r * BLOCK, 32 * plane + r));
      for (let rest = high & ~set; rest; rest &= rest - 1) {
        const t = ctz(rest);
        inline.always(fold(inline.always(inRing(job, plane, t, at)), columns + t * COLUMN, job, end));
      }
    }
    inline.always(fold(target + at, legs + TERMINAL * COLUMN, job, end));
  }
}
