import type { Incumbent, Run } from "../run/run.js";
import { now } from "../runtime/clock.js";
/** What one engine did in a solve. Plain data. */
export interface TraceEntry {
  readonly engine: string;
  /** The problem that it worked on, where that stands in for the user's. */
  readonly problem: string;
  turns: number;
  /** Seconds of counted work, which repeat from run to run; and seconds by the clock, loading included. */
  work: number;
  seconds: number;
  /** The objective of the first tour, if it found that. */
  firstTour?: number;
  /** By how much it lowered the objective, raised the lower bound, raised the prize, and lowered the bound on the prize. */
  objectiveGain: number;
  boundGain: number;
  prizeGain: number;
  maxPrizeGain: number;
}

/** Books all work, time and progress to the engine that has the turn. */
export class Trace {
  private readonly entries: TraceEntry[] = [];
  private turn: { entry: TraceEntry; run: Run; best: Incumbent; work: number; time: number } | null = null;

  /** `best` is the user's run's, which its engines keep up to date. */
  constructor(private readonly best: Incumbent) {}

  switchTo(engine: string, { run, name: problem }: { run: Run; name: string }): void {
    let entry = this.entries.find((known) => known.engine === engine && known.problem === problem);
    if (!entry) {
      entry = {
        engine,
        problem,
        turns: 0,
        work: 0,
        seconds: 0,
        objectiveGain: 0,
        boundGain: 0,
        prizeGain: 0,
        maxPrizeGain: 0,
      };
      this.entries.push(entry);
    }
    if (entry !== this.turn?.entry) entry.turns++;
    this.begin(entry, run);
  }

  /** The entries so far, in the order of the engines' first turns. */
  read(): TraceEntry[] {
    if (this.turn) this.begin(this.turn.entry, this.turn.run);
    return this.entries.map((entry) => ({ ...entry }));
  }

  private begin(next: TraceEntry, nextRun: Run): void {
    const { best, turn } = this;
    const time = now();
    if (turn) {
      const { entry, run, best: before } = turn;
      entry.work += run.meter.work - turn.work;
      entry.seconds += time - turn.time;
      if (best.tour && !before.tour) entry.firstTour = best.objective;
      else if (best.objective < before.objective) entry.objectiveGain += before.objective - best.objective;
      if (best.lowerBound > before.lowerBound) entry.boundGain += best.lowerBound - before.lowerBound;
      entry.prizeGain += best.prize - before.prize;
      entry.maxPrizeGain += before.maxPrize - best.maxPrize;
    }
    this.turn = { entry: next, run: nextRun, best: { ...best }, work: nextRun.meter.work, time };
  }
}
