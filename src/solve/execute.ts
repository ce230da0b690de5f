import type { CutOptions } from "../engines/branch-and-cut/index.js";
import { diagnose, say } from "../model/diagnostics.js";
import type { Algorithm } from "../model/types.js";
import type { Plan } from "../portfolio/plan.js";
import { schedule, type TableRow } from "../portfolio/scheduler.js";
import { Situation, type SolveContext } from "../portfolio/situation.js";
import { TABLE } from "../portfolio/table.js";
import { Trace } from "../portfolio/trace.js";
import { deriveRun, isProved, type Run } from "../run/run.js";
import { now } from "../runtime/clock.js";
import { openRun } from "./first-tour.js";
import type { Job } from "./options.js";
import type { Report } from "./result.js";

/** Seconds between reports, and how many more for each stop, since a report copies the tour. */
const REPORT_INTERVAL = 0.1;
const REPORT_INTERVAL_PER_STOP = 5e-7;

/** Carries out a plan on this thread. `report` is called with progress; `interrupted` is asked whether to give up. */
export async function execute(
  job: Job,
  plan: Plan,
  report: (news: Report) => void,
  interrupted: () => boolean,
  cutOptions: CutOptions = {},
): Promise<Report> {
  const interval = REPORT_INTERVAL + REPORT_INTERVAL_PER_STOP * job.instance.size;
  let algorithm: Algorithm = plan.algorithm;
  let unreported = true;
  let nextReport = 0;
  const prover = job.certificate ? new (await import("./certificate/prove.js")).Prover() : null;
  const snapshot = (): Report => ({
    incumbent: { ...run.best },
    algorithm,
    inner: plan.backbone.free.length,
    ...(job.trace && { trace: context.trace.read() }),
    ...(prover && { log: prover.catchUp() }),
  });
  const run = openRun(job, {
    improved() {
      unreported = true;
    },
    poll() {
      if (unreported && now() >= nextReport) {
        report(snapshot());
        unreported = false;
        nextReport = now() + interval;
      }
      return interrupted();
    },
  });
  const context: SolveContext = {
    cutOptions,
    trace: new Trace(run.best),
    onAlgorithm(running) {
      if (job.algorithm === "auto") algorithm = running;
    },
  };
  const follow = async (rows: readonly TableRow[]): Promise<void> => {
    if (run.shouldStop()) return;
    const inner = plan.reduction ? deriveRun(run, plan.reduction) : run;
    await schedule(rows, new Situation(inner, plan.backbone, job.algorithm, context));
  };
  await (prover ? prover.solve(job, plan, run, follow, context) : follow(TABLE));
  explainEnding(run, context);
  return snapshot();
}

/** A run that ends unproved before its time is up says why. */
function explainEnding(run: Run, { ending }: SolveContext): void {
  if (run.best.lowerBound === Infinity || isProved(run.instance, run.best)) return;
  const field = "gap";
  if (run.isDone)
    run.explain(diagnose("gap-reached", say`the tour is as near the bound as ${{ option: field }} asks`, { field }));
  else if (ending && !run.isInterrupted()) run.explain(ending);
}
