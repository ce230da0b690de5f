// What the caller's own thread does for a long solve: all of it where there are no workers, and a first tour while
// all are busy.
import { findBackbone } from "../../backbone/backbone.js";
import { alongCurve } from "../../graph/geometry.js";
import { ANYWHERE, type Instance } from "../../model/instance.js";
import type { Plan } from "../../portfolio/plan.js";
import { Run } from "../../run/run.js";
import { now } from "../../runtime/clock.js";
import { execute } from "../execute.js";
import { openRun } from "../first-tour.js";
import type { Job } from "../options.js";
import type { Report } from "../result.js";

/** Seconds of the first attempt, and how many times as long each next one is. */
const FIRST_SECONDS = 0.2;
const GROWTH = 1.5;
/** A quick search takes up to so many stops. It holds the thread for so many seconds, with a better tour and without. */
const QUICK = { stops: 2000, seconds: 0.005, mostSeconds: 0.02 };
/** Where there is no time to search, the next stop is the nearest of so many. */
const LOOK_AHEAD = 32;

/**
 * Solves on this thread. Nothing can abort a signal while an engine holds the thread, and a solve cannot be paused. So
 * a solve with a signal is a series of ever longer attempts, with a turn of the event loop between them:
 *
 *     ├──┤ ├───┤ ├─────┤ ├────────┤ ├──────── proved
 *                   ▲    ▲
 *               abort    noticed, within half as long again
 *
 * Each begins afresh, so the one that ends by itself gives the answer that a worker would. If none does, the answer is
 * the best tour and the best bounds of them all.
 */
export async function solveWithoutWorker(
  job: Job,
  plan: Plan,
  signal: AbortSignal | undefined,
  onProgress: (report: Report) => void,
): Promise<Report> {
  if (!signal) return execute(job, plan, onProgress, () => false);
  let best: Report | null = null;
  for (let seconds = FIRST_SECONDS; ; seconds *= GROWTH) {
    const until = now() + seconds;
    let cutShort = false;
    const interrupted = (): boolean => (cutShort ||= signal.aborted || now() > until);
    const report = await execute(job, plan, (latest) => onProgress(merge(job, best, latest)), interrupted);
    if (!cutShort && now() < job.settings.deadline) return report;
    best = merge(job, best, report);
    // Twice, since a timer that is overdue may yet be behind the first of these in the queue.
    for (let turn = 0; turn < 2; turn++) await new Promise((resolve) => setTimeout(resolve));
    if (signal.aborted || now() >= job.settings.deadline) return best;
  }
}

/** The best tour and the best bounds of two attempts at a job. The rest is from the one with the better bound, or the only log. */
export function merge({ instance, settings }: Job, earlier: Report | null, later: Report): Report {
  if (!earlier || isAhead(later, earlier)) return later;
  const run = new Run(instance, settings);
  const incumbents = [earlier.incumbent, later.incumbent];
  for (const { tour } of incumbents) if (tour) run.offer(tour);
  for (const { prize, lowerBound, maxPrize } of incumbents) {
    run.capPrize(maxPrize);
    // A bound holds only for tours that earn as much as the one it came with.
    if (prize <= run.best.prize) run.raiseBound(lowerBound);
  }
  const losesLog = later.log && !earlier.log;
  const main = earlier.incumbent.lowerBound > later.incumbent.lowerBound && !losesLog ? earlier : later;
  return { ...main, incumbent: { ...main.incumbent, ...run.best } };
}

/** Whether the first report is in no way behind the second. */
function isAhead({ incumbent: a }: Report, { incumbent: b }: Report): boolean {
  return a.prize >= b.prize && a.objective <= b.objective && a.lowerBound >= b.lowerBound && a.maxPrize <= b.maxPrize;
}

/** Local search for `seconds`, or a little longer if it has yet to improve on the input. `null` if the job is too large. */
export async function searchQuickly(job: Job, plan: Plan | null, seconds: number): Promise<Report | null> {
  if (!plan || job.instance.size > QUICK.stops) return null;
  const { findFirstTour } = await import("../../portfolio/engines/search.js");
  let began: number | undefined;
  const poll = (): boolean => {
    began ??= now();
    return now() - began > (run.best.tour === given ? QUICK.mostSeconds : Math.min(seconds, QUICK.seconds));
  };
  const run: Run = openRun(job, { improved() {}, poll });
  const given = job.initialTour ? null : run.best.tour;
  await findFirstTour(run, plan.reduction ? findBackbone(job.instance) : plan.backbone);
  return reportOf(job, plan, run);
}

/** The answer of a solve that was stopped before any search: the input's order, or the stops sorted if that is better. */
export function unstarted(job: Job, plan: Plan | null): Report {
  const run = openRun(job);
  const isWorthIt = !run.best.tour || (!job.initialTour && job.instance.size <= QUICK.stops);
  if (isWorthIt && !run.isDone) run.offer(withPrecedence(job.instance, byClosingTime(run)));
  return reportOf(job, plan, run);
}

function reportOf({ instance, algorithm }: Job, plan: Plan | null, { best }: Run): Report {
  return {
    incumbent: best,
    algorithm: algorithm === "auto" ? (plan?.algorithm ?? "local-search") : algorithm,
    inner: plan?.backbone.free.length ?? instance.size - instance.order.length - 1,
  };
}

/** Every stop, in the order in which time windows close. Of those that close together, a near one is next. */
function byClosingTime({ instance: { size, costs, start, timing }, distance }: Run): number[] {
  const closes = (stop: number): number => Math.min(timing?.latest?.[stop] ?? 0, Number.MAX_VALUE);
  const opens = (stop: number): number => timing?.earliest[stop] ?? 0;
  const compare = (a: number, b: number): number => closes(a) - closes(b) || opens(a) - opens(b);
  const listed = new Int32Array(size).map((_, stop) => stop);
  if (costs.metric !== "matrix" && !timing) return [...alongCurve(costs.xy, listed)];
  const stops = [...listed].sort(compare);
  for (let i = 0; i < size; i++) {
    const from = stops[i - 1] ?? Math.max(0, start);
    for (let j = i + 1; j < Math.min(size, i + LOOK_AHEAD) && compare(stops[i], stops[j]) === 0; j++)
      if (distance(from, stops[j]) < distance(from, stops[i])) [stops[i], stops[j]] = [stops[j], stops[i]];
  }
  return stops;
}

/** The stops as a tour from start to end, in which those that must precede a stop are brought forward. */
function withPrecedence({ size, start, end, closed, order, precedence }: Instance, stops: number[]): number[] {
  const before = Array.from({ length: size }, (): number[] => []);
  for (let i = 0; i < precedence.length; i += 2) before[precedence[i + 1]].push(precedence[i]);
  for (let i = 1; i < order.length; i++) before[order[i]].push(order[i - 1]);
  const tour = new Set([start]);
  for (const pending = [...stops].reverse(); pending.length > 0; ) {
    const earlier = before[pending[pending.length - 1]].pop();
    if (earlier === undefined) tour.add(pending.pop() as number);
    else pending.push(earlier);
  }
  if (!closed) tour.delete(end);
  return [...tour.add(end)].filter((stop) => stop !== ANYWHERE);
}
