import type { Plan } from "../../portfolio/plan.js";
import { schedule, type TableRow } from "../../portfolio/scheduler.js";
import { Situation, type SolveContext } from "../../portfolio/situation.js";
import { BRANCH_AND_CUT, ROUNDED_RING, TABLE } from "../../portfolio/table.js";
import type { Run } from "../../run/run.js";
import type { Job } from "../options.js";
import { Recorder } from "./recorder.js";
import { obstacleTo } from "./result.js";

/** The strategy of a solve that wants a certificate. */
export class Prover extends Recorder {
  /**
   * Only branch and cut leaves a short proof. An exact engine that the plan prefers still has the first turn, as has the
   * listing on a rounded ring, so that asking for a certificate does not cost the answer. `follow` schedules rows on the run.
   */
  async solve(
    job: Job,
    plan: Plan,
    run: Run,
    follow: (rows: readonly TableRow[]) => Promise<void>,
    context: SolveContext,
  ): Promise<void> {
    const prove = obstacleTo(job) === null ? this.prepare(run, plan.reduction, plan.backbone) : null;
    if (!prove) return follow(TABLE);
    const goesFirst = plan.algorithm !== "branch-and-cut" && plan.algorithm !== "local-search";
    await follow(goesFirst ? TABLE : [ROUNDED_RING]);
    if (run.isInterrupted()) return;
    context.onAlgorithm("branch-and-cut");
    await prove((inner, backbone, { record }) => {
      const recorded = { ...context, cutOptions: { ...context.cutOptions, record } };
      return schedule(
        BRANCH_AND_CUT,
        new Situation(inner, backbone, "branch-and-cut", recorded, "for the certificate"),
      );
    });
    if (run.isInterrupted()) return;
    this.close("branch and cut could not settle it, at the limits of its arithmetic");
    if (!goesFirst) await follow(TABLE);
  }
}
