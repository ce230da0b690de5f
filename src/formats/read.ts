import { InputError, show } from "../model/diagnostics.js";
import { METRICS } from "../model/metrics.js";
import { toInstance } from "../model/read-problem.js";
import { checkFields } from "../model/read-values.js";
import { checkLimit, refuseForeign } from "./bytes/refusals.js";
import { decodeText } from "./bytes/text.js";
import { looksLikeJson } from "./json/parse.js";
import { warningsOf } from "./source/messages.js";
import { couldBeDegrees, review, warnOfZeros } from "./source/review.js";
import { placesOf, stopCount, unitOf } from "./source/stops.js";
import { UNIT_NAMES, UNITS } from "./source/units.js";
import { looksLikeTsplib } from "./tsplib/sections.js";
import type { InputFormat, ReadOptions, Source } from "./types.js";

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
  if (!options.matrix) source.notes = [...(source.notes ?? []), metricNote(source, options)];
  Object.assign(source, warningsOf(source));
  return Object.fromEntries(Object.entries(source).filter(([, value]) => value !== undefined)) as unknown as Source;
}

export function checkBytes(bytes: Uint8Array): void {
  if (!ArrayBuffer.isView(bytes)) throw new InputError(`the file must be given as a Uint8Array, not ${show(bytes)}`);
  checkLimit("bytes", bytes.length);
}

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 9;
}

export function sniff(text: string): InputFormat {
  if (looksLikeJson(text)) return "json";
  const head = text.slice(0, 10_000);
  if (/^\s*<[?!\w]/.test(head)) return /<(?:\w+:)?kml[\s>]/.test(head) ? "kml" : "gpx";
  return looksLikeTsplib(text) ? "tsplib" : "table";
}

async function readText(bytes: Uint8Array, options: ReadOptions): Promise<Source> {
  const { text, notes, ...doubts } = await decodeText(bytes, options.encoding);
  if (!options.format) refuseForeign("text", text.slice(0, 2000));
  const sniffed = sniff(text);
  // A JSON list of lists is a table or a matrix too.
  const isCells = options.format === "table" || options.format === "matrix" || options.format === "legs";
  const format = isCells && sniffed === "json" ? sniffed : (options.format ?? sniffed);
  const source = await readAs(format, text, options);
  return { format, ...source, ...warningsOf(source, doubts), notes: [...(source.notes ?? []), ...notes] };
}

async function readAs(format: InputFormat, text: string, options: ReadOptions): Promise<Source> {
  if (format === "json") return (await import("./json/read.js")).readJson(text, options);
  if (format === "gpx") return (await import("./gpx/read.js")).readGpx(text, options);
  if (format === "kml") return (await import("./kml/read.js")).readKml(text, options);
  if (format === "tsplib") return (await import("./tsplib/read.js")).readTsplib(text);
  const [{ readDelimited }, { readGrid }] = await Promise.all([
    import("./csv/read.js"),
    import("./table/read-grid.js"),
  ]);
  return readGrid(await readDelimited(text, options.delimiter), options);
}

/** What a matrix's zeros and missing legs mean. */
async function withLegsSettled(source: Source, { zeroIsImpossible, passThrough }: ReadOptions): Promise<Source> {
  const { problem, format, travel } = source;
  if (zeroIsImpossible) {
    problem.matrix = problem.matrix?.map((row, from) =>
      Array.from(row, (cost, to) => (cost === 0 && from !== to ? null : cost)),
    );
    source.notes = [...(source.notes ?? []), "Zeros off the diagonal are impossible legs."];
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

function metricNote(source: Source, options: ReadOptions): string {
  const { problem, unit, columns } = source;
  const lengths = `lengths are in ${unit ? UNITS[unit].name : "the file's own unit"}`;
  if (!problem.points) return `Costs come from the matrix; ${lengths}.`;
  const metric = problem.metric ?? "euclidean";
  if (metric === "haversine") return `Metric: haversine (great circles); ${lengths}.`;
  if (source.display?.geographic && !unit) return `Metric: ${metric}, on degrees as if they were a plane.`;
  const doubt = columns && !options.metric && !options.columns?.x && couldBeDegrees(problem.points as number[][]);
  return `Metric: ${metric}; ${lengths}.${doubt ? " If these are degrees, give --lat and --lon." : ""}`;
}

const INPUT_FORMATS: readonly InputFormat[] = ["table", "matrix", "legs", "json", "gpx", "kml", "tsplib"];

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
const COLUMNS = "x y latitude longitude name id penalty order prize earliest latest service after".split(" ");

function checkOptions(options: ReadOptions): void {
  checkFields(options, "the options", OPTIONS);
  checkFields(options.columns ?? {}, "columns", COLUMNS);
  for (const [option, choices] of Object.entries<readonly unknown[]>(CHOICES)) {
    const value = options[option as keyof typeof CHOICES];
    if (value === undefined || choices.includes(value)) continue;
    throw new InputError(`${option} must be one of ${choices.map(show).join(", ")}, not ${show(value)}`);
  }
}

/** An option that changes the problem must not go unheard. */
function checkOptionsWereUsed(source: Source, options: ReadOptions, isWorkbook: boolean): void {
  const { format, problem } = source;
  const unit = unitOf(source);
  const hasKind =
    problem.matrix && (format === "legs" || (unit && UNITS[unit].isTime === (options.costs === "durations")));
  const needs: [unknown, unknown, string][] = [
    [options.keepRoute, format === "gpx", "--keep-route applies only to GPX files"],
    [options.sheet !== undefined, isWorkbook, "--sheet applies only to xlsx workbooks"],
    [options.costs, hasKind, "--costs applies only to OSRM replies, and to other tables that say which they hold"],
    [options.zeroIsImpossible, problem.matrix, "--zero-is-impossible applies only to a matrix or a list of legs"],
    [options.passThrough, problem.matrix, "--pass-through applies only to a matrix or a list of legs"],
    [options.legs, format === "legs", "--legs applies only to a list of legs"],
    [options.costColumn !== undefined, format === "legs", "--cost-column applies only to a list of legs"],
    [options.decimalDegrees, problem.metric === "tsplib-geo", "--decimal-degrees applies only to TSPLIB's GEO"],
    [options.metric, !options.matrix, "--metric does not apply when the costs come from a matrix"],
    [
      options.unit,
      !unit || unit === options.unit,
      `--unit does not apply, as the costs are in ${unit && UNITS[unit].name}`,
    ],
  ];
  const idle = needs.find(([isGiven, applies]) => isGiven && !applies);
  if (idle) throw new InputError(idle[2]);
  for (const [role, wish] of Object.entries(options.columns ?? {})) {
    if (wish === undefined || wish === "none" || role in (source.columns ?? {})) continue;
    throw new InputError(`a column is named for the ${role}, but this file has no columns to choose from`);
  }
}
