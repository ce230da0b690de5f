// An exhaustive solver and a tour checker, written from the API's documentation. They share no code with src/.
import { expect } from "vitest";
import { doneOf, expectArrivals, expectSchedule, isDay, keepsShipments, overloadsOf, Route } from "./day-oracle.js";

const radians = (degrees) => (degrees * Math.PI) / 180;
const geoRadians = (value) => ((3141592 / 1e6) * (Math.trunc(value) + (5 * (value % 1)) / 3)) / 180;

const metrics = {
  euclidean: (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1]),
  manhattan: (p, q) => Math.abs(p[0] - q[0]) + Math.abs(p[1] - q[1]),
  chebyshev: (p, q) => Math.max(Math.abs(p[0] - q[0]), Math.abs(p[1] - q[1])),
  haversine(p, q) {
    const half = (a, b) => Math.sin(radians(a - b) / 2) ** 2;
    const h = half(p[1], q[1]) + Math.cos(radians(p[1])) * Math.cos(radians(q[1])) * half(p[0], q[0]);
    if (h > 0.6) return Math.PI * 6371008.8 - metrics.haversine(p, [q[0] + 180, -q[1]]);
    return 2 * 6371008.8 * Math.asin(Math.sqrt(h));
  },
  "tsplib-euc": (p, q) => Math.round(Math.sqrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2)),
  "tsplib-ceil": (p, q) => Math.ceil(Math.sqrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2)),
  "tsplib-man": (p, q) => Math.round(metrics.manhattan(p, q)),
  "tsplib-max": (p, q) => Math.round(metrics.chebyshev(p, q)),
  "tsplib-att"(p, q) {
    const exact = Math.sqrt(((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2) / 10);
    return Math.round(exact) < exact ? Math.round(exact) + 1 : Math.round(exact);
  },
  "tsplib-geo"(p, q) {
    const [lonP, latP, lonQ, latQ] = [...p, ...q].map(geoRadians);
    const [q1, q2, q3] = [lonP - lonQ, latP - latQ, latP + latQ].map(Math.cos);
    return Math.trunc(6378.388 * Math.acos(Math.min(1, ((1 + q1) * q2 - (1 - q1) * q3) / 2)) + 1);
  },
};

export const sizeOf = (problem) => (problem.points ?? problem.matrix).length;

export function legCost({ points, matrix, metric = "euclidean" }, a, b) {
  if (a === b) return 0;
  return matrix ? (matrix[a][b] ?? Infinity) : metrics[metric](points[a], points[b]);
}

export function endsOf({ done, start = done?.[0], end, open, order }) {
  const closed = end === undefined ? !open : end === start;
  return closed ? { closed, first: start ?? order?.[0] ?? 0 } : { closed, first: start, last: end };
}

function isSymmetric({ matrix }) {
  return !matrix || matrix.every((row, a) => row.every((cost, b) => a === b || cost === matrix[b][a]));
}

/** The tour as the clock sees it. */
export function routeOf(problem, tour, cost = (a, b) => legCost(problem, a, b)) {
  const { durations, speed = 1 } = problem;
  const { closed } = endsOf(problem);
  const walk = closed ? [...tour, tour[0]] : [...tour];
  const time = (a, b) => (a === b ? 0 : durations ? (durations[a][b] ?? Infinity) : cost(a, b) / speed);
  const travel = walk.slice(1).map((stop, i) => time(walk[i], stop));
  return new Route(problem, walk, closed, travel);
}

/** What `evaluate` says of a tour of a working day that keeps all the other rules. */
function evaluateDay(problem, tour, cost, { length, paid, prize }) {
  if (doneOf(problem).some((stop, i) => tour[i] !== stop) || !keepsShipments(problem, tour)) return null;
  const route = routeOf(problem, tour, cost);
  if (route.travel.includes(Infinity)) return null;
  const objective = (route.minimize === "length" ? length : 0) + paid + route.cost();
  if (objective === Infinity || overloadsOf(problem, tour).some((excess) => excess > 0)) return null;
  return { length, objective, prize, error: route.costError + (length + paid < 1e12 ? 0 : 1e-12 * (length + paid)) };
}

const isOptional = ({ penalties, prizes, budget }) => Boolean(penalties || prizes) || budget !== undefined;

/**
 * The length and objective of a tour, or null if it breaks a rule. For a working day, `error` is how far the rounding of
 * fractional times or huge lengths may move the objective.
 */
