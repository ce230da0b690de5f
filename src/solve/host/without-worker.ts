import type { Plan } from "../../portfolio/plan.js";
import { now } from "../../runtime/clock.js";
import { execute } from "../execute.js";
import { openRun } from "../first-tour.js";
import type { Job } from "../options.js";
import type { Report } from "../result.js";

/** Seconds of the first attempt, and how many times as long each next one is. */
const FIRST_SECONDS = 0.2;
const GROWTH = 1.5;

/**
 * Solves on this thread. Nothing can abort a signal while an engine holds the thread, and engines cannot be paused. So
 * a solve with a signal is a series of ever longer attempts, with a turn of the event loop between them:
 *
 *     ├──┤ ├───┤ ├─────┤ ├────────┤ ├──────── proved
 *                   ▲    ▲
 *               abort    heard, within half as long again
 *
 * Each begins afresh, so the one that ends by itself gives the answer that a worker would. If none does, the answer is
 * the best tour and the best bounds of them all.
 */
export async function solveWithoutWorker(
  job: Job,
  plan: Plan,
  signal: AbortSignal | undefined,
  progress: (report: Report) => void,
): Promise<Report> {
  if (!signal) return execute(job, plan, progress, () => false);
  const overall = openRun(job);
  const merge = (report: Report): Report => {
    const { tour, prize, lowerBound, maxPrize } = report.incumbent;
    if (tour) overall.offer(tour);
    overall.capPrize(maxPrize);
    if (prize <= overall.best.prize) overall.raiseBound(lowerBound);
    return { ...report, incumbent: { ...overall.best } };
  };
  for (let seconds = FIRST_SECONDS; ; seconds *= GROWTH) {
    const until = now() + seconds;
    let cutShort = false;
    const interrupted = (): boolean => (cutShort ||= signal.aborted || now() > until);
    const report = await execute(job, plan, (news) => progress(merge(news)), interrupted);
    if (!cutShort && now() < job.settings.deadline) return report;
    const best = merge(report);
    // Twice, since a timer that is overdue may yet be behind the first of these in the queue.
    for (let turn = 0; turn < 2; turn++) await new Promise((resolve) => setTimeout(resolve));
    if (signal.aborted || now() >= job.settings.deadline) return best;
  }
}
