// The transport of a search that is shared through Redis. It runs on the leader's thread.
import { randomUUID } from "node:crypto";
import { type Transport, TreeDriver } from "../../engines/branch-and-cut/sharing/driver.js";
import type { Assignment, Share, SharedSearch } from "../../engines/branch-and-cut/sharing/shared-search.js";
import type { Findings } from "../../engines/branch-and-cut/tree/tree.js";
import { nextTurn } from "../../runtime/environment.js";
import { digestOf } from "../encoding.js";
import { Alarm, TaskFailure } from "../pool.js";
import { RowPool, readFindings, subtreeTask } from "./jobs.js";
import { instanceText } from "./schemas.js";
import type { Relay } from "./solve-shared.js";

/** Counted seconds of work in a job: at least, for each job in hand so that the leader keeps up, and at most. */
const EFFORT = { least: 0.4, each: 0.05, most: 10 };
/** Milliseconds between looks at the clock while nothing happens. */
const TICK = 50;

export function shareThrough(relay: Relay): Share {
  let hasWarned = false;
  const warn = ({ message }: Error): void => {
    if (!hasWarned) relay.notice(`Warning: A job failed, and is done here instead: ${message}`);
    hasWarned = true;
  };
  return async (search) => {
    const transport = new QueueTransport(search, relay, warn);
    const timer = setInterval(transport.alarm.ring, TICK);
    relay.onResize = transport.alarm.ring;
    try {
      await new TreeDriver(search, transport).run();
    } finally {
      clearInterval(timer);
      relay.withdraw();
    }
  };
}

class QueueTransport implements Transport {
  readonly alarm = new Alarm();
  /**
   * A job takes seconds to fail, and the next may well fail too. So from a failure until a job succeeds, only one is
   * sent at a time, and the search goes on here.
   */
  solvesHere = false;
  private readonly rows: RowPool;
  private readonly needs: string[];
  /** For each job that has ended, a function that checks its reply and passes it on. */
  private readonly arrivals: (() => void)[] = [];
  /** Work that workers have done, and of which the goal has yet to learn. */
  private effort = 0;

  constructor(
    private readonly search: SharedSearch,
    private readonly relay: Relay,
    private readonly onFailure: (error: Error) => void,
  ) {
    const { instance, settings } = search.run;
    this.rows = new RowPool(instance.size);
    // An explorer keeps the least cutoff that it has been given, so it must never serve two searches, however alike.
    const setup = this.rows.pack({ id: randomUUID(), seed: settings.seed, setup: search.getSetup() });
    const texts = [instanceText(instance), setup];
    for (const text of texts) relay.share(text);
    this.needs = texts.map((text) => digestOf(text));
  }

  nextEffort(open: number, sent: number): number | null {
    const { width } = this.relay;
    if (sent >= (this.solvesHere ? 1 : width)) return null;
    // Until there is a subproblem for every thread, each job hands its branches straight back.
    return sent + open < width ? 0 : Math.min(EFFORT.most, Math.max(EFFORT.least, EFFORT.each * width));
  }

  send(assignment: Assignment, onReply: (findings: Findings | null) => void): void {
    const task = subtreeTask(this.needs, this.rows.pack(assignment));
    const fail = (error: Error): null => {
      this.onFailure(error);
      this.solvesHere = true;
      return null;
    };
    const check = (reply: unknown): Findings | null => {
      try {
        const findings = readFindings(reply, task.seal, assignment.subproblem, this.rows);
        this.effort += findings.effort;
        this.solvesHere = false;
        return findings;
      } catch (error) {
        if (error instanceof TaskFailure) return fail(error);
        throw error;
      }
    };
    this.relay
      .run(task)
      .then(
        (reply) => this.arrivals.push(() => onReply(check(reply))),
        (error) => this.arrivals.push(() => onReply(fail(error))),
      )
      .then(this.alarm.ring);
  }

  /** One reply at a time, so that its worker has another job as soon as may be. */
  async receive(isIdle: boolean): Promise<void> {
    // The work counts as one thread's, so that what runs beside the search here takes its usual share of this one.
    const effort = this.effort / Math.max(1, this.relay.width - 1);
    this.effort = 0;
    if (this.search.goal.spend(effort)) return;
    if (this.arrivals.length === 0) await (isIdle ? this.alarm.wait() : nextTurn());
    this.arrivals.shift()?.();
  }
}
