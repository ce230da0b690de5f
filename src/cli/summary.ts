import { isClosed, labelOf, stopCount, unitOf } from "../formats/stops.js";
import { listOf } from "../formats/table/grid.js";
import type { Source } from "../formats/types.js";
import { countText, lengthText, shortened, verdictOf } from "../formats/wording.js";
import { InputError } from "../problem/input-error.js";
import { measure } from "../problem/measure.js";
import type { Measurement, Result } from "../problem/types.js";

/** A tour of more stops than this is shown by its two ends. */
const MOST_ROWS = 32;
const [FIRST_ROWS, LAST_ROWS] = [12, 4];
const LONGEST_NAME = 40;
/** A saving that would be printed as 0.0% is none. */
const LEAST_SAVING = 0.0005;

export function describeSource(file: string, { problem, notes = [] }: Source): string[] {
  return [
    `${file === "-" ? "Standard input" : file}: ${countText(stopCount(problem), "stop")}`,
    ...notes.map((note) => `  ${note}`),
  ];
}

export function describeResult(source: Source, result: Result, interrupted: boolean): string[] {
  const { status, tour, lowerBound, objective, algorithm, inner, seconds, message } = result;
  const ending = interrupted && status !== "optimal" ? ", until Ctrl-C" : "";
  const run = `Engine: ${algorithm}, with ${countText(inner, "free stop")}, ${seconds.toFixed(seconds < 1 ? 3 : 1)} s${ending}.`;
  const said = message ? [`${message[0].toUpperCase()}${message.slice(1).replace(/\.$/, "")}.`] : [];
  if (status === "infeasible") return ["No tour exists (infeasible).", ...said, run];
  if (status === "unknown")
    return ["No tour was found in time, but there may be one; try a longer --time-limit.", ...said, run];

  const measurement = measure(source.problem, tour);
  const bound = lowerBound > 0 ? [`Lower bound: ${lengthText(lowerBound, unitOf(source), objective)}.`] : [];
  return [
    `${headline(source, tour, measurement)}, ${verdictOf(result)}.`,
    ...describeSkipped(source, measurement),
    ...(status === "optimal" ? [] : [...bound, ...said]),
    ...describeSaving(source, tour, measurement.length),
    run,
    "",
    ...describeStops(source, tour, measurement),
  ];
}

export function describeMeasurement(source: Source, tour: number[], measurement: Measurement): string[] {
  return [
    `${headline(source, tour, measurement)}. It keeps every rule of the problem.`,
    ...describeSkipped(source, measurement),
    ...describeSaving(source, tour, measurement.length),
  ];
}

function headline(source: Source, tour: number[], { length }: Measurement): string {
  const shape = isClosed(source.problem) ? "Round trip" : "Open route";
  return `${shape} of ${countText(tour.length, "stop")}, length ${lengthText(length, unitOf(source))}`;
}

function describeSkipped(source: Source, { skipped, length, objective }: Measurement): string[] {
  if (skipped.length === 0) return [];
  const unit = unitOf(source);
  const lines = [
    `Skipped (${skipped.length}): ${listOf(skipped.map((stop) => shortened(labelOf(source, stop), LONGEST_NAME)))}.`,
  ];
  if (!source.problem.penalties) return lines;
  return [
    ...lines,
    `Penalties: ${lengthText(objective - length, unit, objective)}, which makes ${lengthText(objective, unit)} in all.`,
  ];
}

/** Compares with the same stops in the order of the file, between any ends that were asked for. */
function describeSaving(source: Source, tour: number[], length: number): string[] {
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
  const saving = before > 0 ? 1 - length / before : 0;
  const theirs = `the order in the file (${lengthText(before, unitOf(source))})`;
  if (Math.abs(saving) < LEAST_SAVING) return [`That is ${length === before ? "" : "about "}as long as ${theirs}.`];
  const percent = Math.min(Math.abs(100 * saving), saving > 0 ? 99.9 : Infinity).toFixed(1);
  return [`That is ${percent}% ${saving > 0 ? "shorter" : "longer"} than ${theirs}.`];
}

/** A row a stop, with the leg that leads to it and the total so far. Names come last, so any script lines up. */
function describeStops(source: Source, tour: number[], { legs, length }: Measurement): string[] {
  const unit = unitOf(source);
  const count = legs.length + 1;
  const isShown = (i: number): boolean => tour.length <= MOST_ROWS || i < FIRST_ROWS || i >= count - LAST_ROWS;
  const rows = [["", "leg", "total", "stop"]];
  for (let [i, total] = [0, 0]; i < count; total += legs[i++]) {
    if (!isShown(i)) continue;
    const lengths = i === 0 ? ["", ""] : [legs[i - 1], total].map((value) => lengthText(value, unit, length));
    rows.push([
      i < tour.length ? String(i + 1) : "",
      ...lengths,
      shortened(labelOf(source, tour[i % tour.length]), LONGEST_NAME),
    ]);
  }
  const widths = [0, 1, 2].map((column) => Math.max(...rows.map((row) => row[column].length)));
  const lines = rows.map((row) => row.map((cell, column) => cell.padStart(widths[column] ?? 0)).join("  "));
  const hidden = count + 1 - rows.length;
  if (hidden > 0) lines.splice(FIRST_ROWS + 1, 0, `  … ${hidden} more; --out FILE.csv or --json has them all`);
  return lines;
}
