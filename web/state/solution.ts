import { batch, computed, signal } from "@preact/signals";
import { carryStops, carryTour } from "../plan/carry.ts";
import { NO_STOPS, type Plan, type Task } from "../plan/plan.ts";
import type { Answer, News, Survey } from "../solver/messages.ts";
import { Solver } from "../solver/solver.ts";

export type Sample = Pick<Answer, "seconds" | "objective" | "lowerBound">;

/** A longer trace is thinned by half. */
const MOST_SAMPLES = 600;
/** While these stay as they are, the last tour is a good start for the next solve. */
const RULES = ["metric", "open", "start", "end", "keep", "optional", "algorithm"] as const;
const NO_SURVEY: Survey = { hull: NO_STOPS, listedLength: null };

export const phase = signal<"empty" | "solving" | "finished" | "stopped" | "failed">("solving");
export const failure = signal("");
export const survey = signal(NO_SURVEY);
export const trace = signal<readonly Sample[]>([]);

/** The tour on the map. Just after an edit it is the earlier one, carried over. */
export const tour = signal<Int32Array>(NO_STOPS);
/** The solver's latest word on the present stops. It may date from before the last edit: see `answer`. */
export const lastAnswer = signal<Answer | null>(null);
const isCurrent = signal(false);
/** The solver's latest word on the plan as it is now. */
export const answer = computed(() => (isCurrent.value ? lastAnswer.value : null));

let stopAsked = false;
const solver = new Solver((news) => batch(() => hear(news)));

function hear(news: News): void {
  if (news.type === "survey") {
    survey.value = news.survey;
  } else if (news.type === "failed") {
    failure.value = news.message;
    phase.value = "failed";
    forgetTour();
  } else {
    const { seconds, objective, lowerBound, status } = news.answer;
    const earlier = trace.value.length < MOST_SAMPLES ? trace.value : trace.value.filter((_, i) => i % 2 === 0);
    if (Number.isFinite(objective)) trace.value = [...earlier, { seconds, objective, lowerBound }];
    if (news.type === "done") phase.value = stopAsked && status !== "optimal" ? "stopped" : "finished";
    tour.value = news.answer.tour;
    lastAnswer.value = news.answer;
    isCurrent.value = true;
  }
}

function forgetTour(): void {
  tour.value = NO_STOPS;
  lastAnswer.value = null;
}

/** Drops the solve of the plan before, and begins that of the plan after. */
export function followPlan(before: Plan | null, after: Plan): void {
  const [old, task] = [before?.input === after.input ? before.task : null, after.task];
  if (old === task) return;
  if (old) tour.value = carryTour(tour.value, old, task);
  else forgetTour();
  survey.value = old ? { ...NO_SURVEY, hull: carryStops(survey.value.hull, old, task) } : NO_SURVEY;
  if (old?.rows !== task.rows) lastAnswer.value = null;
  isCurrent.value = false;
  begin(task, RULES.every((rule) => old?.[rule] === task[rule]) ? tour.value : NO_STOPS);
}

export function begin(task: Task, hint: Int32Array): void {
  stopAsked = false;
  trace.value = [];
  phase.value = task.rows.length > 0 ? "solving" : "empty";
  if (task.rows.length > 0) solver.solve(task, hint);
  else solver.cancel();
}

export function stopSolving(): void {
  stopAsked = true;
  solver.stop();
}