export function evaluate(problem, tour, cost = (a, b) => legCost(problem, a, b)) {
  const { order = [], fixedEdges = [], precedence = [], penalties, visit, budget, prizes, windows } = problem;
  const { closed, first, last } = endsOf(problem);
  const size = sizeOf(problem);
  const position = new Map(tour.map((stop, i) => [stop, i]));
  if (tour.length === 0 || position.size !== tour.length) return null;
  if (!tour.every((stop) => Number.isInteger(stop) && stop >= 0 && stop < size)) return null;
  if ((first !== undefined && tour[0] !== first) || (last !== undefined && tour.at(-1) !== last)) return null;
  if (tour.length !== (visit ?? (isOptional(problem) ? tour.length : size))) return null;
  const ranks = order.filter((stop) => position.has(stop)).map((stop) => position.get(stop));
  if (ranks.some((rank, i) => rank < ranks[i - 1])) return null;
  const walk = closed ? [...tour, tour[0]] : tour;
  const uses = (a, b) => walk[position.get(a) + 1] === b;
  if (!fixedEdges.every(([a, b]) => uses(a, b) || (uses(b, a) && isSymmetric(problem)))) return null;

  let length = 0;
  for (let i = 1; i < walk.length; i++) length += cost(walk[i - 1], walk[i]);
  const paid = (penalties ?? []).reduce((sum, fee, stop) => sum + (position.has(stop) ? 0 : (fee ?? Infinity)), 0);
  if (length + paid === Infinity || length > (budget ?? Infinity) * (1 + 1e-12)) return null;
  if (precedence.some(([a, b]) => position.has(b) && !(position.get(a) < position.get(b)))) return null;
  if (prizes?.some((prize, stop) => prize === null && !position.has(stop))) return null;
  const prize = tour.reduce((sum, stop) => sum + (prizes ? (prizes[stop] ?? 0) : budget === undefined ? 0 : 1), 0);
  if (isDay(problem)) return evaluateDay(problem, tour, cost, { length, paid, prize });

  const arrivals = [windows?.[walk[0]]?.[0] ?? 0];
  for (let i = 1; i < walk.length; i++) {
    const [a, b] = [walk[i - 1], walk[i]];
    const travel = problem.durations ? (a === b ? 0 : problem.durations[a][b]) : cost(a, b) / (problem.speed ?? 1);
    arrivals.push(Math.max(arrivals[i - 1], windows?.[a]?.[0] ?? 0) + (problem.service?.[a] ?? 0) + travel);
    const latest = windows?.[b]?.[1] ?? Infinity;
    if (travel === null || arrivals[i] > latest * (1 + 1e-12)) return null;
    if (arrivals[i] > latest && routeOf(problem, tour, cost).isWhole) return null;
  }
  return { length, objective: length + paid, prize, arrivals };
}

/** The best `{ tour, objective, prize }` of all sequences of stops, or null if none is a tour. For up to nine stops or so. */
export function exhaustive(problem) {
  const size = sizeOf(problem);
  const stops = Array.from({ length: size }, (_, stop) => stop);
  const table = stops.map((a) => stops.map((b) => legCost(problem, a, b)));
  const { first } = endsOf(problem);
  const optional = isOptional(problem) || problem.visit !== undefined;
  const isShortestBest = !problem.prizes && (problem.minimize ?? "length") === "length";
  const done = doneOf(problem);
  const tour = [];
  let best = null;
  const extend = (stop, length) => {
    tour.push(stop);
    const value = (optional || tour.length === size) && evaluate(problem, tour, (a, b) => table[a][b]);
    const ties = value && best && Math.abs(value.prize - best.prize) <= 1e-12 * best.prize;
    if (value && (!best || (ties ? value.objective < best.objective : value.prize > best.prize))) {
      best = { tour: [...tour], objective: value.objective, prize: value.prize, error: value.error };
    }
    const longest = (isShortestBest ? best?.objective : undefined) ?? Infinity;
    const limit = problem.budget === undefined ? longest : problem.budget * (1 + 1e-9);
    for (const next of tour.length < done.length ? [done[tour.length]] : stops) {
      if (!tour.includes(next) && length + table[stop][next] <= limit) extend(next, length + table[stop][next]);
    }
    tour.pop();
  };
  for (const stop of first === undefined ? stops : [first]) extend(stop, 0);
  return best;
}

