import { MOST_FREE } from "../engines/permutations/capability.js";
import { durationText, timeText } from "../formats/schedule/text.js";
import { isClosed, stopCount, unitOf } from "../formats/stops.js";
import { listOf } from "../formats/table/grid.js";
import type { Source } from "../formats/types.js";
import { totalsOf, type Visit, visitsOf } from "../formats/visits.js";
import { countText, lengthText, verdictOf } from "../formats/wording.js";
import { measure } from "../model/measure.js";
import type { Measurement, Result } from "../model/types.js";
import type { Flags } from "./flags.js";
import { describeGain, describeSaving } from "./saving.js";
import { describeStops, shortLabel } from "./stop-list.js";
import { print } from "./terminal.js";

export function describeSource(file: string, { problem, notes = [] }: Source): string[] {
  return [
    `${file === "-" ? "Standard input" : file}: ${countText(stopCount(problem), "stop")}`,
    ...notes.map((note) => `  ${note}`),
  ];
}

export function describeWarnings({ warnings = [] }: Source): string[] {
  return warnings.map((warning) => `Warning: ${warning}`);
}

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
export function describeGround({ problem: { metric }, travel }: Source): string[] {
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
  const lines = [`Skipped (${skipped.length}): ${listOf(skipped.map((stop) => shortLabel(source, stop)))}.`];
  if (!source.problem.penalties) return lines;
  return [
    ...lines,
    `Penalties: ${lengthText(objective - length, unit, objective)}, which makes ${lengthText(objective, unit)} in all.`,
  ];
}
