import type { Metric } from "hulltour";
import { type Point, surfaceFor, toDegrees } from "../map/surface.ts";
import { NO_STOPS, type Plan, type Task } from "./plan.ts";

export function withTask(plan: Plan, changes: Partial<Task>): Plan {
  return { ...plan, task: { ...plan.task, ...changes } };
}

/** A copy of a list, with `count` values at `at` replaced by `added`. */
function spliced<List extends Int32Array | Float64Array>(
  list: List,
  at: number,
  count: number,
  ...added: number[]
): List {
  const copy = new (list.constructor as new (length: number) => List)(list.length - count + added.length);
  copy.set(list.subarray(0, at));
  copy.set(added, at);
  copy.set(list.subarray(at + count), at + added.length);
  return copy;
}

export function addStop(plan: Plan, point: Point): Plan {
  const { rows, points, penalties } = plan.task;
  const row = Math.max(plan.reading.rowCount, (rows.at(-1) ?? -1) + 1);
  const added = withTask(plan, {
    rows: spliced(rows, rows.length, 0, row),
    points: spliced(points, points.length, 0, ...point),
    penalties: spliced(penalties, penalties.length, 0, Number.NaN),
  });
  return renameStop(added, rows.length, `New stop ${row - plan.reading.rowCount + 1}`);
}

export function moveStop(plan: Plan, stop: number, point: Point): Plan {
  return withTask(plan, { points: spliced(plan.task.points, 2 * stop, 2, ...point) });
}

export function removeStop(plan: Plan, stop: number): Plan {
  const { rows, points, penalties, start, end, order, fixedEdges } = plan.task;
  const shift = (other: number) => (other > stop ? other - 1 : other);
  const shiftEnd = (other: number | null) => (other === null || other === stop ? null : shift(other));
  return withTask(plan, {
    rows: spliced(rows, stop, 1),
    points: spliced(points, 2 * stop, 2),
    penalties: spliced(penalties, stop, 1),
    start: shiftEnd(start),
    end: shiftEnd(end),
    order: order.filter((other) => other !== stop).map(shift),
    fixedEdges: fixedEdges.filter((edge) => !edge.includes(stop)).map((edge) => edge.map(shift)),
  });
}

export function renameStop(plan: Plan, stop: number, name: string): Plan {
  return { ...plan, renamed: new Map(plan.renamed).set(plan.task.rows[stop], name) };
}

export function setPenalty(plan: Plan, stop: number, penalty: number): Plan {
  return withTask(plan, { penalties: spliced(plan.task.penalties, stop, 1, penalty) });
}

export function setStart(plan: Plan, start: number | null): Plan {
  return withTask(plan, { start, end: plan.task.end === start ? null : plan.task.end });
}

export function setEnd(plan: Plan, end: number | null): Plan {
  return withTask(plan, { end, open: true, start: plan.task.start === end ? null : plan.task.start });
}

export function setMetric(plan: Plan, metric: Metric): Plan {
  const points = toDegrees(plan.surface, plan.task.points);
  const surface = surfaceFor(points, metric);
  const staysFlat = surface.kind === "plane" && plan.surface.kind === "plane";
  return { ...withTask(plan, { metric, points }), surface: staysFlat ? plan.surface : surface };
}

/** Fixes the order of the file's stops, or of those on `route`. Stops that are added later go wherever is best. */
export function keepOrder(plan: Plan, keep: Task["keep"], route: Int32Array): Plan {
  if (keep !== "file") return withTask(plan, { keep, order: keep === "route" ? route : NO_STOPS });
  const { order, rowCount } = plan.reading;
  const stopAt = stopsByRow(plan.task, rowCount);
  const stops = order.length > 0 ? order.map((row) => stopAt[row]) : stopAt;
  return withTask(plan, { keep, order: stops.filter((stop) => stop >= 0) });
}

/** The stop in each of the first `count` rows, or −1. */
export function stopsByRow({ rows }: Task, count: number): Int32Array {
  const stopAt = new Int32Array(count).fill(-1);
  for (let stop = 0; stop < rows.length && rows[stop] < count; stop++) stopAt[rows[stop]] = stop;
  return stopAt;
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
