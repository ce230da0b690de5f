import type { Result } from "hulltour";
import type { Source } from "hulltour/formats";
import { pointAt, toDegrees } from "../map/surface.ts";
import { type Plan, unitOf } from "../plan/plan.ts";
import { problemOf } from "../plan/problem.ts";
import { skippedStops } from "../plan/skipped.ts";
import type { Answer } from "../solver/messages.ts";
import { flattened } from "./opened.ts";

/** The file as it would be had the visitor's edits been made in it. Cells that were not edited stay as they are. */
export function editedSource(source: Source, plan: Plan): Source {
  const { task, renamed, surface, reading } = plan;
  const byStop = <Value>(pick: (row: number, stop: number) => Value) => Array.from(task.rows, pick);
  const drawn = toDegrees(surface, task.points);
  const needsDisplay = task.matrix ? !reading.sketched : drawn !== task.points;
  return {
    ...source,
    problem: problemOf(task),
    unit: unitOf(plan),
    names:
      source.names || renamed.size > 0 ? byStop((row) => renamed.get(row) ?? source.names?.[row] ?? "") : undefined,
    ids: source.ids && byStop((row) => source.ids?.[row] ?? ""),
    rows: source.rows && byStop(cellEditor(source, source.rows, plan)),
    display: needsDisplay
      ? { points: byStop((_, stop) => [...pointAt(drawn, stop)]), geographic: surface.kind === "globe" }
      : undefined,
  };
}

function cellEditor({ problem, columns = {} }: Source, rows: string[][], { task, renamed }: Plan) {
  const original = flattened(problem.points ?? []);
  const axes = [columns.longitude ?? columns.x, columns.latitude ?? columns.y];
  const nameColumn = columns.name;
  return (row: number, stop: number): string[] => {
    const cells = rows[row]?.slice() ?? rows[0].map(() => "");
    for (const [axis, column] of axes.entries()) {
      const value = task.points[2 * stop + axis];
      if (column && !task.matrix && value !== original[2 * row + axis]) cells[column - 1] = String(value);
    }
    if (nameColumn) cells[nameColumn - 1] = renamed.get(row) ?? cells[nameColumn - 1];
    return cells;
  };
}

export function resultOf({ legs: _, tour, ...figures }: Answer, { task }: Plan): Result {
  return { ...figures, tour: Array.from(tour), skipped: Array.from(skippedStops(tour, task)) };
}
