import { show } from "../../model/diagnostics.js";
import { isCost, isList } from "../../model/read-values.js";
import type { Problem, Result } from "../../model/types.js";
import { fileError } from "../source/messages.js";
import { pairsOf, stopCount } from "../source/stops.js";
import { UNIT_NAMES } from "../source/units.js";
import { travelOf } from "../source/visits.js";
import type { Source } from "../types.js";
import { isObject, isPair, type JsonObject } from "./parse.js";

const FORMAT = "hulltour";
/** Raised only when an older reader would misread the file. Fields may be added within a version. */
const VERSION = 1;

/** What is saved of a source, in the file's order. */
// biome-ignore format: a list of words
const KEPT = [
  "title", "unit", "problem", "names", "ids", "header", "rows", "columns", "decimal", "display", "prizes", "clock",
  "hours", "loadUnits", "travel", "via", "properties", "crs",
] as const;

/** The result's fields, then the problem and what is known of its stops. */
export function writeSaved(source: Source, result: Result): string {
  const { problem } = source;
  const { points } = problem;
  const [matrix, durations] = [problem.matrix, problem.durations].map((table) => table?.map((row) => Array.from(row)));
  // JSON would make an object of a typed array.
  const plain = (value: unknown): unknown => {
    if (isList(value)) return Array.from(value, plain);
    return isObject(value) ? Object.fromEntries(Object.entries(value).map(([key, part]) => [key, plain(part)])) : value;
  };
  const rules = plain({ ...problem, points: undefined, matrix: undefined, durations: undefined }) as Problem;
  const fields = Object.entries({
    format: FORMAT,
    version: VERSION,
    ...result,
    ...travelOf(source, result.tour),
    ...Object.fromEntries(KEPT.map((field) => [field, source[field]])),
    problem: { ...rules, points: points && pairsOf(points), matrix, durations },
  });
  const lines = fields
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`);
  return `{\n${lines.join(",\n")}\n}\n`;
}

/** Whether this is a file of ours. One from a later version is refused. */
export function isSaved(file: JsonObject): boolean {
  if (file.format !== FORMAT) return false;
  if (file.version === VERSION) return true;
  throw fileError(
    "unsupported-format",
    `the file's version is ${show(file.version ?? null)}, but this hulltour reads version ${VERSION}; update it`,
  );
}

type Test = (value: unknown) => boolean;

export function readSaved(file: JsonObject): Source {
  if (!isObject(file.problem))
    throw fileError("malformed-file", `problem must be an object, not ${show(file.problem ?? null)}`, {
      field: "problem",
    });
  const problem = file.problem as Problem;
  const isText: Test = (value) => typeof value === "string";
  const list =
    (test: Test, length?: number): Test =>
    (value) =>
      Array.isArray(value) && value.length === (length ?? value.length) && value.every(test);
  const size = stopCount(problem);
  const isAmount: Test = (value) => value === null || isCost(value);
  const isStop: Test = (value) => Number.isInteger(value) && (value as number) >= 0 && (value as number) < size;
  const square = (test: Test): Test => list(list(test, size), size);
  const having =
    (fields: Record<string, Test>): Test =>
    (value) =>
      isObject(value) &&
      Object.entries(fields).every(([field, test]) => value[field] === undefined || test(value[field]));
  const isWindow = list(isAmount, 2);
  const isPath: Test = (value) =>
    isObject(value) && isStop(value.from) && isStop(value.to) && list(isPair)(value.points);
  const tests: Record<string, Test> = {
    title: isText,
    names: list(isText, size),
    ids: list(isText, size),
    header: list(isText),
    rows: list(list(isText), size),
    columns: (value) => isObject(value) && Object.values(value).every(Number.isInteger),
    decimal: (value) => value === "," || value === ".",
    display: (value) => isObject(value) && typeof value.geographic === "boolean" && list(isPair, size)(value.points),
    unit: (value) => UNIT_NAMES.some((unit) => unit === value),
    prizes: list(isAmount, size),
    clock: having({
      date: (value) => isText(value) && /^\d{4}-\d\d-\d\d$/.test(value as string),
      zone: (value) => isText(value) && /^[-+]\d\d:\d\d$/.test(value as string),
      departure: isCost,
    }),
    hours: having({
      windows: list((value) => value === null || isWindow(value) || list(isWindow)(value), size),
      backBy: isCost,
      endByClosing: (value) => typeof value === "boolean",
    }),
    loadUnits: list(isText),
    travel: having({ durations: square(isAmount), distances: square(isAmount), paths: list(isPath), credit: isText }),
    via: square((value) => value === -1 || isStop(value)),
    properties: list(isObject, size),
    crs: isObject,
  };
  const present = Object.keys(tests).filter((field) => file[field] !== undefined);
  const faulty = present.find((field) => !tests[field](file[field]));
  if (faulty)
    throw fileError(
      "malformed-file",
      `the field ${faulty} is damaged or does not fit the problem's stops; mend or remove it`,
      { field: faulty },
    );
  return {
    ...Object.fromEntries(present.map((field) => [field, file[field]])),
    problem,
    notes: ["The problem of a saved result."],
  };
}
