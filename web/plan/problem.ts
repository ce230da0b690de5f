import type { Problem } from "hulltour";
import { penaltyOf, type Task } from "./plan.ts";

/** The task in the library's terms. */
export function problemOf(task: Task): Problem {
  const problem: Problem = { ...costsOf(task), ...optionalOf(task) };
  if (task.open) problem.open = true;
  if (task.start !== null) problem.start = task.start;
  if (task.open && task.end !== null) problem.end = task.end;
  if (task.order.length > 0) problem.order = orderOf(task);
  if (task.fixedEdges.length > 0) problem.fixedEdges = task.fixedEdges;
  return problem;
}

function costsOf({ matrix, rows, points, metric }: Task): Problem {
  if (!matrix) return { points, metric: metric ?? undefined };
  const costsFrom = (from: number) =>
    Array.from(rows, (to) => (Number.isNaN(matrix[from][to]) ? null : matrix[from][to]));
  return { matrix: Array.from(rows, costsFrom) };
}

function optionalOf(task: Task): Problem {
  switch (task.optional) {
    case "none":
      return {};
    case "visit":
      return { visit: Math.min(task.visit, task.rows.length) };
    case "budget":
      return { budget: task.budget };
    case "penalties":
      return {
        penalties: Array.from(task.rows, (_, stop) => penaltyOf(task, stop)).map((cost) =>
          cost === Infinity ? null : cost,
        ),
      };
  }
}

/** A round trip keeps its order from whichever stop it starts. The ends of an open route leave their places in it. */
function orderOf({ order, open, start, end }: Task): number[] {
  const stops = Array.from(order);
  if (open) return stops.filter((stop, i) => (stop !== start || i === 0) && (stop !== end || i === stops.length - 1));
  const first = Math.max(0, stops.indexOf(start ?? -1));
  return stops.slice(first).concat(stops.slice(0, first));
}
