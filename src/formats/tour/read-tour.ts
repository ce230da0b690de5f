import { InputError } from "../../model/diagnostics.js";
import { isObject, parseJson } from "../json/parse.js";
import { isSaved } from "../json/saved.js";
import { checkBytes, isZip, readProblem, sniff } from "../read.js";
import { stopFinder } from "../stop-finder.js";
import { stopCount, withoutReturn } from "../stops.js";
import { readDelimited } from "../table/delimited.js";
import { decodeText } from "../text.js";
import { readTsplibTour } from "../tsplib/tour.js";
import type { Source } from "../types.js";
import { checkRange, readTourList } from "./list.js";
import { matchByPlace, statedStops } from "./match.js";

/**
 * Reads a tour of `source`, as stop numbers: from a TSPLIB or Concorde tour, a result in JSON, a list of numbers, names
 * or ids, or any file of places in visiting order. Whether it keeps the problem's rules is for `measure` to say.
 */
export async function readTour(bytes: Uint8Array, source: Source): Promise<number[]> {
  checkBytes(bytes);
  const text = isZip(bytes) ? "" : (await decodeText(bytes)).text;
  const stated = text === "" ? null : await readStated(text, source);
  const keepRoute = sniff(text) === "gpx" && /<(?:\w+:)?rtept\b/.test(text);
  const tour =
    stated ??
    matchByPlace(await readProblem(bytes, { keepRoute, columns: { order: "none", penalty: "none" } }), source);
  return withoutReturn(tour);
}

/** The tour, if the text names its stops rather than their places. */
async function readStated(text: string, source: Source): Promise<number[] | null> {
  const format = sniff(text);
  if (format === "tsplib") return readTsplibTour(text, source);
  if (format === "json") return fromJson(parseJson(text).value, source);
  return format === "gpx" || format === "kml" ? null : (readTourList(text, source) ?? fromOwnTable(text, source));
}

function fromJson(value: unknown, source: Source): number[] | null {
  const list = isObject(value) && (isSaved(value) || "tour" in value) ? value.tour : value;
  if (list !== value && (!Array.isArray(list) || list.length === 0)) throw new InputError("the result has no tour");
  if (!Array.isArray(list) || (list === value && typeof list[0] === "object")) return null;
  if (list.every((item) => typeof item === "string")) return stopFinder(source).find(list, "the tour");
  return checkRange(list, stopCount(source.problem));
}

/** A CSV of ours states its stop numbers. They count if the rows are the problem's own, or it has none to compare. */
async function fromOwnTable(text: string, source: Source): Promise<number[] | null> {
  const [header, ...rows] = (await readDelimited(text)).rows;
  const stated = statedStops(header, rows);
  const compared = Object.values(source.columns ?? {});
  const agrees = ({ row, stop }: { row: number; stop: number }): boolean =>
    compared.every((column) => rows[row][column - 1] === (source.rows?.[stop]?.[column - 1] ?? ""));
  if (!stated?.every(agrees)) return null;
  return checkRange(
    stated.map(({ stop }) => stop),
    stopCount(source.problem),
  );
}
