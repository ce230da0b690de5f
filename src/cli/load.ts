import { existsSync } from "node:fs";
import { readProblem } from "../formats/read.js";
import { stopFinder } from "../formats/stop-finder.js";
import { stopCount } from "../formats/stops.js";
import type { Source } from "../formats/types.js";
import { InputError, show } from "../problem/input-error.js";
import type { Options } from "../problem/types.js";
import { concerning, readBytes } from "./files.js";
import { type Flags, readOptionsOf } from "./flags.js";

/** Reads the file, and lays the flags over its problem. */
export async function loadSource(file: string, flags: Flags): Promise<Source> {
  const options = readOptionsOf(flags, file === "-" ? undefined : file);
  const source = await concerning(file, async () => readProblem(await readBytes(file), options));
  const { problem } = source;
  const finder = stopFinder(source);
  for (const field of ["start", "end"] as const) {
    const word = flags[field];
    if (word === undefined) continue;
    [problem[field]] = finder.find([word], `--${field}`);
    if (/^\d+$/.test(word) && Number(word) !== problem[field]) {
      source.notes?.push(`--${field} ${word} is the file's own id or name, which is stop:${problem[field]}.`);
    }
  }
  if (flags.order !== undefined) problem.order = await loadStops(flags.order, "--order", source);
  if (flags.fixedEdges !== undefined)
    problem.fixedEdges = inPairs(await loadStops(flags.fixedEdges, "--fixed-edges", source));
  if (flags.penalties !== undefined) problem.penalties = toPenalties(flags.penalties, stopCount(problem));
  if (flags.budget !== undefined) problem.budget = toBudget(flags.budget, source);
  const { open = problem.open, visit = problem.visit } = flags;
  Object.assign(problem, { open, visit });
  if (source.columns?.penalty !== undefined && problem.penalties && (visit ?? problem.budget) !== undefined) {
    const rival = visit === undefined ? "--budget" : "--visit";
    throw new InputError(
      `${rival} cannot be combined with the file's penalties; to ignore them, give --penalty-column none`,
    );
  }
  return source;
}

export async function loadOptions(flags: Flags, source: Source): Promise<Options> {
  const { algorithm, timeLimit, gap, seed, threads } = flags;
  const initialTour =
    flags.initialTour === undefined ? undefined : await loadStops(flags.initialTour, "--initial-tour", source);
  return { algorithm, timeLimit, gap, seed, threads, initialTour };
}

/** A tour file, or a list with commas. */
export async function loadStops(text: string, place: string, source: Source): Promise<number[]> {
  const isFile = text === "-" || existsSync(text) || (/[\\/]|\.[a-z]\w*$/i.test(text) && !text.includes(","));
  if (!isFile) return stopFinder(source).find(itemsOf(text), place);
  const { readTour } = await import("../formats/tour/read-tour.js");
  return concerning(text, async () => readTour(await readBytes(text), source));
}

/** A list may be in brackets, as it is in JSON. */
function itemsOf(list: string): string[] {
  return list
    .replace(/^\[|\]$/g, "")
    .split(",")
    .map((item) => item.trim());
}

/** On the globe lengths are shown in kilometres, so those are taken too, and a bare number is said to be metres. */
function toBudget(text: string, { problem, notes }: Source): number {
  const [, amount, unit] = /^(.*?)\s*(km|m)?$/is.exec(text) ?? [];
  const onGlobe = problem.metric === "haversine";
  if (!amount || Number.isNaN(Number(amount))) throw new InputError(`--budget: ${show(text)} is not a length`);
  if (unit && !onGlobe) throw new InputError(`--budget: give ${amount} without a unit, as the file has its own`);
  if (!unit && onGlobe) notes?.push(`--budget ${amount} is in metres; for kilometres, write ${amount}km.`);
  return Number(amount) * (unit?.toLowerCase() === "km" ? 1000 : 1);
}

function inPairs(stops: number[]): number[][] {
  if (stops.length % 2 === 1)
    throw new InputError(`--fixed-edges takes two stops for each leg, not ${stops.length} in all`);
  return Array.from({ length: stops.length / 2 }, (_, leg) => stops.slice(2 * leg, 2 * leg + 2));
}

function toPenalties(list: string, size: number): (number | null)[] {
  const penalties = itemsOf(list).map((item) => {
    if (item === "" || item === "null") return null;
    if (!Number.isNaN(Number(item))) return Number(item);
    throw new InputError(
      `--penalties: ${show(item)} is neither a number nor null; for a column, give --penalty-column`,
    );
  });
  return penalties.length === 1 ? new Array(size).fill(penalties[0]) : penalties;
}
