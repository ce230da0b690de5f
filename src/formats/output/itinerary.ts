import { Sum } from "../../model/tolerances.js";
import type { Result } from "../../model/types.js";
import { timeStamp } from "../schedule/times.js";
import { labelOf, placesOf, stopCount, unitOf } from "../source/stops.js";
import { tidy } from "../source/units.js";
import { type Visit, visitsOf } from "../source/visits.js";
import type { Source } from "../types.js";

type Value = string | number | null;

/** A result as a table: the visited stops in order, then the skipped ones. */
interface Itinerary extends Columns {
  stops: number[];
  visits: Visit[];
  addedHeader: string[];
  /** The added cells of row `i`. The running total includes the row's leg, so the last one is the length. */
  addedAt(i: number): Value[];
}

export function itineraryOf(source: Source, { tour }: Result): Itinerary {
  const visits = visitsOf(source, tour);
  const visited = new Set(tour);
  const skipped = Array.from({ length: stopCount(source.problem) }, (_, stop) => stop).filter(
    (stop) => !visited.has(stop),
  );
  const stops = [...tour, ...skipped];
  const added = addedColumns(source, visits);
  return {
    stops,
    visits,
    ...columnsOf(source),
    addedHeader: [VISIT, STOP_INDEX, ...added.map(([heading]) => heading)],
    addedAt: (i) => [
      i < tour.length ? i + 1 : SKIPPED,
      stops[i],
      ...added.map(([, cell]) => (i < tour.length ? cell(i) : null)),
    ],
  };
}

function addedColumns(source: Source, visits: Visit[]): [string, (i: number) => Value][] {
  const { problem, travel, clock, via } = source;
  const columns: [string, (i: number) => Value][] = [];
  const addLegs = (field: "cost" | "seconds" | "metres", unit?: string): void => {
    const sum = new Sum();
    const totals = visits.map((visit) => {
      sum.add(visit[field] ?? 0);
      return sum.value;
    });
    const suffix = unit ? `_${unit}` : "";
    columns.push([
      `leg_to_next${suffix}`,
      (i) => (visits[i + 1]?.[field] === undefined ? null : tidy(visits[i + 1][field] ?? 0)),
    ]);
    columns.push([`running_total${suffix}`, (i) => tidy(totals[i + 1] ?? totals[i])]);
  };
  addLegs("cost", unitOf(source));
  if (travel?.durations) addLegs("seconds", "s");
  if (travel?.distances) addLegs("metres", "m");
  if (visits[0].arrival !== undefined) {
    const leaves = ({ stop, arrival = 0, wait = 0 }: Visit): number => arrival + wait + (problem.service?.[stop] ?? 0);
    columns.push(["arrival", (i) => timeStamp(visits[i].arrival ?? 0, source)]);
    columns.push(
      clock ? ["wait_s", (i) => Math.round(visits[i].wait ?? 0)] : ["wait", (i) => tidy(visits[i].wait ?? 0)],
    );
    columns.push(["departure", (i) => timeStamp(leaves(visits[i]), source)]);
  }
  if (via)
    columns.push(["via_to_next", (i) => visits[i + 1]?.passed.map((stop) => labelOf(source, stop)).join("; ") ?? null]);
  return columns;
}

/** For formats that keep a position apart: row `i` as keys and values, ours first and without the coordinates. */
export function propertiesOf(
  source: Source,
  { stops, header, cellsOf, addedHeader, addedAt }: Itinerary,
): (i: number) => [string, Value][] {
  const { x, y, latitude, longitude } = source.columns ?? {};
  const axes = source.rows
    ? [x, y, latitude, longitude]
    : ["x", "y", "latitude", "longitude"].map((axis) => header.indexOf(axis) + 1);
  const keys = distinct([...addedHeader, ...header]);
  return (i) =>
    [...addedAt(i), ...cellsOf(stops[i])]
      .map((cell, column): [string, Value] => [keys[column], cell])
      .filter((_, column) => column < addedHeader.length || !axes.includes(column - addedHeader.length + 1));
}

