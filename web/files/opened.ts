import type { Problem } from "hulltour";
import type { ReadOptions, Source } from "hulltour/formats";
import { notesOf } from "../../src/formats/source/messages.ts";
import { phraseOf } from "../../src/model/diagnostics.ts";
import { surfaceFor } from "../map/surface.ts";
import { pack } from "../plan/packed.ts";
import type { Reading, Task } from "../plan/plan.ts";
import { tableOf } from "../plan/tables.ts";
import { inOurWords, noteText } from "../ui/messages.ts";
import type { Opened } from "./messages.ts";
import { scheduleOf } from "./schedule.ts";
import { sketch } from "./sketch.ts";

const DEFAULT_TIME_LIMIT = 60;

/** What the page keeps of a file that was read. */
export function toOpened(source: Source, options: ReadOptions): Omit<Opened, "input" | "tour"> {
  const untimed = taskOf(source);
  const schedule = scheduleOf(source, untimed.rows.length);
  const task = { ...untimed, ...schedule.fields };
  const drawnAs = task.matrix && source.display?.geographic ? "haversine" : task.metric;
  const { format, unit, header, decimal, crs, via, travel, columns = {} } = source;
  const notes = notesOf(source);
  const texts = notes.map(({ phrase }) => noteText(phrase, unit));
  const reading: Reading = {
    ...{ format, unit, header, decimal, crs, via, columns },
    notes: [...texts, ...schedule.notes],
    metricNote: texts[notes.findIndex(({ topic }) => topic === "metric")] ?? "",
    scheduleFault: schedule.fault,
    title: source.title || options.name || "Stops",
    isExample: false,
    metric: task.metric,
    sketched: !source.problem.points && !source.display,
    rowCount: task.rows.length,
    order: task.order,
    names: pack(source.names),
    ids: pack(source.ids),
    cells: pack(source.rows),
    properties: pack(source.properties),
    travel: travel
      ? {
          durations: tableOf(travel.durations),
          distances: tableOf(travel.distances),
          paths: travel.paths ?? [],
          credit: travel.credit ?? "",
        }
      : null,
  };
  const warnings = (source.diagnostics ?? []).map((warning, i) => ({
    text: inOurWords(phraseOf(warning)),
    remedy: source.remedies?.[i] ?? null,
  }));
  return { reading, task, warnings, surface: surfaceFor(task.points, drawnAs) };
}

function taskOf({ problem, display, unit, prizes }: Source): Omit<Task, keyof ReturnType<typeof scheduleOf>["fields"]> {
  const matrix = tableOf(problem.matrix);
  const given = problem.points ?? display?.points;
  const points = given ? flattened(given) : sketch(matrix ?? []);
  const rows = new Int32Array(points.length / 2).map((_, row) => row);
  const end = problem.end === problem.start ? null : (problem.end ?? null);
  const perStop = (list: Problem["penalties"]) =>
    Float64Array.from(rows, (row) => (list ? (list[row] ?? Infinity) : Number.NaN));
  return {
    rows,
    points,
    metric: matrix ? null : (problem.metric ?? "euclidean"),
    matrix,
    roads: null,
    unit,
    open: problem.open === true || end !== null,
    start: problem.start ?? null,
    end,
    keep: problem.order?.length ? "file" : "nothing",
    order: new Int32Array(problem.order ?? []),
    fixedEdges: problem.fixedEdges ?? [],
    optional: (["prizes", "penalties", "visit", "budget"] as const).find((field) => problem[field] != null) ?? "none",
    penalties: perStop(problem.penalties),
    prizes: perStop(problem.prizes ?? prizes),
    penalty: median(problem.penalties?.filter((penalty) => penalty !== null) ?? []),
    visit: problem.visit ?? 0,
    budget: problem.budget ?? 0,
    algorithm: "auto",
    timeLimit: DEFAULT_TIME_LIMIT,
  };
}

function flattened(points: NonNullable<Problem["points"]>): Float64Array {
  if (points instanceof Float64Array) return points;
  return new Float64Array(2 * points.length).map((_, i) => points[i >> 1][i & 1]);
}

function median(values: number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1] ?? 0;
}
