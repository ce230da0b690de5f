// `windows`: the TSP with time windows (TSPTW). The rule also reads the other time fields, which limit nothing by
// themselves. How time passes along a tour is in resources/time.ts.
import { inputError, say, show } from "../diagnostics.js";
import type { Frame, Instance, Timing, Windows } from "../instance.js";
import { pointDistance } from "../metrics.js";
import { readMatrix } from "../read-costs.js";
import { invalid, isCost, isList, readPerStop, readWindow } from "../read-values.js";
import { DayClock } from "../resources/day-clock.js";
import { arrivalsOf, isLate } from "../resources/time.js";
import { drive, needsDayClock, timetableOf } from "../timetable.js";
import { withAllowance } from "../tolerances.js";
import type { Problem, ScheduleEntry } from "../types.js";
import { besideFixedEdges } from "./fixed-edges.js";
import { type Rule, renumberedMatrix, renumberedValues, specialForm, type Violation, type Walk } from "./rule.js";

export const windows: Rule<"timing" | "windows"> = {
  alsoReads: ["service", "durations", "speed"],
  absent: { timing: null, windows: null },

  read(problem, frame) {
    const { timing, windows } = readTiming(problem, frame) ?? this.absent;
    const costs = timing?.durations && withoutUntimedLegs(frame, timing.durations);
    if (costs && costs.symmetric !== frame.symmetric && problem.fixedEdges?.length)
      throw besideFixedEdges("durations that make a leg one-way");
    return { timing, windows, ...costs };
  },

  isInForce: ({ timing }) => timing?.latest != null,
  isReversible: () => false,

  *violations(instance, walk) {
    if (needsDayClock(instance)) return yield* lateStopsOfDay(instance, walk);
    const { tour, distance } = walk;
    const latest = instance.timing?.latest as Float64Array;
    const arrivals = arrivalsOf(instance, distance, tour);
    for (let at = 0; at < arrivals.length; at++) {
      const stop = tour[at % tour.length];
      const time = arrivals[at];
      if (!isLate(time, latest[stop])) continue;
      yield lateAt(tour, at, time, instance.windows);
    }
  },

  renumbered: ({ timing, windows, size }, renumbering) => ({
    windows:
      windows &&
      windowsFrom(
        Array.from(renumbering.stops, (stop) => [
          ...windows.times.subarray(windows.first[stop], windows.first[stop + 1]),
        ]),
        windows.isExact,
      ),
    timing: timing && {
      earliest: renumberedValues(timing.earliest, renumbering),
      latest: timing.latest && renumberedValues(timing.latest, renumbering),
      service: renumberedValues(timing.service, renumbering),
      durations: timing.durations && renumberedMatrix(timing.durations, size, renumbering),
      speed: timing.speed,
    },
  }),

  demand: () => "keeps the windows",
};

/** A stop has a gap between two windows, which only the engines for a working day know of. */
export const severalWindows: Rule = {
  ...specialForm("windows", "several windows at one stop"),
  isInForce: ({ windows }) => windows?.hasSeveral === true,
};

function lateAt(tour: Int32Array, at: number, time: number, windows: Windows | null): Violation {
  const stop = tour[at % tour.length];
  const phrase = say`${at === tour.length ? "is back at" : "reaches"} ${{ stop }} at ${{ time }}, after its latest time`;
  return { code: "late", at, phrase, amount: () => time - Number(windows?.times[windows.first[stop + 1] - 1]) };
}

/** The hard windows that a tour misses when its breaks are placed so that it is least late. */
function* lateStopsOfDay(instance: Instance, { tour, distance, timetable }: Walk): Iterable<Violation> {
  if (timetable) return;
  const isHard = (stop: number): boolean => (instance.lateness?.[stop] ?? Infinity) === Infinity;
  const driveWith = (breaks: Instance["breaks"]): ScheduleEntry[] | null => {
    const clock = new DayClock(instance, distance, false, (stop) => Number(isHard(stop)), breaks);
    const leastLate = timetableOf(clock, tour, "length");
    return leastLate && drive(clock, tour, leastLate);
  };
  const entries = driveWith(instance.breaks) ?? driveWith([]) ?? [];
  for (const [at, { stop = 0, arrival, late }] of entries.filter(({ type }) => type === "stop").entries())
    if (late && isHard(stop)) yield lateAt(tour, at, arrival, instance.windows);
}

