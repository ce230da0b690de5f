// The stored form of a plan, for the browser's storage and for links alike: JSON, in the parts that `read.ts` checks.
import type { RoadTable } from "hulltour/roads";
import { entryAt, type Packed } from "../plan/packed.ts";
import { FIGURES, type Input, type Plan, type Reading, type Table } from "../plan/plan.ts";
import { standingWarnings } from "../plan/remedies.ts";
import { between } from "../plan/tables.ts";
import { pathsOf } from "../roads/ways.ts";
import { toBase64 } from "./base64.ts";

export const FORMAT = "hulltour-plan";
/** Raised only when an older page would misread the plan. Fields may be added within a version. */
export const VERSION = 1;

/** A larger file is not kept beside what was read from it. */
const MOST_INPUT_BYTES = 2_000_000;

/** A plan, and how far its solve had come. No verdict is stored: it is proved again. */
export interface Snapshot {
  plan: Plan;
  tour: Int32Array;
  /** The search had ended without a proof, so another could change a route that someone is following. */
  isHeld: boolean;
  table: RoadTable | null;
}

export function toStored(snapshot: Snapshot, input?: object): string {
  return JSON.stringify({ ...partsOf(snapshot, () => true), input });
}

/**
 * For others' eyes: without the file, the deleted stops, the ticks and the name of the road server. A lean one also lacks
 * what the route does not depend on: the path along the roads, and their other table.
 */
export function toShared(snapshot: Snapshot, isLean: boolean): string {
  const { roads: costs } = snapshot.plan.task;
  const kept = new Set(snapshot.plan.task.rows);
  const { file, edits, roads, ...parts } = partsOf(snapshot, (row) => kept.has(row));
  const isWhole = [...Array(file.rowCount).keys()].every((row) => kept.has(row));
  const leanTravel = { credit: file.travel?.credit, paths: [] };
  const leanTable = roads?.table && { ...roads.table, ...(costs === "durations" && { distances: null }) };
  return JSON.stringify({
    ...parts,
    file: {
      ...file,
      travel: isLean && file.travel ? leanTravel : file.travel,
      notes: [],
      properties: null,
      ...(!isWhole && { via: null, scheduleFault: "" }),
    },
    edits: { ...edits, done: [], renamed: edits.renamed.filter(({ row }) => kept.has(row)) },
    roads: roads && { ...roads, name: "", ...(isLean && { paths: [], table: leanTable }) },
  });
}

export async function storedInput(input: Input | null): Promise<object | undefined> {
  if (!input || input.data.size + (input.matrix?.data.size ?? 0) > MOST_INPUT_BYTES) return undefined;
  const { data, options, matrix } = input;
  const base64 = async (blob: Blob) => toBase64(new Uint8Array(await blob.arrayBuffer()));
  return {
    data: await base64(data),
    options,
    matrix: matrix && { name: matrix.name, data: await base64(matrix.data) },
  };
}

const figureOf = (value: number) => (value === Infinity ? "Infinity" : value);

function partsOf({ plan, tour, isHeld, table }: Snapshot, isKept: (row: number) => boolean) {
  const { task, roadCache, reading } = plan;
  const allRows = new Int32Array(reading.rowCount).map((_, row) => row);
  const cells = (costs: Table | null) =>
    costs &&
    between(costs, allRows).map((line, from) => line.map((cost, to) => (isKept(from) && isKept(to) ? cost : 0)));
  const { travel } = reading;
  return {
    format: FORMAT,
    version: VERSION,
    file: {
      ...fileOf(reading, isKept),
      travel: task.matrix &&
        travel && {
          durations: cells(travel.durations),
          distances: cells(travel.distances),
          paths: travel.paths.filter(({ from, to }) => isKept(from) && isKept(to)),
          credit: travel.credit,
        },
    },
    task: {
      ...task,
      rows: [...task.rows],
      points: [...task.points],
      order: [...task.order],
      matrix: cells(task.matrix),
      durations: cells(task.durations),
      timeLimit: figureOf(task.timeLimit),
      ...Object.fromEntries(
        FIGURES.map((name) => [name, task[name].every(Number.isNaN) ? null : Array.from(task[name], figureOf)]),
      ),
    },
    edits: {
      isGlobe: plan.surface.kind === "globe",
      renamed: Array.from(plan.renamed, ([row, name]) => ({ row, name })),
      pasted: Array.from(plan.pasted, ([row, cells]) => ({ row, cells })),
      edited: [...plan.edited],
      done: [...plan.done],
      warnings: standingWarnings(plan),
    },
    route: { tour: [...tour], isHeld },
    roads: roadCache && {
      ...{ name: roadCache.name, profile: roadCache.profile, credit: roadCache.credit },
      table: table && { durations: table.durations, distances: table.distances, warnings: table.warnings },
      paths: pathsOf(plan, tour),
    },
  };
}

function fileOf(reading: Reading, isKept: (row: number) => boolean) {
  const unpacked = <Entry>(list: Packed<Entry> | null, blank: Entry) =>
    list && Array.from({ length: reading.rowCount }, (_, row) => (isKept(row) ? entryAt(list, row) : blank));
  return {
    ...reading,
    order: [...reading.order],
    names: unpacked(reading.names, ""),
    ids: unpacked(reading.ids, ""),
    cells: unpacked(reading.cells, []),
    properties: unpacked(reading.properties, {}),
  };
}
