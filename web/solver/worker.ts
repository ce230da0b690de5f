// Checking, inspecting and measuring all take time in proportion to the stops, so they run here along with the solve.
import { InputError, inspect, measure, type Problem, type Result, solve } from "hulltour";
import { pack } from "../../src/model/diagnostics.ts";
import { explain, WORKER_LOST } from "../failure.ts";
import { problemOf } from "../plan/problem.ts";
import type { Answer, ProofRequest, Request, SolverEvent } from "./messages.ts";

/** Measuring the legs for progress reports may take up to this share of the time. */
const REPORTING_SHARE = 0.2;

let latestId = 0;
let running = new AbortController();
let waiting: ReturnType<typeof setTimeout> | undefined;

self.onmessage = ({ data: request }: MessageEvent<Request | ProofRequest>) => {
  if (request.type === "certify" || request.type === "verify") {
    import("./certify.ts")
      .then(
        ({ answer }) => answer(request),
        () => ({ error: WORKER_LOST }),
      )
      .then((reply) => self.postMessage(reply));
    return;
  }
  running.abort();
  latestId = request.id;
  if (request.type === "stop") return;
  running = new AbortController();
  // Of the requests that piled up while this thread was busy, only the last is begun.
  clearTimeout(waiting);
  waiting = setTimeout(run, 0, request, running.signal);
};

async function run(
  { id, task, table, hint, seed }: Extract<Request, { type: "solve" }>,
  signal: AbortSignal,
): Promise<void> {
  const post = (event: SolverEvent) => self.postMessage({ ...event, id });
  try {
    const problem = problemOf(task, table);
    const listedLength = lengthOf(problem, Array.from(task.rows.keys()));
    post({ type: "survey", survey: { hull: Int32Array.from(inspect(problem).hull), listedLength } });
    const initialTour = lengthOf(problem, Array.from(hint)) === null ? undefined : Array.from(hint);
    let quietUntil = 0;
    const result = await solve(problem, {
      algorithm: task.algorithm,
      timeLimit: task.timeLimit,
      initialTour,
      seed,
      threads: navigator.hardwareConcurrency,
      signal,
      onProgress(progress) {
        const began = performance.now();
        if (began < quietUntil || signal.aborted) return;
        post({ type: "progress", answer: answerOf(problem, progress) });
        quietUntil = began + (performance.now() - began) / REPORTING_SHARE;
      },
    });
    if (id === latestId) post({ type: "done", answer: answerOf(problem, keptIfTied(problem, result, initialTour)) });
  } catch (error) {
    post({ type: "failed", failure: explain(error) });
  }
}

/** `null` if the tour breaks one of the problem's rules. */
function lengthOf(problem: Problem, tour: number[]): number | null {
  try {
    return tour.length > 0 ? measure(problem, tour).length : null;
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/** Someone may be following the given tour, so another that is no better, such as its reverse, does not replace it. */
function keptIfTied(problem: Problem, result: Result, given?: number[]): Result {
  if (!given || given.length !== result.tour.length || (!problem.open && given[0] !== result.tour[0])) return result;
  const { length, objective, arrivals, prize } = measure(problem, given);
  const isTied = objective <= result.objective && prize === result.prize;
  return isTied
    ? { ...result, tour: given, length, objective, arrivals, lowerBound: Math.min(result.lowerBound, objective) }
    : result;
}

function answerOf(problem: Problem, { tour, skipped: _, schedule: __, arrivals, reason, ...figures }: Result): Answer {
  const legs = tour.length > 0 ? measure(problem, tour).legs : [];
  return {
    ...figures,
    reason: reason && pack(reason),
    tour: new Int32Array(tour),
    legs: new Float64Array(legs),
    arrivals: arrivals && new Float64Array(arrivals),
  };
}
