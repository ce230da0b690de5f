import { Sum } from "../../model/sum.js";
import type { Result } from "../../model/types.js";
import { timeStamp } from "../schedule/text.js";
import { labelOf, stopCount, unitOf } from "../stops.js";
import type { Source } from "../types.js";
import { tidy } from "../units.js";
import { type Visit, visitsOf } from "../visits.js";
import { type Columns, columnsOf, SKIPPED, STOP_INDEX, VISIT } from "./own-columns.js";

type Value = string | number | null;

/** A result as a table: the visited stops in order, then the skipped ones. */
export interface Itinerary extends Columns {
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
