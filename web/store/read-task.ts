import * as v from "valibot";
import { ALGORITHM_NAMES } from "../plan/choices.ts";
import { OPTIONALS, type Task } from "../plan/plan.ts";
import * as is from "./checks.ts";

/** An amount that JSON has no number for: `null` is NaN, and "Infinity" is infinite. */
const figure = v.pipe(
  v.nullable(v.union([is.amount, v.literal("Infinity")])),
  v.transform((value) => Number(value ?? Number.NaN)),
);

const clock = is.object({
  date: is.optional(v.pipe(v.string(), v.regex(/^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])$/))),
  zone: is.optional(v.pipe(v.string(), v.regex(/^(?:Z|[+-]\d\d:?\d\d)$/))),
});

/** Checks that the task holds together. Whether its rules make sense is for the library to say, as ever. */
export function readTask(value: unknown, rowCount: number): Task {
  const { rows } = is.parse(is.object({ rows: is.distinct(2 * is.MOST_ROWS) }), value, "task");
  if (rows.some((row, stop) => row < rows[stop - 1])) is.fail("task.rows");
  const size = rows.length;
  const stop = is.below(size);
  const pairs = v.array(is.listOf(stop, 2));
  const perStop = (entry: v.GenericSchema<unknown, number | null>) =>
    v.pipe(
      is.orNull(is.listOf(entry, size)),
      v.transform((list) => new Float64Array(size).map((_, i) => list?.[i] ?? Number.NaN)),
    );
  const times = perStop(is.orNull(is.amount));
  const schema = is.object({
    points: v.pipe(
      is.rowOf(is.isFiniteNumber, 2 * size),
      v.transform((list) => Float64Array.from(list)),
    ),
    metric: is.metric,
    matrix: is.table(rowCount),
    roads: is.orNull(v.picklist(["durations", "distances"])),
    unit: is.unit,
    open: v.boolean(),
    start: is.orNull(stop),
    end: is.orNull(stop),
    keep: v.picklist(["nothing", "file", "route"]),
    order: is.distinct(size),
    fixedEdges: pairs,
    precedence: pairs,
    unusedPrecedence: pairs,
    optional: v.picklist(OPTIONALS),
    penalties: perStop(figure),
    prizes: perStop(figure),
    penalty: is.amount,
    visit: is.below(is.MOST_ROWS),
    budget: is.amount,
    timed: v.boolean(),
    clock: is.orNull(clock),
    earliest: times,
    latest: times,
    service: times,
    departure: is.orNull(is.amount),
    stay: is.amount,
    speed: is.amount,
    durations: is.table(rowCount),
    algorithm: is.keyOf(ALGORITHM_NAMES),
    timeLimit: figure,
  });
  const task = is.parse(schema, value, "task");
  if (!task.matrix === !task.metric || (task.matrix && task.roads)) is.fail("task.metric");
  if ((task.matrix || task.durations) && rows.some((row) => row >= rowCount)) is.fail("task.rows");
  return { ...task, rows };
}
