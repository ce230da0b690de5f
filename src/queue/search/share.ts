// The leader's loop. A subproblem leaves the tree only for a reply that is sealed to its own job, and only once, so a
// job that is lost, repeated or late closes nothing.
import { randomUUID } from "node:crypto";
import { finiteCutoff, type Share } from "../../engines/branch-and-cut/sharing/shared-search.js";
import type { Subproblem } from "../../engines/branch-and-cut/tree/tree.js";
import { nextTurn } from "../../runtime/environment.js";
import { digestOf } from "../encoding.js";
import { Alarm, TaskFailure } from "../pool.js";
import { RowPool, readFindings, subtreeTask } from "./jobs.js";
import { instanceText } from "./read-instance.js";
import type { Relay } from "./relay.js";

/** Counted seconds of work in a job: at least, for each job in hand so that the leader keeps up, and at most. */
const EFFORT = { least: 0.4, each: 0.05, most: 10 };
/** Milliseconds between looks at the clock while nothing happens. */
const TICK = 50;

export function shareThrough(relay: Relay): Share {
  let hasWarned = false;
  return async ({ run, goal, tree, getSetup, solve }) => {
    const rows = new RowPool(run.instance.size);
    // An explorer keeps the least cutoff that it has heard of, so it must never serve two searches, however alike.
    const search = { id: randomUUID(), seed: run.settings.seed, setup: getSetup() };
    const texts = [instanceText(run.instance), rows.pack(search)];
    for (const text of texts) relay.share(text);
    const needs = texts.map((text) => digestOf(text));
    const out = new Set<Subproblem>();
    const returned: { subproblem: Subproblem; seal: string; reply?: unknown; error?: Error }[] = [];
    const alarm = new Alarm();
    // A job takes seconds to fail, and the next may well fail too. So until one succeeds, only one is out at a time,
    // and the search goes on here.
    let isFailing = false;

    const send = (subproblem: Subproblem): void => {
      // Until there is a subproblem for every thread, each job hands its branches straight back.
      const isScarce = out.size + tree.open.length + 1 < relay.width;
      const effort = isScarce ? 0 : Math.min(EFFORT.most, Math.max(EFFORT.least, EFFORT.each * relay.width));
      const task = subtreeTask(needs, rows.pack({ subproblem, cutoff: finiteCutoff(goal), effort }));
      const { seal } = task;
      out.add(subproblem);
      relay
        .run(task)
        .then(
          (reply) => returned.push({ subproblem, seal, reply }),
          (error) => returned.push({ subproblem, seal, error }),
        )
        .then(alarm.ring);
    };

    /** Returns the work done. What no worker can do is done here, so that the search always moves on. */
    const settle = ({ subproblem, seal, reply, error }: (typeof returned)[number]): number => {
      let findings: ReturnType<typeof readFindings>;
      try {
        if (error) throw error;
        findings = readFindings(reply, seal, subproblem, rows);
        isFailing = false;
      } catch (cause) {
        if (!(cause instanceof TaskFailure) && cause !== error) throw cause;
        if (!hasWarned) relay.notice(`Warning: A job failed, and is done here instead: ${(cause as Error).message}`);
        hasWarned = isFailing = true;
        findings = { ...solve(subproblem), effort: 0 };
      }
      out.delete(subproblem);
      tree.settle(subproblem.path, findings);
      return findings.effort;
    };

    const timer = setInterval(alarm.ring, TICK);
    relay.onResize = alarm.ring;
    try {
      // The work is told as one thread's, so that what runs beside the search here takes its usual share of this one.
      for (let effort = 0; !tree.isExhausted; ) {
        while (out.size < (isFailing ? 1 : relay.width) && tree.open.length > 0) send(tree.take() as Subproblem);
        if (goal.spend(effort / Math.max(1, relay.width - 1))) break;
        if (returned.length === 0) await (isFailing && tree.advance(solve) ? nextTurn() : alarm.wait());
        const next = returned.shift();
        effort = next ? settle(next) : 0;
      }
    } finally {
      clearInterval(timer);
      relay.withdraw();
      for (const { path } of out) tree.giveBack(path);
    }
  };
}
