// The values of flags that take more than a number.
import { unitOf } from "../formats/stops.js";
import { converted, parseQuantity } from "../formats/table/quantity.js";
import type { Source } from "../formats/types.js";
import { UNITS, unitNamed } from "../formats/units.js";
import { InputError, show } from "../model/diagnostics.js";

/** A list may be in brackets, as it is in JSON. */
export function itemsOf(list: string): string[] {
  return list
    .replace(/^\[|\]$/g, "")
    .split(",")
    .map((item) => item.trim());
}

/** In the unit of the costs, or with a unit of its own. Metres and seconds are smaller than people think, so they are pointed out. */
export function toBudget(text: string, source: Source): number {
  const own = unitOf(source);
  const [, amount, word] = /^(.*?)\s*([a-z]*)$/is.exec(text) ?? [];
  const unit = unitNamed(word);
  const isPlain = text.trim() !== "" && !Number.isNaN(Number(text));
  const quantity = unit && amount && Number(amount) >= 0 ? { value: Number(amount), unit } : parseQuantity(text);
  if (isPlain) {
    const larger = own === "m" ? "km" : own === "s" ? "min" : undefined;
    if (own && larger)
      source.notes?.push(
        `--budget ${text} is in ${UNITS[own].name}; for ${UNITS[larger].name}, write ${text}${larger}.`,
      );
    return Number(text);
  }
  if (!quantity) throw new InputError(`--budget: ${show(text)} is not a length`);
  if (!own) throw new InputError(`--budget: give ${quantity.value} without a unit, as the file has its own`);
  const budget = converted(quantity, own);
  if (Number.isNaN(budget))
    throw new InputError(
      `--budget: the costs are ${UNITS[own].name}, so it cannot be ${show(text)}; change it, or --costs`,
    );
  return budget;
}

export function inPairs(stops: number[]): number[][] {
  if (stops.length % 2 === 1)
    throw new InputError(`--fixed-edges takes two stops for each leg, not ${stops.length} in all`);
  return Array.from({ length: stops.length / 2 }, (_, leg) => stops.slice(2 * leg, 2 * leg + 2));
}

export function toAmounts(list: string, size: number, flag: string, columnFlag: string): (number | null)[] {
  const amounts = itemsOf(list).map((item) => {
    if (item === "" || item === "null") return null;
    if (!Number.isNaN(Number(item))) return Number(item);
    throw new InputError(`${flag}: ${show(item)} is neither a number nor null; for a column, give ${columnFlag}`);
  });
  return amounts.length === 1 ? new Array(size).fill(amounts[0]) : amounts;
}
