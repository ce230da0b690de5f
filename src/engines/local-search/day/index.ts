// Local search under the rules of a working day. See docs/internals/day-search.md.
import { relaxDay } from "../../../graph/day-relaxation.js";
import { visitsAll } from "../../../model/instance.js";
import { ruleNames } from "../../../model/rules/index.js";
import { variantOf } from "../../../model/sub-instance.js";
import { paced } from "../../../run/pace.js";
import { deriveRun, type Run } from "../../../run/run.js";
import { type Improve, ruinAndRecreate } from "../ruin-and-recreate/index.js";
import { Annealer, type Plan } from "./annealer.js";
import { Model } from "./model.js";

const EFFORT_PER_SECOND = 8e7;
/** The effort of the first cycle, for each pair of a stop that can move and any stop. Fewer stops count as so many. */
const EFFORT = { perPair: 500, fewestStops: 10 };
/** Each cycle is so much longer than the last, up to so many times the first. */
const GROWTH = { factor: 1.1, most: 10 };
/** A cycle is kept to this share of the time limit. */
const CYCLE_SHARE = 0.4;
/** Effort between offers, for each stop, once there is a tour. */
const OFFER_EFFORT = 2000;
/** If a full cycle takes over so many seconds, or so many time limits, the first route comes from the day's relaxation. */
const SLOW_CYCLE = { seconds: 20, timeLimits: 3 };
/** The search for a shorter tie has so many cycles. */
const TIE_CYCLES = 4;

/** Cycles of annealing without end, from new routes and from the best by turns, and ever longer. */
class Search {
  /** Seconds of counted work so far. */
  seconds = 0;
  /** How many cycles, each from a new route, have ended on a tour as good as the best and no better. */
  repeats = 0;
  /** The seconds of the first cycle, if the time limit allows them. */
  readonly firstCycle: number;
  private readonly annealer: Annealer;
  private cycles = 0;
  /** Precedence and the order allow no route. */
  private isHopeless = false;
  private current: { plan: Plan; steps: Generator<void, boolean>; before: Int32Array | null } | null = null;
  /** The run's best tour when this last looked. */
  private known: Int32Array | null = null;

  constructor(
    private readonly run: Run,
    model: Model,
  ) {
    this.annealer = new Annealer(model);
    const [movable, all] = [this.annealer.moves.movable.length, run.instance.size].map((stops) =>
      Math.max(EFFORT.fewestStops, stops),
    );
    this.firstCycle = (EFFORT.perPair * movable * all) / EFFORT_PER_SECOND;
  }

  /** `null` if the run has stopped. */
  static start(run: Run): Search | null {
    const model = run.shouldStop() ? null : paced(run, (pace) => new Model(run, pace));
    return model && new Search(run, model);
  }

  shouldStop(): boolean {
    return this.isHopeless || this.run.shouldStop();
  }

  /** Makes the next cycle one of at most so many seconds, from a tour that keeps precedence and the order. */
  polish(seconds: number, from = this.run.best.tour): void {
    this.cycles ||= Number(from !== this.run.best.tour);
    this.begin(from, Math.min(this.firstCycle, seconds));
  }

  /** Goes on to the end of a cycle, or for so many seconds of work if that is sooner. */
  advance(seconds: number): void {
    const { run, annealer } = this;
    const { route } = annealer;
    const longest = CYCLE_SHARE * run.settings.timeLimit;
    if (run.best.tour !== this.known) this.polish(longest);
    const { plan, steps, before } = this.current ?? this.beginNext(longest);
    const until = this.seconds + seconds;
    let [counted, offered] = [route.effort, route.effort];
    for (let isOver = false; !isOver; ) {
      const { done, value } = steps.next();
      if (done) [this.current, this.isHopeless] = [null, !value];
      const work = (route.effort - counted) / EFFORT_PER_SECOND;
      counted = route.effort;
      this.seconds += work;
      run.meter.work += work;
      isOver = done || this.seconds >= until || this.shouldStop();
      if (!isOver && run.best.tour && counted - offered < OFFER_EFFORT * run.instance.size) continue;
      annealer.offer(done === true);
      offered = counted;
    }
    if (run.best.tour !== before) this.repeats = 0;
    else if (!this.current && !plan.from && annealer.hasMatchedBest) this.repeats++;
    this.known = run.best.tour;
  }

