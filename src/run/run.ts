import { type Diagnostic, type PackedDiagnostic, pack } from "../model/diagnostics.js";
import type { Instance } from "../model/instance.js";
import { type Distance, distanceOf } from "../model/metrics.js";
import { Objective, optimalityOf } from "../model/objective.js";
import { hasWholePrizes } from "../model/resources/prize.js";
import { OPTIMALITY } from "../model/tolerances.js";
import { appraise, fromStart, orient } from "../model/tour.js";
import { now } from "../runtime/clock.js";

/** The best tour so far, whose `Score` is the upper bound, and the best lower bounds. Plain data. */
export interface Incumbent {
  tour: Int32Array | null;
  length: number;
  objective: number;
  /** What the tour earns; or a tour before it that tied, so that this never falls. */
  prize: number;
  /** No tour whose prize ties with `prize`, or beats it, has a smaller objective. `Infinity` once it is proved that there is no tour. */
  lowerBound: number;
  /** No tour earns more. */
  maxPrize: number;
  /** Why there is no tour, where a search for the reason has found one; or why the run ended without a proof. */
  reason?: PackedDiagnostic;
}

/** Whether the bounds prove the tour optimal. Nothing else may say so. */
export function isProved(instance: Instance, { tour, objective, prize, lowerBound, maxPrize }: Incumbent): boolean {
  const tolerance = instance.whole && lowerBound <= Number.MAX_SAFE_INTEGER ? 0 : optimalityOf(instance) * objective;
  const earnsMost = prize >= maxPrize || (maxPrize - prize <= OPTIMALITY * prize && !hasWholePrizes(instance, prize));
  return tour !== null && earnsMost && objective - lowerBound <= tolerance;
}

export function gapOf(instance: Instance, incumbent: Incumbent): number {
  const { tour, objective, prize, lowerBound, maxPrize } = incumbent;
  if (!tour) return Infinity;
  if (isProved(instance, incumbent)) return 0;
  return Math.max((objective - lowerBound) / objective || 0, (maxPrize - prize) / maxPrize || 0);
}

/** The caller's options as engines need them. Plain data. */
export interface Settings {
  readonly seed: number;
  readonly threads: number;
  readonly gap: number;
  /** Seconds in all. Share out work by this and by counted steps, not by the clock, so that a finished run repeats. */
  readonly timeLimit: number;
  /** When to stop, on the clock of `now`. */
  readonly deadline: number;
}

/** Called at every improvement, and at every look at the clock, so that it can pass on news that it held back. */
export interface Listener {
  improved(incumbent: Incumbent): void;
  /** Returns true to stop the run. */
  poll(): boolean;
}

/**
 * One solve, as an engine sees it. Engines offer tours and raise the bound; they never declare a status. Each tour is
 * checked and measured here, so `optimal` needs an engine's bound to meet an independently measured length.
 */
export class Run {
  readonly distance: Distance;
  readonly objective: Objective;
  readonly best: Incumbent;
  /** Seconds of counted work that engines have done on it, for the trace. */
  readonly meter = { work: 0 };

  constructor(
    readonly instance: Instance,
    readonly settings: Settings,
    private readonly listener?: Listener,
  ) {
    this.distance = distanceOf(instance);
    this.objective = new Objective(instance);
    const maxPrize = this.objective.totalPrize;
    this.best = { tour: null, length: Infinity, objective: Infinity, prize: 0, lowerBound: 0, maxPrize };
  }

