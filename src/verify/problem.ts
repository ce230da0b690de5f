// The checker's own reading of a problem, and of what a tour scores in it.
import { ANYWHERE, amount, type Costs, isWhole, LARGEST, readCosts } from "./costs.js";
import { exact, roundingTo, sumOf } from "./exact.js";
import { because, demand, distinct, index, list, number, type Reason, record } from "./input.js";

/** A tour may pass its budget by this share, and prizes this close tie. */
export const ALLOWANCE = 1e-12;
const FIELDS = "points metric matrix order start open end penalties visit budget fixedEdges prizes".split(" ");
const TIME_FIELDS = ["service", "durations", "speed", "windows", "precedence"];
const DAY_FIELDS = "minimize breaks capacity deliveries pickups shipments lateness done now".split(" ");

/** A problem as the checker has read it. */
export interface Problem extends Costs {
  closed: boolean;
  start: number;
  end: number;
  order: number[];
  fixedEdges: number[][];
  /** Per stop, what skipping it costs (`Infinity` if it is compulsory) and what a visit earns. */
  penalties: number[];
  prizes: number[];
  visit: number | null;
  /** The greatest exact length that fits. */
  budget: bigint | null;
}

export function readProblem(value: unknown): Problem {
  const given = record(value, "it");
  for (const [field, entry] of Object.entries(given)) {
    const isKnown = [FIELDS, TIME_FIELDS, DAY_FIELDS].some((fields) => fields.includes(field));
    demand(isKnown || entry === undefined, `its field ${JSON.stringify(field.slice(0, 40))} is unknown`);
  }
  refuseUncovered(given);
  demand([given.penalties, given.visit, given.budget].filter((rule) => rule != null).length < 2, "its rules clash");

  const costs = readCosts(given);
  const { size } = costs;
  const order = distinct(given.order ?? [], "order", size);
  const [first, last] = ["start", "end"].map((end) => (given[end] == null ? ANYWHERE : index(given[end], end, size)));
  const closed = last === ANYWHERE ? !given.open : last === first;
  const isOpen = given.open ?? !closed;
  demand(isOpen === !closed || (isOpen === true && size === 1), "open is not true or false, or contradicts the ends");
  const start = closed && first === ANYWHERE ? (order[0] ?? 0) : first;
  const end = closed ? start : last;
  const perStop = (field: string): number[] | undefined =>
    given[field] == null ? undefined : list(given[field], field, size).map((entry) => amount(entry, field));
  const [fees, rewards] = [perStop("penalties"), perStop("prizes")];
  const isFree = given.visit != null || given.budget != null;
  const penalties = Array.from({ length: size }, (_, stop) =>
    stop === start || stop === end || rewards?.[stop] === Infinity ? Infinity : isFree ? 0 : (fees?.[stop] ?? Infinity),
  );
  const whole = costs.whole && penalties.every(isWhole);
  const limit = given.budget == null ? null : number(given.budget, "budget", 0, LARGEST);
  const fitting = (most: number): bigint =>
    whole && most < 2 ** 53 ? exact(Math.floor(most)) : roundingTo(most * (1 + ALLOWANCE));
  const edgeOf = (edge: unknown): number[] => distinct(list(edge, "a fixed edge", 2), "a fixed edge", size);
  return {
    ...costs,
    whole,
    closed,
    start,
    end,
    order,
    fixedEdges: list(given.fixedEdges ?? [], "fixedEdges").map(edgeOf),
    penalties,
    prizes: rewards?.map((prize) => (prize === Infinity ? 0 : prize)) ?? penalties.map(() => Number(limit !== null)),
    visit: given.visit == null ? null : index(given.visit, "visit", size + 1),
    budget: limit === null ? null : fitting(limit),
  };
}

