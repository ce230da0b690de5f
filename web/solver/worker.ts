// Checking, inspecting and measuring all take time in proportion to the stops, so they run here along with the solve.
import { InputError, inspect, measure, type Problem, type Result, solve } from "hulltour";
import { explain } from "../failure.ts";
import { problemOf } from "../plan/problem.ts";
import type { Answer, News, Request } from "./messages.ts";

/** Measuring the legs for progress reports may take up to this share of the time. */
const REPORTING_SHARE = 0.2;

let latestId = 0;
let running = new AbortController();
let waiting: ReturnType<typeof setTimeout> | undefined;

self.onmessage = ({ data: request }: MessageEvent<Request>) => {
  running.abort();
  latestId = request.id;
  if (request.type === "stop") return;
  running = new AbortController();
  // Of the requests that piled up while this thread was busy, only the last is begun.
  clearTimeout(waiting);
  waiting = setTimeout(run, 0, request, running.signal);
};

async function run({ id, task, hint }: Extract<Request, { type: "solve" }>, signal: AbortSignal): Promise<void> {
  const post = (news: News) => self.postMessage({ ...news, id });
  try {
    const problem = problemOf(task);
    const listedLength = lengthOf(problem, Array.from(task.rows.keys()));
    post({ type: "survey", survey: { hull: Int32Array.from(inspect(problem).hull), listedLength } });
    const initialTour = Array.from(hint);
    let quietUntil = 0;
    const result = await solve(problem, {
      algorithm: task.algorithm,
      timeLimit: task.timeLimit,
      initialTour: lengthOf(problem, initialTour) === null ? undefined : initialTour,
      signal,
      onProgress(progress) {
        const began = performance.now();
        if (began < quietUntil || signal.aborted) return;
        post({ type: "progress", answer: answerOf(problem, progress) });
        quietUntil = began + (performance.now() - began) / REPORTING_SHARE;
      },
    });
    if (id === latestId) post({ type: "done", answer: answerOf(problem, result) });
  } catch (error) {
    post({ type: "failed", message: explain(error) });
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

function answerOf(problem: Problem, { tour, skipped: _, ...figures }: Result): Answer {
  const legs = tour.length > 0 ? measure(problem, tour).legs : [];
  return { ...figures, tour: new Int32Array(tour), legs: new Float64Array(legs) };
}
