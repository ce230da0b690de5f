import { MOST_FREE } from "../engines/permutations/capability.js";
import { durationText } from "../formats/schedule/times.js";
import { notesOf, warningsOf } from "../formats/source/messages.js";
import { isClosed, startOf, stopCount, unitOf } from "../formats/source/stops.js";
import { totalsOf, type Visit, visitsOf } from "../formats/source/visits.js";
import { countText, lengthText, shortList, verdictOf } from "../formats/source/wording.js";
import type { Source } from "../formats/types.js";
import { phraseOf } from "../model/diagnostics.js";
import { measure } from "../model/measure.js";
import type { Measurement, Result, Violation } from "../model/types.js";
import type { Flags } from "./flags.js";
import { describeGain, describeSaving } from "./saving.js";
import { print } from "./terminal.js";
import { describeDay, describeObjective, describeStops, objectiveText, shortLabel } from "./timetable.js";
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
  const visits = visitsOf(source, tour, true);
  const bound = lowerBound > 0 ? [`Lower bound: ${objectiveText(source, lowerBound, objective, Math.floor)}.`] : [];
  return [
    `${headline(source, tour, measurement)}, ${verdictOf(result, source)}.`,
    ...describeObjective(source, measurement, "Minimised"),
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
  const first = Math.max(0, tour.indexOf(startOf(source.problem) ?? tour[0]));
  const visits = visitsOf(source, [...tour.slice(first), ...tour.slice(0, first)], true);
  return [
    `${headline(source, tour, measurement)}. It keeps every rule of the problem.`,
    ...describeObjective(source, measurement, "Objective"),
    ...describeSkipped(source, measurement),
    ...describeTravel(source, visits),
    ...describeSaving(source, tour, measurement.length),
    ...describeGround(source),
    ...(measurement.schedule ? ["", ...describeStops(source, tour.length, visits, measurement.length)] : []),
  ];
}

/** A line for each, as for any error, with how late or how far over the tour is. */
export function describeViolations(source: Source, violations: Violation[]): string[] {
  return violations.map((violation) => {
    const { code, amount } = violation;
    const excess =
      code === "late" || code === "missed-break"
        ? durationText(amount ?? 0, source)
        : code === "over-budget" && lengthText(amount ?? 0, unitOf(source));
    return `hulltour: ${inOurWords(phraseOf(violation), source)}${excess ? ` (by ${excess})` : ""}`;
  });
}

/** The time and the distance, where the length is only one of them; and how the day goes. */
function describeTravel(source: Source, visits: Visit[]): string[] {
  const { duration, distance } = totalsOf(visits);
  const lines: string[] = [];
  if (duration !== undefined) {
    const minutes = duration >= 3570 && duration < 36_000 ? ` (${Math.round(duration / 60)} min)` : "";
    lines.push(
      `Travel: ${durationText(duration)}${minutes}${distance === undefined ? "" : `, ${lengthText(distance, "m")}`}.`,
    );
  }
  return [...lines, ...describeDay(source, visits)];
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

function describeSkipped(source: Source, { skipped, objective }: Measurement): string[] {
  if (skipped.length === 0) return [];
  const lines = [`Skipped (${skipped.length}): ${shortList(skipped.map((stop) => shortLabel(source, stop)))}.`];
  const { penalties } = source.problem;
  if (!penalties) return lines;
  const sum = skipped.reduce((total, stop) => total + (penalties[stop] ?? 0), 0);
  const [part, whole] = [sum, objective].map((value) => objectiveText(source, value, objective));
  return [...lines, `Penalties: ${part}, which makes ${whole} in all.`];
}
