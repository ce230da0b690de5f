// Both coordinates in one cell. The column is read as two more, named like the halves of a pair in JSON: `where.1`, `where.2`.

import { say } from "../../model/diagnostics.js";
import { giveAxes, warn } from "../source/messages.js";
import type { Columns, ReadOptions, Source } from "../types.js";
import { type Cell, columnLabel, filledCount, type Grid, HEAD_ROWS, rowsFrom, type Table, widthOf } from "./grid.js";
import { namesCoordinates } from "./headings.js";
import { checkWidths } from "./margins.js";
import { isCoordinate, parseAngle, splitPair } from "./numbers.js";
import { readStopTable } from "./stop-table.js";

/** The column that holds pairs, or −1. Whole numbers such as `12 14` may be anything, so they must be in brackets. */
function pairColumn(rows: Cell[][]): number {
  const head = rows.slice(0, HEAD_ROWS);
  const columns = Array.from({ length: widthOf(head) }, (_, column) => column);
  // Beside two columns of plain numbers, it takes more to show that these are the coordinates.
  const hasRivals = columns.filter((column) => isCoordinate(head[head.length - 1][column])).length > 1;
  const sign = hasRivals ? /\.\d\d|°|point/i : /[.([°]|\d,\d/;
  const isPair = (cell: Cell = ""): boolean => sign.test(String(cell)) && splitPair(cell) !== null;
  const found = columns.filter((column) => 3 * head.filter((row) => isPair(row[column])).length >= head.length);
  return found.length === 1 ? found[0] : -1;
}

/** A grid with a column of pairs, under its header if it has one. */
export function findPairs(grid: Grid): Table | undefined {
  const column = pairColumn(grid.rows);
  if (column < 0) return undefined;
  const first = grid.rows.findIndex((row) => splitPair(row[column] ?? ""));
  const width = filledCount(grid.rows[first]);
  const above = grid.rows.slice(0, first);
  const isFull = (row: Cell[]): boolean => filledCount(row) >= Math.min(2, width);
  const named = above.findIndex((row) => isFull(row) && /^\D*[A-Za-z\u00c0-\uffff]/.test(String(row[column] ?? "")));
  if (named >= 0) return { ...rowsFrom(grid, named + 1, named), header: above[named].map(String) };
  const top = grid.rows.findIndex(isFull);
  return rowsFrom(grid, top, top);
}

/** Reads a table of stops whose coordinates may share a cell. */
export function readPlaces(table: Table, options: ReadOptions): Source {
  const { header, rows } = table;
  const column = header && namesCoordinates(header) ? -1 : pairColumn(rows);
  const width = header?.length ?? widthOf(rows);
  const halves = [1, 2].map((half) => `${header?.[column] ?? column + 1}.${half}`);
  const { x, y, latitude, longitude } = options.columns ?? {};
  const wish = x ?? y ?? latitude ?? longitude;
  if (column < 0 || (wish !== undefined && !halves.includes(String(wish)) && !(Number(wish) > width))) {
    return readStopTable(table, options);
  }
  checkWidths(table);
  // A file of ours has the halves already.
  const at = header?.includes(halves[0]) ? header.indexOf(halves[0]) : width;
  const withHalves = <T extends Cell>(row: T[], pair: T[]): (T | "")[] =>
    Array.from({ length: Math.max(width, at + 2) }, (_, i) => pair[i - at] ?? row[i] ?? "");
  const split = rows.map((row) => withHalves(row, splitPair(row[column] ?? "") ?? [row[column], row[column]]));
  const sample = String(rows.find((row) => splitPair(row[column] ?? ""))?.[column]);
  const { columns, isDoubtful } = axesOf(split, at, header?.[column] ?? "", sample, options);
  const notes = [...table.notes, `Column ${columnLabel(table, column)} holds both coordinates.`];
  const name = rows[0].length === 1 ? { name: "none" } : {};
  const source = readStopTable(
    { ...table, rows: split, header: header && withHalves(header, halves), notes },
    { ...options, columns: { ...name, ...options.columns, ...(wish === undefined && columns) } },
  );
  if (isDoubtful && wish === undefined) {
    const other = { latitude: columns.longitude, longitude: columns.latitude };
    warn(
      source,
      "guessed-reading",
      say`Column ${columnLabel(table, column)} does not say which comes first, and ${sample} was read with the ${other.latitude === at + 2 ? "latitude" : "longitude"} first. If that is wrong, ${giveAxes("degrees", other.latitude, other.longitude)}.`,
      { remedy: { label: "Exchange latitude and longitude", options: { columns: other } } },
    );
  }
  return source;
}

/** WKT and lists put x first, and maps the latitude; but a heading, a compass letter or a value past 90 knows better. */
function axesOf(
  rows: Cell[][],
  at: number,
  heading: string,
  sample: string,
  { metric }: ReadOptions,
): { columns: Columns; isDoubtful?: boolean } {
  const sound = rows.filter((row) => isCoordinate(row[at]));
  const angles = [at, at + 1].map((column) => sound.map((row) => parseAngle(row[column])));
  const [a, b] = angles.map((list) => list.reduce((most, angle) => Math.max(most, Math.abs(angle?.degrees ?? 0)), 0));
  const stated = /lat|lo?ng|lon/i.exec(heading)?.[0] ?? angles[0][0]?.axis;
  const isWkt = /point/i.test(sample);
  const isWhole = angles.every((list) => list.every((angle) => Number.isInteger(4 * (angle?.degrees ?? 0))));
  const isPlane =
    Math.min(a, b) > 90 || Math.max(a, b) > 180 || (isWkt && b > 90) || /^\W*x\W*y\W*$/i.test(heading) || isWhole;
  if (!stated && (metric ? metric !== "haversine" : isPlane)) return { columns: { x: at + 1, y: at + 2 } };
  const latitudeFirst = !isWkt && (stated ? /^lat/i.test(stated) : b > 90 || (a <= 90 && sample[0] !== "["));
  const columns = { latitude: at + (latitudeFirst ? 1 : 2), longitude: at + (latitudeFirst ? 2 : 1) };
  return { columns, isDoubtful: !stated && !isWkt && Math.max(a, b) <= 90 && /^[[(]/.test(sample) };
}
