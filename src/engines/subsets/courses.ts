import type { Backbone } from "../../backbone/backbone.js";
import { paced } from "../pace.js";
import type { Run } from "../run.js";
import { Arcs } from "./arcs.js";
import { coursesOf } from "./course.js";
import { footprintOf } from "./footprint.js";
import { Goal } from "./goal.js";
import { kernelWith } from "./kernel.js";
import { Legs } from "./legs.js";
import { Programme, type Workshop } from "./programme.js";
import { Retracer } from "./retrace.js";
import { Rows } from "./rows.js";

/** Solves an open route over a hull, or a problem with optional stops. `keptBytes` limits the rows kept for retracing. */
export async function solveCourses(run: Run, backbone: Backbone, keptBytes?: number): Promise<void> {
  const { instance } = run;
  const courses = coursesOf(instance, backbone);
  const first = courses.at(0);
  const footprint = footprintOf(new Arcs(instance, first), keptBytes);
  const kernel = await kernelWith(footprint.kernelBytes);
  paced(run, (pace) => {
    const goal = new Goal(run, first.free);
    const rows = new Rows(kernel, first.free.length, footprint, pace);
    const shop: Workshop = { goal, rows, legs: new Legs(run, first), pace };
    for (let index = 0; index < courses.count; index++) {
      const arcs = new Arcs(instance, courses.at(index));
      const programme = new Programme(arcs, shop);
      programme.fill();
      if (goal.finish) run.offer(new Retracer(programme, arcs, shop, instance.integral).tour(goal.finish));
      goal.finish = null;
    }
    if (instance.budget !== null && goal.objective < Infinity) {
      run.capStops(goal.needed);
      // A route at the very edge of the budget may be over it when measured; then the bound is not about the best tour.
      if (run.best.tour?.length !== goal.needed) return;
    }
    run.raiseBound(goal.objective);
  });
}
