import type { Choices, WarmStart } from "../lp/core-lp.js";
import type { Duals } from "../lp/pricing.js";
import type { Point } from "../model/model.js";
import type { Row } from "../model/rows.js";

/** An open part of the search. It survives JSON, and can be solved on any model built from the same arguments. */
export interface Subproblem extends Choices {
  /** The branches that lead to it from the root, a digit each. */
  readonly path: string;
  /** Proved: none of its tours has a smaller objective. */
  readonly bound: number;
  /** Not proved: what its bound is likely to become. */
  readonly estimate: number;
  readonly start: WarmStart | null;
}

export const ROOT: Subproblem = { zeros: [], ones: [], rows: [], path: "", bound: 0, estimate: 0, start: null };

/** What a search is for. */
export interface Goal {
  /** The least difference between objectives that a proof must resolve, if that is absolute. */
  readonly unit: number | null;
  /** Whether to keep the steps from which a certificate is made. */
  readonly wantsEvidence?: boolean;
  /** The upper bound: only tours with an objective up to this are of interest. It may fall, but never rise. */
  cutoff(): number;
  /** Every tour of interest has at least this objective; `Infinity` if there is none. */
  prove(bound: number): void;
  /** Called with each tour that the relaxation comes upon. */
  offer(tour: Int32Array): void;
  /** Called with the relaxation's point after each pricing, and again if the subproblem is split there. */
  notice?(point: Point, isSplit: boolean): void;
  /** Called with work done, in seconds of a typical machine as counted rather than timed. Returns true to stop. */
  spend(effort: number): boolean;
  /** Called with the work of separation. Threads count it to stay in step, and a job counts it as part of its effort. */
  keepTime?(effort: number): void;
}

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

/** What is left of a subproblem after some work on it. It survives JSON. */
export interface Findings {
  /** With `unresolved`, these hold all its tours of interest. */
  readonly open: readonly Subproblem[];
  /** The least bound of the parts that could be neither closed nor split, if there were any. */
  readonly unresolved: number | null;
  readonly tours: readonly (readonly number[])[];
  /** Only if the goal asks for evidence. */
  readonly steps: readonly Step[];
}

/**
 * The open subproblems of one best-first branch and bound. One that is taken counts towards the bound until it is
 * settled, which happens once at most; so findings that are lost, repeated or late cannot close anything that they
 * should not.
 */
export class Tree {
  readonly steps: Step[] = [];
  /** It stays in the proved bound. */
  unresolved = Infinity;
  private waiting: Subproblem[];
  private readonly taken = new Map<string, Subproblem>();

  constructor(
    private readonly goal: Goal,
    root: Subproblem,
  ) {
    this.waiting = [root];
  }

  /** The subproblems that are not taken and may hold a tour of interest. */
  get open(): readonly Subproblem[] {
    const cutoff = this.goal.cutoff();
    if (this.waiting.some(({ bound }) => bound > cutoff))
      this.waiting = this.waiting.filter(({ bound }) => bound <= cutoff);
    return this.waiting;
  }

  /** Nothing of interest is left, taken or not. */
  get isExhausted(): boolean {
    return this.open.length === 0 && [...this.taken.values()].every(({ bound }) => bound > this.goal.cutoff());
  }

  /** The most promising open subproblem. */
  take(): Subproblem | undefined {
    const { open } = this;
    const next = open.reduce((best, { estimate }, i) => (estimate <= open[best].estimate ? i : best), 0);
    const [subproblem] = this.waiting.splice(next, 1);
    if (subproblem) this.taken.set(subproblem.path, subproblem);
    return subproblem;
  }

  giveBack(path: string): void {
    const subproblem = this.taken.get(path);
    this.taken.delete(path);
    if (subproblem) this.waiting.push(subproblem);
  }

  /** Puts the findings in place of a taken subproblem. Returns false, keeping only the tours, if it is not taken. */
  settle(path: string, { open, unresolved, tours, steps }: Findings): boolean {
    for (const tour of tours) this.goal.offer(Int32Array.from(tour));
    if (!this.taken.delete(path)) return false;
    if (unresolved !== null) this.unresolved = Math.min(this.unresolved, unresolved);
    for (const subproblem of open) this.waiting.push(subproblem);
    for (const step of steps) this.steps.push(step);
    const least = (so: number, { bound }: Subproblem): number => Math.min(so, bound);
    this.goal.prove(this.waiting.reduce(least, [...this.taken.values()].reduce(least, this.unresolved)));
    return true;
  }

  /** Solves the most promising subproblem on the spot. Returns false if there is none. */
  advance(solve: (subproblem: Subproblem) => Findings): boolean {
    const subproblem = this.take();
    // A tour may have closed the last ones.
    if (!subproblem && this.isExhausted) this.goal.prove(this.unresolved);
    return subproblem !== undefined && this.settle(subproblem.path, solve(subproblem));
  }
}
