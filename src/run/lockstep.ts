// Threads that work side by side, and yet repeat. Each has a clock of counted work. A helper's reply is handled when the
// leader's clock passes the helper's at the end of that job, so the real time at which it came decides nothing.
//
//     leader   ──post──────post──────────take A─────take B──▶   counted seconds
//     helper     ╰── A ───────────╮─── B ────╮
//                                 ╰─ lag ─▶  ╰─ lag ─▶
import { Channel } from "../runtime/channel.js";
import type { Thread } from "../runtime/thread.js";
import { solverPool } from "../runtime/worker-pool.js";
import type { Run } from "./run.js";

/** The leader waits only for a helper that is more than this many counted seconds behind. */
const LAG = 0.04;
const POLL_MILLISECONDS = 5;
/** A busy leader gets no event, so a helper that is silent for this many waits in a row is taken for dead. */
const MOST_WAITS = 4000;

/** A job as it is posted. The first one brings the channel's memory. */
export interface Posted<Job> {
  readonly engine: "branch-and-cut";
  readonly job: Job;
  readonly postedAt: number;
  readonly memory?: SharedArrayBuffer;
}

export type Reply = { finishedAt: number; outcome?: unknown } | { failure: true };

/** The leader's hold on one helper thread, which does its jobs in the order given. */
export class Helper<Job> {
  private readonly thread: Thread = solverPool().take();
  private readonly channel = new Channel();
  private readonly pending: { postedAt: number; onReply(outcome: unknown): void }[] = [];
  private readonly replies: Reply[] = [];
  private isOpen = false;
  private hasFailed = false;

  /** `opening` must load all the code that later jobs need, since the leader cannot supply any while it is busy. */
  constructor(
    private readonly run: Run,
    opening: Job,
  ) {
    this.thread.onMessage = this.thread.onError = () => {
      this.hasFailed = true;
    };
    this.thread.post({ engine: "branch-and-cut", job: opening, postedAt: 0, memory: this.channel.memory });
  }

  /** Await this before blocking, or the thread may not start meanwhile. */
  get launched(): Promise<void> {
    return this.thread.launched;
  }

  /** Whether it did its opening job. Ask once, before any other. */
  async hasOpened(): Promise<boolean> {
    while (!this.hasFailed && !this.run.shouldStop()) {
      const [reply] = this.channel.receive() as Reply[];
      this.isOpen = reply !== undefined && !("failure" in reply);
      if (reply) return this.isOpen;
      await new Promise((resolve) => setTimeout(resolve, 1));
    }
    return false;
  }

  /** Jobs whose replies have not been handled. */
  get load(): number {
    return this.pending.length;
  }

  /** It has failed or died, and is to be given no more. */
  get isLost(): boolean {
    return this.hasFailed;
  }

  /** `onReply` is given `null` if the helper is lost first. */
  post<Outcome>(now: number, job: Job, onReply: (outcome: Outcome | null) => void = () => {}): void {
    this.pending.push({ postedAt: now, onReply });
    this.thread.post({ engine: "branch-and-cut", job, postedAt: now } satisfies Posted<Job>);
  }

  /** Handles every reply that is due by the leader's clock, and waits for those that may be, unless the run stops. */
  catchUp(now: number): void {
    const { channel, pending, replies } = this;
    const horizon = now - LAG;
    for (let waits = 0; pending.length > 0 && pending[0].postedAt <= horizon; ) {
      // Read before the replies: a clock that belongs to a later job is set only once this one's reply is sent.
      const { signals, clock } = channel;
      replies.push(...(channel.receive() as Reply[]));
      const [reply] = replies;
      if (this.hasFailed || waits > MOST_WAITS || (reply && "failure" in reply)) {
        this.hasFailed = true;
        for (const { onReply } of pending.splice(0)) onReply(null);
        return;
      }
      // A run that one reply has finished handles no other, whether or not that has arrived.
      if ((reply?.finishedAt ?? clock) > horizon || this.run.shouldStop()) return;
      if (reply) {
        replies.shift();
        pending.shift()?.onReply(reply.outcome);
      } else channel.waitForSignal(signals, POLL_MILLISECONDS);
      waits = channel.signals === signals && !reply ? waits + 1 : 0;
    }
  }

  /** An idle thread that is given a `closing` job is kept for the next solve. Any other is ended. */
  release(closing?: Job): void {
    const isKept =
      closing !== undefined &&
      this.isOpen &&
      !this.hasFailed &&
      this.pending.length === this.replies.length + this.channel.receive().length;
    if (isKept) this.post(0, closing);
    solverPool().release(this.thread, isKept);
  }
}

/** The helper's side: does posted jobs one at a time. `work` passes its effort to `spend` as it goes. */
export function inLockstep<Job>(
  work: (job: Job, spend: (effort: number) => void) => Promise<unknown>,
): (posted: Posted<Job>) => Promise<void> {
  let channel: Channel;
  let clock = 0;
  let turn = Promise.resolve();
  const spend = (effort: number): void => {
    clock += effort;
    channel.clock = clock;
  };
  const serve = async ({ job, postedAt, memory }: Posted<Job>): Promise<void> => {
    if (memory) [channel, clock] = [new Channel(memory), 0];
    clock = Math.max(clock, postedAt);
    spend(0);
    try {
      const outcome = await work(job, spend);
      channel.send({ finishedAt: clock, outcome } satisfies Reply);
    } catch {
      // The leader does the job itself, and meets the error there if it is a bug.
      channel.send({ failure: true } satisfies Reply);
    }
  };
  return (posted) => {
    turn = turn.then(() => serve(posted));
    return turn;
  };
}
