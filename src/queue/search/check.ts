// Checks of JSON from another process. Each gives its value back with a type, or throws a `TaskFailure`.
import { isObject } from "../../formats/json/parse.js";
import { show } from "../../model/diagnostics.js";
import { TaskFailure } from "../pool.js";

export type Check<T> = (value: unknown) => T;

export function demand(holds: boolean, fault: string): asserts holds {
  if (!holds) throw new TaskFailure(fault);
}

const that =
  <T>(what: string, holds: (value: unknown) => boolean): Check<T> =>
  (value) => {
    if (holds(value)) return value as T;
    throw new TaskFailure(`${show(value)} is not ${what}`);
  };

export const number = (least = -Number.MAX_VALUE, most = Number.MAX_VALUE): Check<number> =>
  that("a number in its range", (value) => typeof value === "number" && value >= least && value <= most);

export const whole = (least: number, most: number): Check<number> =>
  that(
    `a whole number from ${least} to ${most}`,
    (n) => Number.isInteger(n) && Number(n) >= least && Number(n) <= most,
  );

export const text = (pattern = /^/): Check<string> =>
  that("text of the right form", (value) => typeof value === "string" && pattern.test(value));

export const oneOf = <const T>(...values: readonly T[]): Check<T> =>
  that(`one of ${values.join(", ")}`, (value) => values.includes(value as T));

export const flag = oneOf(true, false);

export const orNull =
  <T>(check: Check<T>): Check<T | null> =>
  (value) =>
    value === null ? null : check(value);

export const optional =
  <T>(check: Check<T>): Check<T | undefined> =>
  (value) =>
    value === undefined ? undefined : check(value);

export const list =
  <T>(item: Check<T>, length?: number): Check<T[]> =>
  (value) => {
    if (Array.isArray(value) && value.length === (length ?? value.length)) return value.map((entry) => item(entry));
    throw new TaskFailure(`${show(value)} is not a list${length === undefined ? "" : ` of ${length}`}`);
  };

/** The source does not compile until every field of the type has its check. */
export type Checks<T> = { [K in keyof Required<T>]: Check<T[K]> };

/** The fields keep their order. */
export const record =
  <T>(fields: Checks<T>): Check<T> =>
  (value) => {
    if (!isObject(value)) throw new TaskFailure(`${show(value)} is not an object`);
    const stray = Object.keys(value).find((field) => !Object.hasOwn(fields, field));
    if (stray !== undefined) throw new TaskFailure(`${show(stray)} is no field of it`);
    const checked = { ...value };
    for (const [field, check] of Object.entries<Check<unknown>>(fields)) {
      try {
        const entry = check(value[field]);
        if (entry !== undefined) checked[field] = entry;
      } catch (error) {
        throw error instanceof TaskFailure ? new TaskFailure(`${field}: ${error.message}`) : error;
      }
    }
    return checked as T;
  };

type Member<T, Kind> = T extends { kind: infer Own } ? (Kind extends Own ? Omit<T, "kind"> : never) : never;

/** A union, with the checks of each kind's other fields. */
export function byKind<T extends { kind: string }>(
  kinds: { [Kind in T["kind"]]: { [K in keyof Required<Member<T, Kind>>]: Check<Member<T, Kind>[K]> } },
): Check<T> {
  const checks = new Map<unknown, Check<unknown>>(
    Object.entries<object>(kinds).map(([kind, fields]) => [kind, record({ ...fields, kind: oneOf(kind) })]),
  );
  return (value) => {
    const check = isObject(value) && checks.get(value.kind);
    if (!check) throw new TaskFailure("it is of no known kind");
    return check(value) as T;
  };
}

export function parse(json: unknown): unknown {
  try {
    return JSON.parse(text()(json));
  } catch {
    throw new TaskFailure("it is not JSON");
  }
}
