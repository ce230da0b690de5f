import { removeStops, setFigure, withTask } from "./edits.ts";
import type { Plan } from "./plan.ts";

/** Where the driver is: the stop that was ticked off last, unless that is an end of the route. */
export function lastDone({ done, task }: Plan, tour: Int32Array): number | null {
  const stop = task.rows.indexOf([...done].at(-1) ?? -1);
  return tour.indexOf(stop) > 0 && !(task.open && stop === task.end) ? stop : null;
}

/**
 * The rest of the day as a plan of its own: from `here`, through what is not done, to where the route was to end.
 * `travelled` comes off a budget, and `leaves` is the new departure.
 */
export function remainderFrom(plan: Plan, here: number, home: number, travelled: number, leaves: number | null): Plan {
  const { rows, open, order, precedence, fixedEdges, budget, visit } = plan.task;
  const end = open ? plan.task.end : home;
  const isBehind = (stop: number) => stop === here || stop === home || plan.done.has(rows[stop]);
  const gone = [...rows.keys()].filter((stop) => isBehind(stop) && stop !== here && stop !== end);
  const served = (["earliest", "latest", "service"] as const).reduce(
    (sofar, figure) => setFigure(sofar, figure, here, figure === "service" ? 0 : Number.NaN),
    plan,
  );
  const remainder = withTask(plan.task.timed ? served : plan, {
    open: true,
    start: here,
    end,
    order: order.filter((stop) => !isBehind(stop)),
    precedence: precedence.filter((pair) => !pair.some(isBehind)),
    fixedEdges: fixedEdges.filter((edge) => !edge.every(isBehind)),
    budget: Math.max(0, budget - travelled),
    visit: visit && Math.max(2, visit - gone.length),
    departure: leaves,
  });
  return { ...removeStops(remainder, gone), done: new Set() };
}
