import { type Columns, isAbsence, LEG, type Model, NO_COLUMN, SKIP, SPLICE } from "./model.js";
import { type Domino, type Form, isAmount, type Parity, setsOfStar } from "./rows.js";
import { type Terms, termsOf } from "./sequence-rows.js";

const [OUT, CROSS, BALANCE] = [0, 1, 2];

/**
 * Some of the columns, listed by node, and the one place that works out a row's coefficients: for the LP, for pricing
 * and for finding what a solution violates. Columns are known here by their index in `ids`.
 */
export class Incidence {
  /** The entries of node v run from `first[v]` up to `first[v + 1]`. A loop is listed twice. */
  readonly first: Int32Array;
  readonly neighbour: Int32Array;
  readonly edge: Int32Array;
  /** Whether it splices in a path of several stops. */
  readonly isSplice: Uint8Array;
  /** After `expand`: the columns that the row touches, and by column its coefficient, which may be 0. */
  readonly touched: Int32Array;
  readonly coefficient: Float64Array;

  private readonly columns: Columns;
  private count = 0;
  /** Bit 0: touched. Bit 1: odd so far in a parity row. */
  private readonly flags: Uint8Array;
  private readonly side: Int32Array;
  private stamp = 0;

  constructor(
    private readonly model: Model,
    readonly ids: Int32Array,
  ) {
    const { columns, nodes } = model;
    const { from, to, kind } = columns;
    this.columns = columns;
    this.first = new Int32Array(nodes + 1);
    this.neighbour = new Int32Array(2 * ids.length);
    this.edge = new Int32Array(2 * ids.length);
    this.isSplice = new Uint8Array(ids.length);
    this.touched = new Int32Array(ids.length);
    this.coefficient = new Float64Array(ids.length);
    this.flags = new Uint8Array(ids.length);
    this.side = new Int32Array(nodes);
    const { first, neighbour, edge } = this;
    for (let e = 0; e < ids.length; e++) {
      first[from[ids[e]]]++;
      first[to[ids[e]]]++;
    }
    for (let node = 0; node < nodes; node++) first[node + 1] += first[node];
    for (let e = ids.length - 1; e >= 0; e--) {
      const u = from[ids[e]];
      const v = to[ids[e]];
      neighbour[--first[u]] = v;
      edge[first[u]] = e;
      neighbour[--first[v]] = u;
      edge[first[v]] = e;
      this.isSplice[e] = kind[ids[e]] === SPLICE && !isAbsence(model, ids[e]) ? 1 : 0;
    }
  }

  /** Fills `touched` and `coefficient` for the form; returns how many columns it touches. */
  expand(form: Form): number {
    for (let i = 0; i < this.count; i++) {
      this.coefficient[this.touched[i]] = 0;
      this.flags[this.touched[i]] = 0;
    }
    this.count = 0;
    if (form.kind === "parity") this.addParity(form);
    else if (form.kind === "star") for (const set of setsOfStar(form)) this.addSet(set, OUT);
    else if (form.kind === "balance") this.addSet(form.set, BALANCE);
    else if (form.kind === "border") this.addBorder(form.set);
    else if (form.kind === "sum") for (const pair of form.pairs) this.addPair(pair, 1, 0);
    else if (form.kind === "gap") this.addSplices(form.gap);
    else if (form.kind === "subtour") {
      this.addSet(form.set, OUT);
      if (form.skip !== NO_COLUMN) this.addPair(form.skip, 2, 0);
    } else if (form.kind === "need") {
      this.addPair(form.after, 1, 0);
      this.addPair(form.before, -1, 0);
    } else if (isAmount(form)) this.addAmounts(form.kind === "length" ? LEG : SKIP);
    else this.addTerms(termsOf(this.model, form));
    return this.count;
  }

  /** The form's value at a point given by column. */
  valueAt(form: Form, values: Float64Array): number {
    const count = this.expand(form);
    let sum = 0;
    for (let i = 0; i < count; i++) sum += this.coefficient[this.touched[i]] * values[this.touched[i]];
    return sum;
  }

  /** After `expand`: takes the degree rows of these nodes off the form. Returns how many columns it now touches. */
  subtractDegrees(set: readonly number[]): number {
    for (const node of set)
      for (let at = this.first[node]; at < this.first[node + 1]; at++) this.add(this.edge[at], -1, 0);
    return this.count;
  }

