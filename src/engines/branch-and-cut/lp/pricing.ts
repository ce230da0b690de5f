import { widened } from "../../../graph/arrays.js";
import { UNIT_ROUNDOFF } from "../../../model/tolerances.js";
import { Incidence } from "../model/incidence.js";
import type { Model } from "../model/model.js";
import { type Row, UNBOUNDED } from "../model/rows.js";

const [FREE, ZERO, ONE] = [0, 1, 2];

/** Which values each column may still take: for good, and within the subproblem at hand. */
export class Domain {
  private fixed = new Uint8Array(0);
  private current = new Uint8Array(0);
  private local: readonly number[] = [];

  constructor(private readonly model: Model) {
    this.grow();
    for (const id of model.fixed) this.fix(id, 1);
  }

  /** Makes room for the columns that the model has gained. */
  grow(): void {
    const { count } = this.model.columns;
    if (count <= this.fixed.length) return;
    [this.fixed, this.current] = [widened(this.fixed, count), widened(this.current, count)];
  }

  lower(id: number): number {
    return this.current[id] === ONE ? 1 : 0;
  }

  upper(id: number): number {
    return this.current[id] === ZERO ? 0 : 1;
  }

  isFree(id: number): boolean {
    return this.current[id] === FREE;
  }

  /** No better tour takes this column. */
  isDead(id: number): boolean {
    return this.fixed[id] === ZERO;
  }

  /** Records the value that a column has in every tour that beats the best one. Only between subproblems. */
  fix(id: number, value: number): void {
    if (this.fixed[id] !== FREE) return;
    this.fixed[id] = value === 1 ? ONE : ZERO;
    this.current[id] = this.fixed[id];
  }

  /** Moves to a subproblem. Returns false if it contradicts what is fixed, and so holds no better tour. */
  enter(zeros: readonly number[], ones: readonly number[]): boolean {
    for (const id of this.local) this.current[id] = this.fixed[id];
    this.local = [];
    if (zeros.some((id) => this.fixed[id] === ONE) || ones.some((id) => this.fixed[id] === ZERO)) return false;
    for (const id of zeros) this.current[id] = ZERO;
    for (const id of ones) this.current[id] = ONE;
    this.local = [...zeros, ...ones];
    return true;
  }
}

/** Multipliers for the degree rows and for other rows. Any values at all give a true bound. */
export interface Duals {
  readonly nodes: Float64Array;
  readonly rows: readonly { row: Row; weight: number }[];
}

export interface Prices {
  /** No point of the subproblem has a smaller objective. Rounding error has been taken off. */
  readonly bound: number;
  /** The living columns, and the reduced cost of each. */
  readonly ids: Int32Array;
  readonly reduced: Float64Array;
}

/**
 * Weak duality, worked out over every living column, whether the LP has it or not:
 *
 *     objective ≥ offset + Σ weight·(the row's bound) + Σ min(reduced·lower, reduced·upper)
 *
 * So neither a solver's tolerance nor a missing column can make a false proof.
 */
export class Pricer {
  private living: Incidence;
  private known: number;

  constructor(
    private readonly model: Model,
    private readonly domain: Domain,
  ) {
    this.known = model.columns.count;
    this.living = new Incidence(
      model,
      new Int32Array(this.known).map((_, id) => id),
    );
  }

  get size(): number {
    return this.living.ids.length;
  }

  /** Drops the dead columns and takes in the model's new ones. */
  refresh(): void {
    const { columns } = this.model;
    const ids = new Int32Array(this.size + columns.count - this.known).map((_, i) => i - this.size + this.known);
    ids.set(this.living.ids);
    this.known = columns.count;
    this.living = new Incidence(
      this.model,
      ids.filter((id) => !this.domain.isDead(id)),
    );
  }

  /** With `costs` false every cost counts as 0, so that a bound above 0 proves the subproblem empty. */
  price(duals: Duals, costs: boolean): Prices {
    const { columns, offset } = this.model;
    if (this.known < columns.count) this.refresh();
    const { living, domain } = this;
    const { ids, touched, coefficient } = living;
    const reduced = new Float64Array(ids.length);
    // Per column, the sizes of the partial sums that it has passed through, which bound its rounding error.
    const sizes = new Float64Array(ids.length);
    for (let e = 0; e < ids.length; e++) {
      const ends = duals.nodes[columns.from[ids[e]]] + duals.nodes[columns.to[ids[e]]];
      reduced[e] = (costs ? columns.cost[ids[e]] : 0) - ends;
      sizes[e] = Math.abs(ends) + Math.abs(reduced[e]);
    }

    let [bound, size] = [0, 0];
    const add = (term: number): void => {
      bound += term;
      size += Math.abs(term) + Math.abs(bound);
    };
    for (const weight of duals.nodes) add(2 * weight);
    for (const { row, weight } of duals.rows) {
      const side = weight > 0 ? row.lower : row.upper;
      if (Math.abs(side) === UNBOUNDED) continue;
      add(weight * side);
      for (let i = living.expand(row.form) - 1; i >= 0; i--) {
        const e = touched[i];
        const term = weight * coefficient[e];
        reduced[e] -= term;
        sizes[e] += Math.abs(term) + Math.abs(reduced[e]);
      }
    }
    for (let e = 0; e < ids.length; e++) {
      const least = reduced[e] - 2 * UNIT_ROUNDOFF * sizes[e];
      if (least < 0 ? domain.upper(ids[e]) === 1 : domain.lower(ids[e]) === 1) add(least);
      // Shrunk towards 0 by its error, so that it may be used to fix the column.
      reduced[e] = least > 0 ? least : Math.min(0, reduced[e] + 2 * UNIT_ROUNDOFF * sizes[e]);
    }
    if (costs) add(offset);
    // Multipliers so large that the sums overflow prove nothing.
    if (!Number.isFinite(size)) return { bound: -Infinity, ids, reduced: reduced.fill(0) };
    return { bound: bound - 2 * UNIT_ROUNDOFF * size, ids, reduced };
  }
}
