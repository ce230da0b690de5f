import { Incidence } from "../model/incidence.js";
import type { Model, Point } from "../model/model.js";
import { keyOf, type Row, UNBOUNDED } from "../model/rows.js";
import { type Entry, forEachCoefficient, heldBound, toEntry } from "./entry.js";
import type { Domain, Duals } from "./pricing.js";
import { AT_LOWER, AT_UPPER, BASIC, type Outcome, type Simplex, type SparseLines } from "./simplex.js";

/** The LP sees no scaled cost beyond this. Pricing uses the true ones. */
const LARGEST_COST = 1e10;
/** Smaller values and multipliers count as 0. */
const NEGLIGIBLE = 1e-9;

/** Choices that narrow the search: columns, never splices, set to 0 and to 1; and rows. */
export interface Choices {
  readonly zeros: readonly number[];
  readonly ones: readonly number[];
  readonly rows: readonly Row[];
}

/** A basis, in terms that outlast changes to the LP: its columns go by `Model.keyOf`. */
export interface WarmStart {
  /** The rows that are tight, and at which bound. */
  readonly rows: readonly Row[];
  readonly rowStatus: readonly number[];
  readonly degreeStatus: readonly number[];
  readonly basic: readonly number[];
  readonly atUpper: readonly number[];
}

/**
 * The restricted LP, over a core of the columns: the degree rows, then the entries. It deals in the problem's own units.
 */
export class CoreLp {
  private core: number[] = [];
  private readonly slots = new Map<number, number>();
  /** Per core column, lower + upper as the LP has them. */
  private states: number[] = [];
  private incidence: Incidence | null = null;
  private entries: Entry[] = [];
  private readonly held = new Set<string>();

  constructor(
    private readonly simplex: Simplex,
    private readonly model: Model,
    private readonly domain: Domain,
    private readonly scale: number,
  ) {
    const twos = new Array<number>(model.nodes).fill(2);
    simplex.addRows(twos, twos, { starts: new Array(model.nodes + 1).fill(0), indices: [], values: [] });
  }

  hasColumn(id: number): boolean {
    return this.slots.has(id);
  }

  hasRow(row: Row): boolean {
    return this.held.has(keyOf(row));
  }

  /** Those that had a multiplier in the last solve. */
  rowsInUse(): Row[] {
    return this.entries.flatMap(({ row, idle }) => (idle === 0 ? [row] : []));
  }

  addColumns(wanted: Iterable<number>): void {
    const ids = [...new Set(wanted)].filter((id) => !this.slots.has(id));
    if (ids.length === 0) return;
    const { columns, nodes } = this.model;
    const lists = ids.map((id): number[] =>
      columns.from[id] === columns.to[id] ? [columns.from[id], 2] : [columns.from[id], 1, columns.to[id], 1],
    );
    const added = new Incidence(this.model, Int32Array.from(ids));
    for (const [i, entry] of this.entries.entries()) {
      forEachCoefficient(added, entry, (e, value) => lists[e].push(nodes + i, value));
    }
    const lines: SparseLines = { starts: [0], indices: [], values: [] };
    for (const list of lists) {
      for (let i = 0; i < list.length; i += 2) {
        lines.indices.push(list[i]);
        lines.values.push(list[i + 1]);
      }
      lines.starts.push(lines.indices.length);
    }
    const costs = ids.map((id) => Math.max(-LARGEST_COST, Math.min(LARGEST_COST, columns.cost[id] * this.scale)));
    const [lower, upper] = [ids.map((id) => this.domain.lower(id)), ids.map((id) => this.domain.upper(id))];
    this.simplex.addColumns(costs, lower, upper, lines);
    for (const [i, id] of ids.entries()) {
      this.slots.set(id, this.core.push(id) - 1);
      this.states.push(lower[i] + upper[i]);
    }
    this.incidence = null;
  }

  /** Drops the columns, other than those fixed at 1, that `isSpare` names. Only before `restore`. */
  dropColumns(isSpare: (id: number) => boolean): void {
    const spare = this.core.map((id) => this.domain.lower(id) === 0 && isSpare(id));
    if (!spare.includes(true)) return;
    this.simplex.deleteColumns(spare.flatMap((drop, slot) => (drop ? [slot] : [])));
    this.core = this.core.filter((_, slot) => !spare[slot]);
    this.states = this.states.filter((_, slot) => !spare[slot]);
    this.slots.clear();
    for (const [slot, id] of this.core.entries()) this.slots.set(id, slot);
    this.incidence = null;
  }

