import type { Run } from "../../../run/run.js";
import type { Blueprint } from "../blueprint.js";
import type { Row } from "../model/rows.js";
import type { Findings, Goal, Multipliers, Subproblem, Tree } from "../tree/tree.js";

/** With the problem, what an `Explorer` is sent once. It survives JSON. */
export interface SearchSetup {
  readonly blueprint: Blueprint;
  readonly fingerprint: number;
  readonly unit: number | null;
  /** `null` while every tour is of interest. */
  readonly cutoff: number | null;
  readonly tour: readonly number[] | null;
  readonly fixings: readonly Multipliers[];
  /** Cuts that were of use at the root. */
  readonly pool: readonly Row[];
  readonly wantsEvidence: boolean;
}

/** A subtree to explore, for about `effort` counted seconds but for one subproblem at least. It survives JSON. */
export interface Assignment {
  readonly subproblem: Subproblem;
  readonly cutoff: number | null;
  readonly effort: number;
}

export const finiteCutoff = (goal: Goal): number | null => (goal.cutoff() < Infinity ? goal.cutoff() : null);

/** A search whose root has been split. */
export interface SharedSearch {
  /** Its instance may stand in for the user's. */
  readonly run: Run;
  readonly goal: Goal;
  readonly tree: Tree;
  getSetup(): SearchSetup;
  /** On this thread. */
  solve(subproblem: Subproblem): Findings;
}

/** Has the tree explored elsewhere, until it is exhausted or `goal.spend` says to stop. What it leaves is done here. */
export type Share = (search: SharedSearch) => Promise<void>;
