// Replays a proof: the bound that each set of multipliers gives, the columns that it fixes, and the tree of cases.
import { fixed } from "./exact.js";
import { MOST_DEPTH } from "./format.js";
import { demand, index, list, number, record, within } from "./input.js";
import { type Column, DIGITS, NO_GAP } from "./model.js";
import { type Context, type Inequality, readPair, readRow } from "./rows.js";

/** Rows are kept worked out until they hold this many entries in all. */
const MOST_KEPT = 20_000_000;

/** A row with its columns, by coefficient. */
interface Expanded extends Omit<Inequality, "coefficient"> {
  readonly terms: Map<number, Column[]>;
}

/** Works out bounds from multipliers, over every column that is not fixed at 0. */
class Pricer {
  /** By row, the bounds that the branches above have set. */
  readonly cases = new Map<number, Pick<Inequality, "lower" | "upper">>();
  /** By pair, the most negative reduced cost of a splice at the last pricing. */
  readonly cheapest = new Map<number, bigint>();
  private readonly kept = new Map<number, Expanded>();
  private entries = 0;

  constructor(private readonly context: Context) {}

  /**
   * By how much the dearest solution in question may pass the bound that weak duality gives. For any multipliers,
   *
   *     cost ≥ offset + Σ multiplier · (its row's bound) + Σ reduced · x,     reduced = cost − Σ multiplier · coefficient,
   *
   * and the last sum is least with every free column at 1 that is negative, but only one splice of each pair.
   * A ray has every cost at 0.
   */
  roomUnder({ nodes, rows, weights, ray }: Record<string, unknown>): bigint {
    const { model, spend } = this.context;
    const bits = ray ? DIGITS.objective + (model.extraDigits ?? 0) : model.bits;
    spend(20 * model.columns.length + 50 * model.nodes);
    const degrees = list(nodes, "nodes", model.nodes).map((value) => fixed(number(value, "a multiplier"), bits));
    let room = degrees.reduce((rest, value) => rest - 2n * value, ray ? 0n : model.most - model.offset);
    for (const column of model.columns)
      column.reduced = (ray ? 0n : column.cost) - degrees[column.u] - degrees[column.v];

    const ids = list(rows, "rows");
    spend(20 * ids.length);
    for (const [i, value] of list(weights, "weights", ids.length).entries()) {
      const id = index(ids[i], "a row's number", this.context.rows.length);
      const row = this.expand(id);
      const isLimit = typeof row.upper === "bigint";
      const weight = fixed(number(value, "a multiplier"), isLimit ? bits - model.limitBits : bits);
      if (weight === 0n) continue;
      const bound = (this.cases.get(id) ?? row)[weight > 0n ? "lower" : "upper"];
      demand(bound !== undefined, `the multiplier of row ${id} has a sign that the row does not allow`);
      room -= weight * BigInt(bound);
      if (isLimit) {
        spend(10 * model.columns.length);
        for (const column of model.columns) if (column.amount !== 0n) column.reduced -= weight * column.amount;
      }
      for (const [coefficient, columns] of row.terms) {
        spend(20 + 5 * columns.length);
        const term = weight * BigInt(coefficient);
        for (const column of columns) if (column.value !== 0) column.reduced -= term;
      }
    }

    this.cheapest.clear();
    let spare = model.limit;
    for (const { value, reduced, amount, gap, pair } of model.columns) {
      if (value === 1) spare -= amount;
      if (value === 0 || (value === null && reduced >= 0n)) continue;
      if (gap === NO_GAP) room -= reduced;
      else if (reduced < (this.cheapest.get(pair) ?? 0n)) this.cheapest.set(pair, reduced);
    }
    for (const reduced of this.cheapest.values()) room -= reduced;
    // The columns that are taken may break the limit by themselves.
    return spare < 0n ? -1n : room;
  }

  /** Only over the columns that the fixings have left so far, which never grow. */
  expand(id: number): Expanded {
    const known = this.kept.get(id);
    if (known) return known;
    if (this.entries > MOST_KEPT) {
      this.kept.clear();
      this.entries = 0;
    }
    const { model, spend } = this.context;
    spend(model.columns.length);
    return within(`rows[${id}]`, () => {
      const row = readRow(this.context, this.context.rows[id]);
      const terms: Expanded["terms"] = new Map();
      for (const column of model.columns) {
        const coefficient = row.coefficient(column);
        if (!coefficient) continue;
        if (!terms.get(coefficient)?.push(column)) terms.set(coefficient, [column]);
        this.entries++;
      }
      this.entries += 50;
      const expanded = { lower: row.lower, upper: row.upper, step: row.step, terms };
      this.kept.set(id, expanded);
      return expanded;
    });
  }
}

/** Shows that a model has no solution, by fixing columns and then by a tree of cases. */
export class Refutation {
  private readonly pricer: Pricer;
  private next = 0;

  constructor(
    private readonly context: Context,
    private readonly tree: unknown[],
  ) {
    this.pricer = new Pricer(context);
  }

  check(fixings: unknown[]): void {
    const isEmpty = fixings.some((multipliers, i) => within(`fixings[${i}]`, () => this.fix(multipliers)));
    this.walk(0, isEmpty);
    demand(this.next === this.tree.length, "the tree goes on after its last leaf");
  }

  /** Fixes each column whose other value would leave no room. True if there is none to begin with. */
  private fix(multipliers: unknown): boolean {
    const { model } = this.context;
    const room = this.pricer.roomUnder(record(multipliers, "it"));
    if (room < 0n) return true;
    for (const column of model.columns) {
      if (column.value !== null) continue;
      const isSplice = column.gap !== NO_GAP;
      if (column.reduced - ((isSplice && this.pricer.cheapest.get(column.pair)) || 0n) > room) column.value = 0;
      else if (!isSplice && -column.reduced > room) column.value = 1;
    }
    model.columns = model.columns.filter(({ value }) => value !== 0);
    return false;
  }

  /** Reads the next subtree. A branch has two sides that leave no case out, so the leaves cover every solution. */
  private walk(depth: number, isEmpty: boolean): void {
    const { model, spend } = this.context;
    demand(this.next < this.tree.length, "the tree ends before every case is covered");
    demand(depth <= MOST_DEPTH, "the tree is too deep");
    const place = `tree[${this.next}]`;
    const node = record(this.tree[this.next++], place);
    if ("column" in node) {
      spend(model.columns.length);
      const pair = within(place, () => readPair(model, node.column));
      const column = model.columns.find((column) => column.pair === pair && column.gap === NO_GAP);
      const known = column ? column.value : 0;
      for (const value of [0, 1] as const) {
        if (column) column.value = value;
        this.walk(depth + 1, isEmpty || value !== (known ?? value));
      }
      if (column) column.value = known;
    } else if ("row" in node) {
      const id = index(node.row, `${place}.row`, this.context.rows.length);
      const [{ step }, at] = [this.pricer.expand(id), index(node.at, `${place}.at`, 2 ** 31)];
      demand(step && at % step === 0, `${place}: its two sides do not cover every case`);
      const { cases } = this.pricer;
      const { lower, upper } = cases.get(id) ?? {};
      cases.set(id, { lower, upper: Math.min(at, Number(upper ?? at)) });
      this.walk(depth + 1, isEmpty);
      cases.set(id, { lower: Math.max(at + step, lower ?? 0), upper });
      this.walk(depth + 1, isEmpty);
      cases.set(id, { lower, upper });
    } else if (!isEmpty) {
      within(place, () => demand(this.pricer.roomUnder(node) < 0n, "this leaf's bound does not reach the claim"));
    }
  }
}
