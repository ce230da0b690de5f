import { say, show } from "../../model/diagnostics.js";
import { checkLimit } from "../bytes/refusals.js";
import { parseMoment } from "../schedule/times.js";
import { fileError, give, giveAxes, note, option, warn } from "../source/messages.js";
import { type Costs, inBaseUnit, UNITS, unitIn } from "../source/units.js";
import { shortList } from "../source/wording.js";
import type { ReadOptions, Source } from "../types.js";
import { costCells, isAmount, isEntry } from "./cost-cells.js";
import {
  type Cell,
  cellError,
  columnLabel,
  filledCount,
  type Grid,
  HEAD_ROWS,
  isFault,
  placeOf,
  rowsFrom,
  type Table,
  widthOf,
} from "./grid.js";
import { folded, matchHeadings, wordsOf } from "./headings.js";
import { withoutStrayRows } from "./margins.js";
import { isEmptyCost, reach } from "./matrix-margins.js";

/** Which columns of a list of legs hold what. */
export interface LegsLayout {
  table: Table;
  from: number;
  to: number;
  /** The columns that could be the costs, the likeliest first. */
  costs: number[];
  /** It is all bare numbers, which might be points as well. */
  isGuess: boolean;
}

/** The headings of a leg's two ends, once words such as `id` and `name` are left out. */
const ENDS = [
  /^(?:from|origin|orig|source|src|start|input|tail|von|de|desde|van|origen|origine|u|i|a|1)$/,
  /^(?:to|destination|dest|dst|target|end|head|nach|ziel|vers|hasta|naar|destino|v|j|b|2)$/,
];
const NOUN = /^(?:id|name|stop|node|city|place|location|site|point|station|address|zone|code|index|var|vertex)$/;
const COST = /cost|weight|dist|length|time|dur|value/i;
const SAMPLE_ROWS = 20_000;

/** Finds the columns of a list of legs, if the grid is one. With `isForced`, the caller says that it is. */
export function findLegs(grid: Grid, isForced = false): LegsLayout | undefined {
  const head = grid.rows.slice(0, HEAD_ROWS);
  const named = head.findIndex((row) => filledCount(row) > 2 && !row.some(isAmount) && endsIn(row));
  const first = named >= 0 ? named + 1 : head.findIndex((row) => reach(row) > 2 && row.slice(2).some(isAmount));
  if (first < 0 || first === grid.rows.length) return undefined;
  const above = grid.rows[first - 1] ?? [];
  const hasHeader = named >= 0 || (filledCount(above) > 2 && !above.slice(2).every(isEntry));
  // Rows above the first cost may be legs without one, but a line of two numbers gives the counts of stops and legs.
  const top = hasHeader ? first : head.findIndex((row, i) => i === first || (row.length > 2 && filledCount(row) > 1));
  const table: Table = {
    ...rowsFrom(grid, top, top - Number(hasHeader)),
    header: hasHeader ? above.map(String) : undefined,
  };
  return legsIn(table, isForced);
}

export function legsIn(table: Table, isForced = false): LegsLayout | undefined {
  const { header = [] } = table;
  // A list of stops may have `from` and `to` for its times.
  const columnsFor = matchHeadings(header);
  if (!isForced && (columnsFor("latitude").length === 1 || columnsFor("x").length === 1)) return undefined;
  const head = table.rows.slice(0, HEAD_ROWS);
  const named = endsIn(header);
  const skip = Number(header[0] === "" && header.length > 3);
  const [from, to] = named ?? [skip, skip + 1];
  const isCosts = (column: number): boolean =>
    column !== from &&
    column !== to &&
    header[column] !== "" &&
    !/^(?:.*[ _.])?(?:id|no|key|lat|latitude|lon|lng|longitude|x|y)$|^one[ _-]?way$/i.test(header[column] ?? "") &&
    head.some((row) => isAmount(row[column])) &&
    2 * head.filter((row) => isEntry(row[column])).length > head.length;
  const isCalledCost = (column: number): number =>
    Number(COST.test(header[column] ?? "") || !!unitIn(header[column] ?? ""));
  const costs = Array.from({ length: widthOf(head) }, (_, column) => column).filter(isCosts);
  costs.sort((a, b) => isCalledCost(b) - isCalledCost(a));
  if (
    costs.length === 0 ||
    (!isForced && head.some((row) => parseMoment(String(row[from] ?? ""))?.seconds && /:/.test(String(row[from]))))
  )
    return undefined;
  const isNumbered = 2 * head.filter((row) => isAmount(row[from])).length > head.length;
  const isStated = named && (header[from].length > 1 || isCalledCost(costs[0]));
  if (!isForced && !isStated && !looksLikeLegs(table.rows.slice(0, SAMPLE_ROWS), from, to, costs, isNumbered))
    return undefined;
  const isGuess = !isForced && !isStated && isNumbered;
  return { table: withoutStrayRows(table, [costs[0]]), from, to, costs, isGuess };
}

