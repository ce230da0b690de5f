// The one loop that shares a tree, with helper threads or with workers on other machines.
//
//     open ──take──▶ sent ──findings──▶ settled
//       ▲  ╲           │ ╲ failure         ▲
//       │   ╰──────────│──╰─▶ solved here ─╯
//       ╰─ given back ─╯ when the sharing ends
//
// A subproblem counts towards the bound until it is settled, and only the first reply to its own job settles it. So a
// job that is lost, repeated or late closes nothing. The driver never looks at the time, so a search repeats if its
// transport does.
import type { Findings, Subproblem } from "../tree/tree.js";
import { type Assignment, finiteCutoff, type SharedSearch } from "./shared-search.js";

/** How jobs reach those who explore them, and how replies come back. */
export interface Transport {
  /** Whether the leader should solve subproblems too, just now. */
  readonly solvesHere: boolean;
  /** The effort to ask of one more job, given how many subproblems are open and sent; `null` if it has no room. */
  nextEffort(open: number, sent: number): number | null;
  /** `onReply` is given findings that are known to be this job's and whole, or `null` if it has failed. */
  send(assignment: Assignment, onReply: (findings: Findings | null) => void): void;
  /** Lets replies come. It must return before long even if none does, and at once unless the leader `isIdle`. */
  receive(isIdle: boolean): void | Promise<void>;
}

export class TreeDriver {
  private readonly sent = new Set<Subproblem>();
  /** Taken, and to be solved here: what has failed once elsewhere may well fail again. */
  private readonly kept: Subproblem[] = [];

  constructor(
    private readonly search: SharedSearch,
    private readonly transport: Transport,
  ) {}

  /** Until the tree is exhausted, or the goal says to stop. */
  async run(): Promise<void> {
    const { search, transport, sent, kept } = this;
    const { goal, tree, solve } = search;
    try {
      while (!tree.isExhausted) {
        // The leader chooses first, since it can begin at once.
        const chosen = kept.length === 0 && transport.solvesHere && tree.take();
        if (chosen) kept.push(chosen);
        if (goal.spend(0)) break;
        this.handOut();
        const own = kept.shift();
        if (own) tree.settle(own.path, solve(own));
        await transport.receive(!own);
      }
    } finally {
      for (const { path } of [...sent, ...kept.splice(0)]) tree.giveBack(path);
      sent.clear();
    }
  }

  /** Sends as many jobs as there is room for. While `run` lasts it may be called at any time, even within `solve`. */
  handOut(): void {
    const { search, transport, sent, kept } = this;
    const { goal, tree } = search;
    while (tree.open.length > 0) {
      const effort = transport.nextEffort(tree.open.length, sent.size);
      const subproblem = effort !== null && tree.take();
      if (!subproblem) return;
      sent.add(subproblem);
      transport.send({ subproblem, cutoff: finiteCutoff(goal), effort }, (findings) => {
        if (!sent.delete(subproblem)) return;
        if (findings) tree.settle(subproblem.path, findings);
        else kept.push(subproblem);
      });
    }
  }
}
