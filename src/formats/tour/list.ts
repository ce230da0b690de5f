import { show } from "../../model/diagnostics.js";
import type { Result } from "../../model/types.js";
import { checkLimit } from "../bytes/refusals.js";
import { countOf } from "../bytes/text.js";
import { fileError } from "../source/messages.js";
import { type StopFinder, stopFinder } from "../source/stop-finder.js";
import { stopCount } from "../source/stops.js";
import type { Source } from "../types.js";

/** A Concorde `.sol`, linkern's edges, a list of numbers, or names or ids on one line or one a line. `null` if the text is something else. */
export function readTourList(text: string, source: Source): number[] | null {
  checkLimit("lines", countOf("\n", text));
  const lines = text
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "");
  const edges = followEdges(lines);
  if (edges) return checkRange(edges, stopCount(source.problem));
  if (/[^\d\s,;]/.test(text)) {
    const finder = stopFinder(source);
    const isLabel = /^stop:\d+$/.test(lines[0]) || finder.byLabel(lines[0], "the tour") !== undefined;
    const line = isLabel || lines.length > 1 ? undefined : namesOnLine(lines[0], finder);
    if (line) return finder.find(line, "the tour");
    return isLabel || !lines.some((line) => /[,;\t]/.test(line)) ? finder.find(lines, "the tour") : null;
  }
  const words: string[] = [];
  for (const [word] of text.matchAll(/\d+/g)) checkLimit("stops", words.push(word) - 1);
  const size = stopCount(source.problem);
  // Concorde's first line is the count. A list with one number a line may begin so by chance.
  const count = words.length - 1;
  const oneALine = lines.length === words.length;
  const isSol = count > 0 && lines[0] === String(count) && (!oneALine || count === size || count === 1);
  if (isSol) return checkRange(words.slice(1).map(Number), size);
  const arePairs = words.length > size + 1 && words.length === 2 * lines.length;
  return arePairs ? null : fromNumbers(words, source, size);
}

/** The line cut at the sign that leaves the most names, if most of the pieces are. */
function namesOnLine(line: string, finder: StopFinder): string[] | undefined {
  const cuts = [/->|=>|[→>]/, /\t/, /;/, /\|/, / [-–] /, / +/, /-/];
  const quoted = [...line.matchAll(/"([^"]*)"|[^,\s][^,]*/g)].map(([whole, inner]) => inner ?? whole.trim());
  const trials = [quoted, ...cuts.map((cut) => line.split(cut))].map((pieces) => {
    const words = pieces.map((piece) => piece.trim()).filter((word) => word !== "");
    return {
      words,
      known: words.filter((word) => /^stop:\d+$/.test(word) || finder.byLabel(word, "the tour") !== undefined).length,
    };
  });
  const { words, known } = trials.reduce((best, trial) => (trial.known > best.known ? trial : best));
  return 2 * known > words.length ? words : undefined;
}

/** The counts of stops and edges, then an edge a line: its two ends from 0, and its length. */
function followEdges(lines: string[]): number[] | null {
  const [stops, count] = /^(\d+) +(\d+)$/.exec(lines[0])?.slice(1).map(Number) ?? [];
  if (
    !count ||
    stops !== count ||
    count !== lines.length - 1 ||
    !lines.every((line, i) => i === 0 || /^\d+ +\d+ +\d+(?:\.\d+)?$/.test(line))
  )
    return null;
  const edges = lines.slice(1).map((line) => line.split(/ +/, 2).map(Number));
  const neighbours = new Map<number, number[]>();
  for (const [a, b] of edges)
    for (const [from, to] of [
      [a, b],
      [b, a],
    ])
      neighbours.get(from)?.push(to) ?? neighbours.set(from, [to]);
  const tour = edges[0].slice(0, count);
  while (tour.length < count) {
    const [a, b] = neighbours.get(tour[tour.length - 1]) ?? [];
    tour.push(a === tour[tour.length - 2] ? b : a);
  }
  if (new Set(tour).size === count && [...neighbours.values()].every((list) => list.length === 2)) return tour;
  throw fileError("malformed-file", `the ${count} edges do not form one round trip`);
}

/** Bare numbers may be the file's ids, or count from 0 or from 1. Ids come first, as they do in the command. */
function fromNumbers(words: string[], source: Source, size: number): number[] {
  const finder = stopFinder(source);
  const byId = words.map((word) => finder.byLabel(word, "the tour") ?? -1);
  const [from0, from1] = [0, 1].map((first) => words.map((word) => Number(word) - first));
  const fits = (stops: number[]): boolean => stops.every((stop) => stop >= 0 && stop < size);
  if (fits(byId)) return byId;
  if (fits(from0) && fits(from1)) {
    throw fileError(
      "ambiguous-input",
      "the tour's numbers could count from 0 or from 1; give it as a JSON list, which counts from 0",
    );
  }
  return fits(from1) ? from1 : checkRange(from0, size);
}

export function checkRange(stops: unknown[], size: number): number[] {
  const odd = stops.findIndex((stop) => !Number.isInteger(stop) || (stop as number) < 0 || (stop as number) >= size);
  if (odd < 0) return stops as number[];
  throw fileError(
    "unknown-stop",
    `entry ${odd + 1} of the tour, ${show(stops[odd])}, is not a stop number from 0 to ${size - 1}`,
  );
}

/** Concorde's solution file: the count, then stop numbers from 0, ten a line. */
export function writeSol(_: Source, { tour }: Result): string {
  const lines = Array.from({ length: Math.ceil(tour.length / 10) }, (_, i) =>
    tour.slice(10 * i, 10 * i + 10).join(" "),
  );
  return `${tour.length}\n${lines.join("\n")}\n`;
}
