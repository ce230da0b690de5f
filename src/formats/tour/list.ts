import { InputError, show } from "../../problem/input-error.js";
import { checkLimit } from "../limits.js";
import { stopFinder } from "../stop-finder.js";
import { stopCount } from "../stops.js";
import { countOf } from "../text.js";
import type { Source } from "../types.js";

/** A Concorde `.sol`, a list of numbers, or names or ids one a line. `null` if the text is something else. */
export function readTourList(text: string, source: Source): number[] | null {
  checkLimit("lines", countOf("\n", text));
  const lines = text
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "");
  if (/[^\d\s,;]/.test(text)) {
    const finder = stopFinder(source);
    const isLabel = /^stop:\d+$/.test(lines[0]) || finder.byLabel(lines[0], "the tour") !== undefined;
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

/** Bare numbers may be the file's ids, or count from 0 or from 1. Ids come first, as they do in the command. */
function fromNumbers(words: string[], source: Source, size: number): number[] {
  const finder = stopFinder(source);
  const byId = words.map((word) => finder.byLabel(word, "the tour") ?? -1);
  const [from0, from1] = [0, 1].map((first) => words.map((word) => Number(word) - first));
  const fits = (stops: number[]): boolean => stops.every((stop) => stop >= 0 && stop < size);
  if (fits(byId)) return byId;
  if (fits(from0) && fits(from1)) {
    throw new InputError(
      "the tour's numbers could count from 0 or from 1; give it as a JSON list, which counts from 0",
    );
  }
  return fits(from1) ? from1 : checkRange(from0, size);
}

export function checkRange(stops: unknown[], size: number): number[] {
  const odd = stops.findIndex((stop) => !Number.isInteger(stop) || (stop as number) < 0 || (stop as number) >= size);
  if (odd < 0) return stops as number[];
  throw new InputError(`entry ${odd + 1} of the tour, ${show(stops[odd])}, is not a stop number from 0 to ${size - 1}`);
}
