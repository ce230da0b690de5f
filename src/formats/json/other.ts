import { say, show } from "../../model/diagnostics.js";
import { FLEET } from "../bytes/refusals.js";
import { isGeoJson, readGeoJson } from "../geojson/read.js";
import { joinMatrix } from "../source/join.js";
import { advice, fileError, listNotes, notesOf, warn } from "../source/messages.js";
import { stopFinder } from "../source/stop-finder.js";
import { unitIn, unitNamed } from "../source/units.js";
import { shortList } from "../source/wording.js";
import { matchHeadings, namesCoordinates } from "../table/headings.js";
import { legsIn } from "../table/legs.js";
import type { ReadOptions, Source } from "../types.js";
import { isKeyedMatrix, readKeyedMatrix, readList } from "./lists.js";
import { isObject, isPair, type JsonObject } from "./parse.js";
import { tableOf } from "./records.js";
import { findReply, readReply } from "./replies.js";

/** JSON that is not our own: GeoJSON, a service's reply, a list, a matrix by keys, or an object with such parts. */
export function readOther(value: unknown, options: ReadOptions, lines?: number[]): Source {
  if (isGeoJson(value) || (Array.isArray(value) && isGeoJson(value[0]))) {
    const source = readGeoJson(value, options, lines);
    const costs = isObject(value) && Object.keys(value).find((key) => key !== "coordinates" && isSquare(value[key]));
    if (costs)
      warn(
        source,
        "unused-input",
        say`The costs in ${show(costs)} are no part of GeoJSON, and are not used. Save them apart, and ${advice("give-matrix")}.`,
      );
    return source;
  }
  const reply = findReply(value);
  const isOwn =
    isObject(value) &&
    hasStopsBeside(value) &&
    !("code" in value) &&
    [value.durations, value.distances, value.times].some(isSquare);
  if (reply && !isOwn && !isKeyedMatrix(reply.durations ?? reply.distances)) return readReply(reply, options);
  if (Array.isArray(value)) return readList(value, options, lines);
  if (!isObject(value)) throw fileError("malformed-file", `the JSON must be an object or a list, not ${show(value)}`);
  if (isKeyedMatrix(value)) return readKeyedMatrix(value, options);
  const entries = Object.entries(value);
  const fieldsOf = (item: unknown): string => (isPair(item) ? "pair" : isObject(item) ? Object.keys(item).join() : "");
  const isByName =
    entries.length > 1 &&
    entries.every(([, item]) => fieldsOf(item) !== "" && fieldsOf(item) === fieldsOf(entries[0][1]));
  if (!isByName) return readParts(value, options);
  return readList(
    entries.map(([name, item]) => (isPair(item) ? [name, ...item] : { name, ...(item as JsonObject) })),
    options,
  );
}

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

function isSquare(value: unknown): boolean {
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
function hasStopsBeside(file: JsonObject): boolean {
  const isStops = (key: string, value: unknown): boolean =>
    !/^(?:sources|destinations|targets)$/.test(key) &&
    Array.isArray(value) &&
    (isPlace(value[0]) || (NAMES.test(key) && typeof value[0] !== "number" && !Array.isArray(value[0])));
  return Object.entries(file).some(([key, value]) => isStops(key, value) && !isSquare(value));
}

/**
 * An object of some other program's, such as `{ "depot": {…}, "customers": […], "distances": [[…]] }`. Every part of it
 * that holds stops or costs is used, or else named in a warning.
 */
function readParts(file: JsonObject, options: ReadOptions): Source {
  const keys = Object.keys(file);
  const vehicles = file.vehicles ?? file.num_vehicles ?? file.fleet;
  const isFleet = Array.isArray(vehicles)
    ? vehicles.length > 1 || "jobs" in file || "shipments" in file || "services" in file
    : Number(typeof vehicles === "number" && vehicles) > 1;
  if (isFleet || isObject(file.fleet)) throw fileError("unsupported-format", `the file is ${FLEET}`);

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
    throw fileError(
      "no-stops",
      `the JSON has no list of stops and no costs; a problem has "points" or "matrix", but this has ${shortList(keys.map(show)) || "nothing"}`,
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
  source.notes = listNotes([
    `T${what.slice(1)}${unused.length > 0 ? `; not used: ${shortList(unused.map(show))}` : ""}.`,
    ...notesOf(source),
  ]);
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
      "unused-input",
      `${shortList(missed.map(show))} may hold a stop or costs, but is not used. Put a stop in the list, and give costs as a square list of lists.`,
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

/** The list with the depot before it and the end after it, unless it has them already. */
function withEnds(
  file: JsonObject,
  list: unknown[],
  start?: string,
  end?: string,
): { items: unknown[]; first?: number; last?: number } {
  const items = [...list];
  const place = (key: string | undefined, isFirst: boolean): number | undefined => {
    if (key === undefined) return undefined;
    const stop = speltLike(file[key], items[0]) as JsonObject;
    if (isObject(stop) !== isObject(items[0]))
      throw fileError(
        "malformed-file",
        `${show(key)} must be written like the other stops, ${isObject(stop) ? "as a pair" : "as an object"}`,
      );
    const text = (item: unknown): string =>
      JSON.stringify(Object.keys(stop).map((field) => (item as JsonObject | null)?.[field]));
    const known = items.findIndex((item) => text(item) === text(stop));
    if (known >= 0) return known;
    const isNamed = isObject(items[0]) && "name" in items[0];
    items.splice(isFirst ? 0 : items.length, 0, isNamed ? { name: key, ...stop } : stop);
    return isFirst ? 0 : items.length - 1;
  };
  const first = place(start, true);
  const isRound = start !== undefined && end !== undefined && JSON.stringify(file[start]) === JSON.stringify(file[end]);
  return { first, last: isRound ? undefined : place(end, false), items };
}

/** A depot may have `latitude` where the stops have `lat`. */
function speltLike(stop: unknown, model: unknown): unknown {
  if (!isObject(stop) || !isObject(model)) return stop;
  const [own, theirs] = [stop, model].map((item) => {
    const keys = Object.keys(item);
    return (["latitude", "longitude"] as const).map((axis) => keys[matchHeadings(keys)(axis)[0]]);
  });
  return Object.fromEntries(Object.entries(stop).map(([key, value]) => [theirs[own.indexOf(key)] ?? key, value]));
}
