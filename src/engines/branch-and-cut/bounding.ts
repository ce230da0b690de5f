import type { Random } from "../random.js";
import { Separator } from "./cuts/separator.js";
import type { Domain } from "./lp/domain.js";
import { BASIC } from "./lp/highs.js";
import { Pricer, type Prices } from "./lp/pricing.js";
import type { Relaxation } from "./lp/relaxation.js";
import { SPLICE } from "./model/columns.js";
import { type Model, type Point, WHOLE } from "./model/model.js";
import type { Goal, Subproblem } from "./subproblem.js";

/** `point` is the relaxation's optimum if the subproblem has to be split, and null if it is closed or given up on. */
export interface Verdict {
  readonly bound: number;
  readonly point: Point | null;
  readonly prices?: Prices;
}

/** Pivots between looks at the clock. */
const PIVOTS = 1500;
/** A subproblem is given up on, keeping its bound, after this many solves in a row that end nowhere. */
const MOST_FAILURES = 200;
/** Cutting ends when this many rounds together close less than a share of the remaining gap. */
const PATIENCE = { root: 6, branch: 2 };
const LEAST_GAIN = { root: 0.01, branch: 0.1 };
/** A cut leaves the LP after this many solves without a multiplier. */
const MOST_IDLE = 3;
/** At the root, rounds between pricings. */
const PRICING_INTERVAL = 5;

/** Bounds one subproblem at a time, by adding violated cuts and columns of negative reduced cost. */
export class Bounder {
  private readonly pricer: Pricer;
  private readonly separator: Separator;
  private rootPrices: Prices | null = null;
  private settledAt = Infinity;

  constructor(
    private readonly model: Model,
    private readonly lp: Relaxation,
    private readonly domain: Domain,
    private readonly goal: Goal,
    random: Random,
  ) {
    this.pricer = new Pricer(model, domain);
    this.separator = new Separator(model, random);
  }

  bound(subproblem: Subproblem): Verdict {
    const { lp, goal, domain, model } = this;
    domain.enter([], []);
    if (goal.cutoff() < this.settledAt) this.settleColumns();
    if (!domain.enter(subproblem.zeros, subproblem.ones)) return { bound: Infinity, point: null };
    lp.addColumns(subproblem.ones);
    if (subproblem.start) lp.restore(subproblem.start, [...model.rows, ...subproblem.rows]);
    return this.tighten(subproblem);
  }

  private tighten(subproblem: Subproblem): Verdict {
    const { lp, goal } = this;
    const isRoot = subproblem.depth === 0;
    const history: number[] = [];
    let { bound } = subproblem;
    let toOptimality = false;
    for (let round = 0, failures = 0; failures < MOST_FAILURES; round++) {
      lp.syncBounds();
      const outcome = lp.solve(toOptimality ? Infinity : goal.cutoff(), PIVOTS);
      if (goal.spend(lp.effort())) break;
      failures = outcome === "unfinished" ? failures + 1 : 0;
      if (outcome === "unfinished") continue;
      if (outcome === "infeasible") {
        const ray = lp.ray();
        const prices = ray && this.pricer.price(ray, false);
        if (prices && prices.bound > 0) return { bound: Infinity, point: null };
        if (prices && this.addPriced(prices, 0)) continue;
        break;
      }

      const { point, duals } = lp.read();
      const objective = lp.objective();
      const above = outcome === "above-cutoff" || objective > goal.cutoff();
      const due = above || (isRoot && round % PRICING_INTERVAL === 0);
      if (!due && this.cut(subproblem, point, objective, history)) continue;
      const prices = this.pricer.price(duals, true);
      bound = Math.max(bound, prices.bound);
      if (bound > goal.cutoff()) return { bound: Infinity, point: null };
      if (isRoot) this.recordRoot(prices);
      if (this.addPriced(prices, lp.tolerance)) {
        if (isRoot) round = -1;
        continue;
      }
      if (outcome === "above-cutoff") toOptimality = true;
      else if (!due || !this.cut(subproblem, point, objective, history)) {
        if (bound > goal.cutoff()) return { bound: Infinity, point: null };
        for (const { row } of duals.rows)
          if (row.form.kind === "parity" && !subproblem.rows.includes(row)) this.separator.remember(row);
        return { bound, point, prices };
      }
    }
    return { bound, point: null };
  }

