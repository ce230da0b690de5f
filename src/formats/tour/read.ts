import { show } from "../../model/diagnostics.js";
import { decodeText } from "../bytes/text.js";
import { readDelimited } from "../csv/read.js";
import { isObject, parseJson } from "../json/parse.js";
import { isSaved } from "../json/saved.js";
import { SKIPPED, STOP_INDEX, VISIT } from "../output/itinerary.js";
import { checkBytes, isZip, readProblem } from "../read.js";
import { recognise } from "../registry.js";
import { fileError } from "../source/messages.js";
import { stopFinder } from "../source/stop-finder.js";
import { labelOf, placesOf, stopCount, withoutReturn } from "../source/stops.js";
import type { Cell } from "../table/grid.js";
import { readTsplibTour } from "../tsplib/tour.js";
import type { Source } from "../types.js";
import { checkRange, readTourList } from "./list.js";

/**
 * Reads a tour of `source`, as stop numbers: from a TSPLIB or Concorde tour, a result in JSON, a list of numbers, names
 * or ids, or any file of places in visiting order. Whether it keeps the problem's rules is for `measure` to say.
 */
export async function readTour(bytes: Uint8Array, source: Source): Promise<number[]> {
  checkBytes(bytes);
  const text = isZip(bytes) ? "" : (await decodeText(bytes)).text;
  const stated = text === "" ? null : await readStated(text, source);
  const keepRoute = recognise(text) === "gpx" && /<(?:\w+:)?rtept\b/.test(text);
  const tour =
    stated ??
    matchByPlace(await readProblem(bytes, { keepRoute, columns: { order: "none", penalty: "none" } }), source);
  return withoutReturn(tour);
}

/** The tour, if the text names its stops rather than their places. */
async function readStated(text: string, source: Source): Promise<number[] | null> {
  const format = recognise(text);
  if (format === "tsplib") return readTsplibTour(text, source);
  if (format === "json") return fromJson(parseJson(text).value, source);
  return format === "table" ? (readTourList(text, source) ?? fromOwnTable(text, source)) : null;
}

function fromJson(value: unknown, source: Source): number[] | null {
  const list = isObject(value) && (isSaved(value) || "tour" in value) ? value.tour : value;
  if (list !== value && (!Array.isArray(list) || list.length === 0))
    throw fileError("no-stops", "the result has no tour");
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

/** Other programs round coordinates. Five decimals of a degree are about a metre. */
const COARSE_DECIMALS = 5;

/** The rows of a file of ours that were visited, with the stop number that each states. `null` for other files. */
function statedStops(header: Cell[] = [], rows: Cell[][] = []): { row: number; stop: number }[] | null {
  const [visit, index] = [header.lastIndexOf(VISIT), header.lastIndexOf(STOP_INDEX)];
  if (visit < 0 || index < 0) return null;
  // Its owner may have sorted the table since.
  const visited = [...rows.keys()].filter((row) => rows[row][visit] !== SKIPPED);
  visited.sort((a, b) => Number(rows[a][visit]) - Number(rows[b][visit]));
  return visited.map((row) => ({ row, stop: rows[row][index] === "" ? NaN : Number(rows[row][index]) }));
}

/** The stops of `source` that lie where those of `listed` do, in its order. Names part stops that share a place. */
function matchByPlace(listed: Source, source: Source): number[] {
  const [wanted, known] = [placesOf(listed)?.points, placesOf(source)?.points];
  if (!wanted || !known) {
    throw fileError(
      "conflicting-fields",
      "the tour lists places, but the problem has none to match; list names or stop numbers instead",
    );
  }
  const keysOf = (from: Source, points: number[][], stop: number): string[] => [
    `${points[stop]} ${labelOf(from, stop)}`,
    `${points[stop]}`,
    `~${points[stop].map((value) => value.toFixed(COARSE_DECIMALS))}`,
  ];
  const waiting = new Map<string, number[]>();
  const enlist = (): void => {
    for (let stop = known.length - 1; stop >= 0; stop--) {
      for (const key of keysOf(source, known, stop)) waiting.get(key)?.push(stop) ?? waiting.set(key, [stop]);
    }
  };
  const used = new Uint8Array(known.length);
  const find = (row: number): number | undefined => {
    if (waiting.size === 0) enlist();
    for (const key of keysOf(listed, wanted, row)) {
      const stops = waiting.get(key) ?? [];
      while (used[stops[stops.length - 1]]) stops.pop();
      if (stops.length > 0) return stops.pop();
    }
    return undefined;
  };

  const rows = listed.format === "gpx" && listed.problem.order ? listed.problem.order : [...wanted.keys()];
  const visits = statedStops(listed.header, listed.rows) ?? rows.map((row) => ({ row, stop: NaN }));
  const tour: number[] = [];
  for (const [i, { row, stop: stated }] of visits.entries()) {
    const stop = String(known[stated]) === String(wanted[row]) && !used[stated] ? stated : find(row);
    const isReturn = i > 0 && i === visits.length - 1 && String(wanted[row]) === String(wanted[visits[0].row]);
    if (stop === undefined && isReturn) break;
    if (stop === undefined) {
      const what = `stop ${i + 1} of the tour (${listed.names?.[row] ? `${show(listed.names[row])}, ` : ""}at ${wanted[row]})`;
      throw fileError(
        "unknown-stop",
        `${what} is not among the problem's ${stopCount(source.problem)} stops, or is visited twice`,
      );
    }
    used[stop] = 1;
    tour.push(stop);
  }
  return tour;
}
