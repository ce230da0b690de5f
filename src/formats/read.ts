import { type Phrase, say, show } from "../model/diagnostics.js";
import { METRICS } from "../model/metrics.js";
import { toInstance } from "../model/read-problem.js";
import { checkFields } from "../model/read-values.js";
import { checkLimit, refuseForeign } from "./bytes/refusals.js";
import { decodeText } from "./bytes/text.js";
import { INPUT_FORMATS, INPUTS, READERS, recognise } from "./registry.js";
import {
  advice,
  fileError,
  giveAxes,
  listNotes,
  note,
  notesOf,
  type OptionName,
  option,
  warningsOf,
} from "./source/messages.js";
import { couldBeDegrees, review, warnOfZeros } from "./source/review.js";
import { placesOf, stopCount, unitOf } from "./source/stops.js";
import { UNIT_NAMES, UNITS } from "./source/units.js";
import { ROLES } from "./table/headings.js";

import type { ReadOptions, Source } from "./types.js";

export const CHOICES = {
  format: INPUT_FORMATS,
  metric: METRICS,
  decimal: [".", ","],
  costs: ["durations", "distances"],
  unit: UNIT_NAMES,
  legs: ["one-way", "both-ways"],
};
const SWITCHES = ["keepRoute", "zeroIsImpossible", "passThrough", "decimalDegrees"];
const OPTIONS = [
  "name",
  "encoding",
  "sheet",
  "delimiter",
  "columns",
  "costColumn",
  "matrix",
  ...SWITCHES,
  ...Object.keys(CHOICES),
];

/** Reads a problem from a file's bytes. Rejects with an `InputError` that names the place and the remedy. */
export async function readProblem(bytes: Uint8Array, options: ReadOptions = {}): Promise<Source> {
  checkOptions(options);
  checkBytes(bytes);
  const archive = isZip(bytes) ? (await import("./bytes/archive.js")).openArchive(bytes) : { text: bytes };
  const isWorkbook = "workbook" in archive;
  let source = isWorkbook
    ? await (await import("./xlsx/read.js")).readWorkbook(archive.workbook, options)
    : await readText(archive.text, options);
  checkOptionsWereUsed(source, options, isWorkbook);
  checkLimit(source.problem.matrix ? "stops in a matrix" : "stops", stopCount(source.problem));
  if (options.matrix) source = (await import("./source/join.js")).joinMatrix(source, options.matrix);
  toInstance(source.problem);
  if (options.decimalDegrees) source.problem.metric = "haversine";
  if (options.metric) changeMetric(source, options);
  if (source.problem.metric === "tsplib-geo") source.display = placesOf(source);
  source.unit = unitOf(source) ?? options.unit;
  if (source.problem.matrix && !options.matrix) source = await withLegsSettled(source, options);
  review(source);
  source.title ??= options.name?.replace(/^.*[\\/]/, "").replace(/\.\w+$/, "");
  if (!options.matrix) note(source, { phrase: metricNote(source, options), topic: "metric" });
  Object.assign(source, warningsOf(source));
  return Object.fromEntries(Object.entries(source).filter(([, value]) => value !== undefined)) as unknown as Source;
}

export function checkBytes(bytes: Uint8Array): void {
  if (!ArrayBuffer.isView(bytes))
    throw fileError("invalid-value", `the file must be given as a Uint8Array, not ${show(bytes)}`);
  checkLimit("bytes", bytes.length);
}

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 9;
}

async function readText(bytes: Uint8Array, options: ReadOptions): Promise<Source> {
  const { text, ...decoding } = await decodeText(bytes, options.encoding);
  if (!options.format) refuseForeign("text", text.slice(0, 2000));
  const recognised = recognise(text);
  // A JSON list of lists is a table or a matrix too.
  const isCells = options.format && !INPUTS[options.format].files;
  const format = isCells && recognised === "json" ? recognised : (options.format ?? recognised);
  const source = await (await READERS[format]())(text, options);
  const notes = listNotes([...notesOf(source), ...notesOf(decoding)]);
  return { format, ...source, ...warningsOf(source, decoding), notes };
}

