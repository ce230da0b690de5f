import { diagnose, phraseOf, show, worded } from "../../model/diagnostics.js";
import { pointDistance } from "../../model/metrics.js";
import { folded } from "../table/headings.js";
import { countsUp } from "../table/matrix-margins.js";
import type { Source } from "../types.js";
import { fileError, listNotes, mention, notesOf, warn, warningsOf } from "./messages.js";
import { type Places, placesOf, stopCount, unitOf } from "./stops.js";
import { UNITS } from "./units.js";
import { lengthText } from "./wording.js";

/** Metres. A routing service moves a stop to the nearest road, which is seldom as far. */
const FAR_FROM_ROAD = 1000;

/**
 * The stops of one source, with their names, columns and rules, and the costs of another. They are matched by label if
 * the table's labels are the stops' names or ids, and else by position. A mismatch is an `InputError`.
 */
export function joinMatrix(stops: Source, table: Source): Source {
  const { matrix, durations } = table.problem;
  if (!matrix) throw fileError("unsupported-format", "the file has places, but no matrix or list of legs");
  const size = stops.rows?.length ?? stopCount(stops.problem);
  if (matrix.length !== size)
    throw fileError("matrix-mismatch", `the matrix has ${matrix.length} stops, but the list has ${size}`);
  const joined: Source = { ...stops, warnings: [] };
  const byLabel = matchLabels(stops, table, joined);
  const places = stops.problem.points?.length === 0 ? undefined : placesOf(stops);
  if (!byLabel && places?.geographic && table.display?.geographic) checkPlaces(joined, places, table.display);

  const rowOf = byLabel ?? [...matrix.keys()];
  const stopOf = new Map(rowOf.map((row, stop) => [row, stop]));
  const isInLine = rowOf.every((row, stop) => row === stop);
  const inOrder = <Row extends ArrayLike<number | null>>(rows: readonly Row[]): Row[] =>
    (isInLine ? rows : rowOf.map((from) => rowOf.map((to) => rows[from][to]))) as Row[];
  const unit = unitOf(table);
  const { points: _, metric: __, ...rules } = stops.problem;
  // The table's times replace any that were worked out for the old costs.
  if (table.travel?.durations || (unit && UNITS[unit].isTime))
    for (const field of ["speed", "durations"] as const) delete rules[field];
  const { travel, via, display } = table;
  const how = byLabel ? "label" : "position";
  const renumbered = warningsOf(table).diagnostics.map((fault) =>
    diagnose(fault.code, phraseOf(fault), { ...fault, stops: fault.stops?.map((row) => stopOf.get(row) ?? row) }),
  );
  return {
    ...stops,
    ...warningsOf(stops, { ...table, diagnostics: renumbered }, joined),
    problem: { ...rules, matrix: inOrder(matrix), ...(durations && { durations: inOrder(durations) }) },
    names: stops.names ?? (stops.ids || display ? undefined : table.names),
    display: places ?? (display && { ...display, points: rowOf.map((row) => display.points[row]) }),
    unit,
    travel: travel && {
      durations: travel.durations && inOrder(travel.durations),
      distances: travel.distances && inOrder(travel.distances),
      paths: travel.paths?.map(({ from, to, points }) => ({
        from: stopOf.get(from) ?? -1,
        to: stopOf.get(to) ?? -1,
        points,
      })),
      credit: travel.credit,
    },
    via: via && inOrder(via).map((row) => row.map((before) => stopOf.get(before) ?? -1)),
    notes: listNotes([
      // By its words and not its topic, which a copy of a source has lost.
      ...notesOf(stops).filter(({ phrase }) => !/^(?:Metric:|Costs come from)/.test(worded(phrase))),
      ...notesOf(table),
      ...(table.format ? [`The costs are joined to the stops by ${how}.`] : []),
    ]),
  };
}

/** The table's row for each stop, or nothing if its labels are not those of the stops. */
function matchLabels(stops: Source, { names: labels, display, format }: Source, joined: Source): number[] | undefined {
  if (!labels) return undefined;
  const trials = [stops.names, stops.ids].map((own = []) => {
    // Stops that share a label are paired off in order.
    const rowsOf = new Map<string, number[]>();
    for (let row = labels.length - 1; row >= 0; row--) {
      const key = folded(labels[row]);
      if (key !== "") rowsOf.get(key)?.push(row) ?? rowsOf.set(key, [row]);
    }
    const rows = own.map((label) => rowsOf.get(folded(label))?.pop() ?? -1);
    return { rows, found: rows.filter((row) => row >= 0).length };
  });
  const { rows, found } = trials[Number(trials[1].found > trials[0].found)];
  if (found === labels.length) return rows;
  // A routing service names the street that a stop is on.
  if (display?.geographic || countsUp(labels) || !(stops.names ?? stops.ids)) return undefined;
  const stray = show(labels.find((_, row) => !rows.includes(row)));
  if (found > 0 || format === "legs") {
    const lone = Math.max(0, rows.indexOf(-1));
    throw fileError(
      "matrix-mismatch",
      `the matrix has ${stray}, which is no stop's name or id, and lacks ${mention(stops, lone)}; label both alike`,
      { stops: [lone] },
    );
  }
  warn(
    joined,
    "guessed-reading",
    `The matrix's labels, such as ${stray}, are not the stops' names or ids. Its rows are taken to be in the stops' order; check that they are.`,
  );
  return undefined;
}

/** A list that was sorted or changed after its table was fetched must not get other stops' costs. */
function checkPlaces(joined: Source, own: Places, theirs: Places): void {
  const size = own.points.length;
  const distance = pointDistance({
    metric: "haversine",
    xy: Float64Array.from([...own.points, ...theirs.points].flat()),
  });
  const stops = [...own.points.keys()];
  const offset = (stop: number): number => distance(stop, size + stop);
  const rowAt = (stop: number): number =>
    offset(stop) < 100 ? -1 : stops.findIndex((row) => 10 * distance(stop, size + row) + 100 < offset(stop));
  const first = stops.find((stop) => rowAt(stop) >= 0);
  if (first !== undefined && stops.some((stop) => stop > first && rowAt(stop) >= 0)) {
    throw fileError(
      "matrix-mismatch",
      `the matrix has the stops in another order: ${mention(joined, first)} is number ${first + 1} in the list, but lies where number ${rowAt(first) + 1} of the matrix does`,
      { stops: [first] },
    );
  }
  const far = stops.filter((stop) => offset(stop) > FAR_FROM_ROAD);
  if (far.length === 0) return;
  const where = `${mention(joined, far[0])} is ${lengthText(offset(far[0]), "m")} from where the matrix has it`;
  if (2 * far.length > size)
    throw fileError("matrix-mismatch", `the matrix is of other places: ${where}`, { stops: far });
  warn(
    joined,
    "suspect-position",
    `The stop ${where.replace(/^stop /, "")}${far.length > 1 ? `, and ${far.length - 1} more are as far` : ""}. If it has moved, fetch the matrix again.`,
    { stops: far },
  );
}
