// A link can come from anyone, and so can what a browser has stored. These are the pieces that its schemas share. What
// `parse` returns is made of nothing but checked parts.
import * as v from "valibot";
import { METRIC_NAMES } from "../plan/choices.ts";
import { tableOf } from "../plan/tables.ts";
import { UNITS } from "../plan/units.ts";

export const MOST_ROWS = 2_000_001;

/** Says what is wrong with a stored plan, to follow "because". */
export class Unreadable extends Error {}

export function fail(place: string): never {
  throw new Unreadable(`it is damaged at ${place}`);
}

/** Checks the part of a plan at `place`, or throws `Unreadable` with the path of the first field that is wrong. */
export function parse<Schema extends v.GenericSchema>(schema: Schema, value: unknown, place: string) {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const fields = result.issues[0].path?.flatMap((step) => (step.type === "object" ? step.key : [])) ?? [];
  return fail([place, ...fields].join("."));
}

/** The object itself, with all its fields. The library's own object schemas would take a list too. */
export const anyObject = v.custom<Record<string, unknown>>(
  (value) => typeof value === "object" && value !== null && !Array.isArray(value),
);

/** Fields that have no schema are left out, so that a later release may add some. */
export const object = <const Entries extends v.ObjectEntries>(entries: Entries) =>
  v.pipe(anyObject as v.GenericSchema, v.object(entries));

/** Each takes a field that is `null` or absent. */
export const orNull = <Schema extends v.GenericSchema>(schema: Schema) => v.nullish(schema, null);
export const optional = <Schema extends v.GenericSchema>(schema: Schema) =>
  v.pipe(
    orNull(schema),
    v.transform((value) => value ?? undefined),
  );

export const amount = v.pipe(v.number(), v.finite(), v.minValue(0));
/** A whole number from 0 up to, but not including, `count`. */
export const below = (count: number) => v.pipe(v.number(), v.integer(), v.minValue(0), v.ltValue(count));

export const keyOf = <Key extends string>(names: Record<Key, unknown>) => v.picklist(Object.keys(names) as Key[]);
export const listOf = <Entry extends v.GenericSchema>(entry: Entry, length: number) =>
  v.pipe(v.array(entry), v.length(length));

export const distinct = (count: number) =>
  v.pipe(
    v.array(below(count)),
    v.check((stops) => new Set(stops).size === stops.length),
    v.transform((stops) => Int32Array.from(stops)),
  );

/** Points and tables have up to millions of numbers, so a row of them is checked in one step, and is not copied. */
export const rowOf = <Cell>(isCell: (cell: unknown) => cell is Cell, length: number) =>
  v.custom<Cell[]>((row) => Array.isArray(row) && row.length === length && row.every(isCell));
export const square = <Cell>(isCell: (cell: unknown) => cell is Cell, size: number) =>
  listOf(rowOf(isCell, size), size);

export const isFiniteNumber = (cell: unknown): cell is number => Number.isFinite(cell);
const isCost = (cell: unknown): cell is number | null => cell === null || Number.isFinite(cell);

export const table = (size: number) =>
  v.pipe(
    orNull(square(isCost, size)),
    v.transform((rows) => tableOf(rows)),
  );
export const unit = optional(v.picklist(UNITS));
export const metric = orNull(keyOf(METRIC_NAMES));
