import { toInstance } from "../problem/read-problem.js";
import { checkLimit } from "./limits.js";
import { decodeText } from "./text.js";
import { readTsplib } from "./tsplib/problem.js";
import { looksLikeTsplib } from "./tsplib/sections.js";
import { readTsplibTour } from "./tsplib/tour.js";
import type { ReadOptions, Source } from "./types.js";

/** Reads a problem from a file's bytes. Rejects with an `InputError` that names the place and the remedy. */
export async function readProblem(bytes: Uint8Array, options: ReadOptions = {}): Promise<Source> {
  checkLimit("bytes", bytes.length);
  const { text } = await decodeText(bytes, options.encoding);
  const source: Source = looksLikeTsplib(text) ? readTsplib(text) : { problem: JSON.parse(text), format: "json" };
  toInstance(source.problem);
  return source;
}

/** Reads a tour of `source`, as stop numbers. */
export async function readTour(bytes: Uint8Array, source: Source): Promise<number[]> {
  checkLimit("bytes", bytes.length);
  return readTsplibTour((await decodeText(bytes)).text, source);
}
