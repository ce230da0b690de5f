import type { Instance } from "../../../model/instance.js";
import { seededRandom } from "../../../run/random.js";
import { Run } from "../../../run/run.js";
import { buildModel, fingerprintOf } from "../blueprint.js";
import { loadSimplex, type NewSimplex } from "../lp/simplex.js";
import type { Model } from "../model/model.js";
import { limitsOf } from "../rules/limits.js";
import { SubproblemSolver } from "../tree/solver.js";
import { type Findings, type Goal, Tree } from "../tree/tree.js";
import type { Assignment, SearchSetup } from "./shared-search.js";

/** Explores subtrees of a search that is led from another thread or machine. */
export class Explorer {
  readonly nodes: number;
  private readonly goal: Goal;
  private readonly solver: SubproblemSolver;
  private cutoff: number;
  private tours: number[][] = [];
  private spent = 0;

  /** `null` if `isInterrupted` says so first. It is asked every few milliseconds from now on, and given the work done. */
  static async open(
    instance: Instance,
    setup: SearchSetup,
    seed: number,
    isInterrupted: (effort: number) => boolean = () => false,
  ): Promise<Explorer | null> {
    const newSimplex = await loadSimplex();
    const settings = { seed, threads: 1, gap: 0, timeLimit: Infinity, deadline: Infinity };
    const run = new Run(instance, settings, { improved() {}, poll: () => isInterrupted(0) });
    const limits = limitsOf(run);
    const model = limits && buildModel(run, limits, setup.blueprint);
    if (model && fingerprintOf(model) !== setup.fingerprint)
      throw new Error("this machine builds another model of the problem than the one that leads the search");
    return model && new Explorer(newSimplex, model, setup, seed, isInterrupted);
  }

  private constructor(
    newSimplex: NewSimplex,
    model: Model,
    { unit, cutoff, tour, fixings, pool, wantsEvidence }: SearchSetup,
    seed: number,
    private readonly isInterrupted: (effort: number) => boolean,
  ) {
    this.nodes = model.nodes;
    this.cutoff = cutoff ?? Infinity;
    this.goal = {
      unit,
      wantsEvidence,
      cutoff: () => this.cutoff,
      prove() {},
      offer: (found) => void this.tours.push([...found]),
      spend: (effort) => {
        this.spent += effort;
        return isInterrupted(effort);
      },
      keepTime: (effort) => void this.goal.spend(effort),
    };
    this.solver = new SubproblemSolver(newSimplex, model, this.goal, tour && Int32Array.from(tour), seededRandom(seed));
    this.solver.repeatFixings(fixings);
    for (const row of pool) this.solver.pool.remember(row);
  }

  /** Ends early with a tour, since only the leader can say what that does to the cutoff. */
  explore({ subproblem, cutoff, effort }: Assignment): Findings & { effort: number } {
    this.cutoff = Math.min(this.cutoff, cutoff ?? Infinity);
    [this.tours, this.spent] = [[], 0];
    const tree = new Tree(this.goal, subproblem);
    for (
      let next = tree.take();
      next;
      next = this.spent < effort && this.tours.length === 0 ? tree.take() : undefined
    ) {
      const findings = this.solver.solve(next);
      if (this.isInterrupted(0)) {
        tree.giveBack(next.path);
        break;
      }
      tree.settle(next.path, findings);
    }
    const unresolved = tree.unresolved < Infinity ? tree.unresolved : null;
    return { open: tree.open, unresolved, tours: this.tours, steps: tree.steps, effort: this.spent };
  }

  dispose(): void {
    this.solver.dispose();
  }
}
