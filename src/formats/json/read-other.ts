import { InputError, show } from "../../model/diagnostics.js";
import type { ReadOptions, Source } from "../types.js";
import { warn } from "../warnings.js";
import { isGeoJson, readGeoJson } from "./geojson.js";
import { isKeyedMatrix, readKeyedMatrix } from "./keyed.js";
import { readList } from "./lists.js";
import { isObject, isPair, type JsonObject } from "./parse.js";
import { hasStopsBeside, isSquare, readParts } from "./parts.js";
import { readReply } from "./read-reply.js";
import { findReply } from "./replies.js";

/** JSON that is not our own: GeoJSON, a service's reply, a list, a matrix by keys, or an object with such parts. */
export function readOther(value: unknown, options: ReadOptions, lines?: number[]): Source {
  if (isGeoJson(value) || (Array.isArray(value) && isGeoJson(value[0]))) {
    const source = readGeoJson(value, options, lines);
    const costs = isObject(value) && Object.keys(value).find((key) => key !== "coordinates" && isSquare(value[key]));
    if (costs)
      warn(
        source,
        `The costs in ${show(costs)} are no part of GeoJSON, and are not used. Save them apart, and give --matrix.`,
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
  if (!isObject(value)) throw new InputError(`the JSON must be an object or a list, not ${show(value)}`);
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