  addRows(wanted: readonly Row[]): void {
    const rows = [...new Map(wanted.map((row) => [keyOf(row), row])).values()].filter((row) => !this.hasRow(row));
    if (rows.length === 0) return;
    this.incidence ??= new Incidence(this.model, Int32Array.from(this.core));
    const { incidence } = this;
    const lines: SparseLines = { starts: [0], indices: [], values: [] };
    const [lower, upper]: number[][] = [[], []];
    for (const row of rows) {
      const entry = toEntry(row, this.model, incidence);
      forEachCoefficient(incidence, entry, (slot, value) => {
        lines.indices.push(slot);
        lines.values.push(value);
      });
      lines.starts.push(lines.indices.length);
      lower.push(heldBound(entry, row.lower));
      upper.push(heldBound(entry, row.upper));
      this.entries.push(entry);
      this.held.add(keyOf(row));
    }
    this.simplex.addRows(lower, upper, lines);
  }

  /** After a solve: drops the slack rows that have long had no multiplier, of those that `mayGo`. Returns those that once had one. */
  dropIdleRows(mostIdle: number, mayGo: (row: Row) => boolean): Row[] {
    const statuses = this.simplex.getBasis().rowStatus.subarray(this.model.nodes);
    const spare = this.entries.map(({ row, idle }, i) => idle > mostIdle && statuses[i] === BASIC && mayGo(row));
    const dropped = this.entries.flatMap(({ row, wasUsed }, i) => (spare[i] && wasUsed ? [row] : []));
    this.dropRows(spare);
    return dropped;
  }

  private dropRows(spare: readonly boolean[]): void {
    if (!spare.includes(true)) return;
    this.simplex.deleteRows(spare.flatMap((drop, i) => (drop ? [this.model.nodes + i] : [])));
    for (const [i, { row }] of this.entries.entries()) if (spare[i]) this.held.delete(keyOf(row));
    this.entries = this.entries.filter((_, i) => !spare[i]);
  }

  /** Brings the LP's column bounds into line with the domain. */
  syncBounds(): void {
    for (let slot = 0; slot < this.core.length; slot++) {
      const [lower, upper] = [this.domain.lower(this.core[slot]), this.domain.upper(this.core[slot])];
      if (lower + upper === this.states[slot]) continue;
      this.states[slot] = lower + upper;
      this.simplex.boundColumn(slot, lower, upper);
    }
  }

  solve(cutoff: number, mostPivots: number): Outcome {
    if (this.core.length === 0) return "infeasible";
    return this.simplex.solve(Math.min(1e30, (cutoff - this.model.offset) * this.scale), mostPivots);
  }

  /** A reduced cost above minus this is none of the LP's concern. */
  get tolerance(): number {
    return 1e-8 / this.scale;
  }

  /** The last solve's share of the work, in seconds of a typical machine. */
  effort(): number {
    return this.simplex.effort;
  }

  /**
   * For each side of each split, the objective after a few pivots, each from the present basis. These only guide the
   * search. Leaves off early if `spend` says so.
   */
  probe(splits: Choices[][], cutoff: number, pivots: number, spend: (effort: number) => boolean): number[][] {
    const { simplex, entries } = this;
    const free = ({ form }: Row): Row => ({ form, lower: -UNBOUNDED, upper: UNBOUNDED });
    this.addRows(splits.flatMap(([side]) => side.rows.map(free)));
    simplex.checkpoint();
    const estimate = ({ zeros, ones, rows }: Choices): number => {
      const slot = this.slots.get(zeros[0] ?? ones[0]) ?? -1;
      const key = rows.length > 0 && keyOf(free(rows[0]));
      const index = this.model.nodes + entries.findLastIndex(({ row }) => keyOf(row) === key);
      const entry = entries[index - this.model.nodes];
      if (rows.length > 0) simplex.boundRow(index, heldBound(entry, rows[0].lower), heldBound(entry, rows[0].upper));
      else simplex.boundColumn(slot, ones.length, ones.length);
      const value = this.solve(cutoff, pivots) === "infeasible" ? Infinity : this.objective();
      if (rows.length > 0) simplex.boundRow(index, -UNBOUNDED, UNBOUNDED);
      else simplex.boundColumn(slot, 0, 1);
      simplex.rollBack();
      return value;
    };
    const estimates: number[][] = [];
    for (const sides of splits) {
      estimates.push(sides.map(estimate));
      if (spend(2 * this.effort()) || estimates[estimates.length - 1].every((value) => value > cutoff)) break;
    }
    return estimates;
  }

