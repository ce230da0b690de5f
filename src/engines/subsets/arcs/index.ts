import type { Backbone } from "../../../backbone/backbone.js";
import { lessRounding } from "../../../model/tolerances.js";
import { paced } from "../../../run/pace.js";
import type { Run } from "../../../run/run.js";
import { kernelWith } from "../kernel.js";
import { Arcs, footprintOf, traversalsOf } from "./arcs.js";
import { BestRoute, type Context, Programme } from "./programme.js";
import { Retracer } from "./retrace.js";
import { Rows } from "./rows.js";
import { Legs } from "./states.js";

/** Solves an open route over a hull, or a problem with optional stops. `keptBytes` limits the rows kept for retracing. */
export async function solveOverArcs(run: Run, backbone: Backbone, keptBytes?: number): Promise<void> {
  const { instance } = run;
  const traversals = traversalsOf(instance, backbone);
  const first = traversals.at(0);
  const footprint = footprintOf(new Arcs(instance, first), keptBytes);
  const kernel = await kernelWith(footprint.kernelBytes);
  paced(run, (pace) => {
    const bestRoute = new BestRoute(run, first.free);
    const rows = new Rows(kernel, first.free.length, footprint, pace);
    const context: Context = { bestRoute, rows, legs: new Legs(run, first), pace };
    for (let index = 0; index < traversals.count; index++) {
      const arcs = new Arcs(instance, traversals.at(index));
      const programme = new Programme(arcs, context);
      programme.fill();
      if (bestRoute.finish) run.offer(new Retracer(programme, arcs, context, instance.whole).tour(bestRoute.finish));
      bestRoute.finish = null;
    }
    const prize = run.objective.prizeOfCount(bestRoute.needed);
    if (bestRoute.objective < Infinity) {
      run.capPrize(prize);
      // A route at the very edge of the budget may be over it when measured; then the bound is not about the best tour.
      if (run.best.prize < prize) return;
    }
    run.raiseBound(lessRounding(instance.whole, bestRoute.objective, instance.size));
  });
}
