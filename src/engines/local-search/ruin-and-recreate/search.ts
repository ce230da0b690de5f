import { hasOnly } from "../../../model/rules/index.js";
import { type Random, seededRandom } from "../../../run/random.js";
import type { Run } from "../../../run/run.js";
import { Annealer, type Plan } from "./cycle.js";
import type { Loaded } from "./kernel.js";
import { COMPULSORY, type Model, ORDERED } from "./model.js";

/** The kernel's effort in a second: with tables, and when it must call for each cost. */
const EFFORT_PER_SECOND = { tabled: 1.3e8, calling: 6e7 };
/** The effort of a cycle, for each node that can move: of the first, and of the short ones once they have grown. */
const EFFORT_PER_NODE = { first: 2500, full: 20_000 };
/** A cycle is kept to this share of the time limit. */
const CYCLE_SHARE = 0.3;
/** The range of first temperatures, as shares of the usual change in length: for a new route, a good one and a given one. */
const HEAT = { fresh: [0.7, 2.5], good: [0.25, 1.5], polishing: 0.4 };
/** The worm takes over with so many stops, if the usual change is so many mean legs. Its cycles are so much longer. */
const RUGGED = { stops: 25, legs: 6 };
const WORM_EFFORT = 25;
/** Effort between looks at the clock; and between offers, for each node. */
const POLL_EFFORT = 2e5;
const OFFER_EFFORT = 2000;

/** Cycles of annealing without end, from new routes and from the best by turns, and ever longer. */
export class Search {
  readonly movable: number;
  /** Seconds of counted work so far. */
  seconds = 0;
  /** How many cycles, each from a new route, have ended on a tour as good as the best and no better. */
  repeats = 0;
  private readonly annealer: Annealer;
  private readonly random: Random;
  private readonly rate: number;
  private readonly affordable: number;
  /** The time limit does not allow a full cycle. */
  private readonly isLong: boolean;
  private cycles = 0;
  private current: { plan: Plan; steps: Generator<void>; before: Int32Array | null } | null = null;
  /** The run's best tour when this last looked. */
  private known: Int32Array | null;

  constructor(
    private readonly run: Run,
    private readonly model: Model,
    private readonly loaded: Loaded,
  ) {
    this.random = seededRandom(run.settings.seed);
    this.annealer = new Annealer(run, model, loaded, this.random);
    this.movable = model.traits.filter((traits) => traits !== (COMPULSORY | ORDERED)).length - 2;
    this.rate = loaded.tabled ? EFFORT_PER_SECOND.tabled : EFFORT_PER_SECOND.calling;
    this.affordable = CYCLE_SHARE * run.settings.timeLimit * this.rate;
    this.isLong = this.affordable < EFFORT_PER_NODE.full * this.movable;
    this.known = run.best.tour;
  }

  /** Makes the next cycle a cold one, of so many seconds, from stops that may break any rule. */
  suggest(stops: Int32Array, seconds: number): void {
    this.begin(this.polishing(stops, seconds * this.rate));
  }

  /** Goes on to the end of a cycle, or for so many seconds of work if that is sooner. */
  advance(seconds: number): void {
    const { run, annealer } = this;
    const { kernel } = this.loaded;
    if (run.best.tour && run.best.tour !== this.known) {
      this.begin(this.polishing(run.best.tour, Math.min(this.affordable, EFFORT_PER_NODE.first * this.movable)));
    }
    const { plan, steps, before } = this.current ?? this.begin(this.plan());
    const begun = kernel.effortSpent();
    let [effort, polled, offered] = [begun, begun, begun];
    while (this.current && effort - begun < seconds * this.rate) {
      if (steps.next().done) this.current = null;
      effort = kernel.effortSpent();
      if (effort - polled < POLL_EFFORT) continue;
      polled = effort;
      if (effort - offered > OFFER_EFFORT * this.model.stops.length || !run.best.tour) {
        annealer.offer();
        offered = effort;
      }
      if (run.shouldStop()) break;
    }
    annealer.offer();
    if (run.best.tour !== before) this.repeats = 0;
    else if (!this.current && !plan.from && annealer.hasMatchedBest()) this.repeats++;
    this.known = run.best.tour;
    const work = (effort - begun + EFFORT_PER_NODE.first) / this.rate;
    this.seconds += work;
    run.meter.work += work;
  }

  private begin(plan: Plan): NonNullable<Search["current"]> {
    this.known = this.run.best.tour;
    const crawls = !plan.from && this.isRugged();
    const steps = crawls
      ? this.annealer.crawl(Math.min(WORM_EFFORT * plan.work, this.affordable))
      : this.annealer.cycle(plan);
    this.current = { plan, steps, before: this.known };
    return this.current;
  }

  /** Whether the costs are such that the worm does better than ruin and recreate. */
  private isRugged(): boolean {
    const { instance, best } = this.run;
    const { kernel, tabled } = this.loaded;
    if (!tabled || this.movable < RUGGED.stops || this.cycles < 3 || !hasOnly(instance, ["order", "precedence"]))
      return false;
    return !best.tour || kernel.usualChange() * instance.size > RUGGED.legs * best.length;
  }

  private polishing(from: Int32Array, work: number): Plan {
    return {
      from,
      valid: from === this.run.best.tour,
      work,
      heat: this.vigour(work) * HEAT.polishing,
      roams: false,
      strict: !this.loaded.tabled,
    };
  }

  /** The less work a route can be given, the colder it is kept, so that its good start is not lost. */
  private vigour(work: number): number {
    return Math.max(0.05, Math.min(1, work / (EFFORT_PER_NODE.full * this.movable)) || 0);
  }

  private plan(): Plan {
    const { run, random, movable, affordable, isLong } = this;
    const cycle = this.cycles++;
    const { first, full } = EFFORT_PER_NODE;
    const wanted = movable * Math.min(full, first * Math.SQRT2 ** cycle) * luby(Math.max(1, (cycle >> 1) - 2));
    const work = Math.min(wanted, affordable);
    const from = cycle % 2 === 1 || (isLong && cycle > 0) ? run.best.tour : null;
    const [low, high] = from ? HEAT.good : HEAT.fresh;
    const heat = this.vigour(work) * low * (high / low) ** random();
    return { from, valid: true, work, heat, roams: cycle > 0 && !isLong, strict: isLong && cycle % 4 !== 3 };
  }
}

/** 1, 1, 2, 1, 1, 2, 4, 1, …: restarts that give each length of run the same time (Luby, Sinclair and Zuckerman, 1993). */
function luby(index: number): number {
  const half = 2 ** Math.floor(Math.log2(index));
  return index === 2 * half - 1 ? half : luby(index - half + 1);
}
