// Faults as data. The library says what is wrong in a phrase, whose terms the command and the page each word their own way:
//
//   say`${{ stop: 3 }} closes at ${{ time: 34200 }}; give ${{ option: "speed" }}`
//
//   library   stop 3 closes at 34200; give speed
//   command   stop 3 ("Bakery") closes at 9:30; give --speed
import type { Code } from "./codes.js";

/** A fault, or a reason. Programs go by `code`; `message` is for people, and its wording may change. */
export interface Diagnostic {
  code: Code;
  message: string;
  /** The field of the problem, or the option, that it is about. */
  field?: string;
  /** The stops that it is about. */
  stops?: number[];
}

/** Something that a message names, and for which a user interface has a word of its own. */
export type Term =
  | { readonly stop: number }
  | { readonly time: number }
  /** A load, of the capacity's kind with that index. */
  | { readonly amount: number; readonly kind: number }
  /** Of a text file, counted from 1. */
  | { readonly line: number }
  /** A field of the problem, or an option of a function, by its path; with the value to give it, if that is the advice. */
  | { readonly option: string; readonly value?: string | number | boolean }
  /** Advice that each interface gives its own way, or not at all. `words` are the library's. */
  | { readonly advice: string; readonly words: string };

/** Plain data. Its strings are never searched, so a user's text in them stays as it is. */
export type Phrase = readonly (string | Term)[];

/** An interface's word for a term, or `undefined` to keep the library's. */
export type Vocabulary = (term: Term) => string | undefined;

/** A template literal as a phrase. */
export function say(words: TemplateStringsArray, ...values: (string | number | Term | Phrase)[]): Phrase {
  const partsOf = (value: (typeof values)[number] = ""): Phrase | string | Term =>
    typeof value === "number" ? String(value) : value;
  return words.flatMap((text, i) => [text, partsOf(values[i])].flat()).filter((part) => part !== "");
}

/** "a, b and c". */
export function listOf(items: readonly (string | Phrase)[]): Phrase {
  return items.flatMap((item, i) => say`${i === 0 ? "" : i < items.length - 1 ? ", " : " and "}${item}`);
}

/** Names the first few of them. */
export function listOfStops(stops: readonly number[], most = Infinity): Phrase {
  const named = stops.slice(0, most).map((stop) => [{ stop }]);
  return listOf(stops.length > most ? [...named, `${stops.length - most} more`] : named);
}

/** The way out where a named algorithm cannot take a problem. */
export const USE_AUTO: Term = { advice: "use-auto", words: "use auto, which picks an algorithm that fits" };

function plainWords(term: Term): string {
  if ("stop" in term) return `stop ${term.stop}`;
  if ("amount" in term) return String(term.amount);
  if ("time" in term) return String(term.time);
  if ("line" in term) return `line ${term.line}`;
  if ("advice" in term) return term.words;
  return term.value === undefined ? term.option : `${term.option}: ${JSON.stringify(term.value)}`;
}

export function worded(phrase: Phrase, vocabulary?: Vocabulary): string {
  return phrase.map((part) => (typeof part === "string" ? part : (vocabulary?.(part) ?? plainWords(part)))).join("");
}

/** The phrase is a hidden property: it is no part of the contract, and is left out of JSON and of a posted copy. */
const withPhrase = <Holder extends object>(holder: Holder, phrase: Phrase): Holder =>
  Object.defineProperty(holder, "phrase", { value: phrase, configurable: true });

/** The phrase behind a diagnostic or an error. A copy has lost its terms, and gives its message. */
export function phraseOf(fault: { readonly message: string }): Phrase {
  return (fault as { phrase?: Phrase }).phrase ?? [fault.message];
}

/** Unless they are given, the `stops` are those that the phrase names. */
export function diagnose(
  code: Code,
  text: string | Phrase,
  about: Pick<Diagnostic, "field" | "stops"> = {},
): Diagnostic {
  const phrase = typeof text === "string" ? [text] : text;
  const named = phrase.flatMap((part) => (typeof part !== "string" && "stop" in part ? part.stop : []));
  const { field, stops = [...new Set(named)] } = about;
  return withPhrase(
    { code, message: worded(phrase), ...(field && { field }), ...(stops.length > 0 && { stops }) },
    phrase,
  );
}

/** A diagnostic with its phrase, for the way to another thread. */
export type PackedDiagnostic = Diagnostic & { readonly phrase: Phrase };

export function pack(fault: Diagnostic): PackedDiagnostic {
  const { code, message, field, stops } = fault;
  return { code, message, field, stops, phrase: phraseOf(fault) };
}

export function unpack(packed: PackedDiagnostic): Diagnostic {
  return diagnose(packed.code, packed.phrase, packed);
}

/** The problem, an option or a file is at fault. The message names the cause and the place. */
export class InputError extends Error implements Diagnostic {
  override name = "InputError";
  code: Code;
  declare field?: string;
  declare stops?: number[];

  constructor(fault?: string | Diagnostic, options?: ErrorOptions) {
    const diagnostic = typeof fault === "object" ? fault : diagnose("invalid-input", fault ?? "");
    super(diagnostic.message, options);
    this.code = diagnostic.code;
    if (diagnostic.field) this.field = diagnostic.field;
    if (diagnostic.stops) this.stops = diagnostic.stops;
    withPhrase(this, phraseOf(diagnostic));
  }
}

export function inputError(code: Code, text: string | Phrase, about?: Pick<Diagnostic, "field" | "stops">): InputError {
  return new InputError(diagnose(code, text, about));
}

/** A short rendering of a caller's value, for a message. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  return typeof value === "object" && value !== null ? "an object" : String(value);
}
