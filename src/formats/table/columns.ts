import { say, show } from "../../model/diagnostics.js";
import type { Metric } from "../../model/types.js";
import { knownUnit, splitAmounts } from "../loads/amounts.js";
import { parseMoment, splitRanges } from "../schedule/times.js";
import { advice, axes, ColumnError, give, giveAxes, option, type Words } from "../source/messages.js";
import { shortList } from "../source/wording.js";
import type { Columns, ReadOptions } from "../types.js";
import { type Cell, columnLabel, HEAD_ROWS, isFault, lineOfRow, type Table, widthOf } from "./grid.js";
import { folded, matchHeadings, type Plain, ROLES, type Role, wordsOf } from "./headings.js";
import { isCoordinate, isNumber, isQuantity, isTypedAngle, parseAngle, splitPair } from "./numbers.js";

const PAIRS: Plain[][] = [
  ["longitude", "latitude"],
  ["x", "y"],
];

/** Which column plays which role: the caller's word first, then the headings, then what the cells look like. */
export function chooseColumns(table: Table, { columns: wishes = {}, metric }: ReadOptions, isPlaced: boolean): Chosen {
  const chosen = givenColumns(table, wishes);
  const columnsFor = matchHeadings(table.header ?? []);
  const unused = (role: Plain): number[] => columnsFor(role).filter((i) => !Object.values(chosen).includes(i));
  const only = (role: Plain): number | undefined => {
    const found = unused(role);
    if (found.length < 2) return found[0];
    const labels = shortList(found.map((column) => columnLabel(table, column)));
    throw columnError(
      table,
      say`several columns could be the ${role}: ${labels}; choose one with ${option(`columns.${role}`)}`,
    );
  };

  const asked = PAIRS.filter((pair) => pair.some((role) => role in chosen));
  if (asked.length > 1) throw columnError(table, say`${NAME_COORDINATES}, not both`);
  const pair = asked[0] ?? PAIRS.find((roles) => roles.every((role) => unused(role).length > 0));
  if (!pair && isPlaced) Object.assign(chosen, { ...coordinatesByLook(table, chosen, metric), ...chosen });
  for (const role of pair ?? []) {
    chosen[role] ??= only(role);
    if (chosen[role] === undefined)
      throw columnError(table, say`no column is the ${role}; name it with ${option(`columns.${role}`)}`);
  }

  for (const role of ["penalty", "order"] as const) if (wishes[role] === undefined) chosen[role] = only(role);
  const prize = wishes.prize === undefined ? (unused("prize")[0] ?? chosen.penalty) : undefined;
  // Without a budget, a prize is what skipping the stop costs.
  const isCalledPrize = prize !== undefined && wordsOf(table.header?.[prize] ?? "").join("") === "prize";
  if (isCalledPrize && wishes.penalty === undefined) chosen.penalty ??= prize;
  if (prize !== chosen.penalty || isCalledPrize) chosen.prize ??= prize;
  Object.assign(chosen, findScheduleColumns(table, chosen, wishes));
  if (wishes.id === undefined) chosen.id ??= unused("id")[0];
  if (wishes.name === undefined) chosen.name = unused("name")[0] ?? firstTextColumn(table, chosen);
  const used = ROLES.filter((role) => chosen[role] !== undefined && wishes[role] !== "none");
  return Object.fromEntries(used.map((role) => [role, chosen[role]]));
}

function givenColumns(table: Table, wishes: Columns): Chosen {
  const given: Chosen = {};
  const width = table.header?.length ?? widthOf(table.rows);
  for (const role of ROLES) {
    const wish = wishes[role];
    const isAxis = PAIRS.some((pair) => pair.some((axis) => axis === role));
    if (wish === undefined || (wish === "none" && !isAxis)) continue;
    const headings = typeof wish === "string" && wish !== "none" ? [...(table.header?.entries() ?? [])] : [];
    const exact = headings.filter(([, heading]) => heading === wish);
    const found = exact.length > 0 ? exact : headings.filter(([, heading]) => folded(heading) === folded(wish));
    const column = found[0]?.[0] ?? (/^\d+$/.test(String(wish)) ? Number(wish) - 1 : -1);
    const asked = say`${option(`columns.${role}`)} ${show(wish)}`;
    if (found.length > 1) throw columnError(table, say`${asked} fits ${found.length} columns; give a position from 1`);
    if (column < 0 || column >= width)
      throw columnError(table, say`${asked} is neither a heading nor from 1 to ${width}`);
    if (isAxis && Object.values(given).includes(column)) {
      throw columnError(table, say`${asked} names the column of the other coordinate`);
    }
    given[role] = column;
  }
  return given;
}

/** The column of each role, from 0. */
export type Chosen = { [Key in Role]?: number };

const NAME_COORDINATES = say`name the coordinates with ${axes("degrees")}, or with ${axes("plane")}`;

