// What the cells of a column say about it, where no heading does.
import type { Metric } from "../../model/types.js";
import { type Cell, type Table, widthOf } from "./grid.js";
import { isCoordinate, isNumber, isTypedAngle, parseAngle, splitPair } from "./numbers.js";
import { type Chosen, columnError, NAME_COORDINATES } from "./roles.js";

const SAMPLE_ROWS = 200;
const ADDRESS = /addr|adres|street|stra(?:ss|ß)e|post(?:al)?[ _]?code|^zip|^plz$|direcci/i;

interface Sample {
  column: number;
  /** The first cells that are not blank. */
  cells: Cell[];
}

function samplesOfUnused(table: Table, chosen: Chosen): Sample[] {
  const rows = table.rows.slice(0, SAMPLE_ROWS);
  return Array.from({ length: widthOf(rows) }, (_, column) => ({
    column,
    cells: rows.map((row) => row[column] ?? "").filter((cell) => cell !== ""),
  })).filter(({ column, cells }) => cells.length > 0 && !Object.values(chosen).includes(column));
}

const mostly = ({ cells }: Sample, test: (cell: Cell) => boolean): boolean =>
  2 * cells.filter(test).length >= cells.length;

/** The first column of words that mostly differ. */
export function firstTextColumn(table: Table, chosen: Chosen): number | undefined {
  const isText = (cell: Cell): boolean =>
    /[a-z\u00c0-\uffff]/i.test(String(cell)) && !isCoordinate(cell) && !splitPair(cell);
  const varies = ({ cells }: Sample): boolean => 2 * new Set(cells).size > cells.length;
  return samplesOfUnused(table, chosen).find((sample) => mostly(sample, isText) && varies(sample))?.column;
}

/** Compass letters tell. Otherwise there must be just two columns of numbers, perhaps after one that counts the rows. */
export function coordinatesByLook(table: Table, given: Chosen, metric?: Metric): Chosen {
  const all = samplesOfUnused(table, given);
  const numeric = all.filter((sample) => mostly(sample, isCoordinate));
  const axisOf = ({ cells }: Sample): string | undefined => parseAngle(cells.find(isTypedAngle) ?? "")?.axis;
  const [north, east] = ["latitude", "longitude"].map((axis) => numeric.filter((sample) => axisOf(sample) === axis));
  if (north.length === 1 && east.length === 1) return { latitude: north[0].column, longitude: east[0].column };

  const counts = ({ cells }: Sample): boolean =>
    cells.every((cell, i) => Number(cell) === Math.trunc(Number(cells[0])) + i);
  const id = numeric.length === 3 && counts(numeric[0]) ? numeric.shift()?.column : undefined;
  if (table.header || numeric.length !== 2) throw columnError(table, whyUnclear(table, numeric));

  const [a, b] = numeric.map(({ column }) => column);
  const surelyDegrees = metric === "haversine" || numeric.some(({ cells }) => cells.some(isTypedAngle));
  // Named places with fine decimals are more often on the globe than on a plane, but only their owner knows.
  const named = all.some((sample) => !mostly(sample, isNumber));
  const fine = numeric.every((sample) => mostly(sample, (cell) => /[.,]\d\d/.test(String(cell))));
  if (!surelyDegrees && (metric || !named || !fine)) return { id, x: a, y: b };
  const reaches = [a, b].map((column) =>
    table.rows.reduce((most, row) => Math.max(most, Math.abs(parseAngle(row[column] ?? "")?.degrees ?? 0)), 0),
  );
  const [least, most] = [Math.min(...reaches), Math.max(...reaches)];
  if (!surelyDegrees && (least > 90 || most > 180 || most <= 1)) return { id, x: a, y: b };
  const [latitude, longitude] = reaches[0] > 90 ? [b, a] : [a, b];
  if (surelyDegrees && least <= 90 && most > 90) return { id, latitude, longitude };
  throw columnError(
    table,
    `${table.counted} ${table.lines[0]}: there is no header to say what columns ${a + 1} and ${b + 1} are; give ` +
      `--lat ${latitude + 1} --lon ${longitude + 1} for degrees in that order, or --x ${a + 1} --y ${b + 1} for a plane`,
  );
}

function whyUnclear({ header, rows, counted, lines }: Table, columns: Sample[]): string {
  const numeric = columns.length;
  const isFine = columns.some(({ cells }) => cells.some((cell) => /[.,]\d{3}/.test(String(cell))));
  const isStreet = (cell: Cell): boolean =>
    /^\d+\w? [^\d\s]{2}|[^\d\s]{3} \d+\w?(?:,|$)|\b\d{5} [^\d\s]/.test(String(cell).slice(0, 200));
  const hasPlaces = numeric === 0 && header?.some((heading) => /^(?:city|town|place|ort)$/i.test(heading));
  const hasAddresses =
    header?.some((heading) => ADDRESS.test(heading)) ||
    (numeric < 2 && rows.slice(0, 3).every((row) => row.some(isStreet)));
  if (hasPlaces || (hasAddresses && !isFine)) {
    return "the file has no coordinates and no costs; addresses must be geocoded first, or their costs given with --matrix";
  }
  if (numeric === 0 && rows[0].some((cell) => /^[([]-?\d/.test(String(cell)))) {
    return `${counted} ${lines[0]}: the numbers are in brackets; remove those`;
  }
  if (numeric === 0)
    return "the file has no coordinates and no costs, as no column holds numbers; add them, or give --matrix";
  if (numeric === 1)
    return `the file has no coordinates and no costs, as only column ${columns[0].column + 1} holds numbers; a stop needs two`;
  const cause = header
    ? "no headings name the coordinates"
    : `${counted} ${lines[0]}: there is no header, and ${numeric} of the columns hold numbers`;
  if (numeric < 3 || Math.abs(rows.length - numeric) > 1 + numeric / 10) return `${cause}; ${NAME_COORDINATES}`;
  const matrix =
    numeric === rows.length
      ? "for a cost matrix give --format matrix"
      : `as a cost matrix it is not square (${rows.length} rows of ${numeric})`;
  return `${cause}; ${NAME_COORDINATES}; ${matrix}`;
}
