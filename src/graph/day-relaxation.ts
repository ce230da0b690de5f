// A working day under the rules that every engine knows: one hard window for each stop, precedence, and penalties.
// Every tour of the day is a tour of the relaxation, and costs no more there. So what propagation, a bound or a
// refutation finds out about the relaxation holds of the day.
import { ANYWHERE, type Instance, type Timing, visitsAll } from "../model/instance.js";
import { type Distance, distanceOf } from "../model/metrics.js";
import { Objective } from "../model/objective.js";
import { DayClock } from "../model/resources/day-clock.js";
import { isLate, travelTimeOf } from "../model/resources/time.js";
import { variantOf } from "../model/sub-instance.js";
import { lessRounding } from "../model/tolerances.js";

export interface DayRelaxation {
  readonly instance: Instance;
  /** Its costs are part of the objective. They are not if they are lengths, for a budget, and a time is minimised. */
  readonly boundsObjective: boolean;
  /** What the objective has besides, in every tour. */
  readonly offset: number;
  /** No tour has a smaller objective. */
  readonly leastObjective: number;
  /** Every tour takes the first so many of the breaks. */
  readonly neededBreaks: number;
  /** From a bound on its costs to one on the day's objective. */
  lift(bound: number): number;
}

/** Points become a matrix up to this many. Beyond, the relaxation knows neither the times nor the done legs. */
const MOST_POINTS = 3000;

/** Tours that end after the `horizon` are left out. */
export function relaxDay(instance: Instance, distance: Distance, horizon = Infinity): DayRelaxation {
  const { size, start, costs, minimize, budget, done } = instance;
  const clock = new DayClock(instance, distance, false);
  const isDue = dueStops(instance);
  const stay = (to: number): number => (clock.isReturn(to) ? 0 : clock.service(to));
  const isTabled = costs.metric === "matrix" || instance.timing?.durations != null || size <= MOST_POINTS;
  const isTimeCost = minimize !== "length" && budget === null && isTabled;

  // The done stops are joined by the only legs that they have.
  const next = new Map(Array.from(done.subarray(1), (stop, i) => [done[i], stop]));
  const isDone = new Set(done.subarray(1));
  const tabulate = (value: Distance): Float64Array =>
    new Float64Array(size * size).map((_, at) => {
      const [from, to] = [Math.floor(at / size), at % size];
      if (from === to) return 0;
      const isOpen = next.has(from) ? next.get(from) === to : !isDone.has(to);
      return isOpen && distance(from, to) < Infinity ? value(from, to) : Infinity;
    });
  const isChanged = isTabled && (isTimeCost || done.length > 1);
  const durations = isChanged ? tabulate((from, to) => clock.travel(from, to)) : (instance.timing?.durations ?? null);
  const matrix = isChanged ? tabulate(isTimeCost ? (from, to) => clock.travel(from, to) + stay(to) : distance) : null;
  const relaxed = variantOf(instance, ["order"], {
    ...(matrix && { costs: { metric: "matrix", matrix }, symmetric: false }),
    penalties: visitsAll(instance)
      ? null
      : Float64Array.from(isDue, (due, stop) => (due ? Infinity : (instance.penalties?.[stop] ?? 0))),
    precedence: precedenceOf(instance),
    timing: isTabled || instance.now === null ? timingOf(clock, durations, horizon) : null,
  });

  const leaves = (instance.now ?? clock.windowsOf(start)[0]) + clock.service(start);
  const surely = (time: number): number => lessRounding(clock.allowance === 1, time, 4 * size);
  const { work, ends } = leastTimes(relaxed, isDue, isTabled);
  const end = surely(Math.max(ends, leaves + work));
  const neededBreaks = 1 + instance.breaks.findLastIndex(({ latest }) => isLate(end, latest * clock.allowance));
  const pause = instance.breaks.slice(0, neededBreaks).reduce((sum, { duration }) => sum + duration, 0);
  const offset = minimize === "length" ? 0 : pause + (minimize === "finish" ? leaves : clock.service(start));
  const boundsObjective = isTimeCost || minimize === "length";
  return {
    instance: relaxed,
    boundsObjective,
    offset,
    neededBreaks,
    leastObjective: minimize === "length" ? 0 : Math.max(surely(offset + work), minimize === "finish" ? end : 0),
    lift: (bound) =>
      boundsObjective || bound === Infinity ? lessRounding(instance.whole, bound + offset, 4 * size) : 0,
  };
}