export function columnError(table: Table, message: Words): ColumnError {
  const sample = table.rows.slice(0, 5).map((row) => row.map(String));
  const length = table.header?.length ?? widthOf(sample);
  const columns = Array.from({ length }, (_, i) => table.header?.[i] || `column ${i + 1}`);
  const seen = table.header ? `. The columns are ${shortList(columns.map(show), 20)}` : " (columns count from 1)";
  return new ColumnError(say`${message}${seen}`, columns, sample);
}

// What the cells of a column say about it, where no heading does.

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

/** The first column of words that mostly differ, and are neither loads nor where shipments go. */
function firstTextColumn(table: Table, chosen: Chosen): number | undefined {
  const idRows = new Map(table.rows.slice(0, SAMPLE_ROWS).map((row) => [row[chosen.id ?? -1], row]));
  const isOtherStop = (cell: Cell, column: number): boolean =>
    /^stop:\d/.test(String(cell)) || (idRows.has(cell) && idRows.get(cell)?.[column] !== cell);
  const isLoad = (cell: Cell): boolean => knownUnit(splitAmounts(String(cell))?.[0]?.unit ?? "") !== undefined;
  const isText = (cell: Cell, column: number): boolean =>
    /[a-z\u00c0-\uffff]/i.test(String(cell)) &&
    !isCoordinate(cell) &&
    !splitPair(cell) &&
    !isLoad(cell) &&
    !isOtherStop(cell, column);
  const varies = ({ cells }: Sample): boolean => 2 * new Set(cells).size > cells.length;
  return samplesOfUnused(table, chosen).find(
    (sample) => mostly(sample, (cell) => isText(cell, sample.column)) && varies(sample),
  )?.column;
}

/** Compass letters tell. Otherwise there must be just two columns of numbers, perhaps after one that counts the rows. */
function coordinatesByLook(table: Table, given: Chosen, metric?: Metric): Chosen {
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
    say`${lineOfRow(table, 0)}: there is no header to say what columns ${a + 1} and ${b + 1} are; ${giveAxes("degrees", latitude + 1, longitude + 1)} for degrees in that order, or ${axes("plane", a + 1, b + 1)} for a plane`,
  );
}

