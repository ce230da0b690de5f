import type { Highs } from "highs";
import type { Random } from "../random.js";
import { Bounder } from "./bounding.js";
import { Brancher } from "./branching.js";
import { Domain } from "./lp/domain.js";
import { Simplex } from "./lp/highs.js";
import { Relaxation } from "./lp/relaxation.js";
import { NO_COLUMN, SKIP, SPLICE } from "./model/columns.js";
import type { Model } from "./model/model.js";
import type { Goal, Subproblem } from "./subproblem.js";

/** The LP begins with this many of the cheapest legs at each node, and of its splices. */
const FIRST_LEGS = 5;
const FIRST_SPLICES = 2;
/** Costs are scaled so that the LP sees about this much for a typical column. */
const TYPICAL_COST = 100;
/** But a unit of whole costs stays well above the LP's tolerance, and the scale itself stays finite. */
const LEAST_UNIT = 1e-6;
const LARGEST_SCALE = 1e290;

/** Best-first branch and cut, until the goal's cutoff is proved or it says to stop. */
export function search(highs: Highs, model: Model, goal: Goal, tour: Int32Array | null, random: Random): void {
  const simplex = new Simplex(highs);
  try {
    const domain = new Domain(model);
    const known = tour ? model.encode(tour).filter((id) => id !== NO_COLUMN) : [];
    const core = firstCore(model);
    const lp = new Relaxation(simplex, model, domain, scaleFor(model, known.length > 0 ? known : core, goal));
    lp.addColumns([...model.fixed, ...known, ...core]);
    lp.addRows(model.rows);
    explore(model, lp, domain, goal, random);
  } finally {
    simplex.dispose();
  }
}

function explore(model: Model, lp: Relaxation, domain: Domain, goal: Goal, random: Random): void {
  const bounder = new Bounder(model, lp, domain, goal, random);
  const brancher = new Brancher(model, lp, domain, goal);
  const open: Subproblem[] = [{ zeros: [], ones: [], rows: [], depth: 0, bound: -Infinity, estimate: 0, start: null }];
  // The least bound of the subproblems that could be neither closed nor split. It stays in the proved bound.
  let unresolved = Infinity;
  while (open.length > 0 && !goal.spend(0)) {
    const next = open.reduce((best, { estimate }, i) => (estimate <= open[best].estimate ? i : best), 0);
    const [parent] = open.splice(next, 1);
    const { bound, point } = bounder.bound(parent);
    const start = point && lp.save();
    const branches = point ? brancher.split(point) : [];
    if (branches.length === 0 && bound <= goal.cutoff()) unresolved = Math.min(unresolved, bound);
    for (const { zeros, ones, rows, estimate } of branches) {
      open.push({
        zeros: [...parent.zeros, ...zeros],
        ones: [...parent.ones, ...ones],
        rows: [...parent.rows, ...rows],
        depth: parent.depth + 1,
        bound,
        estimate,
        start,
      });
    }
    goal.prove(open.reduce((least, { bound }) => Math.min(least, bound), unresolved));
  }
}

/** Columns dearer than the cutoff say nothing of the scale, and no scale need resolve a tiny share of the cutoff. */
function scaleFor({ columns }: Model, sample: readonly number[], goal: Goal): number {
  const cutoff = goal.cutoff();
  const mean = sample.reduce((sum, id) => sum + Math.min(Math.abs(columns.cost[id]), cutoff), 0) / sample.length;
  const typical = Math.max(mean || 0, cutoff < Infinity ? 1e-6 * cutoff : 0);
  const scale = typical > 0 ? Math.min(TYPICAL_COST / typical, LARGEST_SCALE) : 1;
  return goal.unit === null ? scale : Math.max(scale, LEAST_UNIT / goal.unit);
}

function firstCore({ columns, nodes }: Model): number[] {
  const { kind, from, to, cost } = columns;
  const core: number[] = [];
  const cheapest = Array.from({ length: 2 * nodes }, (): number[] => []);
  const consider = (list: number[], most: number, id: number): void => {
    if (list.length === most && cost[id] >= cost[list[most - 1]]) return;
    let at = Math.min(list.length, most - 1);
    for (; at > 0 && cost[list[at - 1]] > cost[id]; at--) list[at] = list[at - 1];
    list[at] = id;
  };
  for (let id = 0; id < columns.count; id++) {
    if (kind[id] === SKIP) core.push(id);
    else {
      const [shift, most] = kind[id] === SPLICE ? [nodes, FIRST_SPLICES] : [0, FIRST_LEGS];
      consider(cheapest[shift + from[id]], most, id);
      consider(cheapest[shift + to[id]], most, id);
    }
  }
  return core.concat(cheapest.flat());
}
