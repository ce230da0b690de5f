import { MOST_DEPTH } from "./format.js";
import { demand, index, record, within } from "./input.js";
import { NO_GAP } from "./model.js";
import { Pricer } from "./pricing.js";
import { type Context, readPair } from "./terms.js";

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
