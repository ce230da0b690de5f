// Edits of the rules.
import type { Metric } from "hulltour";
import { surfaceFor, toDegrees } from "../map/surface.ts";
import type { RoadCache } from "../roads/cache.ts";
import { marked, stopsByRow, withTask } from "./edits.ts";
import { NO_STOPS, type Plan, startOf, type Task } from "./plan.ts";
import { metresIn, TOWN_SPEED } from "./units.ts";

const HOUR = 3600;
const USUAL_DEPARTURE = 8 * HOUR;

export function setStart(plan: Plan, start: number | null): Plan {
  return withTask(plan, { start, end: plan.task.end === start ? null : plan.task.end });
}

export function setEnd(plan: Plan, end: number | null): Plan {
  return withTask(plan, { end, open: true, start: plan.task.start === end ? null : plan.task.start });
}

export function setMetric(plan: Plan, metric: Metric): Plan {
  const points = toDegrees(plan.surface, plan.task.points);
  const surface = surfaceFor(points, metric);
  const staysAlike = surface.kind === plan.surface.kind && points === plan.task.points;
  const ownUnit = metric === "haversine" ? "m" : metric === "tsplib-geo" ? "km" : undefined;
  const unit = metric === plan.reading.metric ? plan.reading.unit : ownUnit;
  const measured = withTask(plan, { metric, points, unit, roads: null });
  return { ...measured, roadCache: null, surface: staysAlike ? plan.surface : surface };
}

/** Takes the costs and travel times from roads, in place of any that the file has. */
export function setRoads(plan: Plan, roadCache: RoadCache, roads: NonNullable<Task["roads"]>): Plan {
  const unit = roads === "durations" ? "s" : "m";
  return { ...withTask(setMetric(plan, "haversine"), { roads, unit, matrix: null, durations: null }), roadCache };
}

/** Fixes the order of the file's stops, or of those on `route`. Stops that are added later go wherever is best. */
export function keepOrder(plan: Plan, keep: Task["keep"], route: Int32Array): Plan {
  if (keep !== "file") return withTask(plan, { keep, order: keep === "route" ? route : NO_STOPS });
  const { order, rowCount } = plan.reading;
  const stopAt = stopsByRow(plan.task, rowCount);
  const stops = order.length > 0 ? order.map((row) => stopAt[row]) : stopAt;
  return withTask(plan, { keep, order: stops.filter((stop) => stop >= 0) });
}

/** Chooses which stops may be left out. A figure not set before starts at one that suits a route of this length. */
export function setOptional(plan: Plan, optional: Task["optional"], length: number): Plan {
  const { rows, penalty, visit, budget } = plan.task;
  const rounded = (value: number) => (Number.isFinite(value) ? Number(value.toPrecision(2)) : 0);
  return withTask(plan, {
    optional,
    penalty: penalty || rounded(length / rows.length),
    visit: visit || Math.ceil(rows.length / 2),
    budget: budget || rounded(length / 2),
  });
}

/** Asks which stops must be dropped. If compulsory stops are what clashes, they may be dropped too. */
export function askWhichToDrop(plan: Plan): Plan {
  const { optional, penalties } = plan.task;
  const freed = penalties.map((penalty) => (penalty === Infinity ? Number.NaN : penalty));
  return withTask(plan, { optional: "fewest", penalties: optional === "none" ? penalties : freed });
}

export function setAfter(plan: Plan, stop: number, before: number, isSet: boolean): Plan {
  const others = plan.task.precedence.filter(([a, b]) => a !== before || b !== stop);
  return withTask(marked(plan, stop, "after"), { precedence: isSet ? [...others, [before, stop]] : others });
}

/** Puts the file's "after" column in force, and the times if `timed`. */
export function withScheduleOn(plan: Plan, timed: boolean): Plan {
  // The costs may have gained a unit since the file was read.
  const isBlank = [plan.task.earliest, plan.task.latest, plan.task.service].every((times) => times.every(Number.isNaN));
  const goesByClock =
    !plan.task.clock && metresIn(plan.task.unit) && isBlank && !plan.task.durations && plan.task.departure === null;
  const task = goesByClock ? { ...plan.task, clock: {}, speed: TOWN_SPEED, stay: 0 } : plan.task;
  const warnings = plan.warnings.filter(({ remedy }) => !remedy?.schedule);
  const departure = task.departure ?? (timed ? suggestedDeparture(task) : null);
  const precedence = [...task.precedence, ...task.unusedPrecedence];
  return withTask({ ...plan, warnings, task }, { timed, departure, precedence, unusedPrecedence: [] });
}

/** Eight o'clock, or a full hour before the first stop closes. A start that has its own opening time needs none. */
function suggestedDeparture(task: Task): number | null {
  if (!task.clock || task.earliest[startOf(task) ?? -1] >= 0) return null;
  const firstClose = task.latest.filter((time) => time >= 0).sort()[0] ?? Infinity;
  return Math.max(0, Math.min(USUAL_DEPARTURE, HOUR * (Math.floor(firstClose / HOUR) - 1)));
}
