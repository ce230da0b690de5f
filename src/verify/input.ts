/** Why a certificate is not accepted. */
export class Rejection extends Error {
  readonly phrase: Reason;

  constructor(reason: string | Reason) {
    const phrase = typeof reason === "string" ? [reason] : reason;
    super(phrase.map((part) => (typeof part === "string" ? part : `stop ${part.stop}`)).join(""));
    this.phrase = phrase;
  }
}

/** Words, with the stops among them kept apart so that the command and the page can name those. */
export type Reason = (string | { stop: number })[];

/** A template literal whose values are stops. */
export function because(words: TemplateStringsArray, ...stops: number[]): Reason {
  return words.flatMap((text, i) => (i < stops.length ? [text, { stop: stops[i] }] : text));
}

export function demand(holds: unknown, reason: string | Reason): asserts holds {
  if (!holds) throw new Rejection(reason);
}

/** Puts the place before the reason of any rejection. */
export function within<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof Rejection ? new Rejection([`${place}: `, ...error.phrase]) : error;
  }
}

const LONGEST_LIST = 5_000_000;

export function record(value: unknown, name: string): Record<string, unknown> {
  demand(typeof value === "object" && value !== null && !Array.isArray(value), `${name} is not an object`);
  return value as Record<string, unknown>;
}

/** A copy, so that a list with holes or a typed array is like any other. */
export function list(value: unknown, name: string, length?: number): unknown[] {
  const items = value as unknown[];
  demand(Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value), `${name} is not a list`);
  demand(items.length === (length ?? items.length), `${name} should have ${length} entries, not ${items.length}`);
  demand(items.length <= LONGEST_LIST, `${name} is too long`);
  return Array.from(items);
}

export function number(value: unknown, name: string, least = -Number.MAX_VALUE, most = Number.MAX_VALUE): number {
  if (typeof value === "number" && value >= least && value <= most) return value;
  throw new Rejection(`${name} is not a number in its range`);
}

/** A whole number from 0 up to, but not including, `count`. */
export function index(value: unknown, name: string, count: number): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= 0 && value < count) return value;
  throw new Rejection(`${name} is not a whole number from 0 to ${count - 1}`);
}

export function distinct(value: unknown, name: string, count: number): number[] {
  const entry = `an entry of ${name}`;
  const items = list(value, name).map((item) => index(item, entry, count));
  demand(new Set(items).size === items.length, `${name} repeats an entry`);
  return items;
}

/** A step is about one look at one column; a sum in BigInt is five. This many take some minutes. */
const MOST_STEPS = 5e10;

export type Spend = (steps: number) => void;

/** Counts work, so that no certificate can keep the checker for ever. */
export function workLimit(): Spend {
  let spent = 0;
  return (steps) => {
    spent += steps;
    demand(spent <= MOST_STEPS, "it is too large to check");
  };
}
