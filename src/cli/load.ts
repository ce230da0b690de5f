import { existsSync } from "node:fs";
import { readProblem } from "../formats/read.js";
import { note, warn } from "../formats/source/messages.js";
import { stopFinder, withRepeats } from "../formats/source/stop-finder.js";
import { startOf, stopCount, unitOf, withoutReturn } from "../formats/source/stops.js";
import { UNITS, unitNamed } from "../formats/source/units.js";
import { converted, parseQuantity } from "../formats/table/numbers.js";
import type { Source } from "../formats/types.js";
import { inputError, show } from "../model/diagnostics.js";
import type { Options } from "../model/types.js";
import type { Roads } from "../roads/index.js";
import { cores } from "../runtime/worker-pool.js";
import { asksForTimes, loadLoads, warnOfMisreadings } from "./day.js";
import { concerning, readBytes } from "./files.js";
import { checkRoadFlags, costOptionsOf, type Flags, itemsOf, perStop, readOptionsOf } from "./flags.js";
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

  const listed = stopCount(problem);
  await setEnds(source, flags);
  if (flags.order !== undefined) problem.order = await loadStops(flags.order, "--order", source);
  if (flags.fixedEdges !== undefined)
    problem.fixedEdges = inPairs(await loadStops(flags.fixedEdges, "--fixed-edges", source));
  if (flags.penalties !== undefined) problem.penalties = toAmounts(flags.penalties, "penalties", listed, source);
  if (flags.prizes !== undefined) problem.prizes = toAmounts(flags.prizes, "prizes", listed, source);
  const { open = problem.open, visit = problem.visit, minimize = problem.minimize } = flags;
  Object.assign(problem, { open, visit, minimize });
  if (flags.done !== undefined) {
    // The start stays where it is without the flag, whether or not it is listed as done.
    problem.start = startOf(problem);
    problem.done = await loadStops(flags.done, "--done", source);
  }
  const asked = flags.capacity ?? flags.deliveries ?? flags.pickups ?? flags.shipment ?? flags.deliverToColumn;
  const named = flags.deliveryColumn ?? flags.pickupColumn ?? flags.shipmentColumn;
  const waits = source.diagnostics?.some(({ field }) => field === "shipments") && asksForTimes(flags);
  return (asked ?? named) !== undefined || waits ? loadLoads(source, flags, listed) : source;
}

/** A word that is no stop's name or id may be a position, where a stop is then added. */
async function setEnds(source: Source, flags: Flags): Promise<void> {
  const { problem } = source;
  for (const [field, name] of [
    ["start", "Start"],
    ["end", "End"],
  ] as const) {
    const word = flags[field];
    if (word === undefined) continue;
    const finder = stopFinder(source, field);
    problem[field] =
      (field === "end" && word === flags.start ? problem.start : undefined) ??
      (/^stop:\d+$/.test(word) ? undefined : finder.byLabel(word, `--${field}`)) ??
      (await import("../formats/source/added-stop.js")).addStop(source, word, name, field, flags.roads !== undefined) ??
      finder.find([word], `--${field}`)[0];
    if (/^\d+$/.test(word) && Number(word) !== problem[field]) {
      note(source, `--${field} ${word} is the file's own id or name, which is stop:${problem[field]}.`);
    }
  }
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
  if (
    source.problem.lateness != null &&
    flags.lateness === undefined &&
    (flags.minimize ?? flags.roads ?? flags.matrix)
  )
    note(
      source,
      "The file's price of lateness counts in the unit of what is now minimised; for another, give --lateness.",
    );
  if (flags.roads !== undefined) {
    const { roadsOf, withRoads } = await import("./roads.js");
    roads = roadsOf(flags);
    source = await withRoads(source, roads, flags, abortOnCtrlC());
  }
  if (flags.budget !== undefined) source.problem.budget = toBudget(flags.budget, source);
  settlePrizes(source, flags);
  if (asksForTimes(flags)) {
    const { speed, depart, backBy, now, lateness, endByClosing } = flags;
    const breaks = flags.break?.filter((text) => text !== "none");
    const { withSchedule } = await import("../formats/schedule/schedule.js");
    source = withSchedule(source, { speed, depart, backBy, now, breaks, lateness, endByClosing });
  } else {
    // A rule is lifted without putting the time columns to use.
    if (flags.lateness === "none") source.problem.lateness = undefined;
    if (flags.break) source.problem.breaks = undefined;
  }
  warnOfMisreadings(source);
  return { source, roads };
}

/** With a budget or its own flag, a prize column is what visits earn, and no longer what skipping costs. */
function settlePrizes(source: Source, flags: Flags): void {
  const { problem, prizes, header, columns: { prize, penalty } = {} } = source;
  const heading = show(header?.[(prize ?? 0) - 1] ?? prize);
  const isAsked = problem.budget != null || flags.prizeColumn !== undefined;
  const isNew = flags.prizes !== undefined || (isAsked && prizes && !problem.prizes);
  if (isAsked && prizes && !problem.prizes) {
    problem.prizes = prizes;
    note(source, `Column ${heading} has the prizes${prizes.includes(null) ? "; a blank is a compulsory stop" : ""}.`);
  } else if (isAsked && prize !== undefined && !problem.prizes) {
    warn(
      source,
      "unused-input",
      `Column ${heading} is not used, so the most stops are visited. For the most prize, give --prize-column ${heading}.`,
      { field: "columns.prize" },
    );
  }
  const arePrizes = prize === penalty && (prize !== undefined || problem.budget != null);
  if (isNew && arePrizes && flags.penalties === undefined) problem.penalties = undefined;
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
    throw refusal(
      `the costs are ${UNITS[own].name}, so it cannot be ${show(text)}; change it, or --costs${UNITS[own].isTime ? "" : "; to limit the day, give --back-by"}`,
    );
  return budget;
}

function inPairs(stops: number[]): number[][] {
  if (stops.length % 2 === 1)
    throw inputError("invalid-value", `--fixed-edges takes two stops for each leg, not ${stops.length} in all`, {
      field: "fixedEdges",
    });
  return Array.from({ length: stops.length / 2 }, (_, leg) => stops.slice(2 * leg, 2 * leg + 2));
}

function toAmounts(list: string, field: "penalties" | "prizes", listed: number, source: Source): (number | null)[] {
  return perStop(list, listed, stopCount(source.problem)).map((item) => {
    if (item === "" || item === "null") return null;
    if (!Number.isNaN(Number(item))) return Number(item);
    const columnFlag = field === "prizes" ? "--prize-column" : "--penalty-column";
    throw inputError(
      "invalid-value",
      `--${field}: ${show(item)} is neither a number nor null; for a column, give ${columnFlag}`,
      { field },
    );
  });
}
