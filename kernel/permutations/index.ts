// One row of the merge (docs/internals/recurrences.md) for a tree of columns, and for two batches at once, one in each
// lane. src/engines/permutations/orders.ts lays out the memory.

/** A column: Out, In, and the addresses of its parent, of its stop's two legs, and of the leg from its parent's stop. */
const OUT: u32 = 0;
const IN: u32 = 16;
const PARENT: u32 = 32;
const STOP: u32 = 36;
const STEP: u32 = 40;
const COLUMN: u32 = 48;

/** A stop's two legs: to the backbone stop in hand, and from it. */
const EXIT: u32 = 0;
const ENTER: u32 = 16;

/** Starts afresh, with only the root reached. */
export function begin(root: u32, end: u32): void {
  for (let column = root; column < end; column += COLUMN) {
    v128.store(column, f64x2.splat(column === root ? 0 : Infinity), OUT);
    v128.store(column, f64x2.splat(Infinity), IN);
  }
}

/** Moves on to the next backbone stop, which is `direct` away from the last. Parents come before their children. */
export function advance(root: u32, end: u32, direct: f64): void {
  const across = f64x2.splat(direct);
  v128.store(root, f64x2.add(v128.load(root, OUT), across), OUT);
  for (let column = root + COLUMN; column < end; column += COLUMN) {
    const parent = load<u32>(column, PARENT);
    const stop = load<u32>(column, STOP);
    const stayed = f64x2.add(v128.load(column, OUT), across);
    const returned = f64x2.add(v128.load(column, IN), v128.load(stop, EXIT));
    const entered = f64x2.add(v128.load(parent, OUT), v128.load(stop, ENTER));
    const continued = f64x2.add(v128.load(parent, IN), v128.load(load<u32>(column, STEP)));
    v128.store(column, f64x2.pmin(stayed, returned), OUT);
    v128.store(column, f64x2.pmin(entered, continued), IN);
  }
}
