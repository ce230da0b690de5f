import type { Metric, Options } from "hulltour";
import type { InputFormat, ReadOptions, Source } from "hulltour/formats";
import type { Surface } from "../map/surface.ts";
import type { RoadCache } from "../roads/cache.ts";
import type { Packed } from "./packed.ts";

/** Everything that the visitor has given and set. It is never changed: an edit makes a new one, which undo swaps back. */
export interface Plan {
  /** `null` if only what was read from it is left, as in a link. */
  readonly input: Input | null;
  readonly reading: Reading;
  readonly surface: Surface;
  /** Names given in the page, by row. */
  readonly renamed: ReadonlyMap<number, string>;
  /** The cells of pasted stops, by row, under the file's headings. */
  readonly pasted: ReadonlyMap<number, readonly string[]>;
  /** The cells that no longer say what the task does, each as `"row field"`. */
  readonly edited: ReadonlySet<string>;
  /** The rows that are ticked off. */
  readonly done: ReadonlySet<number>;
  /** Those of the file's warnings that the visitor has not yet answered. */
  readonly warnings: readonly Warning[];
  /** Where the costs come from, if `task.roads` is set. */
  readonly roadCache: RoadCache | null;
  readonly task: Task;
}

/** A file or pasted text, and how to read it. */
export interface Input {
  readonly data: Blob;
  readonly options: ReadOptions;
  /** A second file, with the costs between the stops of the first. */
  readonly matrix?: { readonly data: Blob; readonly name: string };
}

/** The stops that a remedy names are rows. */
export interface Warning {
  readonly text: string;
  readonly remedy: NonNullable<Source["remedies"]>[number];
}

/** The first rows of a table, to choose columns from. */
export interface Preview {
  readonly headings: string[];
  readonly sample: string[][];
}

/** From row to row, with NaN for an impossible leg. */
export type Table = readonly Float64Array[];
export type Pair = readonly number[];
export type Unit = Source["unit"];

/** What was found in the input, by row. Plans with the same reading are edits of one another. */
export interface Reading extends Pick<Source, "header" | "decimal" | "crs" | "via"> {
  readonly title: string;
  readonly format?: InputFormat;
  readonly isExample: boolean;
  readonly notes: string[];
  /** The one of `notes` that holds only while the stops are measured as they were read. */
  readonly metricNote?: string;
  readonly unit: Unit;
  readonly metric: Metric | null;
  readonly columns: NonNullable<Source["columns"]>;
  /** The file has costs but no positions, so the page made some up. */
  readonly sketched: boolean;
  readonly rowCount: number;
  /** The rows that the file itself keeps in order. */
  readonly order: Int32Array;
  readonly names: Packed<string> | null;
  readonly ids: Packed<string> | null;
  readonly cells: Packed<string[]> | null;
  readonly properties: Packed<Record<string, unknown>> | null;
  /** What a file with road costs says besides them. */
  readonly travel: {
    readonly durations: Table | null;
    readonly distances: Table | null;
    readonly paths: NonNullable<NonNullable<Source["travel"]>["paths"]>;
    readonly credit: string;
  } | null;
  /** Why the file's columns of times cannot be used, if they cannot. */
  readonly scheduleFault: string;
}

/** The numbers that each stop has. NaN is none of its own; an infinite penalty or prize makes the stop compulsory. */
export const FIGURES = ["penalties", "prizes", "earliest", "latest", "service"] as const;
export type Figure = (typeof FIGURES)[number];

export const OPTIONALS = ["none", "fewest", "penalties", "visit", "budget", "prizes"] as const;

/** The part of a plan that decides the route. */
export interface Task extends Readonly<Record<Figure, Float64Array>> {
  /** Each stop's row in the file, ascending. Stops added in the page are numbered on from the file's last row. */
  readonly rows: Int32Array;
  /** x₀, y₀, x₁, y₁, … With a matrix they only say where to draw. */
  readonly points: Float64Array;
  readonly metric: Metric | null;
  readonly matrix: Table | null;
  /** Which of the roads' tables replaces the metric. */
  readonly roads: "durations" | "distances" | null;
  readonly unit: Unit;
  readonly open: boolean;
  readonly start: number | null;
  readonly end: number | null;
  /** Where `order` was taken from. */
  readonly keep: "nothing" | "file" | "route";
  readonly order: Int32Array;
  readonly fixedEdges: readonly Pair[];
  readonly precedence: readonly Pair[];
  /** The pairs of the file's "after" column, until the visitor asks for them. */
  readonly unusedPrecedence: readonly Pair[];
  /** `fewest` skips as few stops as the other rules force it to. */
  readonly optional: (typeof OPTIONALS)[number];
  /** For stops with none of their own, as is `stay` for the service time. */
  readonly penalty: number;
  readonly visit: number;
  readonly budget: number;
  /** Whether the times below, and those of the stops, are in force. */
  readonly timed: boolean;
  /** With one, times are seconds from midnight. Without, they are plain numbers. */
  readonly clock: { date?: string; zone?: string } | null;
  readonly departure: number | null;
  readonly stay: number;
  /** Cost to the unit of time. With a clock, a cost that has a unit is counted in metres or seconds. */
  readonly speed: number;
  /** The file's own travel times. */
  readonly durations: Table | null;
  readonly algorithm: NonNullable<Options["algorithm"]>;
  readonly timeLimit: number;
}

export const NO_STOPS = new Int32Array(0);

/** How a plan begins. */
export const UNEDITED: Pick<Plan, "renamed" | "pasted" | "edited" | "done" | "roadCache"> = {
  renamed: new Map(),
  pasted: new Map(),
  edited: new Set(),
  done: new Set(),
  roadCache: null,
};

const orElse = (value: number, usual: number) => (Number.isNaN(value) ? usual : value);

export const penaltyOf = (task: Task, stop: number) => orElse(task.penalties[stop], task.penalty);
export const prizeOf = (task: Task, stop: number) => orElse(task.prizes[stop], 1);

/** The usual stay is for calls, so the start has none unless it is given one. */
export const serviceOf = (task: Task, stop: number) =>
  orElse(task.service[stop], stop === startOf(task) ? 0 : task.stay);

/** The stop that every route begins at, if there is one. */
export function startOf({ start, open, order }: Task): number | null {
  return start ?? (open ? null : (order[0] ?? 0));
}

/** A file's tables do not follow from positions, so with one, stops can be neither added nor moved. */
export function isPlaceable({ matrix, durations }: Task): boolean {
  return !matrix && !durations;
}
