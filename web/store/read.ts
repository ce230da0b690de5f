import * as v from "valibot";
import { INPUT_FORMATS } from "../../src/formats/registry.ts";
import { ROLES } from "../../src/formats/table/headings.ts";
import { pairsOf, pointAt, surfaceFor } from "../map/surface.ts";
import { pack } from "../plan/packed.ts";
import type { Input, Plan, Reading, Task } from "../plan/plan.ts";
import { legKey, RoadCache } from "../roads/cache.ts";
import { fromBase64 } from "./base64.ts";
import * as is from "./checks.ts";
import { readTask } from "./read-task.ts";
import { FORMAT, type Snapshot, VERSION } from "./write.ts";

/** Throws `Unreadable` unless the text is a whole plan that this page knows how to read. */
export function fromStored(json: string, isShared = false): Snapshot {
  const parts = is.parse(is.anyObject, parsed(json), "its start");
  if (parts.format !== FORMAT) is.fail("format");
  if (parts.version !== VERSION) throw laterVersion(is.parse(is.below(1e9), parts.version, "version"));
  const reading = readFile(parts.file);
  const task = readTask(parts.task, reading.rowCount);
  const { isGlobe, ...edits } = is.parse(editsSchema, parts.edits, "edits");
  const surface = surfaceFor(task.points, task.matrix && isGlobe ? "haversine" : task.metric);
  if (task.roads && surface.kind !== "globe") is.fail("task.roads");
  const { roadCache, table } = task.roads ? readRoads(parts.roads, task, isShared) : { roadCache: null, table: null };
  const route = is.parse(is.object({ tour: is.distinct(task.rows.length), isHeld: v.boolean() }), parts.route, "route");
  const plan: Plan = {
    ...edits,
    input: isShared ? null : is.parse(is.orNull(inputSchema), parts.input, "input"),
    reading,
    surface,
    task,
    roadCache,
  };
  return { plan, table, ...route };
}

export function laterVersion(version: number): is.Unreadable {
  return new is.Unreadable(`its version is ${version}, and this page reads version ${VERSION}; update hulltour`);
}

function parsed(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return is.fail("its start");
  }
}

const pathsWithin = (count: number) =>
  v.array(is.object({ from: is.below(count), to: is.below(count), points: v.array(is.rowOf(is.isFiniteNumber, 2)) }));

function readFile(file: unknown): Reading {
  const { rowCount } = is.parse(is.object({ rowCount: is.below(is.MOST_ROWS) }), file, "file");
  const packed = <Entry>(entry: v.GenericSchema<unknown, Entry>) =>
    v.pipe(
      is.orNull(is.listOf(entry, rowCount)),
      v.transform((list) => pack(list)),
    );
  const column = is.optional(is.below(20_000));

  const columns = is.object(v.entriesFromList(ROLES, column));
  const schema = is.object({
    title: v.string(),
    format: is.optional(v.picklist(INPUT_FORMATS)),
    isExample: v.boolean(),
    notes: v.array(v.string()),
    metricNote: is.optional(v.string()),
    unit: is.unit,
    metric: is.metric,
    header: is.optional(v.array(v.string())),
    decimal: is.optional(v.picklist([".", ","])),
    columns: v.pipe(
      columns,
      v.transform((found) => Object.fromEntries(Object.entries(found).filter(([, place]) => place))),
    ),
    crs: is.optional(is.anyObject),
    sketched: v.boolean(),
    order: is.distinct(rowCount),
    names: packed(v.string()),
    ids: packed(v.string()),
    cells: packed(v.array(v.string())),
    properties: packed(is.anyObject),
    via: is.optional(is.square(is.isFiniteNumber, rowCount)),
    travel: is.orNull(
      is.object({
        durations: is.table(rowCount),
        distances: is.table(rowCount),
        paths: pathsWithin(rowCount),
        credit: v.string(),
      }),
    ),
    scheduleFault: v.string(),
  });
  return { ...is.parse(schema, file, "file"), rowCount };
}

const row = is.below(2 * is.MOST_ROWS);
const remedy = is.object({
  label: v.string(),
  // The reader checks these itself.
  options: is.optional(is.anyObject),
  remove: is.optional(v.array(row)),
  swap: is.optional(v.array(row)),
  schedule: is.optional(v.literal(true)),
});

const editsSchema = is.object({
  isGlobe: v.boolean(),
  renamed: v.pipe(
    v.array(is.object({ row, name: v.string() })),
    v.transform((names) => new Map(names.map(({ row, name }) => [row, name]))),
  ),
  pasted: v.pipe(
    v.array(is.object({ row, cells: v.array(v.string()) })),
    v.transform((rows) => new Map(rows.map(({ row, cells }) => [row, cells]))),
  ),
  edited: v.pipe(
    v.array(v.string()),
    v.transform((cells) => new Set(cells)),
  ),
  done: v.pipe(
    v.array(row),
    v.transform((rows) => new Set(rows)),
  ),
  warnings: v.array(is.object({ text: v.string(), remedy: is.orNull(remedy) })),
});

const blob = v.pipe(
  v.string(),
  v.rawTransform(({ dataset, addIssue, NEVER }) => {
    try {
      return new Blob([fromBase64(dataset.value)]);
    } catch {
      addIssue();
      return NEVER;
    }
  }),
);

const inputSchema: v.GenericSchema<unknown, Input> = is.object({
  data: blob,
  // The reader checks the other options itself.
  options: v.pipe(is.anyObject as v.GenericSchema, v.looseObject({ name: is.optional(v.string()) })),
  matrix: is.optional(is.object({ data: blob, name: v.string() })),
});

const isRoadCost = (cell: unknown): cell is number | null =>
  cell === null || (Number.isFinite(cell) && Number(cell) >= 0);

function readRoads(roads: unknown, { rows, points, roads: costs }: Task, isShared: boolean) {
  const cells = is.square(isRoadCost, rows.length);
  const schema = is.object({
    name: v.string(),
    profile: v.picklist(["car", "bike", "foot"]),
    credit: v.string(),
    table: is.orNull(
      is.object({
        durations: cells,
        distances: costs === "distances" ? cells : is.optional(cells),
        warnings: v.array(v.string()),
      }),
    ),
    paths: pathsWithin(rows.length),
  });
  const { table: known, paths, ...about } = is.parse(schema, roads, "roads");
  const table = known && { ...known, points: pairsOf(points), snaps: Array.from(rows, () => null) };
  // A link's table must never pass for that of roads which the visitor has.
  const roadCache = new RoadCache(isShared ? { ...about, name: "" } : about, null, table ?? undefined);
  for (const { from, to, points: way } of paths)
    roadCache.ways.set(legKey(pointAt(points, from), pointAt(points, to)), way);
  return { roadCache, table };
}
