import type { Separator } from "../cuts/separator.js";
import type { CoreLp, WarmStart } from "../lp/core-lp.js";
import type { Domain, Duals, Pricer, Prices } from "../lp/pricing.js";
import { isWhole, type Model, type Point, SPLICE } from "../model/model.js";
import { keyOf, type Row } from "../model/rows.js";
import type { ReducedCostFixer } from "./fixing.js";
import { type Goal, type Grounds, type Subproblem, toMultipliers } from "./tree.js";

/** `point` is the relaxation's optimum if the subproblem has to be split, and null if it is closed or given up on. */
export interface Verdict {
  readonly bound: number;
  readonly point: Point | null;
  grounds(): Grounds;
}

const restingOn = (kind: "duals" | "ray", duals: Duals) => (): Grounds => ({ kind, multipliers: toMultipliers(duals) });
const inherited = (): Grounds => ({ kind: "parent" });
const closed = (grounds: () => Grounds): Verdict => ({ bound: Infinity, point: null, grounds });

/** Pivots between looks at the clock. */
const PIVOTS = 1500;
/** A subproblem is given up on, keeping its bound, after this many solves in a row that end nowhere. */
const MOST_FAILURES = 200;
/** Cutting ends when this many rounds together close less than a share of the remaining gap. */
const USUAL = { root: { rounds: 8, gain: 0.01 }, branch: { rounds: 2, gain: 0.1 } };
/** On a plain one-way cycle, late rounds gain less than a branch does, and only branches can be shared. */
const HASTY = { root: { rounds: 4, gain: 0.03 }, branch: { rounds: 1, gain: 0.15 } };
/** Under a budget it goes on regardless, while a subtour cut is violated by this much; but not for ever. */
const SUBTOUR_MARGIN = { root: 0.02, branch: 0.3 };
const MOST_ROUNDS_PER_NODE = 4;
/** A cut leaves the LP after this many solves without a multiplier. */
const MOST_IDLE = 3;
/** Before this many rounds of cuts, a point is too unlike a tour to be worth showing. */
const FIRST_NOTICE = 10;
/** At the root, rounds between pricings. */
const PRICING_INTERVAL = 5;
/** Columns that a pricing adds at one node: the most negative tend to crowd round a few. */
const PRICED_PER_NODE = 4;
/** Once in this many splits, the LP loses the columns whose reduced cost is above this share of the gap. */
const PURGE_INTERVAL = 8;
const DEAR_SHARE = 0.5;
/** Under precedence or windows, a round of cuts outweighs the LP: about this many seconds for each column of the point. */
const SEQUENCE_EFFORT = 2.5e-5;

/**
 * Bounds one subproblem at a time: the cutting-plane loop, which adds violated cuts, and column generation, which adds
 * the columns of negative reduced cost.
 */
export class Bounder {
  /** Under a budget, the root's last basis, for the search that follows this one. */
  rootStart: WarmStart | null = null;
  private splits = 0;
  /** Columns to take out of the LP before the next subproblem. */
  private dear: Set<number> | null = null;

  constructor(
    private readonly model: Model,
    private readonly lp: CoreLp,
    private readonly domain: Domain,
    private readonly pricer: Pricer,
    private readonly fixer: ReducedCostFixer,
    private readonly goal: Goal,
    private readonly separator: Separator,
  ) {}

  bound(subproblem: Subproblem): Verdict {
    const { lp, goal, domain, model, dear } = this;
    if (subproblem.bound > goal.cutoff()) return closed(inherited);
    domain.enter([], []);
    this.fixer.catchUp();
    if (!domain.enter(subproblem.zeros, subproblem.ones)) return closed(() => ({ kind: "fixed" }));
    if (dear) lp.dropColumns((id) => dear.has(id) || domain.isDead(id));
    this.dear = null;
    lp.addColumns(subproblem.ones);
    lp.restore(subproblem.start, [...model.rows, ...subproblem.rows]);
    const { pool } = this.separator;
    pool.wake();
    const verdict = this.tighten(subproblem);
    for (const row of lp.rowsInUse()) pool.remember(row);
    return verdict;
  }

  /** Cuts while that pays, and prices when it no longer does or the LP passes the cutoff. Only pricing gives bounds. */
  private tighten(subproblem: Subproblem): Verdict {
    const { lp, goal } = this;
    const isRoot = subproblem.path === "";
    const history: number[] = [];
    let { bound } = subproblem;
    let grounds = inherited;
    let stopsAtCutoff = true;
    for (let unpriced = PRICING_INTERVAL; ; unpriced++) {
      const outcome = this.solve(stopsAtCutoff ? goal.cutoff() : Infinity);
      if (typeof outcome === "object") return closed(restingOn("ray", outcome));
      if (outcome === "unfinished") return { bound, point: null, grounds };

      const { point, duals } = lp.read();
      const objective = lp.objective();
      const priceFirst =
        outcome === "above-cutoff" || objective > goal.cutoff() || (isRoot && unpriced >= PRICING_INTERVAL);
      if (!priceFirst && this.cut(subproblem, point, objective, history)) continue;
      const prices = this.pricer.price(duals, true);
      if (prices.bound > bound) [bound, grounds] = [prices.bound, restingOn("duals", duals)];
      if (bound > goal.cutoff()) return closed(grounds);
      if (isRoot) this.recordRoot(duals, prices);
      if (outcome === "optimal" && history.length > FIRST_NOTICE) goal.notice?.(point, false);
      if (this.addPriced(prices, lp.tolerance)) {
        unpriced = PRICING_INTERVAL;
        continue;
      }
      unpriced = 0;
      // The LP put itself past the cutoff, by less than can be proved.
      if (outcome === "above-cutoff") stopsAtCutoff = false;
      else if (!priceFirst || !this.cut(subproblem, point, objective, history)) {
        if (bound > goal.cutoff()) return closed(grounds);
        if (this.isOnlyTour(point)) return closed(() => ({ kind: "only-tour" }));
        this.tidyUp(prices);
        return { bound, point, grounds };
      }
    }
  }