  /** Whether fewer columns lie inside the set than count towards out(set). */
  isSparseInside(set: readonly number[]): boolean {
    const inside = this.mark(set);
    let excess = 0;
    for (const node of set) {
      for (let at = this.first[node]; at < this.first[node + 1]; at++) {
        excess += this.side[this.neighbour[at]] === inside && !this.isSplice[this.edge[at]] ? 1 : -2;
      }
    }
    return excess < 0;
  }

  private add(e: number, amount: number, odd: number): void {
    if (this.flags[e] === 0) this.touched[this.count++] = e;
    this.flags[e] = (this.flags[e] | 1) ^ (odd << 1);
    this.coefficient[e] += amount;
  }

  private mark(set: readonly number[]): number {
    const stamp = ++this.stamp;
    for (let i = 0; i < set.length; i++) this.side[set[i]] = stamp;
    return stamp;
  }

  private addSet(set: readonly number[], measure: number): void {
    const { first, neighbour, edge, side, isSplice } = this;
    const inside = this.mark(set);
    for (let i = 0; i < set.length; i++) {
      for (let at = first[set[i]], end = first[set[i] + 1]; at < end; at++) {
        const e = edge[at];
        if (side[neighbour[at]] === inside && !(measure === OUT && isSplice[e])) continue;
        if (measure === CROSS) this.add(e, 0, 1);
        else this.add(e, measure === BALANCE && isSplice[e] ? -1 : 1, 0);
      }
    }
  }

  private addBorder(set: readonly number[]): void {
    this.addSet(set, OUT);
    for (let i = 0; i < this.count; i++) this.coefficient[this.touched[i]] /= 2;
  }

  private addDomino({ a, b }: Domino): void {
    const { first, neighbour, edge, side, isSplice } = this;
    const inA = this.mark(a);
    const inB = this.mark(b);
    for (let i = 0; i < a.length + b.length; i++) {
      const node = i < a.length ? a[i] : b[i - a.length];
      for (let at = first[node], end = first[node + 1]; at < end; at++) {
        const there = side[neighbour[at]];
        if (there < inA || isSplice[edge[at]]) this.add(edge[at], 1, 0);
        else if (there === inB && i < a.length) this.add(edge[at], 1, 1);
      }
    }
  }

  private addParity({ handle, dominoes, pairs, skips }: Parity): void {
    this.addSet(handle, CROSS);
    for (const domino of dominoes) this.addDomino(domino);
    for (const pair of pairs) this.addPair(pair, -1, 1);
    for (const skip of skips) this.addPair(skip, 2, 0);
    for (let i = 0; i < this.count; i++) this.coefficient[this.touched[i]] += this.flags[this.touched[i]] >> 1;
  }

  private addPair(pair: number, amount: number, odd: number): void {
    const node = this.columns.from[pair];
    for (let at = this.first[node], last = -1; at < this.first[node + 1]; at++) {
      const e = this.edge[at];
      if (e !== last && this.columns.pair[this.ids[e]] === pair) this.add(e, amount, odd);
      last = e;
    }
  }

  private addAmounts(kind: number): void {
    const amounts = this.model.amounts as Float64Array;
    for (let e = 0; e < this.ids.length; e++)
      if (this.columns.kind[this.ids[e]] === kind) this.add(e, amounts[this.ids[e]], 0);
  }

  private addTerms({ nodes, counts, skipped, times }: Terms): void {
    const { first, neighbour, edge } = this;
    for (const node of nodes) {
      for (let at = first[node], end = first[node + 1]; at < end; at++) {
        if (neighbour[at] !== (node ^ 1) && counts(node >> 1, neighbour[at] >> 1)) this.add(edge[at], 1, 0);
      }
    }
    for (const stop of skipped) {
      const skip = this.model.skipOf[2 * stop];
      if (skip !== NO_COLUMN) this.addPair(skip, times, 0);
    }
  }

  private addSplices(gap: number): void {
    for (let e = 0; e < this.ids.length; e++)
      if (this.columns.kind[this.ids[e]] === SPLICE && this.columns.gap[this.ids[e]] === gap) this.add(e, 1, 0);
  }
}
