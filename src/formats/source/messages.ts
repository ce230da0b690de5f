// What is said about a file: errors, warnings and notes. None of them words an option or a remedy itself. It puts a term
// there, which the library, the command and the page each word their own way.

import type { Code } from "../../model/codes.js";
import {
  type Diagnostic,
  diagnose,
  InputError,
  type Phrase,
  say,
  show,
  type Term,
  worded,
} from "../../model/diagnostics.js";
import type { Columns, LoadOptions, LoadRole, ReadOptions, Remedy, ScheduleOptions, Source } from "../types.js";
import { labelOf } from "./stops.js";
import { shortList } from "./wording.js";

export type Words = string | Phrase;
type About = Pick<Diagnostic, "field" | "stops">;

/** The options of `readProblem`, `withSchedule` and `withLoads`, by their paths. */
export type OptionName =
  | Exclude<keyof ReadOptions | keyof ScheduleOptions | keyof LoadOptions, "columns">
  | `columns.${keyof Columns | LoadRole}`;

/** The library's words for what an interface says its own way. */
const ADVICE = {
  set: "give",
  "turn-on": "give",
  "and-also": " and ",
  lengths: "lengths",
  "another-start": "another start",
  "give-speed": "give a speed",
  "give-capacity": "give withLoads a capacity such as 800kg",
  "use-shipments": "call withLoads",
  "give-matrix": "give the option matrix",
  "given-as-matrix": "given as the option matrix",
  "use-schedule": "call withSchedule",
  "use-travel-times": "give withSchedule a speed such as 30km/h, or join the costs of roads",
  "use-extract": "give it to openRoads, with the stops of such a list",
  "use-tour": "read it with readTour",
};
export type Advice = keyof typeof ADVICE;

export const advice = (name: Advice): Term => ({ advice: name, words: ADVICE[name] });

export const option = (name: OptionName, value?: string | number | boolean): Term => ({ option: name, value });

/** The advice to set an option, to this value if there is one. */
export function give(name: OptionName, value?: string | number | true): Phrase {
  return say`${advice(value === true ? "turn-on" : "set")} ${option(name, value)}`;
}

/** The two options that name the columns of the coordinates, with those columns if they are known. */
export function axes(kind: "degrees" | "plane", first?: string | number, second?: string | number): Phrase {
  const [a, b] = kind === "degrees" ? (["latitude", "longitude"] as const) : (["x", "y"] as const);
  return [
    option(`columns.${a}`, first),
    first === undefined ? " and " : advice("and-also"),
    option(`columns.${b}`, second),
  ];
}

export const giveAxes: typeof axes = (...columns) => say`${advice("set")} ${axes(...columns)}`;

/** Unless it is given, the `field` is the first option that the text names. */
function diagnoseFile(code: Code, text: Words, { field, stops }: About = {}): Diagnostic {
  const named = say`${text}`.flatMap((part) => (typeof part !== "string" && "option" in part ? part.option : []));
  return diagnose(code, text, { field: field ?? named[0], stops });
}

export function fileError(code: Code, text: Words, about?: About): InputError {
  return new InputError(diagnoseFile(code, text, about));
}

export function lineError(line: number, text: string, code: Code = "malformed-file"): InputError {
  return fileError(code, say`${{ line }}: ${text}`);
}

/** The columns to use are not clear from the file. Reading again with `ReadOptions.columns` settles it. */
export class ColumnError extends InputError {
  /** The file's headings, in order: `column 1`, `column 2`, … where it has none. */
  readonly columns: string[];
  /** The first few rows below the headings. */
  readonly sample: string[][];

  constructor(message: Words, columns: string[], sample: string[][]) {
    super(diagnose("unclear-columns", message ?? "", { field: "columns" }));
    this.columns = columns;
    this.sample = sample;
  }
}

export type Warned = Pick<Source, "warnings" | "remedies" | "diagnostics">;

/** Adds a warning. The lists are replaced, since copies of a source share them. */
export function warn(source: Warned, code: Code, text: Words, about: About & { remedy?: Remedy | null } = {}): void {
  const diagnostic = diagnoseFile(code, text, about);
  const added = { warnings: [diagnostic.message], remedies: [about.remedy ?? null], diagnostics: [diagnostic] };
  Object.assign(source, warningsOf(source, added));
}

/** The warnings of several parts as one list, with a remedy and a diagnostic in line with each. A caller's own may lack those. */
export function warningsOf(...parts: Warned[]): Required<Warned> {
  return {
    warnings: parts.flatMap(({ warnings = [] }) => warnings),
    remedies: parts.flatMap(({ warnings = [], remedies }) => warnings.map((_, i) => remedies?.[i] ?? null)),
    diagnostics: parts.flatMap(({ warnings = [], diagnostics }) =>
      warnings.map((text) => diagnostics?.find(({ message }) => message === text) ?? diagnose("suspect-input", text)),
    ),
  };
}

/** A copy of a source to be changed, without the warnings that the change settles. */
export function withoutWarnings(
  source: Source,
  isSettled: (warning: Diagnostic, remedy: Remedy | null) => unknown,
): Source {
  const { warnings, remedies, diagnostics } = warningsOf(source);
  const stands = (_: unknown, i: number): boolean => !isSettled(diagnostics[i], remedies[i]);
  return {
    ...source,
    problem: { ...source.problem },
    notes: listNotes(notesOf(source)),
    warnings: warnings.filter(stands),
    remedies: remedies.filter(stands),
    diagnostics: diagnostics.filter(stands),
  };
}

/** A line of `Source.notes`. One with a topic is out of date once the metric or the start is changed. */
interface Note {
  phrase: Phrase;
  topic?: "metric" | "start";
}

/** Notes as a source has them: strings. What is behind them is a hidden property of the list, as a diagnostic's phrase is. */
export function listNotes(items: (Words | Note)[]): string[] {
  const notes = items.map((item) => (typeof item === "object" && "phrase" in item ? item : { phrase: say`${item}` }));
  return Object.defineProperty(
    notes.map(({ phrase }) => worded(phrase)),
    "behind",
    { value: notes },
  );
}

/** Undoes `listNotes`. A note that was added to the list since, or that is in a copy of it, is plain text. */
export function notesOf({ notes = [] }: Pick<Source, "notes">): Note[] {
  const { behind } = notes as { behind?: Note[] };
  return notes.map((text) => behind?.find(({ phrase }) => worded(phrase) === text) ?? { phrase: [text] });
}

export function note(source: Pick<Source, "notes">, item: Words | Note): void {
  source.notes = listNotes([...notesOf(source), item]);
}

/** A stop in a sentence: its name in quotation marks, or else the label that the summary gives it. */
export function mention(source: Source, stop: number): string {
  const label = labelOf(source, stop);
  if (source.names?.[stop]) return /^\d+$/.test(label) ? `stop ${show(label)}` : show(label);
  return source.ids?.[stop] ? `id ${show(label)}` : label.startsWith("stop:") ? label : `stop ${label}`;
}

export function mentionAll(source: Source, stops: number[]): string {
  return shortList(stops.map((stop, i) => (i < 8 ? mention(source, stop) : "")));
}
