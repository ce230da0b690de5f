// `windows`: the TSP with time windows (TSPTW). The rule also reads the other time fields, which limit nothing by
// themselves. How time passes along a tour is in resources/time.ts.
import { inputError, say, show } from "../diagnostics.js";
import type { Frame, Timing } from "../instance.js";
import { pointDistance } from "../metrics.js";
import { readMatrix } from "../read-costs.js";
import { invalid, isCost, isList, readPerStop } from "../read-values.js";
import { arrivalsOf, isLate } from "../resources/time.js";
import { withAllowance } from "../tolerances.js";
import type { Problem } from "../types.js";
import { besideFixedEdges } from "./fixed-edges.js";
import { type Rule, renumberedMatrix, renumberedValues } from "./rule.js";

export const windows: Rule<"timing"> = {
  alsoReads: ["service", "durations", "speed"],
  absent: { timing: null },

  read(problem, frame) {
    const timing = readTiming(problem, frame);
    const costs = timing?.durations && withoutUntimedLegs(frame, timing.durations);
    if (costs && costs.symmetric !== frame.symmetric && problem.fixedEdges?.length)
      throw besideFixedEdges("durations that make a leg one-way");
    return { timing, ...costs };
  },

  isInForce: ({ timing }) => timing?.latest != null,
  isReversible: () => false,

  *violations(instance, { tour, distance }) {
    const latest = instance.timing?.latest as Float64Array;
    const arrivals = arrivalsOf(instance, distance, tour);
    for (let at = 0; at < arrivals.length; at++) {
      const stop = tour[at % tour.length];
      const time = arrivals[at];
      if (!isLate(time, latest[stop])) continue;
      const phrase = say`${at === tour.length ? "is back at" : "reaches"} ${{ stop }} at ${{ time }}, after its latest time`;
      yield { code: "late", at, phrase, amount: (problem) => time - Number(problem.windows?.[stop]?.[1]) };
    }
  },

  renumbered: ({ timing, size }, renumbering) => ({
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

function readTiming({ windows, service, durations, speed }: Problem, { size, whole }: Frame): Timing | null {
  if ((windows ?? service ?? durations ?? speed) == null) return null;
  if (speed != null && !(isCost(speed) && speed >= 1e-100)) {
    throw invalid("speed", `must be a number from 1e-100 to 1e100, not ${show(speed)}`);
  }
  const travel = durations == null ? null : readMatrix(durations, "durations");
  if (travel && travel.size !== size) {
    throw invalid("durations", `must have a row for each of the ${size} stops, but has ${travel.size}`);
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
    throw invalid("windows", `must be a list of ${size}, one for each stop, not ${show(windows)}`);
  }
  for (let stop = 0; stop < size; stop++) {
    const window: unknown = windows[stop];
    if (window === null) continue;
    if (!isList(window) || window.length !== 2) {
      throw invalid(`windows[${stop}]`, `must be an [earliest, latest] pair or null, not ${show(window)}`, stop);
    }
    for (const [side, times] of [earliest, latest].entries()) {
      const time = window[side];
      if (isCost(time)) times[stop] = time;
      else if (time !== null) {
        throw invalid(`windows[${stop}][${side}]`, `must be a time from 0 to 1e100, or null, not ${show(time)}`, stop);
      }
    }
    if (earliest[stop] > latest[stop]) {
      const times = say`earliest ${{ time: earliest[stop] }} and latest ${{ time: latest[stop] }}`;
      const phrase = say`windows[${stop}] closes before it opens: ${{ stop }} has ${times}`;
      throw inputError("empty-window", phrase, { field: "windows" });
    }
  }
  return [earliest, latest];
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
