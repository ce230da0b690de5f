import { measure } from "../../problem/measure.js";
import type { Result } from "../../problem/types.js";
import { placesOf, unitOf } from "../stops.js";
import type { Source } from "../types.js";

/** The columns that we add. Files keep them, and `readTour` goes by the first two. */
export const VISIT = "visit";
export const STOP_INDEX = "stop_index";
export const SKIPPED = "skipped";
const OUR_COLUMN = /^(?:visit|stop_index|(?:leg_to_next|running_total)(?:_k?m|_s)?)$/;

/** A result as a table: the visited stops in order, then the skipped ones. */
export interface Itinerary {
  stops: number[];
  closed: boolean;
  /** The user's own headings and cells, or else ones made from the problem. */
  header: string[];
  cellsOf(stop: number): (string | number)[];
  addedHeader: string[];
  /** The added cells of row `i`. The running total includes the row's leg, so the last one is the length. */
  addedAt(i: number): (string | number | null)[];
}

export function itineraryOf(source: Source, { tour }: Result): Itinerary {
  const { legs, skipped, length } = measure(source.problem, tour);
  const stops = [...tour, ...skipped];
  let sum = 0;
  const totals = legs.map((leg) => {
    sum += leg;
    return sum;
  });
  const unit = unitOf(source);
  const suffix = unit ? `_${unit}` : "";
  // Twelve digits hide the noise of summing, and whole costs stay exact.
  const tidy = (value: number): number => (Number.isInteger(value) ? value : Number(value.toPrecision(12)));
  return {
    stops,
    closed: legs.length === tour.length,
    ...(source.rows ? ownColumns(source, source.rows) : madeColumns(source)),
    addedHeader: [VISIT, STOP_INDEX, `leg_to_next${suffix}`, `running_total${suffix}`],
    addedAt: (i) =>
      i < tour.length
        ? [i + 1, stops[i], i < legs.length ? tidy(legs[i]) : null, tidy(i < legs.length - 1 ? totals[i] : length)]
        : [SKIPPED, stops[i], null, null],
  };
}

type Columns = Pick<Itinerary, "header" | "cellsOf">;

function ownColumns({ header, columns = {} }: Source, rows: string[][]): Columns {
  const roleOf = new Map(Object.entries(columns).map(([role, column]) => [column - 1, role]));
  const width = rows.reduce((most, row) => Math.max(most, row.length), header?.length ?? 0);
  const headings = Array.from({ length: width }, (_, i) => header?.[i] ?? roleOf.get(i) ?? `column ${i + 1}`);
  // Solving a file of ours again replaces the columns that we added.
  const isOurs = headings.includes(VISIT) && headings.includes(STOP_INDEX);
  const kept = [...headings.keys()].filter((i) => !(isOurs && OUR_COLUMN.test(headings[i])));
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
  if (placeInOrder.size > 0) columns.push(["order", (stop) => placeInOrder.get(stop) ?? ""]);
  return { header: columns.map(([heading]) => heading), cellsOf: (stop) => columns.map(([, cell]) => cell(stop)) };
}
