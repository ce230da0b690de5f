import type { Problem } from "hulltour";
import type { ReadOptions, Source } from "hulltour/formats";
import { surfaceFor } from "../map/surface.ts";
import type { Preview, Reading, Task } from "../plan/plan.ts";
import type { Opened } from "./messages.ts";
import { sketch } from "./sketch.ts";

const DEFAULT_TIME_LIMIT = 60;
const SAMPLE_ROWS = 4;

/** What the page keeps of a file that was read. */
export function toOpened(source: Source, options: ReadOptions): Opened {
  const task = taskOf(source);
  const drawnAs = task.matrix && source.display?.geographic ? "haversine" : task.metric;
  const reading: Reading = {
    title: source.title || options.name || "Stops",
    format: source.format,
    notes: source.notes ?? [],
    unit: source.unit,
    metric: task.metric,
    preview: previewOf(source),
    columns: source.columns ?? {},
    sketched: !source.problem.points && !source.display,
    rowCount: task.rows.length,
    order: task.order,
    names: packed(Array.from(task.rows, (row) => source.names?.[row] || source.ids?.[row] || "")),
  };
  return { reading, task, surface: surfaceFor(task.points, drawnAs) };
}

function taskOf({ problem, display }: Source): Task {
  const matrix = problem.matrix?.map((costs) => Float64Array.from(costs, (cost) => cost ?? Number.NaN)) ?? null;
  const given = problem.points ?? display?.points;
  const points = given ? flattened(given) : sketch(matrix ?? []);
  const rows = new Int32Array(points.length / 2).map((_, row) => row);
  const end = problem.end === problem.start ? null : (problem.end ?? null);
  const { penalties } = problem;
  return {
    rows,
    points,
    metric: matrix ? null : (problem.metric ?? "euclidean"),
    matrix,
    open: problem.open === true || end !== null,
    start: problem.start ?? null,
    end,
    keep: problem.order?.length ? "file" : "nothing",
    order: new Int32Array(problem.order ?? []),
    fixedEdges: problem.fixedEdges ?? [],
    optional: (["penalties", "visit", "budget"] as const).find((field) => problem[field] != null) ?? "none",
    penalties: Float64Array.from(rows, (row) => (penalties ? (penalties[row] ?? Infinity) : Number.NaN)),
    penalty: median(penalties?.filter((penalty) => penalty !== null) ?? []),
    visit: problem.visit ?? 0,
    budget: problem.budget ?? 0,
    algorithm: "auto",
    timeLimit: DEFAULT_TIME_LIMIT,
  };
}

export function flattened(points: NonNullable<Problem["points"]>): Float64Array {
  if (points instanceof Float64Array) return points;
  return new Float64Array(2 * points.length).map((_, i) => points[i >> 1][i & 1]);
}

function median(values: number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1] ?? 0;
}

function packed(names: string[]): Reading["names"] {
  const offsets = new Uint32Array(names.length + 1);
  for (const [row, name] of names.entries()) offsets[row + 1] = offsets[row] + name.length;
  return { text: names.join(""), offsets };
}

function previewOf({ header, rows, columns }: Source): Preview | null {
  if (!rows || !columns) return null;
  return { headings: header ?? rows[0].map((_, i) => `column ${i + 1}`), sample: rows.slice(0, SAMPLE_ROWS) };
}
