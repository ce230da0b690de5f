import { existsSync } from "node:fs";
import { readProblem } from "../formats/read.js";
import { note, warn } from "../formats/source/messages.js";
import { stopFinder, withRepeats } from "../formats/source/stop-finder.js";
import { stopCount, unitOf, withoutReturn } from "../formats/source/stops.js";
import { UNITS, unitNamed } from "../formats/source/units.js";
import { converted, parseQuantity } from "../formats/table/numbers.js";
import type { Source } from "../formats/types.js";
import { inputError, show } from "../model/diagnostics.js";
import type { Options } from "../model/types.js";
import type { Roads } from "../roads/index.js";
import { cores } from "../runtime/worker-pool.js";
import { concerning, readBytes } from "./files.js";
import { checkRoadFlags, costOptionsOf, type Flags, readOptionsOf } from "./flags.js";
import { abortOnCtrlC } from "./terminal.js";

export interface Loaded {
  source: Source;
  roads?: Roads;
}

/** Reads the file and any matrix, and lays over its problem the flags that do not hang on the costs. */
export async function loadSource(file: string, flags: Flags): Promise<Source> {
  checkRoadFlags(flags);
  const matrix = flags.matrix === undefined ? undefined : await loadMatrix(flags.matrix, file, flags);
  const own = matrix || flags.roads !== undefined ? {} : costOptionsOf(flags);
  const options = { ...readOptionsOf(flags, file === "-" ? undefined : file), ...own, matrix };
  const source = await concerning(file, async () => readProblem(await readBytes(file), options));
  const { problem } = source;

  for (const field of ["start", "end"] as const) {
    const word = flags[field];
    if (word === undefined) continue;
    [problem[field]] = stopFinder(source, field).find([word], `--${field}`);
    if (/^\d+$/.test(word) && Number(word) !== problem[field]) {
      note(source, `--${field} ${word} is the file's own id or name, which is stop:${problem[field]}.`);
    }
  }
  if (flags.order !== undefined) problem.order = await loadStops(flags.order, "--order", source);
  if (flags.fixedEdges !== undefined)
    problem.fixedEdges = inPairs(await loadStops(flags.fixedEdges, "--fixed-edges", source));
  if (flags.penalties !== undefined)
    problem.penalties = toAmounts(flags.penalties, stopCount(problem), "penalties", "--penalty-column");
  const { open = problem.open, visit = problem.visit } = flags;
  Object.assign(problem, { open, visit });
  return source;
}

/** A square that is not plainly a matrix is one all the same, since the flag says so. */
async function loadMatrix(path: string, file: string, flags: Flags): Promise<Source> {
  if (path === "-" && file === "-")
    throw inputError("conflicting-fields", "standard input can hold the stops or the matrix, not both");
  return concerning(path, async () => {
    const bytes = await readBytes(path);
    const options = { ...costOptionsOf(flags), sheet: flags.matrixSheet, decimal: flags.decimal };
    const first = await readProblem(bytes, options).catch((error: Error) => error);
    if (!(first instanceof Error) && first.problem.matrix) return first;
    return readProblem(bytes, { ...options, format: "matrix" }).catch(() => {
      throw first instanceof Error
        ? first
        : inputError("unsupported-format", "the file has places, but no matrix or list of legs");
    });
  });
}

/** Fetches the roads, then settles the budget and the times, which are in the unit of the costs. */
export async function loadCosts(stops: Source, flags: Flags): Promise<Loaded> {
  let [source, roads]: [Source, Roads?] = [stops];
  if (flags.roads !== undefined) {
    const { roadsOf, withRoads } = await import("./roads.js");
    roads = roadsOf(flags);
    source = await withRoads(source, roads, flags, abortOnCtrlC());
  }
  if (flags.budget !== undefined) source.problem.budget = toBudget(flags.budget, source);
  settlePrizes(source, flags);
  const { speed, depart, schedule, earliestColumn, latestColumn, serviceColumn, afterColumn } = flags;
  const asked = [
    speed,
    depart,
    schedule,
    flags.roads,
    flags.matrix,
    earliestColumn,
    latestColumn,
    serviceColumn,
    afterColumn,
  ];
  if (asked.some((flag) => flag !== undefined && flag !== "none")) {
    source = (await import("../formats/schedule/schedule.js")).withSchedule(source, { speed, depart });
  }
  return { source, roads };
}

