import { InputError, show } from "../model/diagnostics.js";
import { toInstance } from "../model/read-problem.js";
import { refuseForeign } from "./foreign.js";
import { looksLikeJson } from "./json/parse.js";
import { checkLimit } from "./limits.js";
import { checkOptions, checkOptionsWereUsed } from "./read-options.js";
import { placesOf, stopCount, unitOf } from "./stops.js";
import { warnOfZeros } from "./suspect/costs.js";
import { couldBeDegrees } from "./suspect/degrees.js";
import { review } from "./suspect/review.js";
import { decodeText } from "./text.js";
import { looksLikeTsplib } from "./tsplib/sections.js";
import type { InputFormat, ReadOptions, Source } from "./types.js";
import { UNITS } from "./units.js";
import { warningsOf } from "./warnings.js";

/** Reads a problem from a file's bytes. Rejects with an `InputError` that names the place and the remedy. */
export async function readProblem(bytes: Uint8Array, options: ReadOptions = {}): Promise<Source> {
  checkOptions(options);
  checkBytes(bytes);
  const archive = isZip(bytes) ? (await import("./archive.js")).openArchive(bytes) : { text: bytes };
  const isWorkbook = "workbook" in archive;
  let source = isWorkbook
    ? await (await import("./table/xlsx.js")).readWorkbook(archive.workbook, options)
    : await readText(archive.text, options);
  checkOptionsWereUsed(source, options, isWorkbook);
  checkLimit(source.problem.matrix ? "stops in a matrix" : "stops", stopCount(source.problem));
  if (options.matrix) source = (await import("./join.js")).joinMatrix(source, options.matrix);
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
  if (format === "json") return (await import("./json/read-json.js")).readJson(text, options);
  if (format === "gpx") return (await import("./gpx.js")).readGpx(text, options);
  if (format === "kml") return (await import("./kml.js")).readKml(text, options);
  if (format === "tsplib") return (await import("./tsplib/problem.js")).readTsplib(text);
  const [{ readDelimited }, { readGrid }] = await Promise.all([
    import("./table/delimited.js"),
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
  return passThrough && !source.via ? (await import("./pass-through.js")).passingThrough(source) : source;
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