/** No proof says anything of these rules, so each must be absent or limit nothing. Amounts limit nothing without a capacity. */
function refuseUncovered(given: Record<string, unknown>): void {
  const entries = (field: string): unknown[] => list(given[field] ?? [], field);
  const isList = (value: unknown): boolean => typeof value === "object" && value !== null;
  const windows = entries("windows").map((entry) => {
    const parts = entry === null ? [null, null] : list(entry, "a window");
    return isList(parts[0]) ? parts : [parts];
  });
  const { minimize, capacity, lateness, now, prizes, budget } = given;
  const isInForce = {
    "several windows at one stop": windows.some(({ length }) => length > 1),
    "prizes without a budget": prizes != null && budget == null,
    done: entries("done").length > 0 || now != null,
    shipments: entries("shipments").length > 0,
    capacity: (isList(capacity) ? entries("capacity") : [capacity]).some((limit) => limit != null),
    breaks: entries("breaks").length > 0,
    lateness: lateness != null,
    minimize: (minimize ?? "length") !== "length",
    "windows or precedence":
      windows.some(([window]) => list(window, "a window", 2)[1] !== null) || entries("precedence").length > 0,
  };
  for (const [rule, applies] of Object.entries(isInForce)) demand(!applies, `certificates do not cover ${rule}`);
}

/** The problem without some stops. By the triangle inequality, leaving them out makes no tour longer. */
export function without(problem: Problem, value: unknown): Problem {
  const { size, places, closed, start, end, order, penalties, visit, budget } = problem;
  const omitted = new Set(distinct(value, "omitted", size));
  const visitsAll = penalties.every((penalty) => penalty === Infinity) && visit === null && budget === null;
  demand(places && visitsAll, "stops are omitted only under a true metric, and where all must be visited");
  demand(![start, end, ...order].some((stop) => omitted.has(stop)), "an end or an ordered stop is omitted");
  const kept = [...places.points.keys()].filter((stop) => !omitted.has(stop));
  const renamed = new Map(kept.map((stop, place) => [stop, place]));
  return readProblem({
    metric: places.metric,
    points: kept.map((stop) => places.points[stop]),
    open: !closed,
    start: renamed.get(start),
    end: renamed.get(end),
    order: order.map((stop) => renamed.get(stop)),
  });
}

/** The ordered stops other than the ends. */
export const innerOrder = ({ order, start, end }: Problem): number[] =>
  order.filter((stop) => stop !== start && stop !== end);

/** Exact amounts. */
export interface Score {
  objective: bigint;
  prize: bigint;
}

/** What a list of distinct stops scores as a tour, or the first rule that it breaks. */
export function score(problem: Problem, tour: number[]): Score | Reason {
  const { closed, start, end, visit, budget, penalties, prizes } = problem;
  const place = new Map(tour.map((stop, i) => [stop, i]));
  const missed = penalties.findIndex((penalty, stop) => penalty === Infinity && !place.has(stop));
  if (missed >= 0) return because`leaves out ${missed}`;
  if (visit !== null && tour.length !== visit) return [`has ${tour.length} stops, but visit is ${visit}`];
  if (start !== ANYWHERE && tour[0] !== start) return because`does not start at ${start}`;
  if (!closed && end !== ANYWHERE && tour.at(-1) !== end) return because`does not end at ${end}`;
  const met = problem.order.flatMap((stop) => place.get(stop) ?? []);
  if (met.some((at, i) => i > 0 && at < met[i - 1])) return ["breaks the order"];

  const walk = closed ? [...tour, tour[0]] : tour;
  const leads = (from: number, to: number): boolean => walk[(place.get(from) ?? Infinity) + 1] === to;
  const lacking = problem.fixedEdges.find(([a, b]) => !leads(a, b) && !(problem.symmetric && leads(b, a)));
  if (lacking) return because`lacks the fixed edge from ${lacking[0]} to ${lacking[1]}`;
  const legs = walk.slice(1).map((stop, i) => problem.cost(walk[i], stop));
  if (legs.includes(Infinity)) return because`takes an impossible leg from ${walk[legs.indexOf(Infinity)]}`;
  const length = sumOf(legs);
  if (budget !== null && length > budget) return ["is over the budget"];
  return {
    objective: length + sumOf(penalties.filter((penalty, stop) => penalty > 0 && !place.has(stop))),
    prize: budget === null ? 0n : sumOf(tour.map((stop) => prizes[stop])),
  };
}
