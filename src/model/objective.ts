import { type Instance, visitsAll } from "./instance.js";
import { maxLengthOf } from "./resources/length.js";
import { hasWholePrizes, prizeOf, prizeOfTour } from "./resources/prize.js";
import { ALLOWANCE, OPTIMALITY } from "./tolerances.js";

/** What tours are compared by: the most prize, and then the least `objective`, which is mostly length plus penalties. */
export interface Score {
  readonly prize: number;
  readonly objective: number;
}

/** What a problem asks for, in one form whichever of `penalties`, `visit`, `budget` and `prizes` it has. */
export class Objective {
  /** What visiting every stop would earn. A `budget` without `prizes` has 1 at each stop; other problems have none. */
  readonly totalPrize: number;
  /** Prizes are whole, and even all of them together sum exactly. */
  readonly wholePrizes: boolean;
  /** Sums of prizes below this are exact, so they tie only when equal: 2⁵³ for whole prizes, else 0. */
  readonly exactPrizesBelow: number;
  /** See `maxLengthOf`. */
  readonly maxLength: number;
  private readonly done: Set<number>;

  constructor(private readonly instance: Instance) {
    const { size, prizes } = instance;
    this.totalPrize = prizes ? this.prizeOfTour(new Int32Array(size).map((_, stop) => stop)) : this.prizeOfCount(size);
    this.wholePrizes = hasWholePrizes(instance, this.totalPrize);
    this.exactPrizesBelow = hasWholePrizes(instance, 0) ? 2 ** 53 : 0;
    this.done = new Set(instance.done);
    this.maxLength = maxLengthOf(instance);
  }

  prizeOf(stop: number): number {
    return prizeOf(this.instance, stop);
  }

  /** What a tour of so many stops earns, where there are no `prizes`. */
  prizeOfCount(stops: number): number {
    return this.instance.budget === null ? 0 : stops;
  }

  prizeOfTour(tour: Int32Array): number {
    return prizeOfTour(this.instance, tour);
  }

  /** The least prize that ties with this one. A bound on the objective must cover every tour from here up. */
  leastTying(prize: number): number {
    return Math.max(Math.min(prize, this.exactPrizesBelow), prize * (1 - ALLOWANCE));
  }

  /** The least prize worth looking for: once no tour is shown to earn it, `prize` is proved the most. */
  leastBetter(prize: number): number {
    return this.wholePrizes ? prize + 1 : prize * (1 + OPTIMALITY / 2) + Number.MIN_VALUE;
  }

  beats(a: Score, b: Score): boolean {
    return this.leastTying(a.prize) > b.prize || (a.prize >= this.leastTying(b.prize) && a.objective < b.objective);
  }

  /** What it costs to skip a stop. */
  penaltyOf(stop: number): number {
    const { penalties, prizes } = this.instance;
    return visitsAll(this.instance) || prizes?.compulsory[stop] || this.done.has(stop)
      ? Infinity
      : (penalties?.[stop] ?? 0);
  }

  /** Whether every tour visits the stop, as far as that shows without following precedences. */
  isDue(stop: number): boolean {
    const { start, end, visit, size } = this.instance;
    return stop === start || stop === end || visit === size || this.penaltyOf(stop) === Infinity;
  }

  /** How many stops a tour may have if it is to earn `prize` or more. */
  stopRange(prize: number): StopRange {
    const { visit, size, prizes } = this.instance;
    return { least: visit ?? (prizes ? 1 : Math.max(1, prize)), most: visit ?? size };
  }

  /**
   * Once no tour has an objective up to the cutoff, `objective` is proved: exactly while a whole one below 2⁵³ is
   * possible, else to half the tolerance, so that rounding cannot undo the proof. It never rises as `objective` falls.
   */
  cutoff(objective: number): number {
    const near = objective * (1 - optimalityOf(this.instance) / 2);
    return this.instance.whole ? Math.min(objective - 1, Math.max(near, Number.MAX_SAFE_INTEGER)) : near;
  }
}

/** A finishing time may be counted from 1970, and the usual share of that is two seconds. */
export const optimalityOf = ({ minimize }: Instance): number => (minimize === "finish" ? OPTIMALITY / 50 : OPTIMALITY);

export interface StopRange {
  readonly least: number;
  readonly most: number;
}