function readTiming(problem: Problem, { size, whole }: Frame): { timing: Timing; windows: Windows } | null {
  const { service, durations, speed, breaks, lateness, now, minimize } = problem;
  const isTimed = (problem.windows ?? service ?? durations ?? speed ?? breaks ?? lateness ?? now) != null;
  if (!isTimed && (minimize ?? "length") === "length") return null;
  if (speed != null && !(isCost(speed) && speed >= 1e-100)) {
    throw invalid("speed", `must be a number from 1e-100 to 1e100, not ${show(speed)}`);
  }
  const travel = durations == null ? null : readMatrix(durations, "durations");
  if (travel && travel.size !== size) {
    throw invalid("durations", `must have a row for each of the ${size} stops, but has ${travel.size}`);
  }
  const stays = service == null ? new Float64Array(size) : readPerStop(service, "service", size, "a time", 0);
  const lists = readWindows(problem.windows, size);
  const earliest = Float64Array.from(lists, (times) => times[0]);
  const latest = Float64Array.from(lists, (times) => times[times.length - 1]);
  const exact =
    (travel?.whole ?? (whole && (speed ?? 1) === 1)) &&
    [stays, earliest].every((times) => times.every(Number.isInteger));
  const timing = {
    earliest,
    latest: latest.some(Number.isFinite) ? latest.map((time) => withAllowance(time, exact)) : null,
    service: stays,
    durations: travel?.costs.matrix ?? null,
    speed: speed ?? 1,
  };
  return { timing, windows: windowsFrom(lists, exact) };
}

function windowsFrom(lists: readonly (readonly number[])[], isExact: boolean): Windows {
  const first = new Int32Array(lists.length + 1);
  for (const [stop, list] of lists.entries()) first[stop + 1] = first[stop] + list.length;
  const times = new Float64Array(first[lists.length]);
  for (const [stop, list] of lists.entries()) times.set(list, first[stop]);
  return { first, times, hasSeveral: times.length > 2 * lists.length, isExact };
}

/** Per stop: opens₀, closes₀, opens₁, … */
function readWindows(windows: unknown, size: number): (readonly number[])[] {
  const always = [0, Infinity];
  if (windows == null) return new Array(size).fill(always);
  if (!Array.isArray(windows) || windows.length !== size) {
    throw invalid("windows", `must be a list of ${size}, one for each stop, not ${show(windows)}`);
  }
  return Array.from(windows, (given: unknown, stop) => {
    if (given === null) return always;
    const isSeveral = Array.isArray(given) && isList(given[0]);
    const times: number[] = [];
    for (const [i, window] of (isSeveral ? given : [given]).entries()) {
      const place = isSeveral ? `windows[${stop}][${i}]` : `windows[${stop}]`;
      const [opens, closes] = readWindow(window, place, stop);
      if (opens > closes) {
        const both = say`earliest ${{ time: opens }} and latest ${{ time: closes }}`;
        throw inputError("empty-window", say`${place} closes before it opens: ${{ stop }} has ${both}`, {
          field: "windows",
        });
      }
      if (i > 0 && opens < times[times.length - 1]) {
        const phrase = say`${place} opens before the window ahead of it has closed: the windows of ${{ stop }} must rise`;
        throw inputError("invalid-value", phrase, { field: "windows" });
      }
      times.push(opens, closes);
    }
    return times;
  });
}

/** The costs, with every leg that has no duration made impossible; `null` if that changes nothing. */
function withoutUntimedLegs(
  { size, costs }: Frame,
  durations: Float64Array,
): Pick<Frame, "costs" | "symmetric"> | null {
  if (!durations.some((time, at) => time === Infinity && (costs.metric !== "matrix" || costs.matrix[at] < Infinity)))
    return null;
  const cost = costs.metric === "matrix" ? (a: number, b: number) => costs.matrix[a * size + b] : pointDistance(costs);
  const matrix = durations.map((time, at) => (time === Infinity ? time : cost(Math.floor(at / size), at % size)));
  const symmetric = matrix.every((leg, at) => leg === matrix[(at % size) * size + Math.floor(at / size)]);
  return { symmetric, costs: { metric: "matrix", matrix } };
}
