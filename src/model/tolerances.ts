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
