// The part of the summary that follows the schedule: what was minimised, how the day goes, and a row for each stop.
import { amountText, loadText } from "../formats/loads/amounts.js";
import { durationText, timeText, windowsText } from "../formats/schedule/times.js";
import { isClosed, labelOf, unitOf, windowsOf } from "../formats/source/stops.js";
import type { Visit } from "../formats/source/visits.js";
import { lengthText, shortened, shortList } from "../formats/source/wording.js";
import type { Source } from "../formats/types.js";
import type { Measurement, ScheduleEntry } from "../model/types.js";

/** A tour of more stops than this is shown by its two ends. A timetable is of use only whole, so it may be longer. */
const [MOST_ROWS, MOST_TIMED_ROWS] = [32, 100];
const [FIRST_ROWS, LAST_ROWS] = [12, 4];
const LONGEST_NAME = 40;

export const shortLabel = (source: Source, stop: number): string => shortened(labelOf(source, stop), LONGEST_NAME);

const sumOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

/** An objective, or a bound on it, in its own unit: a length, a time of day or a duration, which is `rounded` to minutes. */
export function objectiveText(source: Source, value: number, scale = value, rounded = Math.round): string {
  const { minimize, penalties, lateness } = source.problem;
  if ((minimize ?? "length") === "length") return lengthText(value, unitOf(source), scale);
  if (!source.clock) return lengthText(value, undefined, scale);
  if (minimize === "finish" && (penalties ?? lateness) == null) return timeText(value, source);
  return durationText(value < 60 ? rounded(value) : 60 * rounded(value / 60));
}

/** Nothing, if the objective is the length and any penalties. */
export function describeObjective(source: Source, { objective }: Measurement, label: string): string[] {
  const { penalties, lateness, now } = source.problem;
  const minimize = source.problem.minimize ?? "length";
  if (minimize === "length" && lateness == null) return [];
  const duration = now == null ? "the duration" : "the duration from now";
  const aim = { length: "the length", finish: "the finishing time", duration }[minimize];
  const parts = [aim, penalties && "the penalties", lateness != null && "the price of lateness"].filter(Boolean);
  return [`${label}: ${parts.join(" plus ")}, ${objectiveText(source, objective)}.`];
}

/** The stops that are late, each with by how much. */
export function latenessText(source: Source, stops: Pick<ScheduleEntry, "stop" | "late">[]): string {
  const late = stops.flatMap(({ stop = 0, late }, i) => {
    const isReturn = i === stops.length - 1 && isClosed(source.problem);
    return late ? `${isReturn ? "back at " : ""}${shortLabel(source, stop)} by ${durationText(late, source)}` : [];
  });
  const total = sumOf(stops.map(({ late = 0 }) => late));
  return late.length === 0 ? "none" : `${durationText(total, source)} in all (${shortList(late)})`;
}

/** When to leave, where the time goes, the breaks, the lateness and the load. With `now`, the times are of what is to come. */
export function describeDay(source: Source, visits: Visit[]): string[] {
  const { problem } = source;
  if (visits[0].begin === undefined) return describeLoad(source, visits);
  const ahead = visits.slice(pastCount(source, visits) - Number(problem.now != null));
  const [first, last] = [ahead[0], ahead[ahead.length - 1]];
  const [began = 0, ended = 0] = [problem.now ?? first.begin, last.leave];
  const rests = ahead.flatMap(({ breaks = [] }) => breaks);
  const stays = (entries: Pick<Visit, "begin" | "leave">[]): number =>
    sumOf(entries.map(({ begin = 0, leave = 0 }) => leave - begin));
  const [service, resting] = [stays(problem.now == null ? ahead : ahead.slice(1)), stays(rests)];
  const waiting = sumOf(ahead.map(({ wait = 0 }) => wait));
  const driving = ended - began - service - resting - waiting;
  const parts = Object.entries({ driving, waiting, service, ...(rests.length > 0 && { breaks: resting }) }).map(
    ([name, time]) => (time > 1e-9 * ended ? `${durationText(time, source)} of ${name}` : `no ${name}`),
  );
  const at = (time = 0): string => timeText(time, source);
  const leave = `${shortLabel(source, first.stop)} at ${at(first.leave)}`;
  const start = began < (first.leave ?? 0) ? `Begin at ${at(began)}, leave ${leave}` : `Leave ${leave}`;
  const breaks = windowsText(
    rests.map((rest) => [rest.begin, rest.leave]),
    source,
  );
  return [
    `${start} and ${isClosed(problem) ? "be back" : "finish"} at ${at(ended)}.`,
    `That takes ${durationText(ended - began, source)}: ${parts.join(", ")}.`,
    ...(problem.breaks?.length ? [`Breaks: ${breaks || "none, as the route ends in time"}.`] : []),
    ...(problem.lateness == null ? [] : [`Late: ${latenessText(source, visits)}.`]),
    ...describeLoad(source, ahead),
  ];
}

