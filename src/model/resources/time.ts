// Time as a resource (Irnich, "Resource extension functions", 2008). Its value at a stop is when service begins there.
// The tour checker, propagation, labels and path cuts all go by this file. The kernel of ruin and recreate has a twin,
// which test/model/resources.test.js holds to it.
import { ANYWHERE, type Instance, type Timing } from "../instance.js";
import type { Distance } from "../metrics.js";

/** Summed in just this order. Rounding keeps it monotone, so all who use it agree to the last digit. */
export const arrivalAfter = (begin: number, service: number, travel: number): number => begin + service + travel;

/** An early arrival waits. */
export const serviceBegins = (arrival: number, earliest: number): number => Math.max(arrival, earliest);

/** Forwards: when service begins at the next stop, a `step` of service and travel away. */
export const extendTime = (begin: number, step: number, earliest: number): number =>
  serviceBegins(begin + step, earliest);

/** Backwards: the last moment at which service can begin, if it is to begin at the next stop by `next`. */
export const extendTimeBack = (next: number, step: number, latest: number): number => Math.min(latest, next - step);

export const isLate = (time: number, latest: number): boolean => time > latest;

/** Whatever can be done after `b` can be done after `a`, since one may always wait. */
export const timeDominates = (a: number, b: number): boolean => a <= b;

/** The times of stops that are visited one straight after another. */
export interface TimeSegment {
  /** The latest that service at the first can begin, and the earliest that it can at the last. */
  readonly latestStart: number;
  readonly earliestEnd: number;
  /** From the one to the other, without waiting. */
  readonly duration: number;
}

export function segmentAt(earliest: number, latest: number): TimeSegment {
  return { latestStart: latest, earliestEnd: earliest, duration: 0 };
}

/** One segment and then the other, a `step` apart; `null` if that is late. */
export function joinTimes(first: TimeSegment, step: number, second: TimeSegment): TimeSegment | null {
  const arrival = first.earliestEnd + step;
  if (arrival === Infinity || isLate(arrival, second.latestStart)) return null;
  return {
    latestStart: extendTimeBack(second.latestStart, first.duration + step, first.latestStart),
    earliestEnd: extendTime(arrival, second.duration, second.earliestEnd),
    duration: first.duration + step + second.duration,
  };
}

/** The travel time of a leg; 0 to or from `ANYWHERE`. */
export function travelTimeOf({ size, timing }: Instance, distance: Distance): Distance {
  const { durations, speed = 1 } = timing ?? {};
  if (durations) return (a, b) => (a === ANYWHERE || b === ANYWHERE ? 0 : durations[a * size + b]);
  return speed === 1 ? distance : (a, b) => distance(a, b) / speed;
}

/** The time windows and service of a list of stops, in which `ANYWHERE` has none. Nor has any stop unless some are limited. */
export function timesAt(
  { timing }: Instance,
  stops: Int32Array,
): Record<"earliest" | "latest" | "service", Float64Array> {
  const of = (field: "earliest" | "latest" | "service", blank: number): Float64Array =>
    Float64Array.from(stops, (stop) => (timing?.latest ? timing[field]?.[stop] : blank) ?? blank);
  return { earliest: of("earliest", 0), latest: of("latest", Infinity), service: of("service", 0) };
}

/**
 * When a tour reaches each of its stops, and then its start again if it is closed. After a late stop the clock runs on
 * from the arrival, and an impossible leg takes no time, so that each fault of a tour shows by itself.
 */
export function arrivalsOf(instance: Instance, distance: Distance, tour: Int32Array): Float64Array {
  const { earliest, service } = instance.timing as Timing;
  const travelTime = travelTimeOf(instance, distance);
  const arrivals = new Float64Array(tour.length + Number(instance.closed));
  arrivals[0] = earliest[tour[0]];
  for (let i = 1; i < arrivals.length; i++) {
    const from = tour[i - 1];
    const travel = travelTime(from, tour[i % tour.length]);
    const begin = serviceBegins(arrivals[i - 1], earliest[from]);
    arrivals[i] = arrivalAfter(begin, service[from], travel < Infinity ? travel : 0);
  }
  return arrivals;
}
