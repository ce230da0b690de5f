import type { Objective } from "../../../model/objective.js";
import type { Run } from "../../../run/run.js";
import type { Arcs } from "./arcs.js";

/** Routes are dropped only if they pass the limit by this share, which covers the rounding of any distance or sum. */
const PRUNING_MARGIN = 1e-7;

/** Where a whole route left the backbone for the end: its arc and count, its free stops, and its cost up to there. */
export interface Finish {
  readonly arc: number;
  readonly count: number;
  readonly set: number;
  readonly cost: number;
}

/** The best whole route of any traversal so far, and what another has to match to be of interest. */
export class BestRoute {
  /** A route that is bound to cost more than this can be dropped. */
  limit: number;
  /** And so can one that is bound to visit fewer stops than this. */
  needed: number;
  objective = Infinity;
  /** The best route, until it is taken away to be retraced. */
  finish: Finish | null = null;
  private readonly aim: Objective;
  /** Per set of free stops: how many it holds, and the penalties of the others. */
  private readonly sizes: Uint8Array;
  private readonly unpaid: Float64Array;

  constructor({ objective, best }: Run, free: Int32Array) {
    this.aim = objective;
    this.limit = this.limitFor(best.objective);
    this.needed = objective.stopRange(best.prize).least;
    this.sizes = new Uint8Array(2 ** free.length);
    this.unpaid = new Float64Array(2 ** free.length);
    for (let stop = 0, half = 1; stop < free.length; stop++, half *= 2) {
      const penalty = objective.penaltyOf(free[stop]);
      for (let set = 0; set < half; set++) {
        this.sizes[half + set] = this.sizes[set] + 1;
        this.unpaid[half + set] = this.unpaid[set];
        this.unpaid[set] += penalty;
      }
    }
  }

  /** Looks through the costs, per set, of ending a route from an arc; `beyond` is the penalties of the stops outside it. */
  consider(arcs: Arcs, arc: number, count: number, costs: Float64Array, beyond: number): void {
    const { sizes, unpaid, aim } = this;
    // Without counts, all that matters is that the route is not empty.
    const visited = arcs.ends + (arcs.step ? count : arcs.lengthOf(arc));
    const { most } = aim.stopRange(0);
    for (let set = 0; set < sizes.length; set++) {
      const stops = visited + sizes[set];
      if (stops < this.needed || stops > most) continue;
      const objective = costs[set] + unpaid[set] + beyond;
      if (objective > this.limit || objective > aim.maxLength) continue;
      if (objective >= this.objective && aim.prizeOfCount(stops) <= aim.prizeOfCount(this.needed)) continue;
      this.objective = objective;
      this.finish = { arc, count, set, cost: costs[set] };
      this.limit = Math.min(this.limit, this.limitFor(objective));
      this.needed = aim.stopRange(aim.prizeOfCount(stops)).least;
    }
  }

  /** Where there are prizes, a dearer route may still be the better one. */
  private limitFor(objective: number): number {
    return (this.aim.totalPrize > 0 ? this.aim.maxLength : objective) * (1 + PRUNING_MARGIN);
  }
}
