import { diagnose, inputError, say } from "./diagnostics.js";
import type { Instance } from "./instance.js";
import { distanceOf } from "./metrics.js";
import { toInstance } from "./read-problem.js";
import { readStops } from "./read-values.js";
import { prizeOfTour } from "./resources/prize.js";
import { arrivalsOf } from "./resources/time.js";
import { needsDayClock, scheduleOf } from "./timetable.js";
import { appraise, check, fromStart, skippedBy } from "./tour.js";
import type { Measurement, Problem, Violation } from "./types.js";

/** A caller's tour, checked against the problem and turned to begin at its start. */
export function readTour(instance: Instance, list: unknown, field: string): Measured {
  const tour = fromStart(instance, readStops(list, field, instance.size));
  const appraisal = appraise(instance, distanceOf(instance), tour);
  if (appraisal.fault !== null)
    throw inputError(appraisal.fault.code, say`${{ option: field }} ${appraisal.fault.phrase}`, { field });
  return { tour, length: appraisal.length, objective: appraisal.objective };
}

interface Measured {
  tour: Int32Array;
  length: number;
  objective: number;
}

/**
 * Measures any tour of a problem. A closed tour may begin at any of its stops.
 * Throws an `InputError` if the tour breaks one of the problem's rules.
 */
export function measure(problem: Problem, tour: readonly number[]): Measurement {
  const instance = toInstance(problem);
  const { tour: stops, length, objective } = readTour(instance, tour, "tour");
  const distance = distanceOf(instance);
  const count = instance.closed ? tour.length : tour.length - 1;
  const legs = Array.from({ length: count }, (_, i) => distance(tour[i], tour[(i + 1) % tour.length]));
  const { arrivals, schedule, prize } = detailsOf(instance, stops);
  const skipped = skippedBy(instance.size, stops);
  const first = stops.indexOf(tour[0]);
  const turned = arrivals?.map((time, i) => (i < tour.length ? arrivals[(first + i) % tour.length] : time));
  return {
    length,
    objective,
    legs,
    skipped,
    ...(turned && { arrivals: turned }),
    ...(schedule && { schedule }),
    ...(prize !== undefined && { prize }),
  };
}

/**
 * Every rule of the problem that a tour breaks, in the tour's order; none if it is valid. A closed tour may begin at any
 * of its stops. Throws an `InputError` if the problem is at fault, or if `tour` is not a list of its stops.
 */
export function violations(problem: Problem, tour: readonly number[]): Violation[] {
  const instance = toInstance(problem);
  const stops = fromStart(instance, readStops(tour, "tour", instance.size, true));
  return [...check(instance, distanceOf(instance), stops)]
    .sort((a, b) => a.at - b.at)
    .map(({ code, phrase, field, amount }) =>
      Object.assign(diagnose(code, say`the tour ${phrase}`, { field }), amount && { amount: amount(problem) }),
    );
}

/** What a result says of a tour, which may be empty, where the problem has times, loads or prizes. */
export function detailsOf(instance: Instance, tour: Int32Array): Pick<Measurement, "arrivals" | "schedule" | "prize"> {
  const { timing, loads, prizes } = instance;
  const prize = prizes && { prize: prizeOfTour(instance, tour) };
  if (!timing && !loads) return { ...prize };
  if (tour.length === 0) return { ...prize, ...(timing && { arrivals: [] }), schedule: [] };
  const distance = distanceOf(instance);
  const arrivals = (): number[] =>
    needsDayClock(instance)
      ? scheduleOf(instance, distance, tour, false).flatMap(({ type, arrival }) => (type === "stop" ? arrival : []))
      : Array.from(arrivalsOf(instance, distance, tour));
  return { ...prize, ...(timing && { arrivals: arrivals() }), schedule: scheduleOf(instance, distance, tour, true) };
}
