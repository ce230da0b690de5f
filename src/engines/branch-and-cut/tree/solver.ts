import { Shortlist } from "../../../graph/priority-queues.js";
import type { Random } from "../../../run/random.js";
import { CutPool, Separator } from "../cuts/separator.js";
import { CoreLp, type WarmStart } from "../lp/core-lp.js";
import { Domain, Pricer } from "../lp/pricing.js";
import type { NewSimplex, Simplex } from "../lp/simplex.js";
import { type Model, NO_COLUMN, SKIP, SPLICE } from "../model/model.js";
import { Bounder } from "./bounding.js";
import { Brancher } from "./branching.js";
import { ReducedCostFixer } from "./fixing.js";
import { type Findings, type Goal, type Multipliers, type Subproblem, toDuals, toMultipliers } from "./tree.js";

/** The LP begins with this many of the cheapest legs at each node, and of its splices. */
const FIRST_LEGS = 5;
const FIRST_SPLICES = 2;
/** Costs are scaled so that the LP sees about this much for a typical column. */
const TYPICAL_COST = 100;
/** But a unit of whole costs stays well above the LP's tolerance, as far as it can take the costs then; and the scale stays finite. */
const LEAST_UNIT = 1e-6;
const MOST_TYPICAL_COST = 1e6;
const LARGEST_SCALE = 1e290;

/** Solves subproblems of one model, in any order. It keeps an LP and a pool of cuts, and knows nothing of the tree. */
export class SubproblemSolver {
  readonly pool = new CutPool();
  private readonly simplex: Simplex;
  private readonly lp: CoreLp;
  private readonly fixer: ReducedCostFixer;
  private readonly bounder: Bounder;
  private readonly brancher: Brancher;

  constructor(
    newSimplex: NewSimplex,
    model: Model,
    private readonly goal: Goal,
    tour: Int32Array | null,
    random: Random,
  ) {
    const domain = new Domain(model);
    const known = tour ? model.encode(tour).filter((id) => id !== NO_COLUMN) : [];
    const core = firstCore(model);
    this.simplex = newSimplex();
    this.lp = new CoreLp(this.simplex, model, domain, scaleFor(model, known.length > 0 ? known : core, goal));
    this.lp.addColumns([...model.fixed, ...known, ...core]);
    const pricer = new Pricer(model, domain);
    this.fixer = new ReducedCostFixer(model, this.lp, domain, pricer, goal);
    this.bounder = new Bounder(
      model,
      this.lp,
      domain,
      pricer,
      this.fixer,
      goal,
      new Separator(model, this.pool, random),
    );
    this.brancher = new Brancher(model, this.lp, domain, goal);
  }

  solve(parent: Subproblem): Findings {
    const { goal } = this;
    const { bound, point, grounds } = this.bounder.bound(parent);
    if (point) goal.notice?.(point, true);
    const start = point && this.lp.save();
    const branches = point ? this.brancher.split(point) : [];
    const open = branches.map(({ zeros, ones, rows, estimate }, i) => ({
      zeros: [...parent.zeros, ...zeros],
      ones: [...parent.ones, ...ones],
      rows: [...parent.rows, ...rows],
      path: parent.path + i,
      bound,
      estimate: Math.min(estimate, Number.MAX_VALUE),
      start,
    }));
    const choices = branches.map(({ zeros, ones, rows }) => ({ zeros, ones, rows }));
    return {
      open,
      unresolved: open.length === 0 && bound <= goal.cutoff() && bound < Infinity ? bound : null,
      tours: [],
      steps: goal.wantsEvidence ? [{ path: parent.path, grounds: grounds(), branches: choices }] : [],
    };
  }

  /** The multipliers by which the root fixed columns, each priced over the columns that those before it left. */
  get fixings(): Multipliers[] {
    return this.fixer.history.map(toMultipliers);
  }

  /** Fixes columns as another solver's root did. Any multipliers at all are safe. */
  repeatFixings(fixings: readonly Multipliers[]): void {
    for (const multipliers of fixings) this.fixer.repeat(toDuals(multipliers));
  }

  get rootStart(): WarmStart | null {
    return this.bounder.rootStart;
  }

  dispose(): void {
    this.simplex.dispose();
  }
}

/** Columns dearer than the cutoff say nothing of the scale, and no scale need resolve a tiny share of the cutoff. */
function scaleFor({ columns }: Model, sample: readonly number[], goal: Goal): number {
  const cutoff = goal.cutoff();
  const mean = sample.reduce((sum, id) => sum + Math.min(Math.abs(columns.cost[id]), cutoff), 0) / sample.length;
  const typical = Math.max(mean || 0, cutoff < Infinity ? 1e-6 * cutoff : 0);
  const scale = typical > 0 ? Math.min(TYPICAL_COST / typical, LARGEST_SCALE) : 1;
  return goal.unit === null ? scale : Math.max(scale, Math.min(LEAST_UNIT / goal.unit, MOST_TYPICAL_COST / typical));
}

function firstCore({ columns, nodes, amounts }: Model): number[] {
  const { kind, from, to } = columns;
  const cost = amounts ?? columns.cost;
  const core: number[] = [];
  const cheapest = Array.from({ length: 2 * nodes }, (_, i) => new Shortlist(i < nodes ? FIRST_LEGS : FIRST_SPLICES));
  for (let id = 0; id < columns.count; id++) {
    if (kind[id] === SKIP) core.push(id);
    for (let end = 0; end < 2 && kind[id] !== SKIP; end++) {
      const list = cheapest[(kind[id] === SPLICE ? nodes : 0) + (end ? to[id] : from[id])];
      if (cost[id] < list.limit) list.add(id, cost[id]);
    }
  }
  return core.concat(cheapest.flatMap(({ found }) => [...found]));
}
