import type { CutOptions } from "../engines/branch-and-cut/index.js";
import { isSequenced } from "../model/rules/index.js";
import type { Algorithm } from "../model/types.js";
import { runAuto } from "../portfolio/auto.js";
import { ENGINES } from "../portfolio/engines.js";
import type { Plan } from "../portfolio/plan.js";
import { deriveRun } from "../run/derived-run.js";
import type { Run } from "../run/run.js";
import { now } from "../runtime/clock.js";
import { openRun } from "./first-tour.js";
import type { Job } from "./options.js";
import type { Report } from "./result.js";

/** Seconds between reports, and how many more for each stop, since a report copies the tour. */
const REPORT_INTERVAL = 0.1;
const REPORT_INTERVAL_PER_STOP = 5e-7;

/** Carries out a plan on this thread. `report` hears of progress; `interrupted` is asked whether to give up. */
export async function execute(
  job: Job,
  plan: Plan,
  report: (news: Report) => void,
  interrupted: () => boolean,
  options: CutOptions = {},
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
  const enter = (running: Algorithm): void => {
    if (job.algorithm === "auto") algorithm = running;
  };
  const asUsual = (): Promise<void> => runPlan(job, plan, run, enter, options);
  await (prover ? prover.solve(job, plan, run, asUsual, enter, options) : asUsual());
  return snapshot();
}

async function runPlan(
  job: Job,
  plan: Plan,
  run: Run,
  enter: (running: Algorithm) => void,
  options: CutOptions,
): Promise<void> {
  if (run.shouldStop()) return;
  const { reduction, backbone } = plan;
  const inner = reduction ? deriveRun(run, reduction) : run;
  if (isSequenced(inner.instance))
    await (await import("../portfolio/with-rules.js")).runWithRules(inner, backbone, job.algorithm, enter, options);
  else if (job.algorithm === "auto") {
    if (plan.algorithm === "labels") (await import("../portfolio/with-rules.js")).tryLabels(inner);
    if (!inner.shouldStop()) await runAuto(inner, backbone, enter, Infinity, options);
  } else {
    await ENGINES[job.algorithm].run(inner, backbone, options);
  }
}
