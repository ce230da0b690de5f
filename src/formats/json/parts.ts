// An object of some other program's, such as `{ "depot": {…}, "customers": […], "distances": [[…]] }`. Every part of it
// that holds stops or costs is used, or else named in a warning.

import { InputError, show } from "../../model/diagnostics.js";
import { FLEET } from "../foreign.js";
import { joinMatrix } from "../join.js";
import { stopFinder } from "../stop-finder.js";
import { listOf } from "../table/grid.js";
import { namesCoordinates } from "../table/headings.js";
import { legsIn } from "../table/legs-layout.js";
import type { ReadOptions, Source } from "../types.js";
import { unitIn, unitNamed } from "../units.js";
import { warn } from "../warnings.js";
import { withEnds } from "./ends.js";
import { isKeyedMatrix, readKeyedMatrix } from "./keyed.js";
import { readList } from "./lists.js";
import { isObject, isPair, type JsonObject } from "./parse.js";
import { tableOf } from "./records.js";

const START =
  /^(?:depots?|start|origin|home|base|warehouses?|hub|source|from)(?:[_ ]?(?:point|location|stop|address))?$/i;
const END = /^(?:end|destination|finish|to)(?:[_ ]?(?:point|location|stop|address))?$/i;
const NAMES = /^(?:names|labels|index|columns|cities|stops|locations|places|nodes|ids)$/i;
const TIMES = /time|dur/i;

const tableFrom = (records: unknown[]) =>
  tableOf(records.slice(0, 50).filter(isObject), { lines: [], counted: "item" });
const isRecords = (value: unknown): value is JsonObject[] => Array.isArray(value) && isObject(value[0]);
const isLegs = (value: unknown): boolean => isRecords(value) && legsIn(tableFrom(value)) !== undefined;

function isPlace(value: unknown): boolean {
  if (!isObject(value)) return isPair(value);
  return namesCoordinates(tableFrom([value]).header) || Object.values(value).some(isPair);
}

export function isSquare(value: unknown): boolean {
  const isRow = (row: unknown): boolean =>
    Array.isArray(row) &&
    row.length === (value as unknown[]).length &&
    row.every((cell) => typeof cell !== "object" || cell === null);
  return (
    Array.isArray(value) &&
    value.length > 2 &&
    value.every(isRow) &&
    value[1].some((cell: unknown) => typeof cell === "number")
  );
}

/** Whether some part holds stops, and some other part costs or a depot. */
export function hasStopsBeside(file: JsonObject): boolean {
  const isStops = (key: string, value: unknown): boolean =>
    !/^(?:sources|destinations|targets)$/.test(key) &&
    Array.isArray(value) &&
    (isPlace(value[0]) || (NAMES.test(key) && typeof value[0] !== "number" && !Array.isArray(value[0])));
  return Object.entries(file).some(([key, value]) => isStops(key, value) && !isSquare(value));
}

