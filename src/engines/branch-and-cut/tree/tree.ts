import type { Step } from "./evidence.js";
import type { Goal, Subproblem } from "./subproblem.js";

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
 * The open subproblems of one search. One that is taken counts towards the bound until it is settled, which happens
 * once at most; so findings that are lost, repeated or late cannot close anything that they should not.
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
