// The values that a problem's fields are made of. Each reader checks a caller's value and copies it, or throws.
import { type InputError, inputError, say, show } from "./diagnostics.js";
import { LARGEST_VALUE } from "./tolerances.js";

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

export function isCost(value: unknown): value is number {
  return typeof value === "number" && value >= 0 && value <= LARGEST_VALUE;
}

/** The error for a value at a `place` such as `windows[3][0]`. `stops` are those whose entry it is. */
export function invalid(place: string, fault: string, ...stops: number[]): InputError {
  const [field] = place.split(/[[.]/, 1);
  return inputError("invalid-value", say`${{ option: field }}${place.slice(field.length)} ${fault}`, { field, stops });
}

/** A misspelt field would otherwise give the proved answer to another question. */
export function checkFields(value: unknown, what: string, fields: readonly string[]): void {
  if (typeof value !== "object" || value === null || isList(value)) {
    const fault = `must be an object, not ${show(value)}`;
    // An item of a list, such as breaks[0], lies in a field.
    throw what.includes("[") ? invalid(what, fault) : inputError("invalid-value", `${what} ${fault}`);
  }
  for (const [field, entry] of Object.entries(value)) {
    if (entry === undefined || fields.includes(field)) continue;
    const message = `unknown field ${show(field)} in ${what}; the fields are ${fields.join(", ")}`;
    throw inputError("unknown-field", message, { field });
  }
}

/** A list with an amount for each stop, in which `null` stands for `blank`. */
export function readPerStop(
  list: unknown,
  field: string,
  size: number,
  what: string,
  blank: number,
  meaningOfNull = "a compulsory stop",
): Float64Array {
  if (!isList(list) || list.length !== size) {
    throw invalid(field, `must be a list of ${size}, one for each stop, not ${show(list)}`);
  }
  return new Float64Array(size).map((_, stop) => {
    const value = list[stop];
    if (value === null || isCost(value)) return value ?? blank;
    const meaning = blank === Infinity ? `, or null for ${meaningOfNull}` : "";
    throw invalid(`${field}[${stop}]`, `must be ${what} from 0 to 1e100${meaning}, not ${show(value)}`, stop);
  });
}

/** An `[earliest, latest]` pair, with 0 and `Infinity` for `null`. */
export function readWindow(window: unknown, place: string, ...stops: number[]): [number, number] {
  if (!isList(window) || window.length !== 2)
    throw invalid(
      place,
      `must be an [earliest, latest] pair${stops.length > 0 ? " or null" : ""}, not ${show(window)}`,
      ...stops,
    );
  const timeAt = (side: number, blank: number): number => {
    const time = window[side];
    if (time === null || isCost(time)) return time ?? blank;
    throw invalid(`${place}[${side}]`, `must be a time from 0 to 1e100, or null, not ${show(time)}`, ...stops);
  };
  return [timeAt(0, 0), timeAt(1, Infinity)];
}

function isStop(value: unknown, size: number): value is number {
  return typeof value === "number" && Number.isInteger(value) && value >= 0 && value < size;
}

export function readStop(value: unknown, place: string, size: number): number {
  if (isStop(value, size)) return value;
  const message = `${place} must be a stop number from 0 to ${size - 1}, not ${show(value)}`;
  throw inputError("unknown-stop", message, { field: place.split("[", 1)[0] });
}

function repeated(field: string, indices: string, stop: number): InputError {
  return inputError("repeated-stop", say`${{ option: field }}${indices} repeats ${{ stop }}`, { field });
}

/** A list of stops, all different unless it `mayRepeat` them. */
export function readStops(list: unknown, field: string, size: number, mayRepeat = false): Int32Array {
  if (!isList(list)) throw invalid(field, `must be a list of stop numbers, not ${show(list)}`);
  const stops = new Int32Array(list.length);
  const seen = new Uint8Array(list.length > 0 ? size : 0);
  for (let i = 0; i < list.length; i++) {
    const value = list[i];
    const stop = isStop(value, size) ? value : readStop(value, `${field}[${i}]`, size);
    if (seen[stop] && !mayRepeat) throw repeated(field, `[${i}]`, stop);
    seen[stop] = 1;
    stops[i] = stop;
  }
  return stops;
}

/** A list of pairs of stops, flat and without duplicates. */
export function readPairs(list: unknown, field: string, pair: string, size: number, unordered = false): Int32Array {
  if (!Array.isArray(list)) throw invalid(field, `must be a list of ${pair} pairs, not ${show(list)}`);
  const pairs = new Map<number, number[]>();
  for (const [i, item] of list.entries()) {
    if (!isList(item) || item.length !== 2)
      throw invalid(`${field}[${i}]`, `must be a ${pair} pair, not ${show(item)}`);
    const stops = [0, 1].map((side) => readStop(item[side], `${field}[${i}][${side}]`, size));
    const [a, b] = unordered ? stops.sort((x, y) => x - y) : stops;
    if (a === b) throw repeated(field, `[${i}][1]`, a);
    pairs.set(a * size + b, [a, b]);
  }
  return Int32Array.from([...pairs.values()].flat());
}