/** Properties need keys of their own, but headings may be blank or repeated. */
function distinct(headings: string[]): string[] {
  const seen = new Set<string>();
  return headings.map((heading, i) => {
    let key = heading;
    while (key === "" || seen.has(key)) key = `${key || "column"} ${i + 1}`;
    seen.add(key);
    return key;
  });
}

/** The columns that we add. Files keep them, and `readTour` goes by the first two. */
export const VISIT = "visit";
export const STOP_INDEX = "stop_index";
export const SKIPPED = "skipped";
const OUR_COLUMN = /^(?:visit|stop_index|(?:leg_to_next|running_total)(?:_(?:k?m|mi|s|min|h))?)$/;
/** These may be the user's own too, unless they follow ours. */
const OUR_LATER_COLUMN = /^(?:arrival|wait(?:_s)?|departure|via_to_next)$/;

/** The user's own headings and cells, or else ones made from the problem. */
interface Columns {
  header: string[];
  cellsOf(stop: number): (string | number)[];
}

function columnsOf(source: Source): Columns {
  return source.rows ? ownColumns(source, source.rows) : madeColumns(source);
}

function ownColumns({ header, columns = {} }: Source, rows: string[][]): Columns {
  const roleOf = new Map(Object.entries(columns).map(([role, column]) => [column - 1, role]));
  const width = rows.reduce((most, row) => Math.max(most, row.length), header?.length ?? 0);
  const headings = Array.from({ length: width }, (_, i) => header?.[i] ?? roleOf.get(i) ?? `column ${i + 1}`);
  // Solving a file of ours again replaces the columns that we added.
  const isOurs = headings.includes(VISIT) && headings.includes(STOP_INDEX);
  const isAdded = (i: number): boolean =>
    OUR_COLUMN.test(headings[i]) || (i > headings.indexOf(VISIT) && OUR_LATER_COLUMN.test(headings[i]));
  const kept = [...headings.keys()].filter((i) => !(isOurs && isAdded(i)));
  return { header: kept.map((i) => headings[i]), cellsOf: (stop) => kept.map((i) => rows[stop][i] ?? "") };
}

function madeColumns(source: Source): Columns {
  const { ids, names, problem } = source;
  const places = placesOf(source);
  const placeInOrder = new Map(problem.order?.map((stop, i) => [stop, i + 1]));
  const columns: [string, (stop: number) => string | number][] = [];
  if (ids) columns.push(["id", (stop) => ids[stop]]);
  if (names) columns.push(["name", (stop) => names[stop]]);
  if (places) {
    const axes = places.geographic ? ["longitude", "latitude"] : ["x", "y"];
    for (const [axis, heading] of axes.entries()) columns.push([heading, (stop) => places.points[stop][axis]]);
  }
  if (problem.penalties) columns.push(["penalty", (stop) => problem.penalties?.[stop] ?? ""]);
  const { prizes, windows, service, precedence } = problem;
  if (prizes) columns.push(["prize", (stop) => prizes[stop] ?? ""]);
  for (const [side, heading] of windows ? ["earliest", "latest"].entries() : []) {
    columns.push([
      heading,
      (stop) => (windows?.[stop]?.[side] == null ? "" : timeStamp(Number(windows[stop][side]), source)),
    ]);
  }
  if (service) columns.push([source.clock ? "service_s" : "service", (stop) => service[stop] ?? ""]);
  if (precedence) {
    const earlier = new Map<number, string[]>();
    for (const [before, after] of precedence) {
      const label = (names ?? ids) ? labelOf(source, before) : `stop:${before}`;
      earlier.get(after)?.push(label) ?? earlier.set(after, [label]);
    }
    columns.push(["after", (stop) => earlier.get(stop)?.join("; ") ?? ""]);
  }
  if (placeInOrder.size > 0) columns.push(["order", (stop) => placeInOrder.get(stop) ?? ""]);
  return { header: columns.map(([heading]) => heading), cellsOf: (stop) => columns.map(([, cell]) => cell(stop)) };
}
