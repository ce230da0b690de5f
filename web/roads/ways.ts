import type { Source } from "hulltour/formats";
import { pointAt } from "../map/surface.ts";
import type { Plan, Reading } from "../plan/plan.ts";
import { legKey } from "./cache.ts";

type Paths = NonNullable<NonNullable<Source["travel"]>["paths"]>;

/** The stops of a route, with the first again at the end if it returns there. */
export function callsOf(tour: Int32Array, open: boolean): number[] {
  return open || tour.length < 2 ? [...tour] : [...tour, tour[0]];
}

/** What the file says of the roads. It holds only while the costs are the file's own. */
export function savedTravel({ reading, task }: Plan): Reading["travel"] {
  return task.matrix ? reading.travel : null;
}

/** Those legs of a route whose way along the roads is known, from the road cache or from a saved result. */
export function pathsOf(plan: Plan, tour: Int32Array): Paths {
  const { roadCache, task } = plan;
  const saved = new Map(savedTravel(plan)?.paths.map(({ from, to, points }) => [`${from} ${to}`, points]));
  if (!roadCache && saved.size === 0) return [];
  const calls = callsOf(tour, task.open);
  return calls.slice(1).flatMap((to, i) => {
    const from = calls[i];
    const points = roadCache
      ? roadCache.ways.get(legKey(pointAt(task.points, from), pointAt(task.points, to)))
      : saved.get(`${task.rows[from]} ${task.rows[to]}`);
    return points ? [{ from, to, points }] : [];
  });
}

/** Whom to credit for the roads, if there are any. */
export function creditOf(plan: Plan): string {
  return plan.roadCache?.credit ?? savedTravel(plan)?.credit ?? "";
}