export function expectClose(actual, expected, tolerance = 1e-9) {
  expect(Math.abs(actual - expected), `${actual} should be ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.abs(expected),
  );
}

/** Whether a proof is promised to be exact, rather than good to 1e-9: every cost, price and time is whole. */
function isWhole({ points = [], metric = "euclidean", speed = 1, ...fields }) {
  const { matrix, penalties, lateness, durations, service, windows, breaks = [], now } = fields;
  const values = [points, matrix, penalties, lateness, durations, service, windows, breaks.map(Object.values), now];
  const isMetricWhole = matrix || !["euclidean", "haversine"].includes(metric);
  return isMetricWhole && speed === 1 && values.flat(4).every((value) => Number.isSafeInteger(value ?? 0));
}

/** Two objectives agree. A duration may be tiny beside the times that it is the difference of, hence `error`. */
function expectSameObjective(problem, actual, expected, error = 0) {
  if (Math.abs(actual - expected) <= error) return;
  const isExact = isDay(problem) && error === 0 && isWhole(problem);
  expectClose(actual, expected, isExact ? 0 : 1e-9);
}

/** The `arrivals` and `schedule` of a result or a measurement are right for a valid tour. */
function expectTimes(problem, tour, { arrivals, schedule }, value) {
  const { windows, service, durations, speed, breaks, capacity, now, minimize = "length" } = problem;
  const isTimed = [windows, service, durations, speed, breaks?.[0], now].some((field) => field !== undefined);
  if (isDay(problem) && (isTimed || minimize !== "length")) expect(arrivals).toBeDefined();
  if (isDay(problem) && (arrivals || capacity !== undefined)) expect(schedule).toBeDefined();
  if (schedule) expectSchedule(problem, routeOf(problem, tour), schedule);
  if (!arrivals) return;
  if (isDay(problem)) return expectArrivals(routeOf(problem, tour), arrivals);
  expect(arrivals).toHaveLength(value.arrivals.length);
  for (const [i, time] of arrivals.entries()) expectClose(time, value.arrivals[i]);
}

/** The figures of a result or a measurement are those of a valid tour. */
export function expectFigures(problem, tour, figures, value = evaluate(problem, tour)) {
  expectClose(figures.length, value.length);
  expectSameObjective(problem, figures.objective, value.objective, value.error);
  if (problem.prizes) expectClose(figures.prize, value.prize);
  expectTimes(problem, tour, figures, value);
}

/** The result holds a valid tour, and its figures agree with that tour. */
export function expectValid(problem, result) {
  const value = evaluate(problem, result.tour);
  expect(value, `a valid tour, in a result that is ${result.status}`).not.toBeNull();
  expectFigures(problem, result.tour, result, value);
  expect(result.lowerBound).toBeLessThanOrEqual(result.objective);
  expect(new Set([...result.tour, ...result.skipped]).size).toBe(sizeOf(problem));
  expect(result.tour.length + result.skipped.length).toBe(sizeOf(problem));
}

/** The result is proved, and is what exhaustive search finds. */
export function expectOptimal(problem, result, best = exhaustive(problem)) {
  expect(result.status).toBe(best ? "optimal" : "infeasible");
  if (!best) return;
  expectValid(problem, result);
  expectSameObjective(problem, result.objective, best.objective, best.error);
  if (problem.prizes) expectClose(result.prize, best.prize);
  else if (problem.budget !== undefined) expect(result.tour).toHaveLength(best.tour.length);
}

/** The result has a tour if there is one, and whatever it claims is true, though it need not be proved. */
export function expectHonest(problem, result, best = exhaustive(problem)) {
  expectNothingFalse(problem, result, best);
  expect(result.tour.length > 0, `whether a result that is ${result.status} has a tour`).toBe(best !== null);
}

/**
 * For a search that was cut short, which may have no tour. Saying nothing passes, so this returns whether there was an
 * unproved bound to check, and the caller must see that there sometimes is.
 */
export function expectNothingFalse(problem, result, best = exhaustive(problem)) {
  if (result.status === "optimal" || result.status === "infeasible") {
    expectOptimal(problem, result, best);
    return false;
  }
  expect(result.status).toBe(result.tour.length > 0 ? "feasible" : "unknown");
  if (result.tour.length > 0) expectValid(problem, result);
  if (!best) return false;
  if (problem.prizes) expect(result.maxPrize * (1 + 1e-12)).toBeGreaterThanOrEqual(best.prize);
  else if (problem.budget !== undefined) expect(result.maxStops).toBeGreaterThanOrEqual(best.tour.length);
  // Under a budget the bound covers every tour that earns as much as the result's, and those may be shorter than the best.
  const earned = evaluate(problem, result.tour)?.prize ?? 0;
  const rivals = earned < best.prize ? everyTour(problem).filter(({ prize }) => prize >= earned) : [best];
  const least = rivals.reduce((least, { objective }) => Math.min(least, objective), Infinity);
  const isExact = best.error === 0 && isWhole(problem);
  expect(result.lowerBound).toBeLessThanOrEqual(least * (isExact ? 1 : 1 + 1e-12) + (best.error ?? 0));
  return result.lowerBound > 0;
}

/** Every valid tour, with what `evaluate` says of it. For up to seven stops or so. */
export function everyTour(problem, tour = []) {
  const value = evaluate(problem, tour);
  const longer = [...Array(sizeOf(problem)).keys()].filter((stop) => !tour.includes(stop));
  return [...(value ? [{ ...value, tour }] : []), ...longer.flatMap((stop) => everyTour(problem, [...tour, stop]))];
}
