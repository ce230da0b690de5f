import type { Run } from "../run.js";
import type { Arcs } from "./arcs.js";
import { penaltyOf } from "./course.js";

/** Routes are dropped only if they pass the limit by this share, which covers the rounding of any distance or sum. */
const PRUNING_MARGIN = 1e-7;

/** Where a whole route left the backbone for the end: its arc and count, its free stops, and its cost up to there. */
export interface Finish {
  readonly arc: number;
  readonly count: number;
  readonly set: number;
  readonly cost: number;
}

/** The best whole route of any course so far, and what another has to match to be of interest. */
export class Goal {
  /** A route that is bound to cost more than this can be dropped. */
  limit: number;
  /** And so can one that is bound to visit fewer stops than this. */
  needed: number;
  objective = Infinity;
  /** The best route, until it is taken away to be retraced. */
  finish: Finish | null = null;
  private readonly visit: number | null;
  private readonly budget: number | null;
  /** Per set of free stops: how many it holds, and the penalties of the others. */
  private readonly sizes: Uint8Array;
  private readonly unpaid: Float64Array;

  constructor({ instance, best }: Run, free: Int32Array) {
    this.visit = instance.visit;
    this.budget = instance.budget;
    this.limit = (this.budget ?? best.objective) * (1 + PRUNING_MARGIN);
    this.needed = this.visit ?? (this.budget === null ? 1 : (best.tour?.length ?? 1));
    this.sizes = new Uint8Array(2 ** free.length);
    this.unpaid = new Float64Array(2 ** free.length);
    for (let stop = 0, half = 1; stop < free.length; stop++, half *= 2) {
      const penalty = penaltyOf(instance, free[stop]);
      for (let set = 0; set < half; set++) {
        this.sizes[half + set] = this.sizes[set] + 1;
        this.unpaid[half + set] = this.unpaid[set];
        this.unpaid[set] += penalty;
      }
    }
  }

  /** Looks through the costs, per set, of ending a route from an arc; `beyond` is the penalties of the stops outside it. */
  consider(arcs: Arcs, arc: number, count: number, costs: Float64Array, beyond: number): void {
    const { sizes, unpaid, budget } = this;
    // Without counts, all that matters is that the route is not empty.
    const visited = arcs.ends + (arcs.step ? count : arcs.lengthOf(arc));
    const most = this.visit ?? Infinity;
    for (let set = 0; set < sizes.length; set++) {
      const stops = visited + sizes[set];
      if (stops < this.needed || stops > most) continue;
      const objective = costs[set] + unpaid[set] + beyond;
      if (objective > (budget ?? this.limit)) continue;
      if (objective >= this.objective && (budget === null || stops === this.needed)) continue;
      this.objective = objective;
      this.finish = { arc, count, set, cost: costs[set] };
      if (budget === null) this.limit = Math.min(this.limit, objective * (1 + PRUNING_MARGIN));
      else this.needed = stops;
    }
  }
}
