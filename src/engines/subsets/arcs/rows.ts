import type { Pace } from "../../../run/pace.js";
import type { Kernel } from "../kernel.js";
import { BLOCK, JOB, JOB_SIZE, LEGS, legAt, resetJob, TERMINAL } from "../layout.js";
import type { Footprint } from "./arcs.js";

/** In place of a row or a table: every cost in it would be `Infinity`, or too high to matter. */
export const NO_ROW = 0;

const LIST = JOB + JOB_SIZE;
/** Subsets between looks at the clock. */
const CHUNK = 4096;

/** Hands out equal pieces of the kernel's memory, using old ones first so that few pages are ever touched. */
class Pool {
  private spare: number[] = [];
  private used = 0;

  constructor(
    private readonly begin: number,
    private readonly size: number,
    private readonly capacity: number,
  ) {}

  get available(): number {
    return this.capacity - this.used + this.spare.length;
  }

  take(): number {
    if (this.available === 0) throw new Error("subsets needs more memory than it worked out; this is a bug");
    return this.spare.pop() ?? this.begin + this.size * this.used++;
  }

  give(piece: number): void {
    if (piece !== NO_ROW) this.spare.push(piece);
  }

  reset(): void {
    this.spare = [];
    this.used = 0;
  }
}

/** Rows, which hold a cost for each subset of the free stops, and tables of a row per free stop, by their position. */
export class Rows {
  readonly values: Float64Array;
  readonly rowPool: Pool;
  readonly tablePool: Pool;
  readonly scratch: number;
  readonly stride: number;
  private readonly words: Uint32Array;
  private readonly size: number;
  /** Where the costs of the listed rows begin. */
  private readonly costs: number;
  private listed = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly stops: number,
    { stride, rows, tables, listLength }: Footprint,
    private readonly pace: Pace,
  ) {
    this.size = Math.max(BLOCK, 2 ** stops);
    this.stride = stride;
    this.values = new Float64Array(kernel.memory.buffer);
    this.words = new Uint32Array(kernel.memory.buffer);
    this.costs = LIST + listLength;
    this.values[this.costs] = 0;
    this.scratch = LIST + 2 * listLength;
    this.rowPool = new Pool(this.scratch + stride, stride, rows - 1);
    this.tablePool = new Pool(this.scratch + stride * rows, stride * stops, tables);
    resetJob(this.values, JOB);
    // A block has four low stops even if the problem has fewer; the others cannot be reached.
    this.values.fill(Infinity, legAt(0, 0), legAt(0, 4));
  }

  /** Makes the row in which only the empty set is covered. */
  clear(row: number): void {
    this.values.fill(Infinity, row, row + this.size);
    this.values[row] = 0;
  }

  /** Lists a row, with a cost to add to it, for the next `gather`. */
  list(row: number, cost: number): void {
    if (row === NO_ROW) return;
    const entry = 2 * (LIST + this.listed++);
    this.words[entry] = 8 * row;
    this.words[entry + 1] = 8 * this.listed;
    this.values[this.costs + this.listed] = cost;
  }

  /** Lists each row of a table, with its free stop's cost. */
  listTable(table: number, costs: Float64Array): void {
    if (table === NO_ROW) return;
    for (let stop = 0; stop < this.stops; stop++) this.list(table + stop * this.stride, costs[stop]);
  }

  get isListEmpty(): boolean {
    return this.listed === 0;
  }

  /** Makes `out` the least of what is listed, and returns its least entry. Only the first listed may be `out`. */
  gather(out: number, size = this.size): number {
    const count = this.listed;
    let least = Infinity;
    this.listed = 0;
    for (let from = 0; from < size; from += CHUNK) {
      const to = Math.min(size, from + CHUNK);
      least = Math.min(least, this.kernel.routines.gather(8 * out, 8 * LIST, count, 8 * this.costs, 8 * from, 8 * to));
      this.pace((to - from + 32) * count);
    }
    return least;
  }

  gatherTables(out: number): void {
    this.gather(out, this.stops * this.stride);
  }

  /** Sets the legs between free stops for `spread`. */
  setLegs(leg: (from: number, to: number) => number): void {
    for (let to = 0; to < this.stops; to++) {
      for (let from = 0; from < this.stops; from++) this.values[legAt(from, to)] = leg(from, to);
    }
  }

  /**
   * Fills the table with the least cost of covering each set and standing at each free stop, having set out from one
   * of two rows by its legs to the free stops. The second may be `NO_ROW`.
   */
  spread(table: number, first: number, firstLegs: Float64Array, second: number, secondLegs: Float64Array): void {
    const { stops, size, stride, values } = this;
    for (let to = 0; to < stops; to++) {
      values[legAt(TERMINAL, to)] = firstLegs[to];
      values[legAt(TERMINAL - 1, to)] = secondLegs[to];
    }
    for (let from = 0; from < size; from += CHUNK) {
      const to = Math.min(size, from + CHUNK);
      this.kernel.routines.spread(8 * JOB, 8 * LEGS, stops, 8 * first, 8 * second, 8 * table, 8 * stride, from, to);
      this.pace((to - from) * 100);
    }
  }
}