  /** Solves the LP, adding the columns that an infeasible core lacks. A ray shows it empty over every column. */
  private solve(cutoff: number): "optimal" | "above-cutoff" | "unfinished" | Duals {
    const { lp } = this;
    for (let failures = 0; failures < MOST_FAILURES; ) {
      lp.syncBounds();
      const outcome = lp.solve(cutoff, PIVOTS);
      if (this.goal.spend(lp.effort())) break;
      if (outcome === "unfinished") failures++;
      else if (outcome !== "infeasible") return outcome;
      else {
        const ray = lp.ray();
        const prices = this.pricer.price(ray, false);
        if (prices.bound > 0) return ray;
        if (!this.addPriced(prices, 0)) break;
      }
    }
    return "unfinished";
  }

  /** One round of cuts. Returns false when it is time to branch; if the point is a tour, it has then been offered. */
  private cut(subproblem: Subproblem, point: Point, objective: number, history: number[]): boolean {
    const { lp, model, domain, separator } = this;
    const legsWhole = point.ids.every((id, e) => isWhole(point.values[e]) || model.columns.kind[id] === SPLICE);
    history.push(objective);
    const place = subproblem.path === "" ? "root" : "branch";
    if (!legsWhole && this.isTailingOff(history, place)) {
      // Under a budget the bound stands still for as long as subtours have other stops to move to, and then leaps.
      const mayGoOn = model.layout && history.length <= MOST_ROUNDS_PER_NODE * model.nodes;
      if (!mayGoOn || !separator.hasSubtour(point, SUBTOUR_MARGIN[place])) return false;
    }

    if (model.sequence) this.goal.spend(SEQUENCE_EFFORT * point.ids.length);
    const own = model.enforce(point, (id) => domain.isDead(id));
    domain.grow();
    const rows = [...own, ...separator.separate(point, (row) => lp.hasRow(row), lp.rowsInUse())].filter(
      (row) => !lp.hasRow(row),
    );
    this.goal.keepTime?.(separator.effort);
    if (rows.length === 0) {
      if (point.values.every(isWhole)) this.goal.offer(model.decode(point.ids.filter((_, e) => point.values[e] > 0.5)));
      return false;
    }
    const required = new Set([...model.rows, ...subproblem.rows].map(keyOf));
    const isCut = (row: Row): boolean => !required.has(keyOf(row));
    for (const row of lp.dropIdleRows(MOST_IDLE, isCut)) separator.pool.remember(row);
    lp.addRows(rows);
    return true;
  }

  /** Fixed columns fill every degree, so the subproblem holds nothing but this point, which has been offered. */
  private isOnlyTour({ ids, values }: Point): boolean {
    if (!values.every(isWhole)) return false;
    const taken = ids.filter((_, e) => values[e] > 0.5);
    // Each column fills two degrees. The LP's word that they are all filled is not enough.
    return taken.length === this.model.nodes && taken.every((id) => this.domain.lower(id) === 1);
  }

  private tidyUp({ bound, ids, reduced }: Prices): void {
    const limit = DEAR_SHARE * (this.goal.cutoff() - bound);
    if (this.splits++ % PURGE_INTERVAL === 0) {
      this.dear = new Set(ids.filter((id, e) => reduced[e] > limit && this.lp.hasColumn(id)));
    }
  }

  private isTailingOff(history: number[], place: "root" | "branch"): boolean {
    const { split, layout, sequence, ordered } = this.model;
    const { rounds, gain } = (split && !layout && !sequence && !ordered ? HASTY : USUAL)[place];
    const [latest, earlier] = [history[history.length - 1], history[history.length - 1 - rounds]];
    const gap = Math.min(this.goal.cutoff() - latest, 0.05 * Math.abs(latest - this.model.offset));
    return earlier !== undefined && Math.abs(latest - earlier) <= gain * Math.abs(gap);
  }

  /** Brings the columns with the most negative reduced costs into the LP. Says whether there were any. */
  private addPriced({ ids, reduced }: Prices, tolerance: number): boolean {
    const { lp, domain, model } = this;
    const wanted: number[] = [];
    for (let e = 0; e < ids.length; e++) {
      if (reduced[e] < -tolerance && domain.upper(ids[e]) === 1 && !lp.hasColumn(ids[e])) wanted.push(e);
    }
    const taken = new Uint8Array(model.nodes);
    const { from, to } = model.columns;
    const chosen: number[] = [];
    for (const e of wanted.sort((a, b) => reduced[a] - reduced[b])) {
      if (Math.max(taken[from[ids[e]]], taken[to[ids[e]]]) >= PRICED_PER_NODE) continue;
      taken[from[ids[e]]]++;
      taken[to[ids[e]]]++;
      chosen.push(ids[e]);
    }
    lp.addColumns(chosen);
    return chosen.length > 0;
  }

  private recordRoot(duals: Duals, prices: Prices): void {
    this.goal.prove(prices.bound);
    if (this.model.amounts) this.rootStart = this.lp.save();
    this.fixer.record(duals, prices);
  }
}
