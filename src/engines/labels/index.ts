import { type DayRelaxation, relaxDay } from "../../graph/day-relaxation.js";
import { Network, SOURCE } from "../../graph/network.js";
import { propagate } from "../../graph/propagate.js";
import { distanceOf } from "../../model/metrics.js";
import { ALLOWANCE } from "../../model/tolerances.js";
import { type Pace, paced, STEPS_PER_SECOND } from "../../run/pace.js";
import type { Run } from "../../run/run.js";
import { DayProgramme } from "./day-programme.js";
import { Programme } from "./programme.js";
import { Relaxation } from "./relaxation.js";
import { Slots, TooLarge } from "./slots.js";

const FIRST_WIDTH = 8;
const WIDENING = 4;
/** A problem that needs a pass this wide is worth a trial of the other resource. */
const TRIAL_WIDTH = 512;
/** In the first round, for each label that a slot is likely to get. */
const STEPS_PER_ARC = 12;
/** The relaxation gets this many times the work of the last pass before the next, for up to so many steps in all. */
const ASCENT_SHARE = 4;
const MOST_ASCENTS = 1500;
/** It gets three times as much once it has closed this share of the gap. */
const RISING = 0.2;
/**
 * A day's steps are dearer than they count, the more so the more a node remembers. So a small day's ascent has a smaller share,
 * and a node may remember so many others, and one more for each widening.
 */
const DAY_ASCENT = { share: 2, neighbours: 3 };
/** On a day's relaxation, which lacks some of the rules, it soon settles: it ends once so many steps have closed less than this share. */
const SETTLED = { steps: 40, share: 0.02 };
/**
 * Paths that run out of time give a day much the better bound, but are slow from poor multipliers. So with more free stops than
 * this, paths that run out of nodes come first, for so many steps, before the pass of this width.
 */
const WARM_UP = { free: 45, steps: 60, width: 128 };
const isLarge = ({ free }: Slots): boolean => free.length > WARM_UP.free;
/** A new network takes a while. Under `duration` that is worth it if the day gets shorter by this share. */
const WORTH_NARROWING = 0.03;

/** The labelling algorithm for the TSPTW and the SOP: passes of the programme, each wider than the last and with a better completion bound, until one is exact. */
export class Labelling {
  /** Seconds of counted work: in all, and in the last pass. */
  effort = 0;
  private lastPass = 0;
  /** About what the next round will take. */
  nextEffort: number;
  /** Whether to begin with paths that run out of time, rather than of nodes. */
  readonly isTimed: boolean;
  /** It has proved all that it can, or has no more room. */
  isOver = false;
  isOutOfMemory = false;
  private width = FIRST_WIDTH;
  private ascents = 0;
  private horizon = Infinity;
  private parts: { slots: Slots; relaxation: Relaxation; programme: Programme } | null = null;

  constructor(
    private readonly run: Run,
    private network: Network,
    /** For a working day: the relaxation whose network that is. */
    private day: DayRelaxation | null = null,
  ) {
    const { size, cost, latest, instance } = network;
    this.isTimed = instance.timing?.latest != null && latest.subarray(1, -1).every(Number.isFinite);
    const arcs = cost.reduce((count, leg) => count + Number(leg < Infinity), 0);
    this.nextEffort = (STEPS_PER_ARC * arcs * (this.isTimed ? 10 : size - instance.order.length)) / STEPS_PER_SECOND;
  }

  /** The bound of its relaxation alone. */
  get rootBound(): number {
    return this.parts?.relaxation.bound ?? 0;
  }

  /** Rounds until it is over or the run stops, or the next would take its effort past `mostEffort`. */
  advance(mostEffort: number): void {
    while (!this.isOver && this.effort + this.nextEffort <= mostEffort && !this.run.shouldStop()) this.round();
  }

  round(): void {
    try {
      paced(this.run, (pace) =>
        this.work((steps) => {
          this.effort += steps / STEPS_PER_SECOND;
          pace(steps);
        }),
      );
    } catch (error) {
      // A RangeError is the machine's own refusal of memory.
      if (!(error instanceof TooLarge || error instanceof RangeError)) throw error;
      this.isOver = this.isOutOfMemory = true;
    }
  }

