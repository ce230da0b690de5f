import { MOST_FREE } from "../engines/permutations/capability.js";
import { durationText, timeText } from "../formats/schedule/times.js";
import { notesOf, warningsOf } from "../formats/source/messages.js";
import { isClosed, labelOf, stopCount, unitOf } from "../formats/source/stops.js";
import { totalsOf, type Visit, visitsOf } from "../formats/source/visits.js";
import { countText, lengthText, shortened, shortList, verdictOf } from "../formats/source/wording.js";
import type { Source } from "../formats/types.js";
import { phraseOf } from "../model/diagnostics.js";
import { measure } from "../model/measure.js";
import { distanceOf } from "../model/metrics.js";
import { toInstance } from "../model/read-problem.js";
import type { Measurement, Result, Violation } from "../model/types.js";
import type { Flags } from "./flags.js";
import { describeGain, describeSaving } from "./saving.js";
import { print } from "./terminal.js";
import { inOurWords } from "./vocabulary.js";

export function describeSource(file: string, source: Source): string[] {
  return [
    `${file === "-" ? "Standard input" : file}: ${countText(stopCount(source.problem), "stop")}`,
    ...describeNotes(source).map((note) => `  ${note}`),
  ];
}

export const describeNotes = (source: Source): string[] => notesOf(source).map(({ phrase }) => inOurWords(phrase));

export function warningTexts(source: Source): string[] {
  return warningsOf(source).diagnostics.map((warning) => inOurWords(phraseOf(warning), source));
}

export const describeWarnings = (source: Source): string[] => warningTexts(source).map((text) => `Warning: ${text}`);

/** With --json, whatever was worked out about a table still has to be said somewhere. */
export function introduce(file: string, source: Source, { json }: Flags): void {
  const isTable = source.columns || source.format === "matrix" || source.format === "legs";
  const lines = [...(!json || isTable ? describeSource(file, source) : []), ...describeWarnings(source)];
  if (!json) print([...lines, ""]);
  else if (lines.length > 0) print([...lines, ...describeGround(source)], process.stderr);
}

export function describeResult(
  source: Source,
  result: Result,
  interrupted: boolean,
  initialTour?: readonly number[],
): string[] {
  const { status, tour, lowerBound, objective, algorithm, inner, seconds, message } = result;
  const ending = interrupted && status !== "optimal" ? ", until Ctrl-C" : "";
  const isListing = algorithm === "permutations" && inner > MOST_FREE;
  const scope = isListing ? "listing the shortest tours of a ring" : `with ${countText(inner, "free stop")}`;
  const run = `Engine: ${algorithm}, ${scope}, ${seconds.toFixed(seconds < 1 ? 3 : 1)} s${ending}.`;
  const said = message ? [`${message[0].toUpperCase()}${message.slice(1).replace(/\.$/, "")}.`] : [];
  if (status === "infeasible") return ["No tour exists (infeasible).", ...said, run];
  if (status === "unknown")
    return ["No tour was found in time, but there may be one; try a longer --time-limit.", ...said, run];

  const measurement = measure(source.problem, tour);
  const visits = visitsOf(source, tour);
  const bound = lowerBound > 0 ? [`Lower bound: ${lengthText(lowerBound, unitOf(source), objective)}.`] : [];
  return [
    `${headline(source, tour, measurement)}, ${verdictOf(result)}.`,
    ...describeSkipped(source, measurement),
    ...(status === "optimal" ? [] : [...bound, ...said]),
    ...describeTravel(source, visits),
    ...(initialTour
      ? describeGain(source, initialTour, measurement)
      : describeSaving(source, tour, measurement.length)),
    run,
    ...describeGround(source),
    "",
    ...describeStops(source, tour.length, visits, measurement.length),
  ];
}

export function describeMeasurement(source: Source, tour: number[], measurement: Measurement): string[] {
  return [
    `${headline(source, tour, measurement)}. It keeps every rule of the problem.`,
    ...describeSkipped(source, measurement),
    ...describeTravel(source, visitsOf(source, tour)),
    ...describeSaving(source, tour, measurement.length),
    ...describeGround(source),
  ];
}

/** A line for each, as for any error, with how late or how far over the tour is. */
export function describeViolations(source: Source, violations: Violation[]): string[] {
  return violations.map((violation) => {
    const { code, amount } = violation;
    const excess =
      code === "late"
        ? durationText(amount ?? 0, source)
        : code === "over-budget" && lengthText(amount ?? 0, unitOf(source));
    return `hulltour: ${inOurWords(phraseOf(violation), source)}${excess ? ` (by ${excess})` : ""}`;
  });
}

/** The time and the distance, where the length is only one of them; and when the route begins and ends. */
function describeTravel(source: Source, visits: Visit[]): string[] {
  const { duration, distance } = totalsOf(visits);
  const lines: string[] = [];
  if (duration !== undefined) {
    const minutes = duration >= 3570 && duration < 36_000 ? ` (${Math.round(duration / 60)} min)` : "";
    lines.push(
      `Travel: ${durationText(duration)}${minutes}${distance === undefined ? "" : `, ${lengthText(distance, "m")}`}.`,
    );
  }
  const times = visits.map(({ arrival }) => arrival as number);
  if (times[0] === undefined) return lines;
  const [first, last] = [times.reduce((a, b) => Math.min(a, b)), times[times.length - 1]].map((time) =>
    timeText(time, source),
  );
  const waiting = visits.reduce((sum, { wait = 0 }) => sum + wait, 0);
  const end = isClosed(source.problem) ? "is back" : "reaches its last stop";
  return [
    ...lines,
    `It begins at ${first} and ${end} at ${last}, with ${waiting > 0 ? `${durationText(waiting, source)} of` : "no"} waiting.`,
  ];
}