/** What a matrix's zeros and missing legs mean. */
async function withLegsSettled(source: Source, { zeroIsImpossible, passThrough }: ReadOptions): Promise<Source> {
  const { problem, format, travel } = source;
  if (zeroIsImpossible) {
    problem.matrix = problem.matrix?.map((row, from) =>
      Array.from(row, (cost, to) => (cost === 0 && from !== to ? null : cost)),
    );
    note(source, "Zeros off the diagonal are impossible legs.");
  } else if (format !== "tsplib" && !travel?.credit && !source.via) {
    // TSPLIB and routing services mean their zeros, and a program mostly does.
    warnOfZeros(source, format === "json" ? 0.25 : 0.02);
  }
  return passThrough && !source.via ? (await import("./source/pass-through.js")).passingThrough(source) : source;
}

function changeMetric(source: Source, { metric }: ReadOptions): void {
  const { problem } = source;
  if (problem.metric === metric) return;
  const places = placesOf(source);
  if (problem.metric === "tsplib-geo" && metric === "haversine") problem.points = places?.points;
  if (places?.geographic) source.display = metric === "haversine" ? undefined : places;
  if (places?.geographic) source.unit = undefined;
  problem.metric = metric;
  toInstance(problem);
}

function metricNote(source: Source, options: ReadOptions): Phrase {
  const { problem, unit, columns } = source;
  const lengths = say`${advice("lengths")} are in ${unit ? UNITS[unit].name : "the file's own unit"}`;
  if (!problem.points) return say`Costs come from the matrix; ${lengths}.`;
  const metric = problem.metric ?? "euclidean";
  if (metric === "haversine") return say`Metric: haversine (great circles); ${lengths}.`;
  if (source.display?.geographic && !unit) return say`Metric: ${metric}, on degrees as if they were a plane.`;
  const doubt = columns && !options.metric && !options.columns?.x && couldBeDegrees(problem.points as number[][]);
  return say`Metric: ${metric}; ${lengths}.${doubt ? say` If these are degrees, ${giveAxes("degrees")}.` : ""}`;
}

function checkOptions(options: ReadOptions): void {
  checkFields(options, "the options", OPTIONS);
  checkFields(options.columns ?? {}, "columns", ROLES);
  for (const name of Object.keys(CHOICES) as (keyof typeof CHOICES)[]) {
    const [value, choices]: [unknown, readonly unknown[]] = [options[name], CHOICES[name]];
    if (value === undefined || choices.includes(value)) continue;
    throw fileError(
      "invalid-value",
      say`${option(name)} must be one of ${choices.map(show).join(", ")}, not ${show(value)}`,
    );
  }
}

/** An option that would change the problem must not be ignored in silence. */
function checkOptionsWereUsed(source: Source, options: ReadOptions, isWorkbook: boolean): void {
  const { format, problem } = source;
  const unit = unitOf(source);
  const hasKind =
    problem.matrix && (format === "legs" || (unit && UNITS[unit].isTime === (options.costs === "durations")));
  const onlyCosts = "applies only to a matrix or a list of legs";
  const needs: [name: keyof ReadOptions & OptionName, applies: unknown, otherwise: string][] = [
    ["keepRoute", format === "gpx", "applies only to GPX files"],
    ["sheet", isWorkbook, "applies only to xlsx workbooks"],
    ["costs", hasKind, "applies only to OSRM replies, and to other tables that say which they hold"],
    ["zeroIsImpossible", problem.matrix, onlyCosts],
    ["passThrough", problem.matrix, onlyCosts],
    ["legs", format === "legs", "applies only to a list of legs"],
    ["costColumn", format === "legs", "applies only to a list of legs"],
    ["decimalDegrees", problem.metric === "tsplib-geo", "applies only to TSPLIB's GEO"],
    ["metric", !options.matrix, "does not apply when the costs come from a matrix"],
    ["unit", !unit || unit === options.unit, `does not apply, as the costs are in ${unit && UNITS[unit].name}`],
  ];
  for (const [name, applies, otherwise] of needs) {
    const isGiven = SWITCHES.includes(name) ? options[name] : options[name] !== undefined;
    if (isGiven && !applies) throw fileError("conflicting-fields", say`${option(name)} ${otherwise}`);
  }
  for (const [role, wish] of Object.entries(options.columns ?? {})) {
    if (wish === undefined || wish === "none" || role in (source.columns ?? {})) continue;
    throw fileError(
      "conflicting-fields",
      `a column is named for the ${role}, but this file has no columns to choose from`,
      { field: `columns.${role}` },
    );
  }
}
