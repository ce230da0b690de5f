// The best timing of a given tour, under the rules of a working day: when it leaves, and where it takes its breaks.

import type { Instance } from "./instance.js";
import type { Distance } from "./metrics.js";
import { DayClock, type Piece, pieceDominates } from "./resources/day-clock.js";
import { loadsAlong } from "./resources/load.js";
import { isLate, serviceBegins, travelTimeOf } from "./resources/time.js";
import type { ScheduleEntry } from "./types.js";

/** A piece, with how it came about: its `begin` at the first stop, and for each break the position that its leg leads to. */
interface Step extends Piece {
  readonly opening: number;
  readonly legs: readonly number[];
}

/** A free departure can leave a piece for each leg that may hold a break. More than so many are compared only now and then. */
const FEW_STEPS = 32;

export interface Timetable {
  /** What time adds to the objective: lateness, and the finishing time or the duration if that is minimised. */
  readonly cost: number;
  /** When the first service begins. */
  readonly departure: number;
  /** For each stop of the tour, and then a closed tour's return: how many breaks have been taken by then. */
  readonly taken: readonly number[];
}

/** Whether time does more than the plain windows of resources/time.ts say. */
export function needsDayClock({ windows, minimize, breaks, lateness, now }: Instance): boolean {
  return (
    windows?.hasSeveral === true || minimize !== "length" || breaks.length > 0 || lateness !== null || now !== null
  );
}

/** The least cost; at that, the earliest end; and if the departure is free, the latest for that end. `null` if none is valid. */
export function timetableOf(clock: DayClock, tour: Int32Array, minimize = clock.instance.minimize): Timetable | null {
  const { closed } = clock.instance;
  const stepOf = (i: number, opening: number, legs: readonly number[], at: number): Step => {
    const { begin, duration, departure, taken, cost } = clock.pieces[i];
    while (legs.length < taken) legs = [...legs, at];
    return { begin, duration, departure, taken, cost, opening, legs };
  };
  let steps = Array.from({ length: clock.start(tour[0]) }, (_, i) => stepOf(i, clock.pieces[i].begin, [], 0));
  const length = tour.length + Number(closed);
  for (let at = 1, kept = 0; at < length && steps.length > 0; at++) {
    const [from, to] = [tour[at - 1], tour[at % tour.length]];
    const travel = finite(clock.travel(from, to));
    const next: Step[] = [];
    for (const step of steps)
      for (let i = 0, count = clock.extend(step, from, to, travel); i < count; i++)
        next.push(stepOf(i, step.opening, step.legs, at));
    const isDue = kept <= FEW_STEPS || next.length >= 2 * kept || at % kept === 0 || at === length - 1;
    steps = isDue ? undominated(next) : next;
    if (isDue) kept = steps.length;
  }
  if (steps.length === 0) return null;

  const stay = closed ? 0 : clock.service(tour[tour.length - 1]);
  const costOf = (step: Step): number =>
    step.cost + (minimize === "length" ? 0 : (minimize === "finish" ? step.begin : step.duration) + stay);
  const cost = Math.min(...steps.map(costOf));
  const ties = (a: number, least: number): boolean => a <= least * clock.allowance;
  // A duration is a difference of times, and is rounded as they are, however small it is.
  const scaleOf = (step: Step): number => (minimize === "duration" ? step.begin : 0);
  const cheapest = steps.filter((step) => costOf(step) - cost <= (clock.allowance - 1) * (cost + scaleOf(step)));
  const end = Math.min(...cheapest.map(({ begin }) => begin));
  const best = cheapest.filter(({ begin }) => ties(begin, end)).reduce((a, b) => (b.duration < a.duration ? b : a));
  const taken = Array.from({ length }, (_, at) => best.legs.filter((leg) => leg <= at).length);
  const departure = clock.isDepartureFree ? Math.min(best.departure, best.begin - best.duration) : 0;
  return { cost, departure: Math.max(best.opening, departure), taken };
}

