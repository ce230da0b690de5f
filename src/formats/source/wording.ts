// Lengths and verdicts in words, for the command's summary and for the files that are written.
import type { Result } from "../../model/types.js";
import type { Source } from "../types.js";

/** Whole numbers in full; others with the decimals that give `scale` six digits, and at least one. */
function numberText(value: number, scale: number): string {
  if (Number.isInteger(value) && Number.isInteger(scale)) return String(value);
  const decimals = Math.max(1, 5 - Math.floor(Math.log10(scale || 1)));
  return decimals > 10 ? value.toPrecision(6) : value.toFixed(decimals);
}

/** `scale` is the longest length of its kind, so that a column of them shares a unit and decimals. */
export function lengthText(length: number, unit: Source["unit"], scale = length): string {
  if (unit === "m") return scale >= 10_000 ? `${(length / 1000).toFixed(1)} km` : `${length.toFixed(1)} m`;
  if (unit === "s") return `${length.toFixed(1)} s`;
  if (!unit || (Number.isInteger(length) && Number.isInteger(scale)))
    return numberText(length, scale) + (unit ? ` ${unit}` : "");
  return `${length.toFixed(scale >= 10 ? 1 : 3)} ${unit}`;
}

/** Rounded up, as a guarantee must be. */
export function percentText(share: number): string {
  const percent = 100 * share;
  if (!(percent > 0)) return "0%";
  const scale = 10 ** Math.min(6, Math.max(0, 1 - Math.floor(Math.log10(percent))));
  return `${Math.ceil(percent * scale) / scale}%`;
}

/** How good a tour is. The share is of the bound, so that it holds of the optimum as well. */
export function verdictOf(result: Result, { problem, clock }: Source): string {
  const { status, objective, lowerBound, maxStops, tour, prize = 0, maxPrize = 0 } = result;
  if (status === "optimal") return "proved optimal";
  if (maxPrize > prize)
    return `not proved; at most ${numberText(maxPrize, maxPrize)} can be earned${problem.budget == null ? "" : " within the budget"}`;
  if (maxStops !== undefined && maxStops > tour.length) return `not proved; at most ${maxStops} stops fit the budget`;
  if (!(lowerBound > 0)) return "not proved, with no lower bound";
  // A share of a time of day would mean nothing.
  if (problem.minimize === "finish" && clock)
    return `within ${Math.ceil((objective - lowerBound) / 60)} min of optimal`;
  return `within ${percentText(objective / lowerBound - 1)} of optimal`;
}

export function countText(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** One line of at most `length` characters. */
export function shortened(text: string, length: number): string {
  const characters = [...text.slice(0, 4 * length).replace(/\s+/g, " ")];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : characters.join("");
}

/** The first few of a list, and how many more there are. */
export function shortList(items: readonly unknown[], most = 8): string {
  const more = items.length > most ? ` and ${items.length - most} more` : "";
  return items.slice(0, most).join(", ") + more;
}