/** With a budget, a prize column is what visits earn, and no longer what skipping costs. */
function settlePrizes(source: Source, flags: Flags): void {
  const { problem, prizes, header, columns: { prize, penalty } = {} } = source;
  const heading = show(header?.[(prize ?? 0) - 1] ?? prize);
  if (flags.prizes !== undefined)
    problem.prizes = toAmounts(flags.prizes, stopCount(problem), "prizes", "--prize-column");
  if (problem.budget == null) {
    if (prizes && flags.prizeColumn !== undefined)
      throw inputError("missing-field", "--prize-column needs a --budget, within which the prizes are collected", {
        field: "budget",
      });
  } else if (prizes && !problem.prizes) {
    problem.prizes = prizes;
    note(source, `Column ${heading} has the prizes${prizes.includes(null) ? "; a blank is a compulsory stop" : ""}.`);
  } else if (prize !== undefined && !problem.prizes) {
    warn(
      source,
      "unused-input",
      `Column ${heading} is not used, so the most stops are visited. For the most prize, give --prize-column ${heading}.`,
      { field: "columns.prize" },
    );
  }
  if (problem.prizes && prize === penalty && flags.penalties === undefined) problem.penalties = undefined;
  if (penalty !== undefined && problem.penalties && (problem.visit ?? problem.budget) !== undefined) {
    const rival = problem.visit === undefined ? "--budget" : "--visit";
    throw inputError(
      "conflicting-fields",
      `${rival} cannot be combined with the file's penalties; to ignore them, give --penalty-column none`,
      { field: "penalties" },
    );
  }
}

export async function loadOptions(flags: Flags, source: Source): Promise<Options> {
  const { algorithm, timeLimit, gap, seed, threads = cores() } = flags;
  const initialTour =
    flags.initialTour === undefined ? undefined : await loadTour(flags.initialTour, "--initial-tour", source);
  return { algorithm, timeLimit, gap, seed, threads, initialTour };
}

/** A whole tour, which may close by naming its start again. */
export async function loadTour(text: string, place: string, source: Source): Promise<number[]> {
  return withRepeats(withoutReturn(await loadStops(text, place, source)), source);
}

/** A tour file, or a list with commas. */
async function loadStops(text: string, place: string, source: Source): Promise<number[]> {
  const isFile = text === "-" || existsSync(text) || (/[\\/]|\.[a-z]\w*$/i.test(text) && !text.includes(","));
  if (!isFile) return stopFinder(source).find(itemsOf(text), place);
  const { readTour } = await import("../formats/tour/read.js");
  return concerning(text, async () => readTour(await readBytes(text), source));
}

/** A list may be in brackets, as it is in JSON. */
function itemsOf(list: string): string[] {
  return list
    .replace(/^\[|\]$/g, "")
    .split(",")
    .map((item) => item.trim());
}

/** In the unit of the costs, or with a unit of its own. Metres and seconds are smaller than people think, so they are pointed out. */
function toBudget(text: string, source: Source): number {
  const own = unitOf(source);
  const [, amount, word] = /^(.*?)\s*([a-z]*)$/is.exec(text) ?? [];
  const unit = unitNamed(word);
  const isPlain = text.trim() !== "" && !Number.isNaN(Number(text));
  const quantity = unit && amount && Number(amount) >= 0 ? { value: Number(amount), unit } : parseQuantity(text);
  if (isPlain) {
    const larger = own === "m" ? "km" : own === "s" ? "min" : undefined;
    if (own && larger)
      note(source, `--budget ${text} is in ${UNITS[own].name}; for ${UNITS[larger].name}, write ${text}${larger}.`);
    return Number(text);
  }
  const refusal = (why: string): Error => inputError("invalid-value", `--budget: ${why}`, { field: "budget" });
  if (!quantity) throw refusal(`${show(text)} is not a length`);
  if (!own) throw refusal(`give ${quantity.value} without a unit, as the file has its own`);
  const budget = converted(quantity, own);
  if (Number.isNaN(budget))
    throw refusal(`the costs are ${UNITS[own].name}, so it cannot be ${show(text)}; change it, or --costs`);
  return budget;
}

function inPairs(stops: number[]): number[][] {
  if (stops.length % 2 === 1)
    throw inputError("invalid-value", `--fixed-edges takes two stops for each leg, not ${stops.length} in all`, {
      field: "fixedEdges",
    });
  return Array.from({ length: stops.length / 2 }, (_, leg) => stops.slice(2 * leg, 2 * leg + 2));
}

function toAmounts(list: string, size: number, field: string, columnFlag: string): (number | null)[] {
  const amounts = itemsOf(list).map((item) => {
    if (item === "" || item === "null") return null;
    if (!Number.isNaN(Number(item))) return Number(item);
    throw inputError(
      "invalid-value",
      `--${field}: ${show(item)} is neither a number nor null; for a column, give ${columnFlag}`,
      { field },
    );
  });
  return amounts.length === 1 ? new Array(size).fill(amounts[0]) : amounts;
}
