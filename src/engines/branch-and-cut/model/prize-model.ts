import { Sum, sumError } from "../../../model/sum.js";
import type { Run } from "../../../run/run.js";
import type { Limits } from "../rules/limits.js";
import { LEG, NO_COLUMN } from "./columns.js";
import { CycleModel } from "./cycle-model.js";
import { type Amount, isAmount, type Row, UNBOUNDED } from "./rows.js";

/**
 * The cycle model under a budget. A tour's forfeit is the prize of the stops that it skips. The search minimises either
 * the forfeit, with a row for the length; or the length, with a row for the forfeit of a tour that earns `leastPrize`.
 */
export class PrizeModel extends CycleModel {
  readonly amounts: Float64Array;
  /** What the stops within reach earn together, and how far a prize may be from this less the forfeit. */
  private readonly total: number;
  private readonly error: number;

  constructor(
    run: Run,
    limits: Limits,
    readonly minimised: "forfeit" | "length",
    readonly leastPrize = 0,
  ) {
    super(run.instance, run.distance, run.objective.stopRange(0), limits);
    const { instance, objective } = run;
    const { kind, from, to, cost, count } = this.columns;
    this.amounts = cost.slice(0, count);
    const reached = new Uint8Array(instance.size);
    for (let id = 0; id < count; id++) {
      const [a, b] = [this.stopAt(from[id]), this.stopAt(to[id])];
      if (kind[id] === LEG && a !== b) [reached[a], reached[b]] = [1, 1];
    }
    const total = new Sum();
    for (let stop = 0; stop < instance.size; stop++) {
      const skip = this.skipOf[this.graph.entry(stop)];
      const prize = reached[stop] || skip === NO_COLUMN ? objective.prizeOf(stop) : 0;
      if (skip !== NO_COLUMN) this.amounts[skip] = prize;
      total.add(prize);
    }
    this.total = total.value;
    this.error = objective.wholePrizes ? 0 : sumError(instance.size) * this.total;

    if (minimised === "length") {
      this.limit("forfeit", this.forfeitOf(leastPrize));
      return;
    }
    for (let id = 0; id < count; id++) cost[id] = kind[id] === LEG ? 0 : this.amounts[id];
    const upper = instance.whole ? Math.floor(objective.maxLength) : objective.maxLength;
    this.limit("length", upper);
  }

  /** The most that a tour with this prize forfeits. */
  forfeitOf(prize: number): number {
    return this.total - prize + this.error;
  }

  /** The most that a tour with this forfeit earns. */
  prizeOf(forfeit: number): number {
    return this.total - forfeit + this.error;
  }

  /**
   * Another prize model's basis, with this one's limit in place of its own. Both have the same columns and cuts, and
   * the least length for a forfeit is at the same vertex as the least forfeit for that length.
   */
  adopt<Start extends { readonly rows: readonly Row[] }>(start: Start): Start {
    const own = this.rows.find(({ form }) => isAmount(form)) as Row;
    return { ...start, rows: start.rows.map((row) => (isAmount(row.form) ? own : row)) };
  }

  /** A limit that happens to be the number that stands for none is raised a hair. */
  private limit(kind: Amount["kind"], most: number): void {
    this.rows.push({
      form: { kind },
      lower: -UNBOUNDED,
      upper: most === UNBOUNDED ? most * (1 + Number.EPSILON) : most,
    });
  }
}