/**
 * Each stop that is due takes at least its quickest way in and its service. `work` is the sum of that, after the start's
 * service. And the route `ends` no sooner than any opening time plus the sum for the stops that open no earlier.
 */
function leastTimes(relaxed: Instance, isDue: Uint8Array, isTabled: boolean): { work: number; ends: number } {
  const { size, start, closed, timing } = relaxed;
  if (!timing) return { work: 0, ends: 0 };
  const travel = travelTimeOf(relaxed, distanceOf(relaxed));
  const wayIn = (to: number): number => {
    let least = isTabled && start !== ANYWHERE ? Infinity : 0;
    for (let from = 0; from < size && least > 0; from++) if (from !== to) least = Math.min(least, travel(from, to));
    return least;
  };
  const { earliest, service } = timing;
  const stops = [...isDue.keys()]
    .filter((stop) => isDue[stop] && stop !== start)
    .sort((a, b) => earliest[b] - earliest[a]);
  // The first of those stops may have been reached before it opens, so the longest way in is not counted.
  let [sum, longest, ends] = [closed && stops.length > 0 ? wayIn(start) : 0, 0, 0];
  for (const stop of stops) {
    const way = wayIn(stop);
    sum += service[stop] + Math.min(way, longest);
    longest = Math.max(way, longest);
    ends = Math.max(ends, earliest[stop] + sum);
  }
  return { work: sum + longest, ends };
}

/** The stops that every tour visits: with each, those that must come before it, and the other ends of its shipments. */
export function dueStops(instance: Instance): Uint8Array {
  const { size, precedence, shipments } = instance;
  const objective = new Objective(instance);
  const isDue = new Uint8Array(size).map((_, stop) => Number(objective.isDue(stop)));
  const implied = Array.from(isDue, (): number[] => []);
  for (let i = 0; i < precedence.length; i += 2) implied[precedence[i + 1]].push(precedence[i]);
  for (let i = 0; i < shipments.length; i++) implied[shipments[i]].push(shipments[i ^ 1]);
  const due = [...isDue.keys()].filter((stop) => isDue[stop]);
  for (const stop of due) for (const other of implied[stop]) if (!isDue[other]) isDue[due[due.push(other) - 1]] = 1;
  return isDue;
}

/** The stated pairs, the shipments, the done stops in turn, and the last of those before every other. */
function precedenceOf({ size, precedence, shipments, done }: Instance): Int32Array {
  const pairs = [...precedence, ...shipments];
  for (let i = 2; i < done.length; i++) pairs.push(done[i - 1], done[i]);
  const isDone = new Set(done);
  for (let stop = 0; stop < size && done.length > 1; stop++)
    if (!isDone.has(stop)) pairs.push(done[done.length - 1], stop);
  return Int32Array.from(pairs);
}

/** Each stop's first opening, and its last closing if that is hard. */
function timingOf(clock: DayClock, durations: Float64Array | null, horizon: number): Timing {
  const { size, start, now, lateness, timing } = clock.instance;
  const [earliest, latest, service] = [0, 0, 0].map(() => new Float64Array(size));
  for (let stop = 0; stop < size; stop++) {
    const times = clock.windowsOf(stop);
    const isHard = (lateness?.[stop] ?? Infinity) === Infinity && !clock.isDriven(stop);
    earliest[stop] = now !== null && (stop === start || clock.isDriven(stop)) ? now : times[0];
    const isPast = now !== null && stop === start && !clock.isReturn(stop);
    latest[stop] = Math.min(horizon, isHard && !isPast ? times[times.length - 1] * clock.allowance : Infinity);
    service[stop] = clock.service(stop);
  }
  return { earliest, latest, service, durations, speed: timing?.speed ?? 1 };
}
