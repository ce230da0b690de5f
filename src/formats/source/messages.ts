import { InputError, show } from "../../model/diagnostics.js";
import { listOf } from "../table/grid.js";
import type { Remedy, Source } from "../types.js";
import { labelOf } from "./stops.js";

type Warned = Pick<Source, "warnings" | "remedies">;

/** Adds a warning. The lists are replaced, since copies of a source share them. */
export function warn(source: Warned, text: string, remedy: Remedy | null = null): void {
  Object.assign(source, warningsOf(source, { warnings: [text], remedies: [remedy] }));
}

/** The warnings of several parts as one list, with the remedies in line. */
export function warningsOf(...parts: Warned[]): Required<Warned> {
  return {
    warnings: parts.flatMap(({ warnings = [] }) => warnings),
    remedies: parts.flatMap(({ warnings = [], remedies }) => warnings.map((_, i) => remedies?.[i] ?? null)),
  };
}

/** A stop in a sentence: its name in quotation marks, or else the label that the summary gives it. */
export function mention(source: Source, stop: number): string {
  const label = labelOf(source, stop);
  if (source.names?.[stop]) return /^\d+$/.test(label) ? `stop ${show(label)}` : show(label);
  return source.ids?.[stop] ? `id ${show(label)}` : label.startsWith("stop:") ? label : `stop ${label}`;
}

export function mentionAll(source: Source, stops: number[]): string {
  return listOf(stops.map((stop, i) => (i < 8 ? mention(source, stop) : "")));
}

/** The columns to use could not be told from the file. Reading again with `ReadOptions.columns` settles it. */
export class ColumnError extends InputError {
  /** The file's headings, in order: `column 1`, `column 2`, … where it has none. */
  readonly columns: string[];
  /** The first few rows below the headings. */
  readonly sample: string[][];

  constructor(message: string, columns: string[], sample: string[][]) {
    super(message);
    this.columns = columns;
    this.sample = sample;
  }
}
