// fast-check generators of small working days, on top of those in problems.js. Each is drawn round a planted route, so
// that many can be met, and its limits often equal that route's times and loads exactly.
import fc from "fast-check";
import { generator } from "../../bench/families.js";
import { loadsOf } from "./day-oracle.js";
import { endsOf, legCost, sizeOf } from "./oracle.js";
import { anyCosts, problems, SHAPES } from "./problems.js";
import { plantedTour } from "./rules.js";

/** What a day may have. `split` is several windows to a stop, and `now` comes with `done`. */
export const FEATURES = [
  "windows",
  "split",
  "breaks",
  "load",
  "shipments",
  "lateness",
  "done",
  "now",
  "prizes",
  "precedence",
];
export const OBJECTIVES = ["length", "finish", "duration"];

function diceOf(seed) {
  const draw = generator(seed);
  for (let i = 0; i < 3; i++) draw();
  return { draw, chance: (share) => draw() < share, pick: (items) => items[Math.floor(draw() * items.length)] };
}

/** Small whole costs, so that ties are common and the oracle can try every moment. */
function smallCosts(size) {
  return fc.noBias(fc.nat(1e9)).map((seed) => {
    const { pick } = diceOf(seed);
    const stops = [...Array(size).keys()];
    if (pick([true, false])) return { matrix: stops.map(() => stops.map(() => pick([0, 1, 1, 2, 3, 4, 7]))) };
    return { points: stops.map(() => [pick([0, 1, 2, 3]), pick([0, 1, 2])]), metric: "manhattan" };
  });
}

/** Travel and service times. `span(x)` is about x typical legs, and `origin` is when the day begins. */
function clockFor(problem, stops, { chance, pick }) {
  const legs = stops.flatMap((a) => stops.map((b) => legCost(problem, a, b))).filter(Number.isFinite);
  const fields = {};
  let unit = Math.max(...legs) / 2 || 1;
  let isWhole = legs.every((leg) => Number.isInteger(leg) && leg < 1e9);
  if (chance(0.3)) {
    [unit, isWhole] = pick([
      [2, true],
      [600, true],
      [0.1, false],
      [10 / 7, false],
    ]);
    fields.durations = stops.map(() => stops.map(() => (chance(0.02) ? null : pick([0, 0.5, 1, 1, 2, 5]) * unit)));
  } else if (chance(0.2)) {
    fields.speed = pick([0.5, 3]);
    unit /= fields.speed;
    isWhole &&= fields.speed < 1;
  }
  const span = (legs) => (isWhole ? Math.round(legs * unit) : legs * unit);
  if (chance(0.6)) fields.service = stops.map(() => span(pick([0, 0, 0.5, 1, 2])));
  // Beside a huge origin, the 1e-12 by which a fractional time may pass a limit would swallow whole legs.
  const isExact =
    isWhole && !fields.speed && (fields.durations || !["euclidean", "haversine"].includes(problem.metric));
  const origins = [0, 0, 0, span(2), span(2), ...(isWhole || unit >= 100 ? [1.8e9] : []), ...(isExact ? [1e15] : [])];
  const travel = (a, b) => (fields.durations ? fields.durations[a][b] : legCost(problem, a, b) / (fields.speed ?? 1));
  const leg = (a, b) => (a !== b && Number.isFinite(travel(a, b)) ? travel(a, b) : 0);
  return { fields, span, leg, origin: pick(origins) };
}