function whyUnclear(table: Table, columns: Sample[]): Words {
  const { header, rows } = table;
  const numeric = columns.length;
  const isFine = columns.some(({ cells }) => cells.some((cell) => /[.,]\d{3}/.test(String(cell))));
  const isStreet = (cell: Cell): boolean =>
    /^\d+\w? [^\d\s]{2}|[^\d\s]{3} \d+\w?(?:,|$)|\b\d{5} [^\d\s]/.test(String(cell).slice(0, 200));
  const hasPlaces = numeric === 0 && header?.some((heading) => /^(?:city|town|place|ort)$/i.test(heading));
  const hasAddresses =
    header?.some((heading) => ADDRESS.test(heading)) ||
    (numeric < 2 && rows.slice(0, 3).every((row) => row.some(isStreet)));
  if (hasPlaces || (hasAddresses && !isFine)) {
    return say`the file has no coordinates and no costs; addresses must be geocoded first, or their costs ${advice("given-as-matrix")}`;
  }
  if (numeric === 0 && rows[0].some((cell) => /^[([]-?\d/.test(String(cell)))) {
    return say`${lineOfRow(table, 0)}: the numbers are in brackets; remove those`;
  }
  if (numeric === 0)
    return say`the file has no coordinates and no costs, as no column holds numbers; add them, or ${advice("give-matrix")}`;
  if (numeric === 1)
    return `the file has no coordinates and no costs, as only column ${columns[0].column + 1} holds numbers; a stop needs two`;
  const cause = header
    ? "no headings name the coordinates"
    : say`${lineOfRow(table, 0)}: there is no header, and ${numeric} of the columns hold numbers`;
  if (numeric < 3 || Math.abs(rows.length - numeric) > 1 + numeric / 10) return say`${cause}; ${NAME_COORDINATES}`;
  const matrix =
    numeric === rows.length
      ? say`for a cost matrix ${give("format", "matrix")}`
      : `as a cost matrix it is not square (${rows.length} rows of ${numeric})`;
  return say`${cause}; ${NAME_COORDINATES}; ${matrix}`;
}

/** Words that leave these headings' meanings as they are. */
const FILLER =
  /^(?:time|times|at|of|in|the|s|secs?|seconds|mins?|minutes|h|hours|date|datetime|delivery|arrival|arrive|deliver|visit)$/;
const WINDOW = "(?:window|tw|slot|opening|zeitfenster)";

/** A `sure` heading needs cells that are numbers or times. One that is only `likely` needs times of day. */
const HEADINGS = {
  earliest: {
    sure: new RegExp(
      `^(?:earliest(?:start)?|ready|notbefore|fruhestens|${WINDOW}(?:start|from|opens?|begin|early|earliest|1))$`,
    ),
    likely: /^(?:from|start|opens?|opening|openfrom|begin|early|after|von|ab|desde)$/,
  },
  latest: {
    sure: new RegExp(
      `^(?:latest(?:start)?|due|deadline|notafter|spatestens|${WINDOW}(?:end|to|until|closes?|late|latest|2))$`,
    ),
    likely: /^(?:to|end|until|till|by|closes?|closing|openuntil|opento|late|before|bis|hasta)$/,
  },
};
const BOTH = new RegExp(`^(?:${WINDOW}s?|open)$`);
const SERVICE =
  /^(?:service|serviceduration|duration|dwell|stay|stopduration|onsite|unload(?:ing)?|handling|servicezeit|dauer)$/;
const LATENESS = /^(?:lateness(?:cost|price|penalty|rate)?|late(?:cost|price|penalty|rate))$/;
/** The words that tell the first of two windows from the second. */
const ORDINALS = [/^(?:1|first|am|morning|vormittag)$/, /^(?:2|second|pm|afternoon|nachmittag)$/];
const AFTER =
  /^(?:after|afterstop|afterid|comesafter|mustfollow|follows|predecessors?|precededby|dependson|pickup(?:id|stop))$/;

/** The columns for windows, lateness, service and precedence, among those that have no role yet. */
function findScheduleColumns({ header = [], rows }: Table, taken: Chosen, wishes: Columns): Chosen {
  const keys = header.map((heading) =>
    wordsOf(heading)
      .filter((word) => !FILLER.test(word))
      .join(""),
  );
  const found: Chosen = {};
  const find = (
    isHeading: (key: string, column: number) => boolean,
    fits: (cell: Cell) => boolean,
  ): number | undefined => {
    const column = keys.findIndex((key, i) => {
      if (!isHeading(key, i) || [taken, found].some((roles) => Object.values(roles).includes(i))) return false;
      const cells = rows
        .map((row) => row[i] ?? "")
        .filter((cell) => cell !== "")
        .slice(0, HEAD_ROWS);
      return cells.length > 0 && 2 * cells.filter((cell) => fits(cell) || isFault(cell)).length >= cells.length;
    });
    return column < 0 ? undefined : column;
  };
  const isTimeOfDay = (cell: Cell): boolean => parseMoment(String(cell))?.seconds !== undefined;
  const isRange = (cell: Cell): boolean => splitRanges(String(cell)) !== null;
  const hasDigit = (cell: Cell): boolean => /\d/.test(String(cell));
  /** A heading without the word that says which window it is of, if it has that. */
  const numbered = (column: number, pair: number): string | undefined => {
    const words = wordsOf(header[column]).filter((word) => !FILLER.test(word));
    const rest = words.filter((word) => !ORDINALS[pair].test(word));
    return rest.length < words.length ? rest.join("") : undefined;
  };
  const findNumberedRanges = (pair: number): number | undefined =>
    find((_, i) => numbered(i, pair) === "" || BOTH.test(numbered(i, pair) ?? ""), isRange);
  const hasSecond = (wishes.earliest2 ?? wishes.latest2) !== undefined;
  // These come first, since `window 1` and `window 2` also head the two ends of one window.
  if (!hasSecond) found.earliest2 = found.latest2 = findNumberedRanges(1);
  if ((wishes.earliest ?? wishes.latest) === undefined) found.earliest = found.latest = findNumberedRanges(0);
  const findEnd = (role: "earliest" | "latest", keyOf: (column: number) => string | undefined): number | undefined => {
    const { sure, likely } = HEADINGS[role];
    // A slip in such a column must be refused, and not hide the column.
    return (
      find((_, i) => sure.test(keyOf(i) ?? ""), hasDigit) ?? find((_, i) => likely.test(keyOf(i) ?? ""), isTimeOfDay)
    );
  };
  for (const role of ["earliest", "latest"] as const) {
    if (wishes[role] === undefined)
      found[role] ??= findEnd(role, (i) => keys[i]) ?? findEnd(role, (i) => numbered(i, 0));
  }
  if ((wishes.earliest ?? wishes.latest ?? found.earliest ?? found.latest) === undefined) {
    found.earliest = found.latest = find(
      (key, i) => BOTH.test(key) || (key === "" && /time|hours/i.test(header[i])),
      isRange,
    );
  }
  const first = { earliest: taken.earliest ?? found.earliest, latest: taken.latest ?? found.latest };
  if ((first.earliest ?? first.latest) === undefined) found.earliest2 = found.latest2 = undefined;
  else {
    for (const role of ["earliest", "latest"] as const) {
      const isRepeat = (i: number): boolean => folded(header[i]) === folded(header[first[role] ?? -1] ?? "");
      if (wishes[`${role}2`] === undefined)
        found[`${role}2`] ??= findEnd(role, (i) => (isRepeat(i) ? keys[i] : numbered(i, 1)));
    }
    if (wishes.lateness === undefined) found.lateness = find((key) => LATENESS.test(key), hasDigit);
  }
  if (wishes.service === undefined) {
    const isService = (key: string, i: number): boolean =>
      SERVICE.test(key) || /^(?:stop|visit)[ _]?(?:time|min)/i.test(header[i]);
    found.service = find(isService, (cell) => isNumber(cell) || isQuantity(cell));
  }
  if (wishes.after === undefined)
    found.after = find(
      (key) => AFTER.test(key),
      () => true,
    );
  return Object.fromEntries(Object.entries(found).filter(([, column]) => column !== undefined));
}
