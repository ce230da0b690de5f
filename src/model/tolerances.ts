// The tolerances, and sums whose rounding error is known.

/** `optimal` means that no tour is shorter by more than this share. With integer costs it means exactly. */
export const OPTIMALITY = 1e-9;

/** A tour may pass a budget or a latest time by this share, and prizes this close tie: sums differ in their last digits. */
export const ALLOWANCE = 1e-12;

/** Whole amounts are summed exactly, as long as doubles can count that far. */
export function withAllowance(limit: number, whole: boolean): number {
  return whole && limit <= Number.MAX_SAFE_INTEGER ? limit : limit * (1 + ALLOWANCE);
}

/** The relative error of one operation on doubles. */
export const UNIT_ROUNDOFF = Number.EPSILON / 2;

/** Costs and coordinates stay within these sizes, so that their squares and products neither overflow nor vanish. */
export const LARGEST_VALUE = 1e100;
export const SMALLEST_SPAN = 1e-100;

/** Neumaier's compensated sum of finite costs, so that a million legs lose no digits in whatever order they come. */
export class Sum {
  private high = 0;
  private low = 0;

  add(cost: number): void {
    const sum = this.high + cost;
    this.low += this.high >= cost ? this.high - sum + cost : cost - sum + this.high;
    this.high = sum;
  }

  get value(): number {
    return this.high + this.low;
  }
}

/** The most, as a share, by which a plain sum of so many costs can differ from `Sum`, their own rounding included. */
export const sumError = (terms: number): number => (terms + 64) * UNIT_ROUNDOFF;

/**
 * A true bound from the least of many plain sums, whose negative terms come to `cancelled` at most. Whole costs sum
 * exactly below 2⁵³, so there nothing is taken off.
 */
export function lessRounding(whole: boolean, least: number, terms: number, cancelled = 0): number {
  if (least === Infinity) return least;
  const floor = whole && cancelled <= Number.MAX_SAFE_INTEGER ? Math.min(least, 2 ** 53) : 0;
  return Math.max(floor, least - sumError(terms) * (Math.abs(least) + cancelled));
}