/** Windows, breaks and `now`, laid round a drive of `walk` that waits here and there. */
function timesFor(problem, walk, closed, has, dice) {
  const { chance, pick } = dice;
  const stops = [...Array(sizeOf(problem)).keys()];
  const { fields, span, leg, origin } = clockFor(problem, stops, dice);
  const widths = pick([
    [0, 0, 1],
    [0, 0.5, 1, 2],
    [0, 1, 3, 9],
    [2, 5, 9],
    has.lateness ? [-2, -0.5, 0, 1] : [-0.5, 1, 3, 3, 9],
  ]);
  const around = (from, to = from) => {
    const earliest = Math.max(0, from - span(pick(widths)));
    return [earliest, Math.max(earliest, to + span(pick(widths)))];
  };
  const loosened = ([earliest, latest]) => [chance(0.1) ? null : earliest, chance(0.1) ? null : latest];
  const split = (window) => {
    const list = [window];
    for (let more = pick([0, 1, 1, 2]); more > 0; more--) {
      const [gap, width] = [span(pick([0.5, 1, 3])) || 1, span(pick([0, 1, 2]))];
      const [before, after] = [list[0][0] - gap, list.at(-1)[1] + gap];
      if (before >= 0 && chance(0.5)) list.unshift([Math.max(0, before - width), before]);
      else list.push([after, chance(0.1) && more === 1 ? null : after + width]);
    }
    return list;
  };
  const windowAt = (from, to) => (has.split && chance(0.7) ? split(around(from, to)) : loosened(around(from, to)));

  const hasWindows = has.windows || has.split || has.lateness;
  const first = has.now ? Math.max(0, problem.done.length - 1) : 0;
  const breakLegs = Array.from({ length: has.breaks ? pick([1, 1, 2, 2, 3]) : 0 }, () => pick([...walk.keys()]));
  if (breakLegs.length > 1 && chance(0.3)) breakLegs[1] = breakLegs[0];
  const [windows, breaks] = [stops.map(() => null), []];
  const departure = (hasWindows || has.now ? origin : 0) + span(pick([0, 0, 1, 4]));
  let time = departure;
  for (const [i, stop] of walk.entries()) {
    if (closed && i === walk.length - 1) break;
    if (i > 0 && hasWindows && chance(0.75)) {
      time += span(pick([0, 0, 0, 1, 3]));
      windows[stop] = windowAt(time);
    }
    time += fields.service?.[stop] ?? 0;
    if (has.now && i === first) fields.now = time += span(pick([0, 0, 0, 1]));
    let left = i + 1 < walk.length ? leg(stop, walk[i + 1]) : 0;
    for (const _ of breakLegs.filter((at) => Math.max(at, first) === i)) {
      const driven = pick([0, left, Math.min(left, span(0.5)), left + span(1)]);
      const duration = span(pick([0, 0.5, 1, 1, 3]));
      breaks.push({ duration, window: loosened(around(time + driven)) });
      [time, left] = [time + driven + duration, Math.max(0, left - driven)];
    }
    time += left;
  }
  if (origin > 1e6 || chance(0.8)) {
    windows[walk[0]] = windowAt(departure, closed ? time : departure);
    // A start that is split in the middle of the day: the return may fall while it is shut.
    const [shuts, opens] = [departure + span(pick([0, 1])), departure + span(pick([2, 4]))];
    if (has.split && shuts < opens && chance(0.3)) {
      windows[walk[0]] = [
        [Math.max(0, departure - span(2)), shuts],
        [opens, Math.max(opens, time) + span(pick([0, 3]))],
      ];
    }
  }
  return { ...fields, ...(hasWindows && { windows }), ...(has.breaks && { breaks }) };
}

/** Amounts of one to three kinds, shipments that may share stops, and a capacity near the planted route's greatest load. */
function loadFor(problem, tour, has, { chance, pick }) {
  const stops = [...Array(sizeOf(problem)).keys()];
  const kinds = pick([0, 0, 1, 2, 3]);
  const scale = pick([1, 1, 1, 0.1, 1 / 7, 1e14]);
  const one = () => pick([0, 1, 1, 2, 3, 5]) * scale;
  const amount = () => (chance(0.25) ? null : kinds === 0 ? one() : Array.from({ length: kinds }, one));
  const fields = {};
  if (has.load) {
    for (const field of pick([["deliveries"], ["pickups"], ["deliveries", "pickups"], ["deliveries", "pickups"]])) {
      fields[field] = stops.map(amount);
    }
  }
  if (has.shipments && tour.length > 1) {
    fields.shipments = Array.from({ length: pick([1, 1, 2, 3]) }, () => {
      const from = pick([...tour.keys()].slice(0, -1));
      const pair = [tour[from], pick(tour.slice(from + 1))];
      const [pickup, delivery] = chance(0.02) ? pair.toReversed() : pair;
      return { pickup, delivery, ...(chance(0.8) && { amount: amount() }) };
    });
  }
  if (!has.load && chance(0.4)) {
    return { shipments: (fields.shipments ?? []).map(({ pickup, delivery }) => ({ pickup, delivery })) };
  }
  const loads = loadsOf(fields, tour);
  // Where stops may be left out, a van that is too small for them all makes the choice hard.
  const spare = () => pick(has.prizes || problem.penalties ? [0, 0, -1, -2, -3] : [0, 0, 0, 0, 1, 3, -1]) * scale;
  const limit = (_, kind) => Math.max(0, Math.max(...loads.map((load) => load[kind] ?? 0)) + spare());
  return { ...fields, capacity: kinds === 0 ? limit(0, 0) : Array.from({ length: kinds }, limit) };
}