  /**
   * Keeps a copy of the tour if it is valid and better than the best; says whether it did. A closed tour may begin at
   * any stop. It is turned as the result will show it before it is checked. Linear in the number of stops.
   */
  offer(stops: ArrayLike<number>): boolean {
    const tour = orient(this.instance, fromStart(this.instance, new Int32Array(stops)));
    const appraisal = appraise(this.instance, this.distance, tour);
    if (appraisal.fault !== null) return false;
    const score = { prize: this.objective.prizeOfTour(tour), objective: appraisal.objective };
    // Many tours take the same time, and of those the shorter is better, though nothing proves it the shortest.
    const isShorterTie =
      this.instance.minimize !== "length" &&
      appraisal.length < this.best.length &&
      !this.objective.beats(this.best, score);
    if (!this.objective.beats(score, this.best) && !isShorterTie) return false;
    Object.assign(this.best, score, { tour, length: appraisal.length, prize: Math.max(score.prize, this.best.prize) });
    this.announce();
    return true;
  }

  /**
   * Records that no tour whose prize ties with `best.prize`, or beats it, has an objective below `bound`; `Infinity` says that there
   * is no tour. The caller must first take off any rounding error of its own.
   */
  raiseBound(bound: number): void {
    const rounded = this.instance.whole ? Math.ceil(bound) : bound;
    if (!(rounded > this.best.lowerBound)) return;
    this.best.lowerBound = rounded;
    this.announce();
  }

  /** As `raiseBound`, from a search that left out every tour above the best one's cutoff. */
  raiseBoundToCutoff(bound: number): void {
    const cutoff = this.objective.cutoff(this.best.objective);
    this.raiseBound(Math.min(bound, this.instance.whole ? Math.floor(cutoff) + 1 : cutoff));
  }

  /** Records that no tour earns more than `prize`. */
  capPrize(prize: number): void {
    if (prize >= this.best.maxPrize) return;
    this.best.maxPrize = prize;
    this.announce();
  }

  /** Records why there is no tour, or no proof. */
  explain(reason: Diagnostic): void {
    this.best.reason = pack(reason);
  }

  /** Nothing is left to do: the answer is proved, or as near as the caller asked for. */
  get isDone(): boolean {
    return this.best.lowerBound === Infinity || gapOf(this.instance, this.best) <= this.settings.gap;
  }

  /** Ask every few milliseconds, and return soon after it says yes. A run that is done is never interrupted. */
  shouldStop(): boolean {
    return this.isDone || this.isInterrupted();
  }

  /** Out of time, or told to stop. */
  isInterrupted(): boolean {
    return this.listener?.poll() === true || now() >= this.settings.deadline;
  }

  private announce(): void {
    const { tour, objective, prize, lowerBound, maxPrize } = this.best;
    if (tour && (lowerBound > objective * (1 + OPTIMALITY) || prize > maxPrize)) {
      throw new Error(
        `a tour of ${objective} for ${prize} refutes the bounds ${lowerBound} and ${maxPrize}; this is a bug`,
      );
    }
    this.listener?.improved(this.best);
  }
}

/** A problem that stands in for another. Unless they say otherwise, its tours and bounds are the other's as they are. */
export interface Derived {
  readonly instance: Instance;
  restore?(tour: Int32Array): Int32Array;
  reduce?(tour: Int32Array): Int32Array;
  lift?(bound: number): number;
  /** It says nothing of what the other's tours can earn. */
  readonly dropsPrizes?: boolean;
}

/** A run on a derived problem, which begins with the parent's tour. Its own go through the parent's checks again. */
export function deriveRun(parent: Run, derived: Derived, settings: Settings = parent.settings): Run {
  let passedOn: Int32Array | null = null;
  const run = new Run(derived.instance, settings, {
    poll: () => parent.shouldStop(),
    improved({ tour, lowerBound, prize, maxPrize }) {
      if (tour && tour !== passedOn) parent.offer(derived.restore?.(tour) ?? tour);
      passedOn = tour;
      if (!derived.dropsPrizes) parent.capPrize(maxPrize);
      if (prize <= parent.best.prize) parent.raiseBound(derived.lift?.(lowerBound) ?? lowerBound);
    },
  });
  if (parent.best.tour) run.offer(derived.reduce?.(parent.best.tour) ?? parent.best.tour);
  return run;
}
