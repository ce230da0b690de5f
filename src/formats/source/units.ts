import type { Unit } from "../types.js";

/** Each unit's name, its size in metres or seconds, and how people write it. */
export const UNITS: Record<Unit, { name: string; size: number; isTime: boolean; spelling: RegExp }> = {
  m: { name: "metres", size: 1, isTime: false, spelling: /^(?:m|met(?:er|re)s?)$/ },
  km: { name: "kilometres", size: 1000, isTime: false, spelling: /^(?:kms?|kilomet(?:er|re)s?)$/ },
  mi: { name: "miles", size: 1609.344, isTime: false, spelling: /^(?:mi|miles?)$/ },
  s: { name: "seconds", size: 1, isTime: true, spelling: /^(?:s|secs?|seconds?|sekunden)$/ },
  min: { name: "minutes", size: 60, isTime: true, spelling: /^(?:mins?|minut(?:es?|en|os))$/ },
  h: { name: "hours", size: 3600, isTime: true, spelling: /^(?:h|hrs?|hours?|std|stunden)$/ },
};
export const UNIT_NAMES = Object.keys(UNITS) as Unit[];

export function unitNamed(word: string): Unit | undefined {
  return UNIT_NAMES.find((unit) => UNITS[unit].spelling.test(word.toLowerCase()));
}

/** The one unit that a heading or title states, as in `Distance (km)`, `time_s` or `Minutes by car`. */
export function unitIn(heading: string): Unit | undefined {
  const words = heading
    .slice(0, 200)
    .replace(/['’]s\b/g, "")
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .match(/[A-Za-z\u00c0-\uffff]+/g);
  // A lone letter is a unit only at the end, and `min` before another word is a minimum.
  const found = new Set(
    words?.map((word, i) => (i < words.length - 1 && /^(?:.|min)$/i.test(word) ? undefined : unitNamed(word))),
  );
  found.delete(undefined);
  return found.size === 1 ? [...found][0] : undefined;
}

export type Costs = (number | null)[][];

/** A table in metres or seconds. */
export function inBaseUnit(table: Costs, unit: Unit): Costs {
  const { size } = UNITS[unit];
  return size === 1 ? table : table.map((row) => row.map((cost) => (cost === null ? null : tidy(cost * size))));
}

/** Twelve digits hide the noise of summing and scaling, and whole numbers stay exact. */
export function tidy(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(12));
}
