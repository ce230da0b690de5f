// Solves on the threads of a pool, however many are asked for at once.
//
// The oldest solves, up to half of the pool, are senior: each keeps a thread until it ends. The others take turns on
// the other half. A solve cannot be paused, so each turn begins afresh and is longer than the last, and the shortest
// turn goes first. So a short solve never waits for a long one to end.
//
//     thread 1   ├──────────── A, senior ──────────────┤├──── B, now senior ────
//     thread 2   ├B┤├C┤├── B ──┤├── C ──┤├─── B ───╳├D┤├──────── C ────────┤
//                                                  ▲ gives way to a newcomer
//
// The turn that ends by itself gives the answer that the solve would get alone. If none does, the answer is the best
// tour and the best bounds of them all.
import { InputError, unpack } from "../../model/diagnostics.js";
import { makePlan, type Plan } from "../../portfolio/plan.js";
import { now } from "../../runtime/clock.js";
import { yieldToEvents } from "../../runtime/environment.js";
import { NoWorkerError } from "../../runtime/thread.js";
import { MOST_THREADS, solverPool, type WorkerPool } from "../../runtime/worker-pool.js";
import type { Job } from "../options.js";
import { type Report, unabridged } from "../result.js";
import { merge, searchQuickly, solveWithoutWorker, unstarted } from "./without-worker.js";
import type { SolveMessage, Turn } from "./worker.js";

/** Seconds past its deadline that a thread gets to send its own last report before it is ended. */
const GRACE = 0.12;
/** Before its first turn, a solve waits to become senior for this share of its time limit, or this many seconds. */
const PATIENCE = { share: 0.1, seconds: 2 };
/** Seconds of a first turn, and how many times as long each next one is. */
const TURN = { first: 0.1, growth: 4 };
/** A turn gives way once it has lasted this many times as long as one that waits, and this many seconds. */
const GIVE_WAY = { ratio: 2, seconds: 0.2, checkMilliseconds: 50 };
/** The longest delay that a timer takes, in milliseconds. */
const LONGEST_TIMER = 2 ** 31 - 1;

/**
 * Solves on another thread. An abort or an overrun ends that thread and answers with its last report, so limits hold
 * whatever it is doing, and nothing needs shared memory. Where no thread can be started, it solves on this one.
 */
export async function solveInWorker(
  job: Job,
  plan: Plan | null,
  signal: AbortSignal | undefined,
  onProgress: (report: Report) => void,
  pool?: WorkerPool,
): Promise<Report> {
  if (signal?.aborted || now() >= job.settings.deadline) return unstarted(job, plan);
  try {
    return await new PooledSolve(job, plan, onProgress, pool ?? solverPool()).run(signal);
  } catch (error) {
    if (pool || !(error instanceof NoWorkerError)) throw error;
    return solveWithoutWorker(job, plan ?? makePlan(job), signal, onProgress);
  }
}

/** The solves of one pool, oldest first. */
class SolveQueue {
  readonly solves = new Set<PooledSolve>();
  readonly seniors = new Set<PooledSolve>();

  /** `half` is half of the pool's width. */
  constructor(readonly half: number) {}

  /** Call it when a solve has come, gone or gained weight. */
  update(): void {
    this.seniors.clear();
    let weight = 0;
    for (const solve of this.solves) {
      weight += solve.weight;
      if (weight > this.half) return;
      this.seniors.add(solve);
      solve.wake();
    }
  }
}

const queues = new WeakMap<WorkerPool, SolveQueue>();
/** Quick searches run on this thread one at a time, with a turn of the event loop before each. */
let quickSearches = Promise.resolve();

class PooledSolve {
  /** Ends its wait for a first turn. */
  wake = (): void => {};
  private readonly queue: SolveQueue;
  /** Helpers are reserved for a solve that begins alone, and for any other only once it has asked for them. */
  private helpers = 0;
  private turnSeconds = TURN.first;
  /** Aborts the turn that is waiting or running. */
  private turn?: AbortController;
  private hasThread = false;
  private isStopped = false;
  /** From all its turns so far, and from the caller's thread. */
  private best: Report | null = null;
  private quick: Report | null = null;

  constructor(
    private readonly job: Job,
    private readonly plan: Plan | null,
    private readonly onProgress: (report: Report) => void,
    private readonly pool: WorkerPool,
  ) {
    this.queue = queues.get(pool) ?? new SolveQueue(Math.ceil(pool.width / 2));
    queues.set(pool, this.queue);
  }

  /** No more than half of the pool, so that others can always have a turn. */
  get weight(): number {
    return Math.min(1 + this.helpers, this.queue.half);
  }

