import type { CutOptions } from "../../engines/branch-and-cut/index.js";
import type { Algorithm } from "../../model/types.js";
import { runListing } from "../../portfolio/auto.js";
import type { Plan } from "../../portfolio/plan.js";
import { cutWithLocalSearch } from "../../portfolio/with-local-search.js";
import { roundedRingOf } from "../../presolve/rounded-ring.js";
import { deriveRun } from "../../run/derived-run.js";
import type { Run } from "../../run/run.js";
import type { Job } from "../options.js";
import { obstacleTo } from "./obstacle.js";
import { Recorder } from "./recorder.js";

/** The strategy of a solve that wants a certificate. */
export class Prover extends Recorder {
  /**
   * Only branch and cut leaves a short proof. An exact engine that the plan prefers still has the first turn, as has the
   * listing on a rounded ring, so that asking for a certificate does not cost the answer. `asUsual` is the solve without one.
   */
  async solve(
    job: Job,
    plan: Plan,
    run: Run,
    asUsual: () => Promise<void>,
    enter: (algorithm: Algorithm) => void,
    options: CutOptions,
  ): Promise<void> {
    const prove = obstacleTo(job) === null ? this.prepare(run, plan.reduction, plan.backbone) : null;
    if (!prove) return asUsual();
    const goesFirst = plan.algorithm !== "branch-and-cut" && plan.algorithm !== "local-search";
    if (goesFirst) await asUsual();
    else if (job.algorithm === "auto") await tryRoundedRing(plan, run, enter);
    if (run.isInterrupted()) return;
    enter("branch-and-cut");
    await prove((inner, backbone, { record }) => cutWithLocalSearch(inner, backbone, Infinity, { ...options, record }));
    if (run.isInterrupted()) return;
    this.close("branch and cut could not settle it, at the limits of its arithmetic");
    if (!goesFirst) await asUsual();
  }
}

async function tryRoundedRing(
  { reduction, backbone }: Plan,
  run: Run,
  enter: (algorithm: Algorithm) => void,
): Promise<void> {
  if (run.shouldStop()) return;
  const ring = await roundedRingOf(reduction?.instance ?? run.instance, backbone);
  if (ring) await runListing(reduction ? deriveRun(run, reduction) : run, backbone, ring, enter);
}
