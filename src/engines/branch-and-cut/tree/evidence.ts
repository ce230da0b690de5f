import type { Choices } from "../lp/core-lp.js";
import type { Duals } from "../lp/pricing.js";
import type { Row } from "../model/rows.js";

/** `Duals` that survive JSON. */
export interface Multipliers {
  readonly nodes: readonly number[];
  readonly rows: readonly { row: Row; weight: number }[];
}

export const toMultipliers = ({ nodes, rows }: Duals): Multipliers => ({ nodes: [...nodes], rows });
export const toDuals = ({ nodes, rows }: Multipliers): Duals => ({ nodes: Float64Array.from(nodes), rows });

/**
 * What the bound of a subproblem rests on.
 *
 *     duals       weak duality over the columns that are not fixed
 *     ray         the same with no costs: it holds no tour
 *     fixed       its choices contradict a fixed column
 *     only-tour   the columns at 1 fill every degree, and that tour has been offered
 *     parent      nothing better was found than the bound that it came with
 */
export type Grounds =
  | { readonly kind: "duals" | "ray"; readonly multipliers: Multipliers }
  | { readonly kind: "fixed" | "only-tour" | "parent" };

/** How one subproblem was solved. Branch i has the path `path + i`; one that has no step rests on its parent's grounds. */
export interface Step {
  readonly path: string;
  readonly grounds: Grounds;
  /** What each branch adds to the subproblem's choices. */
  readonly branches: readonly Choices[];
}
