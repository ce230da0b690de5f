import { InputError, show } from "./diagnostics.js";
import type { Timing } from "./instance.js";
import { pointDistance } from "./metrics.js";
import { type CheckedCosts, isCost, isList, readMatrix, readPerStop } from "./read-costs.js";
import { withAllowance } from "./tolerances.js";
import type { Problem } from "./types.js";

/** Checks and copies the time fields; `null` if there are none. */
export function readTiming(problem: Problem, { size, whole }: CheckedCosts): Timing | null {
  const { windows, service, durations, speed } = problem;
  if ((windows ?? service ?? durations ?? speed) == null) return null;
  if (speed != null && !(isCost(speed) && speed >= 1e-100)) {
    throw new InputError(`speed must be a number from 1e-100 to 1e100, not ${show(speed)}`);
  }
  const travel = durations == null ? null : readMatrix(durations, "durations");
  if (travel && travel.size !== size) {
    throw new InputError(`durations must have a row for each of the ${size} stops, but has ${travel.size}`);
  }
  const stays = service == null ? new Float64Array(size) : readPerStop(service, "service", size, "a time", 0);
  const [earliest, latest] = readWindows(windows, size);
  const exact =
    (travel?.whole ?? (whole && (speed ?? 1) === 1)) &&
    [stays, earliest].every((times) => times.every(Number.isInteger));
  return {
    earliest,
    latest: latest.some(Number.isFinite) ? latest.map((time) => withAllowance(time, exact)) : null,
    service: stays,
    durations: travel?.costs.matrix ?? null,
    speed: speed ?? 1,
  };
}

function readWindows(windows: unknown, size: number): [Float64Array, Float64Array] {
  const [earliest, latest] = [new Float64Array(size), new Float64Array(size).fill(Infinity)];
  if (windows == null) return [earliest, latest];
  if (!Array.isArray(windows) || windows.length !== size) {
    throw new InputError(`windows must be a list of ${size}, one for each stop, not ${show(windows)}`);
  }
  for (let stop = 0; stop < size; stop++) {
    const window: unknown = windows[stop];
    if (window === null) continue;
    if (!isList(window) || window.length !== 2) {
      throw new InputError(`windows[${stop}] must be an [earliest, latest] pair or null, not ${show(window)}`);
    }
    for (const [side, times] of [earliest, latest].entries()) {
      const time = window[side];
      if (isCost(time)) times[stop] = time;
      else if (time !== null) {
        throw new InputError(`windows[${stop}][${side}] must be a time from 0 to 1e100, or null, not ${show(time)}`);
      }
    }
    if (earliest[stop] > latest[stop]) {
      throw new InputError(
        `windows[${stop}] closes before it opens: stop ${stop} has earliest ${earliest[stop]} and latest ${latest[stop]}`,
      );
    }
  }
  return [earliest, latest];
}

/** The costs, with every leg that has no duration made impossible. */
export function withoutUntimedLegs(given: CheckedCosts, timing: Timing | null): CheckedCosts {
  const { size, costs } = given;
  const durations = timing?.durations;
  if (!durations?.some((time, at) => time === Infinity && (costs.metric !== "matrix" || costs.matrix[at] < Infinity)))
    return given;
  const cost = costs.metric === "matrix" ? (a: number, b: number) => costs.matrix[a * size + b] : pointDistance(costs);
  const matrix = durations.map((time, at) => (time === Infinity ? time : cost(Math.floor(at / size), at % size)));
  const symmetric = matrix.every((leg, at) => leg === matrix[(at % size) * size + Math.floor(at / size)]);
  return { ...given, symmetric, costs: { metric: "matrix", matrix } };
}