export function endsIn(header: Cell[]): number[] | undefined {
  const words = header.map((heading) =>
    wordsOf(heading)
      .filter((word) => !NOUN.test(word))
      .join(" "),
  );
  // A bare `1` is a column's number, and `A B C` are the labels of a matrix.
  if (words.includes("c") || words.includes("3")) return undefined;
  const ends = ENDS.map((end) =>
    words.findIndex((word, i) => end.test(word) && (/\D/.test(word) || wordsOf(header[i]).length > 1)),
  );
  return ends.includes(-1) ? undefined : ends;
}

/** Two columns that draw on the same labels, with nothing to pay from a stop to itself. */
function looksLikeLegs(sample: Cell[][], from: number, to: number, costs: number[], isNumbered: boolean): boolean {
  const rows = sample.filter((row) => row[from] !== "" && row[to] !== "");
  const [starts, ends] = [from, to].map((column) => new Set(rows.map((row) => row[column])));
  if (rows.length < 3 || rows.some((row) => row[from] === row[to] && !isEmptyCost(row[costs[0]]))) return false;
  const linked = rows.filter((row) => starts.has(row[to]) || ends.has(row[from])).length;
  if (2 * linked < sample.length && starts.size > 1 + rows.length / 100) return false;
  if (!isNumbered) return linked > 0 || (rows.length === SAMPLE_ROWS && !isAmount(rows[0][to]));
  const labels = [...new Set([...starts, ...ends])].map(Number);
  const isDense = labels.every((label) => Number.isInteger(label) && label >= 0 && label <= labels.length);
  const isEachOnce = new Set(rows.map((row) => `${row[from]} ${row[to]}`)).size === rows.length;
  return isDense && isEachOnce && costs.length <= 2 && starts.size < rows.length && labels.length <= rows.length + 1;
}

const ONE_WAY = /^(?:1|y|yes|true|x)$/i;
const HEADINGS = { durations: /time|dur|zeit|dauer/i, distances: /dist|length|entfern/i };

