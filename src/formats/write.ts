import { InputError } from "../problem/input-error.js";
import type { Result } from "../problem/types.js";
import type { OutputFormat, Source } from "./types.js";

/** A result as the bytes of a file. */
export async function writeResult(format: OutputFormat, source: Source, result: Result): Promise<Uint8Array> {
  if (format !== "json") throw new InputError(`${format} cannot be written yet`);
  return new TextEncoder().encode(JSON.stringify({ problem: source.problem, result }));
}
