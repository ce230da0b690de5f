// Local search under the rules of a working day. See docs/internals/day-search.md.
import { paced } from "../../../run/pace.js";
import type { Run } from "../../../run/run.js";
import type { Improve } from "../ruin-and-recreate/index.js";
import { Annealer, EFFORT_PER_SECOND, type Plan } from "./annealer.js";
import { Model } from "./model.js";

/** The effort of a cycle, for each stop that can move and each stop in all: of the first, and the most. */
const EFFORT_PER_PAIR = { first: 600, most: 6000 };
/** Fewer stops than this count as so many. */
const FEW = 10;
/** A cycle is kept to this share of the time limit. */
const CYCLE_SHARE = 0.4;

/** Cycles of annealing without end, from new routes and from the best by turns, and ever longer. */
class Search {
  /** Seconds of counted work so far. */
  seconds = 0;
  cycles = 0;
  /** How many cycles, each from a new route, have ended on a tour as good as the best and no better. */
  repeats = 0;
  /** Precedence and the order allow no route. */
  isHopeless = false;
  /** The seconds of the first cycle, if the time limit allows them. */
  readonly firstCycle: number;
  private readonly annealer: Annealer;
  private current: { plan: Plan; steps: Generator<void, boolean>; before: Int32Array | null } | null = null;
  /** The run's best tour when this last looked. */
  private known: Int32Array | null = null;

  constructor(
    private readonly run: Run,
    model: Model,
    private readonly isForTies: boolean,
  ) {
    this.annealer = new Annealer(model);
    const pairs = Math.max(FEW, this.annealer.moves.movable.length) * Math.max(FEW, run.instance.size);
    this.firstCycle = (EFFORT_PER_PAIR.first * pairs) / EFFORT_PER_SECOND;
  }

  get shouldStop(): boolean {
    return this.isHopeless || (this.isForTies ? this.run.isInterrupted() : this.run.shouldStop());
  }

  /** Goes on to the end of a cycle, or for so many seconds of work if that is sooner. No new cycle takes over `longest`. */
  advance(seconds: number, longest = CYCLE_SHARE * this.run.settings.timeLimit): void {
    const { run, annealer } = this;
    const { route } = annealer;
    if (!this.current || run.best.tour !== this.known) {
      const plan = this.plan(longest);
      this.current = { plan, steps: annealer.cycle(plan), before: run.best.tour };
    }
    const { plan, steps, before } = this.current;
    const begun = route.effort;
    do {
      const { done, value } = steps.next();
      if (done) [this.current, this.isHopeless] = [null, !value];
      annealer.offer(done === true);
    } while (this.current && route.effort - begun < seconds * EFFORT_PER_SECOND && !this.shouldStop);
    if (run.best.tour !== before) this.repeats = 0;
    else if (!this.current && !plan.from && annealer.hasMatchedBest) this.repeats++;
    this.known = run.best.tour;
    const work = (route.effort - begun) / EFFORT_PER_SECOND;
    this.seconds += work;
    run.meter.work += work;
  }

  private plan(longest: number): Plan {
    const { run, firstCycle, isForTies } = this;
    const isForeign = run.best.tour !== this.known;
    const cycle = isForeign ? 0 : this.cycles++;
    const wanted = firstCycle * Math.min(EFFORT_PER_PAIR.most / EFFORT_PER_PAIR.first, 1.15 ** cycle);
    const seconds = Math.min(wanted, longest);
    const isLong = longest < firstCycle;
    const from = isForeign || isForTies || isLong || cycle % 2 === 1 ? run.best.tour : null;
    // The less work a good route can be given, the colder it is kept, so that it is not lost.
    const heat = from ? Math.max(0.2, Math.min(1, seconds / firstCycle)) : 1;
    return { from, effort: seconds * EFFORT_PER_SECOND, heat, isForTies };
  }
}

function startSearch(run: Run, isForTies: boolean): Search | null {
  const model = paced(
    isForTies ? Object.assign(Object.create(run), { shouldStop: () => run.isInterrupted() }) : run,
    (pace) => new Model(run, pace),
  );
  return model ? new Search(run, model, isForTies) : null;
}

/** A `patience` of 2 gives an exact engine its first tour, and 12 goes on while that plausibly pays. */
export async function searchDay(run: Run, patience: number): Promise<Improve> {
  const search = run.shouldStop() ? null : startSearch(run, false);
  if (!search) return () => {};
  const most = (run.settings.timeLimit * patience ** 2) / 40;
  for (let fruitless = 0; !search.shouldStop; ) {
    const before = run.best.tour;
    search.advance(Infinity);
    fruitless = run.best.tour === before ? fruitless + 1 : 0;
    // Any tour is worth much more than a better one.
    const factor = run.best.tour ? 1 : 4;
    if (
      fruitless >= (factor * patience ** 2) / 2 ||
      search.repeats >= patience ** 2 / 4 ||
      search.seconds >= factor * most
    )
      break;
  }
  return (seconds) => {
    const until = search.seconds + seconds;
    while (search.seconds < until && !search.shouldStop) search.advance(until - search.seconds);
  };
}

/** Looks near the best tour for a shorter one of no greater objective, for at most so many seconds of counted work. */
export function shortenTies(run: Run, work: number): void {
  const search = run.best.tour && startSearch(run, true);
  if (!search) return;
  const until = Math.min(work, 6 * search.firstCycle);
  while (search.seconds < until && !search.shouldStop) search.advance(until - search.seconds, until / 3);
}
