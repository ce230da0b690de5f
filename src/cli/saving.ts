import { isClosed, unitOf } from "../formats/source/stops.js";
import { countText, lengthText } from "../formats/source/wording.js";
import type { Source } from "../formats/types.js";
import { InputError } from "../model/diagnostics.js";
import { measure } from "../model/measure.js";
import type { Measurement } from "../model/types.js";
import { objectiveText } from "./timetable.js";

/** A saving that would be printed as 0.0% is none. */
const LEAST_SAVING = 0.0005;

/** Compares with the same stops in the order of the file, between any ends that were asked for. */
export function describeSaving(source: Source, tour: number[], length: number): string[] {
  const { points, metric, matrix, start, end } = source.problem;
  const closed = isClosed(source.problem);
  const [first, last] = [start, end].map((stop) => (closed || stop == null ? [] : [stop]));
  const between = Array.from(Int32Array.from(tour).sort()).filter((stop) => stop !== first[0] && stop !== last[0]);
  const stops = [...first, ...between, ...last];
  let before: number;
  try {
    before = measure({ points, metric, matrix, open: !closed, start: stops[0], visit: stops.length }, stops).length;
  } catch (error) {
    if (error instanceof InputError) return ["The order in the file has an impossible leg."];
    throw error;
  }
  const { windows, precedence, breaks: rests, capacity, shipments, done } = source.problem;
  const breaks =
    (windows ?? precedence ?? rests ?? capacity ?? shipments ?? done) != null && !keepsRules(source, stops);
  return compare(
    length,
    before,
    `the order in the file (${lengthText(before, unitOf(source))})${breaks ? ", which breaks a rule" : ""}`,
  );
}

function keepsRules({ problem }: Source, tour: number[]): boolean {
  try {
    return measure(problem, tour).length >= 0;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Compares with the tour that the search began from, which may visit other stops. */
export function describeGain(
  source: Source,
  initialTour: readonly number[],
  { objective, skipped, prize }: Measurement,
): string[] {
  const { problem } = source;
  const before = measure(problem, initialTour);
  const length = objectiveText(source, before.objective);
  const isLength = (problem.minimize ?? "length") === "length" && problem.lateness == null;
  if (!isLength) return [`The initial tour had ${prize === undefined ? "" : `prize ${before.prize}, and `}${length}.`];
  if (
    (problem.budget ?? problem.prizes) == null ||
    (prize === undefined ? before.skipped.length === skipped.length : before.prize === prize)
  ) {
    return compare(
      objective,
      before.objective,
      `the initial tour (${length}${problem.penalties ? ", penalties counted" : ""})`,
    );
  }
  return [
    `The initial tour had ${prize === undefined ? countText(initialTour.length, "stop") : `prize ${before.prize}`}, and length ${length}.`,
  ];
}

function compare(length: number, before: number, theirs: string): string[] {
  const saving = before > 0 ? 1 - length / before : 0;
  if (Math.abs(saving) < LEAST_SAVING) return [`That is ${length === before ? "" : "about "}as long as ${theirs}.`];
  const percent = Math.min(Math.abs(100 * saving), saving > 0 ? 99.9 : Infinity).toFixed(1);
  return [`That is ${percent}% ${saving > 0 ? "shorter" : "longer"} than ${theirs}.`];
}