/** Whose roads these are, or that they are none. */
function describeGround({ problem: { metric }, travel }: Source): string[] {
  if (travel?.credit) return [`Roads: ${travel.credit}.`];
  if (metric !== "haversine") return [];
  return [
    "These are straight lines, and the best order by road may differ. For roads, give --roads with a map extract or a server, or --matrix.",
  ];
}

function headline(source: Source, tour: number[], { length, prize }: Measurement): string {
  const shape = isClosed(source.problem) ? "Round trip" : "Open route";
  return `${shape} of ${countText(tour.length, "stop")}, length ${lengthText(length, unitOf(source))}${prize === undefined ? "" : `, prize ${lengthText(prize, undefined)}`}`;
}

function describeSkipped(source: Source, { skipped, length, objective }: Measurement): string[] {
  if (skipped.length === 0) return [];
  const unit = unitOf(source);
  const lines = [`Skipped (${skipped.length}): ${shortList(skipped.map((stop) => shortLabel(source, stop)))}.`];
  if (!source.problem.penalties) return lines;
  return [
    ...lines,
    `Penalties: ${lengthText(objective - length, unit, objective)}, which makes ${lengthText(objective, unit)} in all.`,
  ];
}

/** A tour of more stops than this is shown by its two ends. */
const MOST_ROWS = 32;
const [FIRST_ROWS, LAST_ROWS] = [12, 4];
const LONGEST_NAME = 40;

const shortLabel = (source: Source, stop: number): string => shortened(labelOf(source, stop), LONGEST_NAME);

/** A row a stop, with the leg that leads to it and the total so far. Names come last, so any script lines up. */
function describeStops(source: Source, count: number, visits: Visit[], length: number): string[] {
  const unit = unitOf(source);
  const { windows } = source.problem;
  const isTimed = visits[0].arrival !== undefined;
  const hasWaits = visits.some(({ wait }) => wait);
  const hasWindows = windows?.some((window) => window?.[1] != null);
  const isShown = (i: number): boolean => count <= MOST_ROWS || i < FIRST_ROWS || i >= visits.length - LAST_ROWS;
  const columns = [true, true, true, isTimed, hasWaits, hasWindows, true];
  const rows = [["", "leg", "total", "arrive", "wait", "window", "stop"]];
  let total = 0;
  for (const [i, { stop, cost, arrival = 0, wait, passed }] of visits.entries()) {
    total += cost;
    if (!isShown(i)) continue;
    const via = passed.length > 0 ? ` (via ${shortList(passed.map((other) => shortLabel(source, other)))})` : "";
    rows.push([
      i < count ? String(i + 1) : "",
      ...[cost, total].map((value) => (i === 0 ? "" : lengthText(value, unit, length))),
      timeText(arrival, source),
      wait ? durationText(wait, source) : "",
      windows?.[stop]
        ?.flat()
        .map((time) => (time === null ? "" : timeText(time, source)))
        .join("–") ?? "",
      shortLabel(source, stop) + via,
    ]);
  }
  const cells = rows.map((row) => row.filter((_, column) => columns[column]));
  const widths = cells[0].slice(0, -1).map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  const lines = cells.map((row) => row.map((cell, column) => cell.padStart(widths[column] ?? 0)).join("  "));
  const hidden = visits.length + 1 - rows.length;
  if (hidden > 0) lines.splice(FIRST_ROWS + 1, 0, `  … ${hidden} more; --out FILE.csv or --json has them all`);
  return lines;
}

/** What to try when there is no tour. */
export function adviseOnInfeasible({ problem, via, travel }: Source): string[] {
  const { matrix, penalties, visit, budget, fixedEdges, precedence } = problem;
  const advice: string[] = [];
  if (!via && !travel?.credit && !precedence && matrix?.some((row) => Array.from(row).includes(null))) {
    advice.push("To let the route go round by other stops where a leg is missing, give --pass-through.");
  }
  if ((penalties ?? visit ?? budget ?? fixedEdges) == null) {
    advice.push(
      `To learn which stops you must drop, give --penalties ${beyondAnyTour(problem)}: as few as possible are then skipped.`,
    );
  }
  return advice;
}

/** A power of ten that no tour's length reaches, so that no saving is worth a stop. */
function beyondAnyTour(problem: Source["problem"]): number {
  const instance = toInstance(problem);
  const distance = distanceOf(instance);
  let most = 1;
  for (let from = 0; from < instance.size; from++) {
    const row = problem.matrix?.[from];
    // On a plane or the globe, no leg is longer than the way by stop 0, give or take its rounding.
    most += row
      ? Array.from(row).reduce((a: number, b, to) => Math.max(a, to === from ? 0 : (b ?? 0)), 0)
      : 2 * distance(0, from) + 2;
  }
  return 10 ** Math.ceil(Math.log10(most));
}