/** A leg a row. A leg that is not listed is impossible. */
export function readLegs(layout: LegsLayout, options: ReadOptions): Source {
  const { table, from, to, costs, isGuess } = layout;
  const { rows, header } = table;
  const { names, ends } = readEnds(layout);
  const size = names.length;
  const cells = costs.map((column) => costCells(table, [column], options, unitIn(header?.[column] ?? "")));
  const kinds = cells.map(({ unit }, i) => {
    const isTime = unit ? UNITS[unit].isTime : HEADINGS.durations.test(header?.[costs[i]] ?? "");
    return isTime ? "durations" : unit || HEADINGS.distances.test(header?.[costs[i]] ?? "") ? "distances" : undefined;
  });
  const chosen = chooseCost(layout, kinds, options);
  const source: Source = { problem: {}, format: "legs", names, unit: cells[chosen].unit };

  // The row that gives each leg: the cheapest, where two roads join the same stops.
  const rowOf = names.map(() => new Int32Array(size).fill(-1));
  const costOf = (row: number): number => cells[chosen].costAt(row, costs[chosen]) ?? Infinity;
  let rivals: number[] | undefined;
  for (const [row, [a, b]] of ends.entries()) {
    const [cost, rival] = [costOf(row), rowOf[a][b]];
    if (a === b) continue;
    if (rival >= 0 && costOf(rival) !== cost) rivals ??= [rival, row];
    if (rival < 0 || cost < costOf(rival)) rowOf[a][b] = row;
  }
  const listed = ends.filter(([a, b], row) => rowOf[a][b] === row);
  const single = listed.filter(([a, b]) => rowOf[b][a] < 0);
  const marks = header?.findIndex((heading) => /^one[ _-]?way$/i.test(heading)) ?? -1;
  const bothWays = options.legs ? options.legs === "both-ways" : marks >= 0 || single.length === listed.length;
  for (const [a, b] of bothWays ? single : []) {
    if (options.legs || !ONE_WAY.test(String(rows[rowOf[a][b]][marks]))) rowOf[b][a] = rowOf[a][b];
  }
  const tableOf = (i: number): Costs =>
    rowOf.map((line, a) =>
      Array.from(line, (row, b) => (a === b ? 0 : row < 0 ? null : cells[i].costAt(row, costs[i]))),
    );
  source.problem.matrix = tableOf(chosen);
  const other = cells.findIndex(({ unit }, i) => unit && source.unit && kinds[i] !== kinds[chosen]);
  const { unit } = cells[other] ?? {};
  if (unit) source.travel = { [kinds[other] as string]: inBaseUnit(tableOf(other), unit) };

  const used = `from = ${columnLabel(table, from)}, to = ${columnLabel(table, to)}, cost = ${columnLabel(table, costs[chosen])}`;
  const missing = rowOf.reduce((sum, line) => sum + line.filter((row) => row < 0).length - 1, 0);
  source.notes = [`A list of ${listed.length} legs. Columns: ${used}.`, ...table.notes];
  const spare = costs.filter((_, i) => i !== chosen).map((column) => columnLabel(table, column));
  if (spare.length > 0) note(source, say`For the costs of column ${shortList(spare)}, ${give("costColumn")}.`);
  if (marks >= 0 && !options.legs)
    note(source, `Legs hold both ways, unless column ${columnLabel(table, marks)} says not.`);
  else if (bothWays && single.length > 0)
    note(source, say`Each leg is taken to hold both ways; if not, ${give("legs", "one-way")}.`);
  if (missing > 0 && !options.passThrough) {
    note(
      source,
      say`Impossible legs (not listed): ${missing}; to go round by other stops, ${give("passThrough", true)}.`,
    );
  }
  if (!bothWays && !options.legs && single.length > 0) {
    const [a, b] = single[0].map((stop) => show(names[stop]));
    const text = say`Legs that are listed one way only, as from ${a} to ${b}, cannot be taken back: ${single.length}. If they can, ${give("legs", "both-ways")}.`;
    if (2 * single.length <= listed.length) note(source, text);
    else
      warn(source, "guessed-reading", text, {
        stops: single[0],
        remedy: { label: "Take each leg both ways", options: { legs: "both-ways" } },
      });
  }
  if (rivals) {
    const [first, second] = rivals.map((row) => table.lines[row]);
    warn(
      source,
      "suspect-cost",
      `The leg of ${table.counted} ${first} has another cost in ${table.counted} ${second}. The lower counts; remove the one that is wrong.`,
      { stops: ends[rivals[0]] },
    );
  }
  const spellings = new Map<string, string>();
  for (const name of names) {
    const key = folded(name)
      .normalize("NFKD")
      .replace(/[^\da-z\u0370-\uffff]/g, "");
    const twin = spellings.get(key);
    spellings.set(key, name);
    if (twin === undefined || !/\D{3}/.test(key)) continue;
    const stops = [names.indexOf(twin), names.indexOf(name)];
    warn(
      source,
      "suspect-input",
      `${show(twin)} and ${show(name)} are taken for two stops. If they are one, spell them alike.`,
      { stops },
    );
    break;
  }
  if (isGuess) {
    const remedy = { label: "Read as points", options: { columns: { x: 1, y: 2 } } };
    warn(
      source,
      "guessed-reading",
      say`No heading says so, but the rows were taken for legs: from, to, cost. If they are points, ${giveAxes("plane")}.`,
      { remedy },
    );
  }
  return source;
}

/** Stops are numbered as they first appear, or in rising order if their labels are numbers. */
function readEnds({ table, from, to }: LegsLayout): { names: string[]; ends: number[][] } {
  const labels = new Map<string, string>();
  const keys = table.rows.map((cells, row) =>
    [from, to].map((column) => {
      const label = String(cells[column] ?? "");
      if (label === "")
        throw fileError("invalid-value", say`${placeOf(table, row, column)}: the leg has no stop at this end`);
      if (isFault(label)) throw cellError(table, row, column, "is no stop");
      const key = folded(label);
      if (!labels.has(key)) checkLimit("stops in a matrix", labels.set(key, label).size);
      return key;
    }),
  );
  const sorted = [...labels.keys()];
  if (sorted.every((key) => /^\d+$/.test(key))) sorted.sort((a, b) => Number(a) - Number(b));
  const stopOf = new Map(sorted.map((key, stop) => [key, stop]));
  return {
    names: sorted.map((key) => labels.get(key) as string),
    ends: keys.map((pair) => pair.map((key) => stopOf.get(key) as number)),
  };
}

function chooseCost(
  { table, costs }: LegsLayout,
  kinds: (string | undefined)[],
  { costColumn, costs: kind }: ReadOptions,
): number {
  const fits = (column: number): boolean =>
    folded(table.header?.[column] ?? "") === folded(costColumn ?? "") || column + 1 === Number(costColumn);
  const chosen = costColumn !== undefined ? costs.findIndex(fits) : kind ? kinds.indexOf(kind) : 0;
  if (chosen >= 0) return chosen;
  const wish =
    costColumn === undefined ? `no column is headed as ${kind}` : `${show(costColumn)} is no column of costs`;
  throw fileError(
    "invalid-value",
    say`${wish}; choose ${shortList(costs.map((column) => columnLabel(table, column)))} with ${option("costColumn")}`,
  );
}