  objective(): number {
    return this.simplex.objective() / this.scale + this.model.offset;
  }

  /** The last solve's point and multipliers. Ages the rows that have none. */
  read(): { point: Point; duals: Duals } {
    const { colValue, rowDual } = this.simplex.solution();
    const [ids, values]: number[][] = [[], []];
    for (let slot = 0; slot < colValue.length; slot++) {
      if (colValue[slot] <= NEGLIGIBLE) continue;
      ids.push(this.core[slot]);
      values.push(colValue[slot]);
    }
    for (const [i, entry] of this.entries.entries()) {
      entry.idle = Math.abs(rowDual[this.model.nodes + i]) > NEGLIGIBLE ? 0 : entry.idle + 1;
      entry.wasUsed ||= entry.idle === 0;
    }
    const point = { ids: new Int32Array(ids), values: new Float64Array(values) };
    return { point, duals: this.toDuals(rowDual, 1 / this.scale) };
  }

  /** After an infeasible solve, the multipliers that show it. */
  ray(): Duals {
    if (this.core.length === 0) return { nodes: new Float64Array(this.model.nodes).fill(1), rows: [] };
    return this.toDuals(this.simplex.ray(), 1);
  }

  save(): WarmStart {
    const { colStatus, rowStatus } = this.simplex.getBasis();
    const statuses = [...rowStatus.subarray(this.model.nodes)];
    const keysOf = (status: number): number[] =>
      this.core.filter((_, slot) => colStatus[slot] === status).map((id) => this.model.keyOf?.(id) ?? id);
    return {
      rows: this.entries.flatMap(({ row }, i) => (statuses[i] === BASIC ? [] : [row])),
      rowStatus: statuses.filter((status) => status !== BASIC),
      degreeStatus: [...rowStatus.subarray(0, this.model.nodes)],
      basic: keysOf(BASIC),
      atUpper: keysOf(AT_UPPER),
    };
  }

  /** Returns to a saved basis, if there is one, with no rows but its tight ones and `required`. */
  restore(start: WarmStart | null, required: readonly Row[]): void {
    const { model, domain } = this;
    const rows = [...required, ...(start?.rows ?? [])];
    model.admit?.(rows, (id) => domain.isDead(id));
    const [basic, atUpper] = [start?.basic ?? [], start?.atUpper ?? []].map((keys) =>
      keys.map((key) => model.idOf?.(key) ?? key),
    );
    domain.grow();
    const statuses = new Map(rows.map((row, i) => [keyOf(row), start?.rowStatus[i - required.length] ?? BASIC]));
    this.dropRows(this.entries.map(({ row }) => !statuses.has(keyOf(row))));
    this.addColumns([...basic, ...atUpper.filter((id) => !domain.isDead(id))]);
    this.addRows(rows);
    this.syncBounds();
    if (!start) return;
    const colStatus = new Int32Array(this.core.length).fill(AT_LOWER);
    for (const id of atUpper) colStatus[this.slots.get(id) ?? -1] = AT_UPPER;
    for (const id of basic) colStatus[this.slots.get(id) ?? -1] = BASIC;
    const others = this.entries.map(({ row }) => statuses.get(keyOf(row)) ?? BASIC);
    this.simplex.setBasis({ colStatus, rowStatus: Int32Array.from([...start.degreeStatus, ...others]) });
  }

  private toDuals(multipliers: Float64Array, factor: number): Duals {
    const nodes = multipliers.slice(0, this.model.nodes).map((weight) => weight * factor);
    const rows: { row: Row; weight: number }[] = [];
    for (const [i, { row, less, scale }] of this.entries.entries()) {
      if (Math.abs(multipliers[nodes.length + i]) <= NEGLIGIBLE) continue;
      const weight = multipliers[nodes.length + i] * factor * scale;
      rows.push({ row, weight });
      for (const set of less) for (const node of set) nodes[node] -= weight;
    }
    return { nodes, rows };
  }
}