function undominated(steps: readonly Step[]): Step[] {
  let kept: Step[] = [];
  for (const step of steps) {
    if (kept.some((other) => pieceDominates(other, step))) continue;
    if (kept.length > 0) kept = kept.filter((other) => !pieceDominates(step, other));
    kept.push(step);
  }
  return kept;
}

/** An impossible leg takes no time, so that each fault of a tour shows by itself. */
const finite = (travel: number): number => (travel < Infinity ? travel : 0);

/** Drives the tour by a timetable: its stops and breaks in turn, and last a closed tour's return. */
export function drive(clock: DayClock, tour: Int32Array, { departure, taken }: Timetable): ScheduleEntry[] {
  const { breaks, allowance } = clock;
  const entries: ScheduleEntry[] = [];
  let left = departure;
  for (let at = 0; at < taken.length; at++) {
    const stop = tour[at % tour.length];
    const unbroken = at === 0 ? left : left + finite(clock.travel(tour[at - 1], stop));
    let [arrival, pause] = [unbroken, 0];
    for (const { earliest, duration } of breaks.slice(taken[at - 1] ?? 0, taken[at])) {
      const begin = serviceBegins(left, earliest);
      left = begin + duration;
      entries.push({ type: "break", arrival: Math.min(begin, arrival), begin, leave: left });
      // Summed as the clock sums it, or a tour that the clock finds late could be on time here, and pass the checker.
      pause += duration;
      arrival = Math.max(unbroken + pause, left);
    }
    const times = clock.windowsOf(stop);
    const isReturn = at === tour.length;
    const isTimed = at > 0 && !clock.isDriven(stop);
    let window = isReturn ? times.length - 2 : 0;
    while (window < times.length - 2 && isLate(arrival, times[window + 1] * allowance)) window += 2;
    const begin = isTimed && !isReturn ? serviceBegins(arrival, times[window]) : arrival;
    const late = isTimed && isLate(arrival, times[window + 1] * allowance) ? arrival - times[window + 1] : 0;
    left = isReturn ? begin : begin + clock.service(stop);
    entries.push({ type: "stop", stop, arrival, begin, leave: left, ...(late > 0 && { late }) });
  }
  return entries;
}

/** When a valid tour is where, and with what load; from the earliest departure, unless it `isDepartureFree`. */
export function scheduleOf(
  instance: Instance,
  distance: Distance,
  tour: Int32Array,
  isDepartureFree: boolean,
): ScheduleEntry[] {
  const clock = new DayClock(instance, distance, isDepartureFree);
  // From the earliest departure there is no duration to compare, and the earliest end stands in for it.
  const minimize = isDepartureFree || instance.minimize !== "duration" ? instance.minimize : "finish";
  const entries = drive(clock, tour, timetableOf(clock, tour, minimize) as Timetable);
  if (instance.now !== null) backdate(instance, distance, entries);
  const { loads } = instance;
  if (!loads) return entries;
  const along = Array.from(loads.capacity, (_, kind) => loadsAlong(loads, tour, kind));
  let visited = 0;
  for (const entry of entries) {
    if (entry.type === "stop" && visited < tour.length) visited++;
    const amounts = along.map((load) => Math.max(0, load[visited]));
    entry.load = loads.isList ? amounts : amounts[0];
  }
  return entries;
}

/** Nothing is known of the done stops' times but `now`, so they are worked back from it, as if without a wait. */
function backdate(instance: Instance, distance: Distance, entries: ScheduleEntry[]): void {
  const { done, timing } = instance;
  const travelTime = travelTimeOf(instance, distance);
  for (let at = done.length - 1; at >= 0; at--) {
    const entry = entries[at];
    if (at < done.length - 1) entry.leave = Math.max(0, entries[at + 1].arrival - travelTime(done[at], done[at + 1]));
    entry.arrival = entry.begin = Math.max(0, entry.leave - (timing?.service[done[at]] ?? 0));
  }
}
