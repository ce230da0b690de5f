import { InputError } from "../model/diagnostics.js";

/** Each is well above real use. Together they keep the memory that a file can take to a few gigabytes. */
export const LIMITS = {
  bytes: 250_000_000,
  "unzipped bytes": 250_000_000,
  "parts in its archive": 10_000,
  "levels of nesting": 64,
  stops: 2_000_000,
  "stops in a matrix": 5_000,
  lines: 2_500_000,
  columns: 16_384,
  values: 30_000_000,
  "objects and lists": 10_000_000,
  "XML elements": 3_000_000,
};

/** Refuses a count that is past its limit. Call it before allocating anything of that size. */
export function checkLimit(what: keyof typeof LIMITS, count: number): void {
  if (count <= LIMITS[what]) return;
  throw new InputError(`the file has more than ${LIMITS[what].toLocaleString("en-US")} ${what}, which is the limit`);
}
