import type { CoreLp } from "../lp/core-lp.js";
import type { Domain, Duals, Pricer, Prices } from "../lp/pricing.js";
import { type Model, SPLICE } from "../model/model.js";
import type { Goal } from "./tree.js";

/** While the root is being cut, columns are fixed whenever the gap has shrunk to this share. Others repeat each round. */
const SHRINKAGE = 0.6;

/** Reduced-cost fixing: fixes each column whose other value would lift the root's lower bound past the upper bound. */
export class ReducedCostFixer {
  /** The multipliers of each round; the last are the root's best so far. */
  readonly history: Duals[] = [];
  private best: Prices | null = null;
  private isUsed = false;
  private fixedAt = { cutoff: Infinity, gap: Infinity };

  constructor(
    private readonly model: Model,
    private readonly lp: CoreLp,
    private readonly domain: Domain,
    private readonly pricer: Pricer,
    private readonly goal: Goal,
  ) {}

  /** Takes note of a pricing of the root. */
  record(duals: Duals, prices: Prices): void {
    if (this.best && prices.bound <= this.best.bound) return;
    if (!this.isUsed) this.history.pop();
    this.history.push(duals);
    [this.best, this.isUsed] = [prices, false];
    if (this.goal.cutoff() - prices.bound < SHRINKAGE * this.fixedAt.gap) this.fix();
  }

  /** Only between subproblems. */
  catchUp(): void {
    if (!this.isUsed || this.goal.cutoff() < this.fixedAt.cutoff) this.fix();
  }

  repeat(duals: Duals): void {
    const { model, domain } = this;
    model.admit?.(
      duals.rows.map(({ row }) => row),
      (id) => domain.isDead(id),
    );
    domain.grow();
    this.record(duals, this.pricer.price(duals, true));
    this.catchUp();
  }

  private fix(): void {
    if (!this.best) return;
    const { domain, model } = this;
    const { bound, ids, reduced } = this.best;
    const cutoff = this.goal.cutoff();
    [this.fixedAt, this.isUsed] = [{ cutoff, gap: cutoff - bound }, true];
    const ones: number[] = [];
    let dead = 0;
    for (let e = 0; e < ids.length; e++) {
      if (bound + Math.abs(reduced[e]) <= cutoff) continue;
      if (reduced[e] > 0) {
        domain.fix(ids[e], 0);
        dead++;
      } else if (model.columns.kind[ids[e]] !== SPLICE && reduced[e] < 0) {
        // Not a splice: it may stand in for gaps that get columns of their own later.
        domain.fix(ids[e], 1);
        ones.push(ids[e]);
      }
    }
    this.lp.addColumns(ones);
    if (dead > ids.length / 8) this.pricer.refresh();
  }
}