  /** One round of cuts. Returns false when it is time to branch; if the point is a tour, it has then been offered. */
  private cut(subproblem: Subproblem, point: Point, objective: number, history: number[]): boolean {
    const { lp, model, domain } = this;
    const isWhole = (e: number): boolean => Math.abs(point.values[e] - Math.round(point.values[e])) <= WHOLE;
    const legsWhole = point.ids.every((id, e) => isWhole(e) || model.columns.kind[id] === SPLICE);
    history.push(objective);
    if (!legsWhole && this.isTailingOff(history, subproblem.depth === 0 ? "root" : "branch")) return false;

    const own = model.enforce(point, (id) => domain.isDead(id));
    domain.grow();
    const rows = [...own, ...this.separator.separate(point, (row) => lp.hasRow(row))].filter((row) => !lp.hasRow(row));
    if (rows.length === 0) {
      if (point.ids.every((_, e) => isWhole(e)))
        this.goal.offer(model.decode(point.ids.filter((_, e) => point.values[e] > 0.5)));
      return false;
    }
    const { rowStatus } = lp.simplex.getBasis();
    lp.dropRows((row, idle, index) => {
      if (idle <= MOST_IDLE || rowStatus[index] !== BASIC || subproblem.rows.includes(row) || model.rows.includes(row))
        return false;
      if (row.form.kind === "parity") this.separator.remember(row);
      return true;
    });
    lp.addRows(rows);
    return true;
  }

  private isTailingOff(history: number[], place: "root" | "branch"): boolean {
    const [latest, earlier] = [history[history.length - 1], history[history.length - 1 - PATIENCE[place]]];
    const gap = Math.min(this.goal.cutoff() - latest, 0.05 * Math.abs(latest - this.model.offset));
    return earlier !== undefined && Math.abs(latest - earlier) <= LEAST_GAIN[place] * Math.abs(gap);
  }

  /** Brings the columns with the most negative reduced costs into the LP. Says whether there were any. */
  private addPriced({ ids, reduced }: Prices, tolerance: number): boolean {
    const { lp, domain, model } = this;
    const wanted: number[] = [];
    for (let e = 0; e < ids.length; e++) {
      if (reduced[e] < -tolerance && domain.upper(ids[e]) === 1 && !lp.hasColumn(ids[e])) wanted.push(e);
    }
    // A few for each node: those that are most negative tend to crowd round one.
    const taken = new Uint8Array(model.nodes);
    const { from, to } = model.columns;
    const chosen: number[] = [];
    for (const e of wanted.sort((a, b) => reduced[a] - reduced[b])) {
      if (taken[from[ids[e]]] >= 4 || taken[to[ids[e]]] >= 4) continue;
      taken[from[ids[e]]]++;
      taken[to[ids[e]]]++;
      chosen.push(ids[e]);
    }
    lp.addColumns(chosen);
    return chosen.length > 0;
  }

  private recordRoot(prices: Prices): void {
    this.goal.prove(prices.bound);
    if (this.rootPrices && prices.bound <= this.rootPrices.bound) return;
    this.rootPrices = prices;
    this.settleColumns();
  }

  /** Settles each column whose other value would lift the root's bound past the cutoff. */
  private settleColumns(): void {
    if (!this.rootPrices) return;
    const { domain, model } = this;
    const { bound, ids, reduced } = this.rootPrices;
    this.settledAt = this.goal.cutoff();
    let dead = 0;
    for (let e = 0; e < ids.length; e++) {
      if (bound + Math.abs(reduced[e]) <= this.settledAt) continue;
      if (reduced[e] > 0) {
        domain.settle(ids[e], 0);
        dead++;
      } else if (model.columns.kind[ids[e]] !== SPLICE && this.lp.hasColumn(ids[e])) {
        // Not a splice: it may stand in for gaps that get columns of their own later.
        domain.settle(ids[e], 1);
      }
    }
    if (dead > ids.length / 8) this.pricer.refresh();
  }
}
