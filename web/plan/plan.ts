import type { Metric, Options } from "hulltour";
import type { Columns, InputFormat, ReadOptions, Source } from "hulltour/formats";
import type { Surface } from "../map/surface.ts";

/** Everything that the visitor has given and set. It is never changed: an edit makes a new one, which undo swaps back. */
export interface Plan {
  readonly input: Input;
  readonly reading: Reading;
  readonly surface: Surface;
  /** Names given in the page, by row. */
  readonly renamed: ReadonlyMap<number, string>;
  readonly task: Task;
}

/** A file or pasted text, and how to read it. */
export interface Input {
  readonly data: Blob;
  readonly options: ReadOptions;
}

/** The first rows of a table, to choose columns from. */
export interface Preview {
  readonly headings: string[];
  readonly sample: string[][];
}

/** What was found in the input. The rest of its cells are read again when a download needs them. */
export interface Reading {
  readonly title: string;
  readonly format?: InputFormat;
  readonly notes: string[];
  readonly unit: Source["unit"];
  readonly metric: Metric | null;
  readonly preview: Preview | null;
  readonly columns: Columns;
  /** The file has costs but no positions, so the page made some up. */
  readonly sketched: boolean;
  readonly rowCount: number;
  /** The rows that the file itself keeps in order. */
  readonly order: Int32Array;
  /** Row r is named `text.slice(offsets[r], offsets[r + 1])`. One string crosses threads far faster than a million. */
  readonly names: { text: string; offsets: Uint32Array };
}

/** The part of a plan that decides the route. */
export interface Task {
  /** Each stop's row in the file, ascending. Stops added in the page are numbered on from the file's last row. */
  readonly rows: Int32Array;
  /** x₀, y₀, x₁, y₁, … With a matrix they only say where to draw. */
  readonly points: Float64Array;
  readonly metric: Metric | null;
  /** The file's costs by row, NaN for an impossible leg. */
  readonly matrix: readonly Float64Array[] | null;
  readonly open: boolean;
  readonly start: number | null;
  readonly end: number | null;
  /** Where `order` was taken from. */
  readonly keep: "nothing" | "file" | "route";
  readonly order: Int32Array;
  readonly fixedEdges: readonly (readonly number[])[];
  readonly optional: "none" | "penalties" | "visit" | "budget";
  /** By stop: Infinity if it is compulsory, NaN if it has the usual `penalty`. */
  readonly penalties: Float64Array;
  readonly penalty: number;
  readonly visit: number;
  readonly budget: number;
  readonly algorithm: NonNullable<Options["algorithm"]>;
  readonly timeLimit: number;
}

export const NO_STOPS = new Int32Array(0);

/** The name from the page or the file; blank if there is none. */
export function givenName({ reading, renamed, task }: Plan, stop: number): string {
  const row = task.rows[stop];
  const { text, offsets } = reading.names;
  return renamed.get(row) ?? (row < reading.rowCount ? text.slice(offsets[row], offsets[row + 1]) : "");
}

/** What the page calls a stop. A bare number would be taken for its place in the route. */
export function nameOf(plan: Plan, stop: number): string {
  const name = givenName(plan, stop) || String(plan.task.rows[stop] + 1);
  return /^\d+$/.test(name) ? `Stop ${name}` : name;
}

export function penaltyOf({ penalties, penalty }: Task, stop: number): number {
  return Number.isNaN(penalties[stop]) ? penalty : penalties[stop];
}

/** The unit of lengths, which another metric than the file's changes. */
export function unitOf({ reading, task }: Plan): Source["unit"] {
  if (task.metric === reading.metric) return reading.unit;
  if (task.metric === "haversine") return "m";
  return task.metric === "tsplib-geo" ? "km" : undefined;
}
