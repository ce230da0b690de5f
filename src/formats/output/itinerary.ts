import { Sum } from "../../model/tolerances.js";
import type { Amount, Result } from "../../model/types.js";
import { loadText } from "../loads/amounts.js";
import { timeStamp } from "../schedule/times.js";
import { labelOf, placesOf, stopCount, unitOf, windowsOf } from "../source/stops.js";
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

export function itineraryOf(source: Source, { tour, schedule }: Result): Itinerary {
  const visits = visitsOf(source, tour, schedule !== undefined);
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
    const begins = ({ arrival = 0, wait = 0, begin }: Visit): number => begin ?? arrival + wait;
    const leaves = (visit: Visit): number => visit.leave ?? begins(visit) + (problem.service?.[visit.stop] ?? 0);
    const addDuration = (field: "wait" | "late"): number =>
      columns.push([clock ? `${field}_s` : field, (i) => (clock ? Math.round : tidy)(visits[i][field] ?? 0)]);
    columns.push(["arrival", (i) => timeStamp(visits[i].arrival ?? 0, source)]);
    addDuration("wait");
    columns.push(["departure", (i) => timeStamp(leaves(visits[i]), source)]);
    if (visits[0].begin !== undefined) columns.push(["service_begins", (i) => timeStamp(begins(visits[i]), source)]);
    if (problem.lateness != null) addDuration("late");
    if (problem.breaks?.length) {
      const rests = (i: number): number[][] => visits[i + 1]?.breaks?.map(({ begin, leave }) => [begin, leave]) ?? [];
      columns.push(["break_to_next", (i) => rangesText(source, rests(i)) || null]);
    }
  }
  for (const kind of [visits[0].load ?? []].flat().keys()) {
    const unit = source.loadUnits?.[kind] ?? (kind > 0 ? kind + 1 : "");
    columns.push([`on_board${unit && `_${unit}`}`, (i) => tidy([visits[i].load ?? 0].flat()[kind])]);
  }
  if (via)
    columns.push(["via_to_next", (i) => visits[i + 1]?.passed.map((stop) => labelOf(source, stop)).join("; ") ?? null]);
  return columns;
}

/** Times from and to, as a column of whole windows has them. */
function rangesText(source: Source, ranges: (number | null)[][]): string {
  const texts = ranges.map(
    ([from, to]) => `${timeStamp(from ?? 0, source)} - ${to === null ? "" : timeStamp(to, source)}`,
  );
  return texts.join("; ").trim();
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
const OUR_LATER_COLUMN =
  /^(?:arrival|(?:wait|late)(?:_s)?|departure|service_begins|(?:via|break)_to_next|on_board(?:_.+)?)$/;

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
  if (windows?.some((_, stop) => windowsOf(problem, stop).length > 1)) {
    columns.push(["windows", (stop) => (windows[stop] ? rangesText(source, windowsOf(problem, stop)) : "")]);
  } else if (windows) {
    for (const [side, heading] of ["earliest", "latest"].entries()) {
      const cell = (time: number | null): string | number => (time === null ? "" : timeStamp(time, source));
      columns.push([heading, (stop) => cell(windowsOf(problem, stop)[0][side])]);
    }
  }
  if (service) columns.push([source.clock ? "service_s" : "service", (stop) => service[stop] ?? ""]);
  const label = (stop: number): string => ((names ?? ids) ? labelOf(source, stop) : `stop:${stop}`);
  if (precedence) {
    const earlier = new Map<number, string[]>();
    for (const [before, after] of precedence) {
      earlier.get(after)?.push(label(before)) ?? earlier.set(after, [label(before)]);
    }
    columns.push(["after", (stop) => earlier.get(stop)?.join("; ") ?? ""]);
  }
  const amountText = (amount?: Amount | null): string => (amount == null ? "" : loadText(amount, source.loadUnits));
  const { lateness, deliveries, pickups, shipments } = problem;
  if (lateness != null) {
    const rateAt = (stop: number): number | null => (typeof lateness === "number" ? lateness : lateness[stop]);
    columns.push([source.clock ? "lateness (per s)" : "lateness", (stop) => rateAt(stop) ?? ""]);
  }
  if (deliveries) columns.push(["delivery", (stop) => amountText(deliveries[stop])]);
  if (pickups) columns.push(["pickup", (stop) => amountText(pickups[stop])]);
  if (shipments?.length) {
    const sent = (stop: number) => shipments.filter(({ pickup }) => pickup === stop);
    columns.push([
      "deliver to",
      (stop) =>
        sent(stop)
          .map(({ delivery }) => label(delivery))
          .join("; "),
    ]);
    columns.push([
      "shipment",
      (stop) =>
        sent(stop)
          .map(({ amount }) => amountText(amount))
          .join("; "),
    ]);
  }
  if (placeInOrder.size > 0) columns.push(["order", (stop) => placeInOrder.get(stop) ?? ""]);
  return { header: columns.map(([heading]) => heading), cellsOf: (stop) => columns.map(([, cell]) => cell(stop)) };
}
