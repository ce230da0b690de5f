// The library's messages in the command's words: options as flags, stops by name, and times by the clock.
import { amountText } from "../formats/loads/amounts.js";
import { timeText } from "../formats/schedule/times.js";
import type { Advice } from "../formats/source/messages.js";
import { labelOf, stopCount } from "../formats/source/stops.js";
import type { Source } from "../formats/types.js";
import { InputError, inputError, type Phrase, phraseOf, show, type Vocabulary, worded } from "../model/diagnostics.js";

/** The compiler sees that none of the readers' remedies is left in the library's words. */
const ADVICE: Record<Exclude<Advice, "set" | "turn-on" | "lengths">, string> & Record<string, string | undefined> = {
  "and-also": " ",
  "another-start": "another --start",
  "give-capacity": "give --capacity, as in 800kg",
  "use-shipments": "give --schedule or --capacity",
  "give-matrix": "give --matrix",
  "given-as-matrix": "given with --matrix",
  "give-speed": "give --speed",
  "use-schedule": "give --schedule",
  "use-travel-times": "give --speed with a value such as 30km/h, or give --roads",
  "use-extract": "give it with --roads, beside such a list",
  "use-tour": "give it to `hulltour check` or as --initial-tour",
  "run-worker": "hulltour worker --redis",
  "pipe-to-batch": ", as in: gunzip -c FILE | hulltour batch -",
  // The command has lines of its own on these.
  "drop-stops": "",
  "drop-stops-by-prizes": "",
};

/** The flags that are not spelt as their options are. Any other column's is `--role-column`. */
const COLUMN_FLAGS: Record<string, string> = {
  latitude: "--lat",
  longitude: "--lon",
  x: "--x",
  y: "--y",
  name: "--name",
  id: "--id",
};

/** The options that only a flag can give. A field of the problem may come from the file as well. */
const ALWAYS_FLAGS = new Set([
  ...["format", "encoding", "sheet", "delimiter", "decimal", "costs", "unit", "legs", "costColumn", "depart"],
  ...["backBy", "endByClosing"],
  ...["keepRoute", "zeroIsImpossible", "passThrough", "decimalDegrees"],
  ...["algorithm", "timeLimit", "gap", "seed", "threads", "initialTour", "certificate", "redis", "lockTime"],
]);

/** A list is given by repeating its flag. */
const SINGULARS: Record<string, string> = { breaks: "break", shipments: "shipment" };
/** A field is worded as a flag if that was typed, or the one that needs it was. */
const NEEDED_BY: Record<string, string> = { done: "--now", deliveries: "--capacity" };

export const flagOf = (option: string): string => `--${option.replace(/[A-Z]/g, "-$&").toLowerCase()}`;

function optionWords(option: string, value?: string | number | boolean): string | undefined {
  const [name, role] = option.split(".");
  const flag =
    name === "columns" && role ? (COLUMN_FLAGS[role] ?? `${flagOf(role)}-column`) : flagOf(SINGULARS[option] ?? option);
  const isTyped =
    option !== "matrix" && process.argv.some((word) => [flag, NEEDED_BY[option]].includes(word.split("=")[0]));
  if (name !== "columns" && !ALWAYS_FLAGS.has(option) && !isTyped) return undefined;
  if (value === undefined || value === true) return flag;
  return `${flag} ${value === "." || value === "," ? show(value) : value}`;
}

function stopWords(source: Source, stop: number): string | undefined {
  const { problem, names, ids } = source;
  if (stop >= stopCount(problem) || !(names ?? ids)) return undefined;
  if (names?.[stop]) return `stop ${stop} (${show(names[stop])})`;
  return ids?.[stop] ? `stop ${stop} (id ${show(ids[stop])})` : labelOf(source, stop);
}

/** Without a source, stops and times stay numbers. */
export function inOurWords(phrase: Phrase, source?: Source): string {
  const vocabulary: Vocabulary = (term) => {
    // The unit of an amount says which kind of the capacity is meant.
    if ("option" in term && term.option.startsWith("capacity[") && source?.loadUnits) return "the capacity";
    if ("option" in term) return optionWords(term.option, term.value);
    if ("advice" in term) return ADVICE[term.advice];
    if ("stop" in term) return source && stopWords(source, term.stop);
    if ("amount" in term) return amountText(term.amount, source?.loadUnits?.[term.kind]);
    return "time" in term && source?.clock ? timeText(term.time, source) : undefined;
  };
  return worded(phrase, vocabulary);
}

/** Runs the library, and names the source's stops and times in its complaints. */
export async function naming<T>(source: Source, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? inputError(error.code, inOurWords(phraseOf(error), source), error) : error;
  }
}
