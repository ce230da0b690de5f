import { batch, computed, signal } from "@preact/signals";
import { explain, failureOf } from "../failure.ts";
import { carryStops, carryTour } from "../plan/carry.ts";
import { NO_STOPS, type Plan, type Task } from "../plan/plan.ts";
import { withEarlierBounds } from "../solver/earlier-bounds.ts";
import type { Answer, SolverEvent, Survey } from "../solver/messages.ts";
import { Solver } from "../solver/solver.ts";
import { fetchTable, fetchWays, followRoads, table } from "./roads.ts";

export type Sample = Pick<Answer, "seconds" | "objective" | "lowerBound">;

/** A route that comes with a plan. One that is held is measured, but no better one is looked for. */
export interface GivenRoute {
  tour: Int32Array;
  isHeld?: boolean;
}

/** A longer trace is thinned by half. */
const MOST_SAMPLES = 600;
/** While these stay as they are, the last tour is a good start for the next solve. */
const RULES = ["metric", "open", "start", "end", "keep", "optional", "algorithm"] as const;
const NO_SURVEY: Survey = { hull: NO_STOPS, listedLength: null };

export const phase = signal<"empty" | "solving" | "finished" | "stopped" | "failed">("solving");
export const failure = signal(failureOf(""));
export const survey = signal(NO_SURVEY);
export const trace = signal<readonly Sample[]>([]);

/** The tour on the map. Just after an edit it is the earlier one, carried over. */
export const tour = signal<Int32Array>(NO_STOPS);
/** The solver's latest word on the present stops. It may date from before the last edit: see `answer`. */
export const lastAnswer = signal<Answer | null>(null);
const isCurrent = signal(false);
/** The solver's latest word on the plan as it is now. */
export const answer = computed(() => (isCurrent.value ? lastAnswer.value : null));

export const isSettled = computed(() => answer.value?.status === "optimal" || answer.value?.status === "infeasible");

/** The solve in hand: its plan, what an earlier search of the same problem found, and how many there were. */
let solving: { plan: Plan; earlier: Answer | null; round: number; isStopAsked: boolean };
const solver = new Solver((event) => batch(() => onEvent(event)));

function onEvent(event: SolverEvent): void {
  if (event.type === "survey") {
    survey.value = event.survey;
  } else if (event.type === "failed") {
    failure.value = event.failure;
    phase.value = "failed";
    forgetTour();
  } else {
    const latest = withEarlierBounds(event.answer, solving.earlier);
    const { seconds, objective, lowerBound, status } = latest;
    const samples = trace.value.length < MOST_SAMPLES ? trace.value : trace.value.filter((_, i) => i % 2 === 0);
    if (Number.isFinite(objective)) trace.value = [...samples, { seconds, objective, lowerBound }];
    tour.value = latest.tour;
    lastAnswer.value = latest;
    isCurrent.value = true;
    if (event.type !== "done") return;
    phase.value = solving.isStopAsked && status !== "optimal" ? "stopped" : "finished";
    fetchWays(solving.plan, latest.tour);
  }
}

function forgetTour(): void {
  tour.value = NO_STOPS;
  lastAnswer.value = null;
}

/** Drops the solve of the plan before, and begins that of the plan after. */
export function followPlan(before: Plan | null, after: Plan, given?: GivenRoute): void {
  const [old, task] = [before?.reading === after.reading ? before.task : null, after.task];
  if (old === task) return;
  const changed = (Object.keys(task) as (keyof Task)[]).filter((field) => old?.[field] !== task[field]);
  if (changed.join() === "timeLimit" && before?.roadCache === after.roadCache) {
    if (phase.value === "solving" || !isSettled.value) keepGoing(after);
    return;
  }
  if (old) tour.value = carryTour(tour.value, old, task);
  else forgetTour();
  if (given) tour.value = given.tour;
  survey.value = old ? { ...NO_SURVEY, hull: carryStops(survey.value.hull, old, task) } : NO_SURVEY;
  // Its figures would be shown against other stops, or in another unit.
  if (old?.rows !== task.rows || old.unit !== task.unit) lastAnswer.value = null;
  isCurrent.value = false;
  trace.value = [];
  solving = { plan: after, earlier: null, round: 1, isStopAsked: false };
  const isHinted = given || RULES.every((rule) => !changed.includes(rule));
  begin(isHinted ? tour.value : NO_STOPS, given?.isHeld ? { ...task, timeLimit: 0 } : task);
}

/** Searches the same problem again, from the best route and with other random choices. What was proved stays. */
export function keepGoing(plan: Plan): void {
  solving = { plan, earlier: answer.value, round: solving.round + 1, isStopAsked: false };
  begin(tour.value, plan.task);
}

function begin(hint: Int32Array, task: Task): void {
  const { plan, round } = solving;
  const solve = () => solver.solve({ task, table: table.value, hint, seed: round });
  const fail = (error: unknown) => batch(() => onEvent({ type: "failed", failure: explain(error) }));
  followRoads(plan);
  phase.value = task.rows.length > 0 ? "solving" : "empty";
  if (task.rows.length > 0 && (!plan.roadCache || table.value)) {
    solve();
    return;
  }
  solver.cancel();
  if (plan.roadCache && task.rows.length > 0)
    fetchTable(plan, plan.roadCache).then((isWanted) => isWanted && solve(), fail);
}

export function stopSolving(): void {
  solving.isStopAsked = true;
  if (!solving.plan.roadCache || table.value) {
    solver.stop();
    return;
  }
  followRoads(solving.plan);
  batch(() => onEvent({ type: "failed", failure: failureOf("stopped before the roads had come") }));
}
