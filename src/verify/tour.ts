import { ANYWHERE } from "./costs.js";
import { sumOf } from "./exact.js";
import type { Problem } from "./problem.js";

/** Exact amounts. */
export interface Score {
  objective: bigint;
  prize: bigint;
}

/** What a list of distinct stops scores as a tour, or the first rule that it breaks. */
export function score(problem: Problem, tour: number[]): Score | string {
  const { closed, start, end, visit, budget, penalties, prizes } = problem;
  const place = new Map(tour.map((stop, i) => [stop, i]));
  const missed = penalties.findIndex((penalty, stop) => penalty === Infinity && !place.has(stop));
  if (missed >= 0) return `leaves out stop ${missed}`;
  if (visit !== null && tour.length !== visit) return `has ${tour.length} stops, but visit is ${visit}`;
  if (start !== ANYWHERE && tour[0] !== start) return `does not start at stop ${start}`;
  if (!closed && end !== ANYWHERE && tour.at(-1) !== end) return `does not end at stop ${end}`;
  const met = problem.order.flatMap((stop) => place.get(stop) ?? []);
  if (met.some((at, i) => i > 0 && at < met[i - 1])) return "breaks the order";

  const walk = closed ? [...tour, tour[0]] : tour;
  const leads = (from: number, to: number): boolean => walk[(place.get(from) ?? Infinity) + 1] === to;
  const lacking = problem.fixedEdges.find(([a, b]) => !leads(a, b) && !(problem.symmetric && leads(b, a)));
  if (lacking) return `lacks the fixed edge from stop ${lacking[0]} to stop ${lacking[1]}`;
  const legs = walk.slice(1).map((stop, i) => problem.cost(walk[i], stop));
  if (legs.includes(Infinity)) return `takes an impossible leg from stop ${walk[legs.indexOf(Infinity)]}`;
  const length = sumOf(legs);
  if (budget !== null && length > budget) return "is over the budget";
  return {
    objective: length + sumOf(penalties.filter((penalty, stop) => penalty > 0 && !place.has(stop))),
    prize: budget === null ? 0n : sumOf(tour.map((stop) => prizes[stop])),
  };
}
