import { findBackbone } from "../../src/backbone/backbone.ts";
import { detailsOf } from "../../src/model/measure.ts";
import { toInstance } from "../../src/model/read-problem.ts";
import { skippedBy } from "../../src/model/tour.ts";
import { isProved, Run } from "../../src/run/run.ts";

/** Runs `engine(run, backbone)` alone on this thread, with no first tour and no other engine to cover for it. */
export async function runEngine(engine, problem, settings = {}) {
  const instance = toInstance(problem);
  const run = new Run(instance, { seed: 1, threads: 1, gap: 0, timeLimit: 60, deadline: Infinity, ...settings });
  await engine(run, findBackbone(instance));
  const { tour, lowerBound, objective } = run.best;
  const unproved = tour ? "feasible" : lowerBound === Infinity ? "infeasible" : "unknown";
  return {
    ...run.best,
    ...detailsOf(instance, tour ?? new Int32Array(0)),
    maxStops: run.best.maxPrize,
    status: isProved(instance, run.best) ? "optimal" : unproved,
    tour: [...(tour ?? [])],
    skipped: tour ? skippedBy(instance.size, tour) : [],
    lowerBound: Math.min(lowerBound, objective),
  };
}
