import { InputError, show } from "./diagnostics.js";
import { ANYWHERE, type Instance } from "./instance.js";
import { isCost, isList, readCosts, readPerStop } from "./read-costs.js";
import { readTiming, withoutUntimedLegs } from "./read-timing.js";
import { IN_FORCE, rulesOf, SETTINGS } from "./rules.js";
import { withAllowance } from "./tolerances.js";
import type { Problem } from "./types.js";

const OPTIONAL_FIELDS = ["penalties", "visit", "budget"] as const;
export const FIELDS = [...SETTINGS, ...Object.keys(IN_FORCE)];

/** Checks a caller's problem and copies it into an instance, or throws an `InputError`. */
export function toInstance(problem: Problem): Instance {
  checkFields(problem, "the problem", FIELDS);
  const stated = readCosts(problem);
  const timing = readTiming(problem, stated);
  const { size, costs, symmetric, whole } = withoutUntimedLegs(stated, timing);
  const given = OPTIONAL_FIELDS.filter((field) => problem[field] != null);
  if (given.length > 1) {
    throw new InputError(`${given.join(" and ")} cannot be combined: give at most one of penalties, visit and budget`);
  }
  const fullOrder = readStops(problem.order ?? [], "order", size);
  const { closed, start, end } = readEnds(problem, fullOrder, size);
  const penalties = problem.penalties == null ? null : readPenalties(problem.penalties, size, [start, end]);
  const fixedEdges = readPairs(problem.fixedEdges ?? [], "fixedEdges", "[from, to]", size, symmetric);
  const instance: Instance = {
    size,
    costs,
    symmetric,
    whole: whole && (penalties ?? []).every((penalty) => penalty === Math.floor(penalty)),
    closed,
    start,
    end,
    order: fullOrder.filter((stop) => stop !== start && stop !== end),
    fixedEdges,
    penalties,
    visit: problem.visit == null ? null : readVisit(problem.visit, size, start, end),
    budget: problem.budget == null ? null : readBudget(problem.budget, whole),
    prizes: readPrizes(problem, size),
    precedence: readPairs(problem.precedence ?? [], "precedence", "[before, after]", size),
    timing,
  };
  const other = rulesOf({ ...instance, order: fullOrder }).findLast((rule) => rule !== "fixedEdges");
  const rival = other ?? (symmetric === stated.symmetric ? null : "durations that make a leg one-way");
  if (fixedEdges.length > 0 && rival) throw new InputError(`fixedEdges cannot be combined with ${rival}`);
  return instance;
}

/** A misspelt field would otherwise give the proved answer to another question. */
export function checkFields(value: unknown, what: string, fields: readonly string[]): void {
  if (typeof value !== "object" || value === null || isList(value)) {
    throw new InputError(`${what} must be an object, not ${show(value)}`);
  }
  for (const [field, entry] of Object.entries(value)) {
    if (entry === undefined || fields.includes(field)) continue;
    throw new InputError(`unknown field ${show(field)} in ${what}; the fields are ${fields.join(", ")}`);
  }
}

function isStop(value: unknown, size: number): value is number {
  return typeof value === "number" && Number.isInteger(value) && value >= 0 && value < size;
}

function readStop(value: unknown, place: string, size: number): number {
  if (isStop(value, size)) return value;
  throw new InputError(`${place} must be a stop number from 0 to ${size - 1}, not ${show(value)}`);
}

/** Checks and copies a list of distinct stops. */
export function readStops(list: unknown, field: string, size: number): Int32Array {
  if (!isList(list)) throw new InputError(`${field} must be a list of stop numbers, not ${show(list)}`);
  const stops = new Int32Array(list.length);
  const seen = new Uint8Array(list.length > 0 ? size : 0);
  for (let i = 0; i < list.length; i++) {
    const value = list[i];
    const stop = isStop(value, size) ? value : readStop(value, `${field}[${i}]`, size);
    if (seen[stop]) throw new InputError(`${field}[${i}] repeats stop ${stop}`);
    seen[stop] = 1;
    stops[i] = stop;
  }
  return stops;
}