  async run(signal: AbortSignal | undefined): Promise<Report> {
    const { job, queue } = this;
    const { deadline } = job.settings;
    const stop = (): void => {
      this.isStopped = true;
      this.wake();
      this.turn?.abort();
    };
    const atDeadline = (): void => {
      if (this.hasThread) watchdog = setTimeout(stop, 1000 * (deadline + GRACE - now()));
      else stop();
    };
    // A timer may fire a millisecond early.
    const delay = 1000 * (deadline - now()) + 2;
    let watchdog = delay < LONGEST_TIMER ? setTimeout(atDeadline, delay) : undefined;
    signal?.addEventListener("abort", stop);
    queue.solves.add(this);
    if (queue.solves.size === 1) this.reserveHelpers();
    queue.update();
    try {
      const mustWait = !this.isSenior;
      if (mustWait) await this.wait();
      while (!this.isStopped && now() < deadline) {
        const finished = await this.takeTurn();
        if (finished && now() < deadline) return finished;
      }
      const reports = [this.quick, this.best].filter((report) => report !== null);
      // A turn that came late may have reported no more than the input's order.
      if (mustWait || !this.best?.incumbent.tour) reports.unshift(unstarted(job, this.plan));
      return reports.reduce((best, report) => merge(job, best, report));
    } finally {
      this.leave();
      clearTimeout(watchdog);
      signal?.removeEventListener("abort", stop);
    }
  }

  private get isSenior(): boolean {
    return this.queue.seniors.has(this);
  }

  private reserveHelpers(): void {
    this.helpers = Math.min(this.job.settings.threads, MOST_THREADS) - 1;
    this.queue.update();
  }

  private leave(): void {
    if (this.queue.solves.delete(this)) this.queue.update();
  }

  /**
   * Waits to become senior, so that a crowd of short solves shares a few warm threads. Failing that, it gets a first
   * tour here, and so do all that wait with it before their turns take more of the cores.
   */
  private async wait(): Promise<void> {
    const { job, queue } = this;
    const { timeLimit, deadline } = job.settings;
    const isWaiting = (): boolean => queue.solves.has(this) && !this.isSenior && !this.isStopped;
    const search = async (): Promise<void> => {
      if (isWaiting()) await yieldToEvents();
      if (!isWaiting()) return;
      // If the search fails, a turn in a worker meets the same error, and reports it.
      this.quick = await searchQuickly(job, this.plan, (deadline - now()) / (4 * queue.solves.size)).catch(() => null);
    };
    const searchInLine = (): void => {
      quickSearches = quickSearches.then(search);
      quickSearches.then(() => quickSearches).then(this.wake);
    };
    await new Promise<void>((resolve) => {
      const timer = setTimeout(searchInLine, 1000 * Math.min(PATIENCE.seconds, PATIENCE.share * timeLimit));
      this.wake = () => resolve(clearTimeout(timer));
    });
  }

  /** Resolves with the turn's report if it ended by itself. */
  private async takeTurn(): Promise<Report | null> {
    const { job, pool, queue, best: earlier, weight } = this;
    const turn = new AbortController();
    const rank = (): number => (this.isSenior ? 0 : this.turnSeconds);
    let latest: Report | null = null;
    let began: number | undefined;
    let watch: ReturnType<typeof setInterval> | undefined;
    const elapsed = (): number => now() - (began ?? Infinity);

    const giveWayIfDue = (): void => {
      if (this.isSenior || elapsed() < GIVE_WAY.seconds) return;
      const { next } = pool;
      if (next && elapsed() > GIVE_WAY.ratio * (next.rank ?? 0)) turn.abort();
    };
    const message = (): Turn => {
      this.hasThread = true;
      watch = setInterval(giveWayIfDue, GIVE_WAY.checkMilliseconds);
      const isLimited = !this.isSenior && queue.solves.size > pool.width;
      return { job, seconds: isLimited ? this.turnSeconds : Infinity, helpers: this.helpers };
    };
    const isLast = (received: SolveMessage): boolean => {
      if (received.type === "input-error") throw new InputError(unpack(received.diagnostic));
      if (received.type === "error") throw Object.assign(new Error(received.message), { stack: received.stack });
      // Not from the grant, since a thread may be slow to start.
      began ??= now();
      latest = unabridged(received.report, latest);
      this.best = merge(job, earlier, latest);
      if (received.type === "progress") this.onProgress(this.best);
      // Before the thread is given to another, who may thereby have become senior.
      if (received.type === "done") this.leave();
      return received.type !== "progress";
    };

    this.turn = turn;
    try {
      const { type } = await pool.run({
        message,
        isLast,
        weight,
        signal: turn.signal,
        get rank() {
          return rank();
        },
      });
      if (type === "done") return latest;
      if (type === "needs-helpers") this.reserveHelpers();
      else this.turnSeconds *= TURN.growth;
    } catch (error) {
      if (!turn.signal.aborted) throw error;
      this.turnSeconds = Math.max(this.turnSeconds, TURN.growth * elapsed());
    } finally {
      this.hasThread = false;
      clearInterval(watch);
    }
    return null;
  }
}
