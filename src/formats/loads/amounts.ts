// Loads as people write them: `800kg`, `1.2 t`, `0,5 m³`, `3 pallets`.

import { tidy } from "../source/units.js";

/** Each unit's kind, its size in kilograms or litres, and how people write it. Any other word is a kind of its own. */
const UNITS: Record<string, { kind: string; size: number; spelling: RegExp }> = {
  kg: { kind: "weight", size: 1, spelling: /^(?:kgs?|kilos?|kilogram(?:me?)?s?)$/ },
  g: { kind: "weight", size: 0.001, spelling: /^(?:g|gram(?:me?)?s?)$/ },
  t: { kind: "weight", size: 1000, spelling: /^(?:t|tonnes?|tonnen)$/ },
  lb: { kind: "weight", size: 0.45359237, spelling: /^(?:lbs?|pounds?)$/ },
  l: { kind: "volume", size: 1, spelling: /^(?:l|ltr|lit(?:er|re)s?)$/ },
  m3: { kind: "volume", size: 1000, spelling: /^(?:m\^?3|cbm)$/ },
  ft3: { kind: "volume", size: 28.316846592, spelling: /^(?:ft\^?3|cuft)$/ },
};

export const knownUnit = (word: string): string | undefined =>
  Object.keys(UNITS).find((unit) => UNITS[unit].spelling.test(word));

/** `weight`, `volume`, or what is counted, without the ending of its plural. */
export const kindOf = (unit: string): string =>
  Object.hasOwn(UNITS, unit) ? UNITS[unit].kind : unit.replace(/e?s?$/, "") || unit;

/** Between two units of one kind. An amount with no unit is in the other already. */
export function inUnit(value: number, from: string, to: string): number {
  return [from, to].every((unit) => Object.hasOwn(UNITS, unit))
    ? tidy((value * UNITS[from].size) / UNITS[to].size)
    : value;
}

/** The number is left as it is written, since its column decides the decimal mark. The unit may be blank. */
export interface Written {
  numeral: string;
  unit: string;
}

const TERM =
  /^(\.?\d(?:[\d.,'’]*\d|)(?: \d{3}\b[\d.,]*)*(?:e[-+]?\d+)?) ?(?:([a-z\u00df-\u024f]+(?:\^?3\b)?)\.?)?(?:$| ?[+;/&] ?|, ?| )/;

/** The amounts in `120`, `120 kg` or `120kg + 0.5 m3`; none in a blank; `null` for anything else. */
export function splitAmounts(cell: string): Written[] | null {
  if (cell.length > 200) return null;
  let text = cell.normalize("NFKC").trim().toLowerCase().replace(/\s+/g, " ");
  if (/^(?:[-–—]|n\/?a|none|null)$/.test(text)) return [];
  const amounts: Written[] = [];
  for (let term = TERM.exec(text); term; term = TERM.exec(text)) {
    const [whole, numeral, word = ""] = term;
    amounts.push({ numeral, unit: knownUnit(word) ?? word });
    text = text.slice(whole.length);
  }
  return text === "" ? amounts : null;
}

export function amountText(amount: number, unit = ""): string {
  return `${Number.isInteger(amount) ? amount : Number(amount.toPrecision(6))} ${unit}`.trim();
}

/** A load of every kind, as in `120 kg + 0.5 m3`. */
export function loadText(load: number | readonly number[], units: readonly string[] = []): string {
  return [load]
    .flat()
    .map((amount, kind) => amountText(amount ?? 0, units[kind]))
    .join(" + ");
}