function readEnds(problem: Problem, order: Int32Array, size: number): Pick<Instance, "closed" | "start" | "end"> {
  const { open } = problem;
  if (open != null && typeof open !== "boolean") throw new InputError(`open must be true or false, not ${show(open)}`);
  const start = problem.start == null ? ANYWHERE : readStop(problem.start, "start", size);
  const end = problem.end == null ? ANYWHERE : readStop(problem.end, "end", size);
  if (order.indexOf(start) > 0) {
    throw new InputError(
      `start is stop ${start}, so it must come first in order, not at order[${order.indexOf(start)}]`,
    );
  }
  if (end !== ANYWHERE && end === start) {
    if (!open || size === 1) return { closed: true, start, end };
    throw new InputError(`open contradicts start and end: both are stop ${start}, which makes the tour closed`);
  }
  if (end === ANYWHERE && !open) {
    const home = start === ANYWHERE ? (order[0] ?? 0) : start;
    return { closed: true, start: home, end: home };
  }
  if (open === false) throw new InputError("end contradicts open: false; a closed tour ends at its start");
  if (order.includes(end) && order.at(-1) !== end) {
    throw new InputError(`end is stop ${end}, so it must come last in order, not at order[${order.indexOf(end)}]`);
  }
  return { closed: false, start, end };
}

function readPenalties(list: unknown, size: number, ends: number[]): Float64Array {
  const penalties = readPerStop(list, "penalties", size, "a cost", Infinity);
  for (const stop of ends) if (stop !== ANYWHERE) penalties[stop] = Infinity;
  return penalties;
}

function readPrizes({ prizes, budget }: Problem, size: number): Instance["prizes"] {
  if (prizes == null) return null;
  if (budget == null) throw new InputError("prizes need a budget: the length within which they are collected");
  const given = readPerStop(prizes, "prizes", size, "an amount", Infinity);
  const compulsory = Uint8Array.from(given, (prize) => Number(prize === Infinity));
  return { values: given.map((prize, stop) => (compulsory[stop] ? 0 : prize)), compulsory };
}

function readVisit(visit: number, size: number, start: number, end: number): number {
  if (!Number.isInteger(visit) || visit < 1 || visit > size) {
    throw new InputError(`visit must be a whole number from 1 to ${size}, the number of stops, not ${show(visit)}`);
  }
  if (visit === 1 && start !== end && start !== ANYWHERE && end !== ANYWHERE) {
    throw new InputError("visit is 1, but start and end are two stops and both are always visited");
  }
  return visit;
}

function readBudget(budget: unknown, whole: boolean): number {
  if (!isCost(budget)) throw new InputError(`budget must be a length from 0 to 1e100, not ${show(budget)}`);
  return withAllowance(budget, whole);
}

/** Checks a list of pairs of stops, and copies it flat and without repeats. */
function readPairs(list: unknown, field: string, pair: string, size: number, unordered = false): Int32Array {
  if (!Array.isArray(list)) throw new InputError(`${field} must be a list of ${pair} pairs, not ${show(list)}`);
  const pairs = new Map<number, number[]>();
  for (const [i, item] of list.entries()) {
    if (!isList(item) || item.length !== 2)
      throw new InputError(`${field}[${i}] must be a ${pair} pair, not ${show(item)}`);
    const stops = [0, 1].map((side) => readStop(item[side], `${field}[${i}][${side}]`, size));
    const [a, b] = unordered ? stops.sort((x, y) => x - y) : stops;
    if (a === b) throw new InputError(`${field}[${i}][1] repeats stop ${a}`);
    pairs.set(a * size + b, [a, b]);
  }
  return Int32Array.from([...pairs.values()].flat());
}