export function readParts(file: JsonObject, options: ReadOptions): Source {
  const keys = Object.keys(file);
  const vehicles = file.vehicles ?? file.num_vehicles ?? file.fleet;
  const isFleet = Array.isArray(vehicles)
    ? vehicles.length > 1 || "jobs" in file || "shipments" in file || "services" in file
    : Number(typeof vehicles === "number" && vehicles) > 1;
  if (isFleet || isObject(file.fleet)) throw new InputError(`the file is ${FLEET}`);

  const tables = keys.filter((key) => isSquare(file[key]) || isKeyedMatrix(file[key]) || isLegs(file[key]));
  const wanted = (key: string): boolean => TIMES.test(key) === (options.costs !== "distances");
  const costs = tables.find(wanted) ?? tables[0];
  const lists = keys.filter(
    (key) =>
      !tables.includes(key) &&
      Array.isArray(file[key]) &&
      (isRecords(file[key]) || (isPair(file[key][0]) && !/window|b?box|bounds/i.test(key))),
  );
  const placed = lists.filter((key) => isPlace((file[key] as unknown[])[0]));
  const listed = (placed.length > 0 ? placed : lists.length === 1 ? lists : []).toSorted(
    (a, b) => Number(START.test(b)) - Number(START.test(a)),
  );
  const [start, end] = [START, END].map((role) => keys.find((key) => role.test(key) && isPlace(file[key])));
  if (costs === undefined && listed.length === 0) {
    const inner = keys.filter((key) => isObject(file[key]) && hasStopsBeside(file[key]));
    if (inner.length === 1) return readParts(file[inner[0]] as JsonObject, options);
    throw new InputError(
      `the JSON has no list of stops and no costs; a problem has "points" or "matrix", but this has ${listOf(keys.map(show)) || "nothing"}`,
    );
  }

  const table = costs === undefined ? undefined : readCosts(file, costs, options);
  let source = table as Source;
  if (listed.length > 0) {
    const { items, first, last } = withEnds(
      file,
      listed.flatMap((key) => file[key] as unknown[]),
      start,
      end,
    );
    source = readList(items, { ...options, matrix: table ?? options.matrix });
    if (table) source = joinMatrix(source, table);
    Object.assign(source.problem, first === undefined ? {} : { start: first }, last === undefined ? {} : { end: last });
  }
  const named = keys.find((key) => /^depot$/i.test(key) && ["string", "number"].includes(typeof file[key]));
  const home =
    named && (typeof file[named] === "string" ? stopFinder(source).byLabel(file[named], named) : table && file[named]);
  if (typeof home === "number") source.problem.start = home;

  const used = [
    ...listed,
    costs,
    ...(listed.length > 0 ? [start, end] : []),
    typeof home === "number" ? named : undefined,
  ];
  const unused = keys.filter(
    (key) => !used.includes(key) && !(table?.names && NAMES.test(key)) && !(source.unit && /^units?$/.test(key)),
  );
  const stops = [start, ...listed, end].filter((key) => key !== undefined && listed.length > 0).map(show);
  const what = [
    stops.length > 0 && `the stops are ${stops.length > 1 ? "" : "the list "}${stops.join(", ")}`,
    table && `the costs are ${show(costs)}`,
  ]
    .filter(Boolean)
    .join(", and ");
  source.notes = [
    `T${what.slice(1)}${unused.length > 0 ? `; not used: ${listOf(unused.map(show))}` : ""}.`,
    ...(source.notes ?? []),
  ];
  const isCostly = (key: string): boolean =>
    /matri[xc]|^(?:dist|cost|dur)\w*s$/i.test(key) && typeof file[key] === "object" && !table;
  const missed = unused.filter(
    (key) =>
      isCostly(key) ||
      (START.test(key) && isObject(file[key])) ||
      (isObject(file[key]) && isPlace(file[key]) && !/cent|view|bound|box|map|meta/i.test(key)),
  );
  if (missed.length > 0)
    warn(
      source,
      `${listOf(missed.map(show))} may hold a stop or costs, but is not used. Put a stop in the list, and give costs as a square list of lists.`,
    );
  return source;
}

function readCosts(file: JsonObject, key: string, options: ReadOptions): Source {
  const value = file[key];
  const own = { legs: options.legs, costColumn: options.costColumn };
  const table = isKeyedMatrix(value)
    ? readKeyedMatrix(value, own)
    : readList(value as unknown[], isSquare(value) ? { format: "matrix" } : own);
  const size = table.problem.matrix?.length;
  const labels = Object.keys(file).find(
    (other) =>
      NAMES.test(other) &&
      Array.isArray(file[other]) &&
      file[other].length === size &&
      typeof file[other][0] === "string",
  );
  if (labels)
    table.names ??= (file[labels] as unknown[]).map((label) => String(typeof label === "object" ? "" : label));
  const stated = file.unit ?? file.units;
  table.unit ??=
    unitIn(key) ??
    (typeof stated === "string" ? unitNamed(stated) : undefined) ??
    ({ durations: "s", distances: "m" } as const)[key];
  return table;
}