/** How many stops were served before `now`. Their times are not known. */
function pastCount({ problem: { done = [], now } }: Source, visits: Visit[]): number {
  return now == null
    ? 0
    : 1 +
        Math.max(
          0,
          visits.findIndex(({ stop }) => stop === done.at(-1)),
        );
}

function describeLoad({ problem: { capacity }, loadUnits }: Source, visits: Visit[]): string[] {
  const { load } = visits[0];
  if (load === undefined) return [];
  const peaks = [load].flat().map((_, kind) => {
    const most = visits.reduce((peak, visit) => Math.max(peak, [visit.load ?? 0].flat()[kind]), 0);
    const limit = [capacity].flat()[kind];
    return amountText(most, loadUnits?.[kind]) + (limit == null ? "" : ` of ${amountText(limit, loadUnits?.[kind])}`);
  });
  return [`Load: ${loadText(load, loadUnits)} on leaving, and at most ${peaks.join(" and ")}.`];
}

const COLUMNS = [
  "number",
  "leg",
  "total",
  "arrive",
  "wait",
  "begin",
  "leave",
  "late",
  "window",
  "load",
  "stop",
] as const;
type Row = { [Column in (typeof COLUMNS)[number]]?: string };

/** A row a stop or break, with the leg that leads to it and the total so far. Names come last, so any script lines up. */
export function describeStops(source: Source, count: number, visits: Visit[], length: number): string[] {
  const { problem } = source;
  const isWhole = count <= (visits[0].begin === undefined ? MOST_ROWS : MOST_TIMED_ROWS);
  const at = (time?: number): string => (time === undefined ? "" : timeText(time, source));
  const span = (time?: number): string => (time ? durationText(time, source) : "");
  const past = pastCount(source, visits);
  const done = new Set(problem.done);
  const hasStays = visits.some(({ begin, leave }) => leave !== begin);
  const rows: Row[] = [];
  let [total, cut] = [0, 0];
  for (const [i, { stop, cost, arrival, wait, begin, leave, late, load, breaks = [], passed }] of visits.entries()) {
    total += cost;
    if (!isWhole && i >= FIRST_ROWS && i < visits.length - LAST_ROWS) {
      cut = rows.length;
      continue;
    }
    for (const rest of breaks) rows.push({ begin: at(rest.begin), leave: at(rest.leave), stop: "(break)" });
    const via = passed.length > 0 ? ` (via ${shortList(passed.map((other) => shortLabel(source, other)))})` : "";
    const [leg, sofar] = [cost, total].map((value) => (i === 0 ? "" : lengthText(value, unitOf(source), length)));
    const isStop = i < count;
    rows.push({
      number: isStop ? String(i + 1) : "",
      leg,
      total: sofar,
      ...(i >= past && { arrive: at(arrival), wait: span(wait), begin: isStop ? at(begin) : "", late: span(late) }),
      leave: isStop && i >= past - 1 && (hasStays || past > 0) ? at(leave) : "",
      window: windowsText(windowsOf(problem, stop), source),
      load: load === undefined ? "" : loadText(load, source.loadUnits),
      stop: shortLabel(source, stop) + via + (isStop && done.has(stop) ? " (done)" : ""),
    });
  }
  const columns = COLUMNS.filter((column, i) => i < 3 || column === "stop" || rows.some((row) => row[column]));
  const cells = [["", ...columns.slice(1)], ...rows.map((row) => columns.map((column) => row[column] ?? ""))];
  const widths = columns.slice(0, -1).map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  const lines = cells.map((row) => row.map((cell, column) => cell.padStart(widths[column] ?? 0)).join("  "));
  const hidden = visits.length - FIRST_ROWS - LAST_ROWS;
  if (!isWhole) lines.splice(cut + 1, 0, `  … ${hidden} more; --out FILE.csv or --json has them all`);
  return lines;
}
