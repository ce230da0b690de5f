import type { Result } from "hulltour";
import type { OutputFormat, Source } from "hulltour/formats";
import { areDegrees, pointAt } from "../map/surface.ts";
import { type Plan, penaltyOf, unitOf } from "../plan/plan.ts";
import { problemOf } from "../plan/problem.ts";
import { skippedStops } from "../plan/skipped.ts";
import type { Answer } from "../solver/messages.ts";
import { flattened } from "./opened.ts";

/** The file as it would be had the visitor's edits been made in it. Cells that were not edited stay as they are. */
export function editedSource(original: Source, plan: Plan, format: OutputFormat): Source {
  const { task, renamed } = plan;
  const source = renamed.size > 0 ? withNames(original) : original;
  const { names, ids, rows } = source;
  return {
    ...source,
    problem: problemOf(task),
    unit: unitOf(plan),
    names: names && Array.from(task.rows, (row) => renamed.get(row) ?? names[row] ?? ""),
    ids: ids && Array.from(task.rows, (row) => ids[row] ?? ""),
    rows: rows && Array.from(task.rows, cellEditor(source, rows, plan)),
    display: displayOf(plan, format),
  };
}

/** Makes room for names, and a column for them in a table. */
function withNames(source: Source): Source {
  const { names = [], header, rows, columns } = source;
  if (!rows || columns?.name) return { ...source, names };
  const width = rows.reduce((most, cells) => Math.max(most, cells.length), header?.length ?? 0);
  const extended = (cells: string[], last: string) => [
    ...Array.from({ length: width }, (_, i) => cells[i] ?? ""),
    last,
  ];
  return {
    ...source,
    names,
    header: header && extended(header, "name"),
    rows: rows.map((cells, row) => extended(cells, names[row] ?? "")),
    columns: { ...columns, name: width + 1 },
  };
}

function cellEditor({ problem, columns = {}, decimal = "." }: Source, rows: string[][], { task, renamed }: Plan) {
  const points = flattened(problem.points ?? []);
  return (row: number, stop: number): string[] => {
    const cells = rows[row]?.slice() ?? rows[0].map(() => "");
    const update = (column: number | undefined, before: number, now: number): void => {
      if (column && now !== before) cells[column - 1] = now === Infinity ? "" : String(now).replace(".", decimal);
    };
    update(columns.longitude ?? columns.x, points[2 * row], task.points[2 * stop]);
    update(columns.latitude ?? columns.y, points[2 * row + 1], task.points[2 * stop + 1]);
    update(columns.penalty, problem.penalties?.[row] ?? Infinity, penaltyOf(task, stop));
    if (columns.name) cells[columns.name - 1] = renamed.get(row) ?? cells[columns.name - 1];
    return cells;
  };
}

/** Where the stops are, if the problem no longer says. Made-up positions go into a picture and nothing else. */
function displayOf({ task, reading, surface }: Plan, format: OutputFormat): Source["display"] {
  const places = (geographic: boolean) => ({
    points: Array.from(task.rows, (_, stop) => [...pointAt(task.points, stop)]),
    geographic,
  });
  if (task.matrix) return reading.sketched && format !== "svg" ? undefined : places(surface.kind === "globe");
  const wasGeographic = reading.metric === "haversine" || reading.metric === "tsplib-geo";
  return wasGeographic && surface.kind === "plane" && areDegrees(task.points) ? places(true) : undefined;
}

export function resultOf({ legs: _, tour, ...figures }: Answer, { task }: Plan): Result {
  return { ...figures, tour: Array.from(tour), skipped: Array.from(skippedStops(tour, task)) };
}
