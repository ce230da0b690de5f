import { loadWasm } from "../../../runtime/wasm.js";
import { loadParity } from "../cuts/parity.js";

/** Rows or columns of a sparse matrix, one after another. No line names an index twice. */
export interface SparseLines {
  starts: number[];
  indices: number[];
  values: number[];
}

export type Outcome = "optimal" | "infeasible" | "above-cutoff" | "unfinished";

/** Statuses, by column and by row. */
interface Basis {
  colStatus: Int32Array;
  rowStatus: Int32Array;
}
export const [AT_LOWER, BASIC, AT_UPPER] = [0, 1, 2];

interface Global {
  readonly value: number;
}
type Counts = "entries" | "pivots" | "objective";
type Arrays = "cost" | "lower" | "upper" | "status" | "value" | "entryRow" | "entryColumn" | "entryValue";

/** What kernel/simplex exports; it is described there. Arrays are addresses in `memory`. */
interface Kernel extends Record<Counts | Arrays, Global> {
  readonly memory: WebAssembly.Memory;
  empty(): void;
  extend(columns: number, rows: number, entries: number): void;
  compact(): void;
  forgetWeights(): void;
  invalidate(resized: boolean): void;
  solve(cutoff: number, mostPivots: number): number;
  multipliers(ray: boolean): number;
  checkpoint(): void;
  rollBack(): void;
}

const OUTCOMES: Outcome[] = ["optimal", "infeasible", "above-cutoff", "unfinished"];
const DELETED = 3;
/** An instance with up to this much memory is kept for the next LP, since making one takes longer than a small solve. */
const MOST_KEPT_BYTES = 2 ** 22;

/** A pivot takes about this long for each row, and all else that goes with a solve as long as this many pivots. */
const SECONDS_PER_ROW = 6e-8;
const PIVOTS_PER_SOLVE = 30;

let spare: Kernel | null = null;

/**
 * The warm-started dual simplex of kernel/simplex. Nothing that it says is trusted: bounds are recomputed from its duals.
 * Columns have finite bounds; a row may have ±`UNBOUNDED`.
 */
export class Simplex {
  private readonly kernel: Kernel;
  private rows = 0;
  private columns = 0;

  constructor(module: WebAssembly.Module) {
    this.kernel = spare ?? (new WebAssembly.Instance(module).exports as unknown as Kernel);
    spare = null;
    this.kernel.empty();
    this.kernel.invalidate(true);
  }

  /** The pivots of the last solve. */
  get pivots(): number {
    return this.kernel.pivots.value;
  }

  /** The last solve's work, in seconds of a typical machine as counted rather than timed. */
  get effort(): number {
    return SECONDS_PER_ROW * this.rows * (this.pivots + PIVOTS_PER_SOLVE);
  }

  addRows(lower: number[], upper: number[], lines: SparseLines): void {
    const { kernel } = this;
    kernel.extend(0, lower.length, lines.values.length);
    this.fill(this.columns + this.rows, lower, upper);
    this.addEntries(lines, this.rows, kernel.entryRow, kernel.entryColumn);
    this.rows += lower.length;
  }

  addColumns(cost: number[], lower: number[], upper: number[], lines: SparseLines): void {
    const { kernel } = this;
    kernel.extend(cost.length, 0, lines.values.length);
    this.floats(kernel.cost).set(cost, this.columns);
    this.fill(this.columns, lower, upper);
    this.addEntries(lines, this.columns, kernel.entryColumn, kernel.entryRow);
    this.columns += cost.length;
  }

  /** Indices ascend, here and below. */
  deleteRows(indices: number[]): void {
    this.delete(indices, this.columns);
    this.rows -= indices.length;
  }

  deleteColumns(indices: number[]): void {
    this.delete(indices, 0);
    this.columns -= indices.length;
  }

  boundColumn(index: number, lower: number, upper: number): void {
    this.floats(this.kernel.lower)[index] = lower;
    this.floats(this.kernel.upper)[index] = upper;
  }

  boundRow(index: number, lower: number, upper: number): void {
    this.boundColumn(this.columns + index, lower, upper);
  }

  solve(cutoff: number, mostPivots: number): Outcome {
    return OUTCOMES[this.kernel.solve(cutoff, mostPivots)];
  }

  objective(): number {
    return this.kernel.objective.value;
  }

  /** Of the last solve, until rows or columns come or go. A positive multiplier belongs to a row's lower bound. */
  solution(): { colValue: Float64Array; rowDual: Float64Array } {
    return { colValue: this.floats(this.kernel.value).slice(0, this.columns), rowDual: this.multipliers(false) };
  }

  /** A Farkas ray: row multipliers that should show an infeasible LP to be so. */
  ray(): Float64Array {
    return this.multipliers(true);
  }

  getBasis(): Basis {
    const { rows, columns } = this;
    const status = this.integers(this.kernel.status);
    return { colStatus: status.slice(0, columns), rowStatus: status.slice(columns, columns + rows) };
  }

  setBasis({ colStatus, rowStatus }: Basis): void {
    const status = this.integers(this.kernel.status);
    status.set(colStatus);
    status.set(rowStatus, this.columns);
    this.kernel.forgetWeights();
    this.kernel.invalidate(false);
  }

  /** After a solve, and perhaps `addRows`: remembers the basis, until rows or columns come or go. */
  checkpoint(): void {
    this.kernel.checkpoint();
  }

  /** Returns to that basis, far more cheaply than `setBasis`. Bounds stay as they are. */
  rollBack(): void {
    this.kernel.rollBack();
  }

  dispose(): void {
    if (this.kernel.memory.buffer.byteLength <= MOST_KEPT_BYTES) spare = this.kernel;
  }

  private floats(address: Global): Float64Array {
    return new Float64Array(this.kernel.memory.buffer, address.value);
  }

  private integers(address: Global): Int32Array {
    return new Int32Array(this.kernel.memory.buffer, address.value);
  }

  private multipliers(ray: boolean): Float64Array {
    return this.floats({ value: this.kernel.multipliers(ray) }).slice(0, this.rows);
  }

  private fill(first: number, lower: number[], upper: number[]): void {
    this.floats(this.kernel.lower).set(lower, first);
    this.floats(this.kernel.upper).set(upper, first);
  }

  /** Fills in the entries that `extend` has just added. The lines are numbered from `first`. */
  private addEntries({ starts, indices, values }: SparseLines, first: number, along: Global, across: Global): void {
    const at = this.kernel.entries.value - values.length;
    const lineOf = this.integers(along);
    for (let k = 1; k < starts.length; k++) lineOf.fill(first + k - 1, at + starts[k - 1], at + starts[k]);
    this.integers(across).set(indices, at);
    this.floats(this.kernel.entryValue).set(values, at);
    this.kernel.invalidate(true);
  }

  private delete(indices: number[], first: number): void {
    const status = this.integers(this.kernel.status);
    for (const index of indices) status[first + index] = DELETED;
    this.kernel.compact();
    this.kernel.invalidate(true);
  }
}

export type NewSimplex = () => Simplex;

/** Loads the LP solver, and the kernel that finds cuts for it. */
export async function loadSimplex(): Promise<NewSimplex> {
  const [module] = await Promise.all([loadWasm("simplex"), loadParity()]);
  return () => new Simplex(module);
}