  private work(pace: Pace): void {
    const { run } = this;
    const earlier = this.parts?.relaxation;
    if (!this.narrowToCutoff(pace)) return;
    const { network, day } = this;
    if (!this.parts) {
      const slots = new Slots(network, (stop) => run.objective.penaltyOf(stop), pace);
      const needsWarmUp = day !== null && isLarge(slots);
      this.parts = {
        slots,
        relaxation: new Relaxation(run, slots, earlier?.isTimed ?? (this.isTimed && !needsWarmUp), day, earlier),
        programme: day ? new DayProgramme(run, slots, day) : new Programme(run, slots),
      };
    }
    const { parts } = this;
    const isTimedDay = day !== null && this.isTimed;
    if (isTimedDay && !parts.relaxation.isTimed && this.width >= WARM_UP.width) {
      while (this.ascents++ < WARM_UP.steps && !run.isDone) parts.relaxation.ascend(pace);
      parts.relaxation = new Relaxation(run, parts.slots, true, day, parts.relaxation);
    }
    const share = day && !isLarge(parts.slots) ? DAY_ASCENT.share : ASCENT_SHARE;
    this.ascend(parts.relaxation, share * this.lastPass, pace);
    if (this.width === TRIAL_WIDTH && network.instance.timing?.latest && !isTimedDay && !run.isDone) {
      const rival = new Relaxation(run, parts.slots, !this.isTimed, day);
      this.ascend(rival, this.effort / 4, pace);
      if (rival.bound > parts.relaxation.bound) parts.relaxation = rival;
    }
    if (run.isDone) return;
    const began = this.effort;
    this.isOver = parts.programme.pass(this.width, parts.relaxation.completion(pace), pace);
    this.lastPass = this.effort - began;
    this.nextEffort = (WIDENING + share) * this.lastPass;
    this.width *= WIDENING;
  }

  /** Where time is minimised: no route that beats the best ends later than this. */
  private latestEnd(): number {
    const { run, day, network } = this;
    const { minimize, breaks } = run.instance;
    if (!day || minimize === "length" || run.objective.totalPrize > 0) return Infinity;
    const cutoff = run.objective.cutoff(run.best.objective);
    const end = minimize === "finish" ? cutoff : network.latest[SOURCE] + cutoff;
    // A break that not every route needs may be too long for any that is of interest.
    const next = breaks[day.neededBreaks];
    const isTooLong = next && this.parts && day.boundsObjective && day.lift(this.rootBound + next.duration) > cutoff;
    return isTooLong ? Math.min(end, next.latest) : end;
  }

  /** Begins again on a network without the routes that end too late, if that gains much. False if it leaves no route. */
  private narrowToCutoff(pace: Pace): boolean {
    const { instance, distance, best } = this.run;
    const horizon = this.latestEnd();
    if (!(horizon < this.horizon - (instance.minimize === "finish" ? 0 : WORTH_NARROWING * best.objective)))
      return true;
    const isExact = instance.whole && horizon <= Number.MAX_SAFE_INTEGER;
    const day = relaxDay(instance, distance, horizon * (isExact ? 1 : 1 + 4 * ALLOWANCE));
    const network = new Network(day.instance, distanceOf(day.instance));
    const hasRoute = propagate(network, pace);
    [this.day, this.network, this.horizon, this.parts] = [day, network, horizon, null];
    if (hasRoute) return true;
    this.run.raiseBoundToCutoff(Infinity);
    this.isOver = true;
    return false;
  }

  private hasSettled(relaxation: Relaxation): boolean {
    const { bounds, bound } = relaxation;
    const earlier = bounds[bounds.length - SETTLED.steps];
    const gap = relaxation.costFor(this.run.best.objective) - earlier;
    return bound - earlier < SETTLED.share * Math.min(gap, Math.abs(bound));
  }

  private ascend(relaxation: Relaxation, effort: number, pace: Pace): void {
    const { run } = this;
    const began = this.effort;
    if (this.day) relaxation.paths.mostNeighbours = DAY_ASCENT.neighbours + Math.log2(this.width) / 2;
    relaxation.ascend(pace);
    // While steps close the gap quickly, a pass now would be wasted.
    for (const before = relaxation.bound; ++this.ascents < MOST_ASCENTS && !run.isDone; relaxation.ascend(pace)) {
      if (this.day && this.hasSettled(relaxation)) return;
      const isRising = relaxation.bound - before > RISING * (relaxation.costFor(run.best.objective) - before);
      if (this.effort - began >= effort * (isRising ? 3 : 1)) return;
    }
  }
}