function withDay(base, seed, wanted) {
  const dice = diceOf(seed);
  const { draw, chance, pick } = dice;
  const share = pick([0.2, 0.4, 0.7]);
  const has = Object.fromEntries(FEATURES.map((name) => [name, wanted[name] ?? chance(share)]));
  const minimize = wanted.minimize ?? pick(wanted.lateness ? OBJECTIVES.slice(0, 2) : OBJECTIVES);
  if (minimize === "duration") has.lateness = false;
  if (wanted.done === false) has.now = false;

  const problem = { ...base, ...((minimize !== "length" || chance(0.3)) && { minimize }) };
  const { closed } = endsOf(base);
  const stops = [...Array(sizeOf(base)).keys()];
  const whole = plantedTour(base, draw);
  const isOptional = has.prizes || ["penalties", "visit", "budget"].some((field) => field in base);
  const isKept = (stop, i) => i === 0 || stop === base.end || base.penalties?.[stop] === null || chance(0.7);
  const tour = isOptional && base.visit === undefined && chance(0.5) ? whole.filter(isKept) : whole;
  // One stop cannot be both ends of an open tour.
  if (base.visit === 1 && base.end !== undefined) has.done = has.now = false;
  if (has.done || has.now) problem.done = tour.slice(0, pick([1, 1, 2, 2, 3, 4]));
  if (has.windows || has.split || has.breaks || has.lateness || has.now || chance(0.5)) {
    Object.assign(problem, timesFor(problem, closed ? [...tour, tour[0]] : tour, closed, has, dice));
  }
  if (has.load || has.shipments) Object.assign(problem, loadFor(problem, tour, has, dice));
  if (has.lateness) {
    const rate = () => pick([0, 1, 1, 2, 10, 0.5, 0.1]);
    problem.lateness = chance(0.5) ? rate() : stops.map(() => (chance(0.3) ? null : rate()));
  }
  if (has.precedence) {
    problem.precedence = tour.flatMap((a, i) => tour.slice(i + 1).flatMap((b) => (chance(0.15) ? [[a, b]] : [])));
  }
  if (has.prizes) {
    const scale = pick([1, 1, 0.1, 1 / 7, 1e12]);
    problem.prizes = stops.map(() => (chance(0.1) ? null : pick([0, 1, 2, 3, 5, 40]) * scale));
  }
  if (problem.done?.length > 1 && base.start !== undefined && chance(0.2)) problem.done = problem.done.slice(1);
  return problem;
}

/**
 * Working days of `min` to `max` stops. Whatever `wanted` leaves unsaid is drawn: the shape (`ordered`, `open` and
 * `optional`, as in `problems`), `minimize`, and each of `FEATURES`, which may be set to true or false.
 */
export function days({ min = 1, max = 6, costs, ...wanted } = {}) {
  const mixed = (size) => fc.oneof(smallCosts(size), anyCosts(size));
  const fits = ({ shape }) => Object.keys(shape).every((key) => !(key in wanted) || wanted[key] === shape[key]);
  const bases = SHAPES.filter(fits).map(({ shape }) => ({
    arbitrary: problems({ ...shape, min, max, costs: costs ?? mixed }),
    weight: (shape.optional ? 1 : 3) * (shape.ordered ? 1 : 2),
  }));
  return fc
    .tuple(fc.noBias(fc.oneof(...bases)), fc.noBias(fc.nat(1e9)))
    .map(([base, seed]) => withDay(base, seed, wanted));
}
