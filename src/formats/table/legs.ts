import { InputError, show } from "../../model/diagnostics.js";
import { checkLimit } from "../limits.js";
import type { ReadOptions, Source } from "../types.js";
import { type Costs, inBaseUnit, UNITS, unitIn } from "../units.js";
import { warn } from "../warnings.js";
import { costCells } from "./cost-cells.js";
import { cellError, columnLabel, isFault, listOf, placeOf } from "./grid.js";
import { folded } from "./headings.js";
import type { LegsLayout } from "./legs-layout.js";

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
  if (spare.length > 0) source.notes.push(`For the costs of column ${listOf(spare)}, give --cost-column.`);
  if (marks >= 0 && !options.legs)
    source.notes.push(`Legs hold both ways, unless column ${columnLabel(table, marks)} says not.`);
  else if (bothWays && single.length > 0)
    source.notes.push("Each leg is taken to hold both ways; if not, give --legs one-way.");
  if (missing > 0 && !options.passThrough) {
    source.notes.push(`Impossible legs (not listed): ${missing}; to go round by other stops, give --pass-through.`);
  }
  if (!bothWays && !options.legs && single.length > 0) {
    const [a, b] = single[0].map((stop) => show(names[stop]));
    const text = `Legs that are listed one way only, as from ${a} to ${b}, cannot be taken back: ${single.length}. If they can, give --legs both-ways.`;
    if (2 * single.length <= listed.length) source.notes.push(text);
    else warn(source, text, { label: "Take each leg both ways", options: { legs: "both-ways" } });
  }
  if (rivals) {
    const [first, second] = rivals.map((row) => table.lines[row]);
    warn(
      source,
      `The leg of ${table.counted} ${first} has another cost in ${table.counted} ${second}. The lower counts; remove the one that is wrong.`,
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
    warn(source, `${show(twin)} and ${show(name)} are taken for two stops. If they are one, spell them alike.`);
    break;
  }
  if (isGuess) {
    const remedy = { label: "Read as points", options: { columns: { x: 1, y: 2 } } };
    warn(
      source,
      "No heading says so, but the rows were taken for legs: from, to, cost. If they are points, give --x and --y.",
      remedy,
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
      if (label === "") throw new InputError(`${placeOf(table, row, column)}: the leg has no stop at this end`);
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
  throw new InputError(
    `${wish}; choose ${listOf(costs.map((column) => columnLabel(table, column)))} with --cost-column`,
  );
}
