import { measure } from "../../model/measure.js";
import type { ScheduleEntry } from "../../model/types.js";
import type { Source } from "../types.js";
import { placesOf, unitOf, windowsOf } from "./stops.js";
import { tidy, UNITS } from "./units.js";

/** A stop of a tour, with the leg that leads to it. The first has a leg of 0. */
export interface Visit {
  stop: number;
  cost: number;
  /** The leg's time and length, where they are known. */
  seconds?: number;
  metres?: number;
  /** With any time field: when the stop is reached, and how long it is until its window opens. */
  arrival?: number;
  wait?: number;
  /** By the schedule: when service begins and ends, how late it is, what is then on board, and the breaks since the last stop. */
  begin?: number;
  leave?: number;
  late?: number;
  load?: number | number[];
  breaks?: ScheduleEntry[];
  /** The stops that the leg passes through. */
  passed: number[];
  /** The leg's way, both ends included, if it is not straight. */
  path?: number[][];
}

/**
 * A row for each stop of a tour, and one more for a closed tour's return. The times are those of the earliest departure,
 * unless the tour `isScheduled` or has rules that only its schedule can show.
 */
export function visitsOf(source: Source, tour: readonly number[], isScheduled = false): Visit[] {
  const { problem, travel, via, clock } = source;
  const { legs, arrivals, schedule } = measure(problem, tour);
  const isDay =
    (problem.breaks ?? problem.lateness ?? problem.now ?? problem.minimize ?? schedule?.[0].load) != null ||
    problem.windows?.some((_, stop) => windowsOf(problem, stop).length > 1);
  const scheduled = schedule && (isScheduled || isDay) ? timesOf(schedule, arrivals !== undefined) : [];
  // A round trip may be given from any of its stops, and its schedule begins at the start.
  const first = scheduled.findIndex(({ stop }) => stop === tour[0]);
  const unit = unitOf(source);
  const { size = 1, isTime } = unit ? UNITS[unit] : {};
  const paths = new Map(travel?.paths?.map(({ from, to, points }) => [`${from} ${to}`, points]));
  const points = via && placesOf(source)?.points;
  const durations = travel?.durations ?? (clock && problem.durations);
  return [0, ...legs].map((cost, i) => {
    const [from, stop] = [tour[Math.max(0, i - 1)], tour[i % tour.length]];
    const passed: number[] = [];
    for (
      let at = via?.[from][stop] ?? from;
      at !== from && at >= 0 && passed.length < (via?.length ?? 0);
      at = via?.[from][at] ?? from
    )
      passed.unshift(at);
    const arrival = arrivals?.[i];
    const opens = i < tour.length ? ((problem.windows && windowsOf(problem, stop)[0][0]) ?? 0) : 0;
    const { stop: _, ...times } = scheduled[i < tour.length ? (first + i) % tour.length : i] ?? {};
    return {
      stop,
      cost,
      seconds: isTime
        ? cost * size
        : (durations?.[from][stop] ?? (clock && problem.speed ? cost / problem.speed : undefined)),
      metres: isTime === false ? cost * size : (travel?.distances?.[from][stop] ?? undefined),
      arrival,
      wait: arrival === undefined ? undefined : Math.max(0, opens - arrival),
      ...times,
      passed,
      path:
        (paths.size > 0 ? paths.get(`${from} ${stop}`) : undefined) ??
        (points && passed.length > 0 ? [from, ...passed, stop].map((at) => points[at]) : undefined),
    };
  });
}

/** A schedule's stops. A break that is taken while waiting is not counted as waiting. */
function timesOf(schedule: ScheduleEntry[], isTimed: boolean): Partial<Visit>[] {
  const stops: Partial<Visit>[] = [];
  let breaks: ScheduleEntry[] = [];
  for (const entry of schedule) {
    const { type, stop, arrival, begin, leave, late, load } = entry;
    if (type === "break") {
      breaks.push(entry);
      continue;
    }
    const wait = [...breaks, entry].reduce((sum, part) => sum + part.begin - part.arrival, 0);
    // Rounding leaves a trace of a wait where the departure was put off to avoid it.
    stops.push({
      stop,
      load,
      ...(isTimed && { arrival, wait: wait > 1e-9 * begin ? wait : 0, begin, leave, late, breaks }),
    });
    breaks = [];
  }
  return stops;
}

/** The whole time and length, if every leg has them. */
export function totalsOf(visits: Visit[]): { duration?: number; distance?: number } {
  const [duration, distance] = (["seconds", "metres"] as const).map((kind) =>
    visits.reduce((sum, visit) => sum + (visit[kind] ?? NaN), 0),
  );
  return { ...(duration >= 0 && { duration: tidy(duration) }), ...(distance >= 0 && { distance: tidy(distance) }) };
}

/** What a result in JSON says besides, where the source has road data. */
export function travelOf(source: Source, tour: readonly number[]): ReturnType<typeof totalsOf> {
  return source.travel && tour.length > 0 ? totalsOf(visitsOf(source, tour)) : {};
}

/** The whole way as one line, which runs through every stop. */
export function lineOf(visits: Visit[], points: number[][]): number[][] {
  const line: number[][] = [];
  for (const { stop, path } of visits) {
    for (const point of path ? [...path, points[stop]] : [points[stop]]) {
      const last = line.at(-1);
      if (!path || point[0] !== last?.[0] || point[1] !== last[1]) line.push(point);
    }
  }
  return line.length > 1 ? line : [line[0], line[0]];
}