  private beginNext(longest: number): NonNullable<Search["current"]> {
    const { run, firstCycle } = this;
    const cycle = this.cycles++;
    const seconds = Math.min(longest, firstCycle * Math.min(GROWTH.most, GROWTH.factor ** cycle));
    // Where the time limit allows no full cycle, no work is thrown away, even on a route that is not yet valid.
    if (longest < firstCycle && cycle > 0) return this.begin(run.best.tour ?? this.annealer.route.tour, seconds);
    return this.begin(cycle % 2 === 1 ? run.best.tour : null, seconds);
  }

  private begin(from: Int32Array | null, seconds: number): NonNullable<Search["current"]> {
    const vigour = Math.sqrt(Math.max(1e-3, Math.min(1, seconds / this.firstCycle)));
    const plan = { from, effort: seconds * EFFORT_PER_SECOND, vigour };
    this.known = this.run.best.tour;
    this.current = { plan, steps: this.annealer.cycle(plan), before: this.known };
    return this.current;
  }
}

/** A short tour that keeps precedence, and each stop's first opening and last closing. */
async function tourOfRelaxation(run: Run): Promise<Int32Array | null> {
  const { instance } = relaxDay(variantOf(run.instance, ruleNames(), { minimize: "length" }), run.distance);
  const relaxed = deriveRun(run, { instance, lift: () => 0, dropsPrizes: true });
  await ruinAndRecreate(relaxed, 1);
  run.meter.work += relaxed.meter.work;
  return relaxed.best.tour;
}

/** A `patience` of 2 gives an exact engine its first tour, and 12 goes on while that plausibly pays. */
export async function searchDay(run: Run, patience: number): Promise<Improve> {
  const search = Search.start(run);
  if (!search) return () => {};
  const { timeLimit } = run.settings;
  const isSlow = search.firstCycle > Math.min(SLOW_CYCLE.seconds, SLOW_CYCLE.timeLimits * timeLimit);
  if (isSlow && visitsAll(run.instance) && !run.best.tour)
    search.polish(CYCLE_SHARE * timeLimit, await tourOfRelaxation(run));
  // With 75 stops, a patience of 2 allows 0.2 s, two fruitless cycles and one repeat; 12 allows 45 s, 72 and 36.
  const seconds = Math.min((timeLimit * patience ** 2) / 12, 0.75 * search.firstCycle * patience ** 3);
  for (let fruitless = 0; !search.shouldStop(); ) {
    const before = run.best.tour;
    search.advance(Infinity);
    fruitless = run.best.tour === before ? fruitless + 1 : 0;
    // Any tour is worth much more than a better one.
    const factor = run.best.tour ? 1 : 4;
    const isStale = fruitless >= (factor * patience ** 2) / 2 || search.repeats >= patience ** 2 / 4;
    if (isStale || search.seconds >= factor * seconds) break;
  }
  return (more) => {
    const until = search.seconds + more;
    while (search.seconds < until && !search.shouldStop()) search.advance(until - search.seconds);
  };
}

/** Looks near the best tour for a shorter one of no greater objective, for at most so many seconds of counted work. */
export function shortenTies(run: Run, work: number): void {
  // The same run, which goes on though it is done.
  const unfinished: Run = Object.assign(Object.create(run), { shouldStop: () => run.isInterrupted() });
  const search = run.best.tour && Search.start(unfinished);
  for (let cycle = 0; search && cycle < TIE_CYCLES && !search.shouldStop(); cycle++) {
    search.polish(work / TIE_CYCLES);
    search.advance(Infinity);
  }
}
