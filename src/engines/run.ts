import { now } from "../platform/clock.js";
import type { Instance } from "../problem/instance.js";
import { type Distance, distanceOf } from "../problem/metrics.js";
import { OPTIMALITY } from "../problem/tolerances.js";
import { appraise, fromStart } from "../problem/tour.js";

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

/** The best tour and the best bounds so far. Plain data. */
export interface Standing {
  tour: Int32Array | null;
  length: number;
  objective: number;
  /** `Infinity` once it is proved that there is no tour. With a budget, it bounds tours as full as `tour` or fuller. */
  lowerBound: number;
  /** No tour visits more stops. */
  maxStops: number;
}

/** Told of every improvement, and of every look at the clock, so that it can pass on news that it held back. */
export interface Listener {
  improved(standing: Standing): void;
  /** Returns true to stop the run. */
  poll(): boolean;
}

/** Whether the standing proves its tour optimal. Nothing else may say so. */
export function isProved(instance: Instance, { tour, objective, lowerBound, maxStops }: Standing): boolean {
  if (!tour || (instance.budget !== null && tour.length < maxStops)) return false;
  return objective - lowerBound <= (instance.integral ? 0 : OPTIMALITY * objective);
}

export function gapOf(instance: Instance, standing: Standing): number {
  const { tour, objective, lowerBound, maxStops } = standing;
  if (!tour) return Infinity;
  if (isProved(instance, standing)) return 0;
  const unvisited = instance.budget === null ? 0 : (maxStops - tour.length) / maxStops;
  return Math.max(objective > 0 ? (objective - lowerBound) / objective : 0, unvisited);
}

/**
 * One solve, as an engine sees it. Engines offer tours and raise the bound; they never declare a status. Each tour is
 * checked and measured here, so `optimal` needs an engine's bound to meet an independently measured length.
 */
export class Run {
  readonly instance: Instance;
  readonly settings: Settings;
  readonly distance: Distance;
  readonly best: Standing;
  private readonly listener: Listener | undefined;

  constructor(instance: Instance, settings: Settings, listener?: Listener) {
    this.instance = instance;
    this.settings = settings;
    this.listener = listener;
    this.distance = distanceOf(instance);
    this.best = { tour: null, length: Infinity, objective: Infinity, lowerBound: 0, maxStops: instance.size };
  }

  /**
   * Keeps a copy of the tour if it is valid and better than the best; says whether it did. A closed tour may begin at
   * any stop. Linear in the number of stops.
   */
  offer(stops: ArrayLike<number>): boolean {
    const { instance, best } = this;
    const tour = fromStart(instance, new Int32Array(stops));
    const appraisal = appraise(instance, this.distance, tour);
    if (appraisal.fault !== null) return false;
    const extraStops = instance.budget === null ? 0 : tour.length - (best.tour?.length ?? 0);
    if (extraStops < 0 || (extraStops === 0 && appraisal.objective >= best.objective)) return false;
    best.tour = tour;
    best.length = appraisal.length;
    best.objective = appraisal.objective;
    this.announce();
    return true;
  }

  /**
   * Records that no tour's objective is below `bound`; `Infinity` says that there is no tour. With integer costs the
   * bound is rounded up, so the caller must first take off any error of its own.
   * With a budget, the claim is about tours within it that visit at least as many stops as the best one so far.
   */
  raiseBound(bound: number): void {
    const rounded = this.instance.integral ? Math.ceil(bound) : bound;
    if (!(rounded > this.best.lowerBound)) return;
    this.best.lowerBound = rounded;
    this.announce();
  }

  /** Records that no tour within the budget visits more than `count` stops. */
  capStops(count: number): void {
    if (count >= this.best.maxStops) return;
    this.best.maxStops = count;
    this.announce();
  }

  /** Nothing is left to do: the answer is proved, or as near as the caller asked for. */
  get settled(): boolean {
    return this.best.lowerBound === Infinity || gapOf(this.instance, this.best) <= this.settings.gap;
  }

  /** Ask every few milliseconds, and return soon after it says yes. */
  shouldStop(): boolean {
    return this.listener?.poll() === true || this.settled || now() >= this.settings.deadline;
  }

  private announce(): void {
    const { tour, objective, lowerBound, maxStops } = this.best;
    if (tour && (lowerBound > objective * (1 + OPTIMALITY) || tour.length > maxStops)) {
      throw new Error(`a tour of ${tour.length} stops at ${objective} refutes the bound ${lowerBound}; this is a bug`);
    }
    this.listener?.improved(this.best);
  }
}
