import { NOBODY } from "../../../graph/neighbours.js";
import type { Instance } from "../../../model/instance.js";
import { OPTIMALITY } from "../../../model/tolerances.js";
import { appraise } from "../../../model/tour.js";
import type { Random } from "../../../run/random.js";
import type { Run } from "../../../run/run.js";
import type { Loaded } from "./kernel.js";
import { COMPULSORY, type Model, ORDERED, toNodes, toTour } from "./model.js";

/** The temperature ends at this share of the usual change in length. */
const COLD = 0.03;
/** The price of length beyond the budget. While it is low, the route can grow in one place before it shrinks in another. */
const OVERRUN = { hot: 0.03, cold: 1, held: 3 };
/** With fewer stops than this, one weighs so much in the budget that some cycles need a far higher price. */
const STIFF_STOPS = 100;
/** The most by which the budget is stretched at first: for a new route, and for a good one. Penalties get thrice that. */
const STRETCH = { fresh: 0.5, good: 0.3 };
/** The share of a cycle by which a stretch has gone. */
const STRETCHED = 0.6;
/** Where windows crowd stops out, a typical one is at first worth only so many usual changes, so that it can be given up. */
const MOST_WORTH = 8;
/** No price is higher. */
const DEAREST = 1e200;

/** One cooling. */
export interface Plan {
  /** The route to start from; without one, a new one is built. */
  readonly from: Int32Array | null;
  /** Whether that route is known to keep precedence and the order, and to have every compulsory stop. */
  readonly valid: boolean;
  readonly work: number;
  /** The first temperature, as a share of the usual change in length. */
  readonly heat: number;
  /** Whether the route may be drawn towards a random optional stop, and be let grow too long, for a while. */
  readonly roams: boolean;
  /** Whether no lateness is taken on that can be avoided, since there will be little time to mend it. */
  readonly strict: boolean;
}

/** Sets the kernel's prices for a cycle, and those that go with the temperature. The kernel adjusts the others. */
class Pricing {
  private readonly typicalWorth: number;
  /** The highest price of worth: that at which a route is judged as the problem does. */
  private readonly fullPrice: number;
  /** What the price of worth had come to, half way through the last cycle. */
  private learnt: number | null = null;

  constructor(
    private readonly instance: Instance,
    model: Model,
    private readonly loaded: Loaded,
    private readonly random: Random,
  ) {
    const { budget, visit } = instance;
    const worths = model.worth.filter((worth) => worth > 0).sort();
    this.typicalWorth = worths[worths.length >> 1] ?? 1;
    const ample = budget === null ? DEAREST : 4 * budget + loaded.kernel.usualChange();
    this.fullPrice = budget === null && visit === null ? 1 : Math.min(DEAREST, ample / (worths[0] ?? 1));
    loaded.kernel.setLimits(budget ?? Infinity, model.fewest, model.most);
  }

  /** Returns a function to call with the share of the cycle that is done. That gives the temperature. */
  begin({ from, heat, roams, strict }: Plan): (progress: number) => number {
    const { instance, random, fullPrice } = this;
    const { kernel, costPerTime } = this.loaded;
    const usual = kernel.usualChange();
    const fairPrice = usual / this.typicalWorth;
    const stretch = from ? Number(roams) * STRETCH.good * random() : STRETCH.fresh * (roams ? random() : 1);
    const isHeld = from !== null && !roams;
    const stiffness = 1 + (STIFF_STOPS / instance.size) ** 2 * random() ** 4;
    const crowded = instance.timing?.latest && !strict && !isHeld && random() < 0.7;
    const hotPrice = crowded ? Math.min(fullPrice, MOST_WORTH * fairPrice) : fullPrice;
    const cool = (progress: number): number => {
      if (progress < 0.5 && !isHeld) this.learnt = kernel.currentWorthPrice();
      const extra = stretch * Math.max(0, 1 - progress / STRETCHED);
      const ceiling = between(hotPrice, fullPrice, Math.min(1, Math.max(0, 2 * progress - 0.8)));
      const overrun = stiffness * (isHeld ? OVERRUN.held : between(OVERRUN.hot, OVERRUN.cold, progress ** 2));
      kernel.setStage(ceiling * (instance.penalties ? 1 + 3 * extra : 1), overrun, 1 + extra);
      return between(heat, Math.min(COLD, heat / 3), progress);
    };
    const warpPrice = costPerTime * (isHeld ? 10 : 1 + 9 * random());
    kernel.setPrices(
      from && this.learnt ? this.learnt * (isHeld ? 2 : 1) : 2 * fairPrice,
      strict ? DEAREST : warpPrice,
      usual,
    );
    cool(0);
    return cool;
  }
}

const between = (first: number, last: number, share: number): number => first ** (1 - share) * last ** share;

/** Prices move so many times in a cycle, if that leaves enough work between; and at least this often. */
const ROUNDS = 300;
const LEAST_ROUND = 2000;
const MOST_ROUND = 100_000;
/** The share of a cycle for which a stop stays pinned. */
const PINNED = 0.3;

/** The worm's temperatures, and its effort between pauses for each node. */
const WORM = { hot: 1.3, cold: 0.45, round: 1000 };

/** Runs the kernel through cycles. They pause every millisecond or so, and can be resumed. */
export class Annealer {
  private readonly optional: Int32Array;
  private readonly pricing: Pricing;
  /** The tour last found by the cycle that is under way. */
  private found: Int32Array | null = null;
  private offered = { prize: -1, objective: Infinity };

  constructor(
    private readonly run: Run,
    private readonly model: Model,
    private readonly loaded: Loaded,
    private readonly random: Random,
  ) {
    this.optional = model.stops.map((_, node) => node).filter((node) => model.worth[node] > 0);
    this.pricing = new Pricing(run.instance, model, loaded, random);
  }

  *cycle(plan: Plan): Generator<void> {
    const { from, valid, work, roams } = plan;
    const { optional, random } = this;
    const { kernel } = this.loaded;
    const pinned = roams && random() < 0.6 ? (optional[Math.floor(random() * optional.length)] ?? NOBODY) : NOBODY;
    const cool = this.pricing.begin(plan);
    this.forget();
    if (from && valid) this.load(toNodes(this.model, from));
    else if (!(yield* this.build(from, pinned))) return;
    if (pinned !== NOBODY) kernel.add(pinned, true);
    kernel.noteRoute(true);

    const round = Math.min(MOST_ROUND, Math.max(LEAST_ROUND, work / ROUNDS));
    for (let done = 0; done < work; done += round) {
      kernel.pin(done < PINNED * work ? pinned : NOBODY);
      kernel.anneal(round, cool(done / work));
      kernel.adjustPrices();
      yield;
    }
    kernel.noteRoute(true);
  }

  /** A cooling of the worm, from a new route. Only for routes of every stop, without windows. */
  *crawl(work: number): Generator<void> {
    const { kernel } = this.loaded;
    this.forget();
    if (!(yield* this.build(null, NOBODY))) return;
    kernel.startWorm();
    const round = WORM.round * this.model.stops.length;
    for (let done = 0; done < work; done += round) {
      kernel.crawl(round, WORM.hot * (WORM.cold / WORM.hot) ** (done / work));
      yield;
    }
  }

  private forget(): void {
    this.loaded.kernel.forgetRecord();
    this.found = null;
    this.offered = { prize: -1, objective: Infinity };
  }

  /** Offers the best route of this cycle, if that has changed. */
  offer(): void {
    const { kernel, record } = this.loaded;
    const [prize, objective] = [kernel.recordPrize(), kernel.recordObjective()];
    if (kernel.recordSize() < 0 || (prize === this.offered.prize && objective === this.offered.objective)) return;
    this.offered = { prize, objective };
    this.found = toTour(this.model, record.subarray(0, kernel.recordSize()));
    this.run.offer(this.found);
  }

  /** Whether this cycle has found a tour as good as the run's best. */
  hasMatchedBest(): boolean {
    const { found: tour, run } = this;
    const appraisal = tour && appraise(run.instance, run.distance, tour);
    if (!tour || appraisal?.fault !== null) return false;
    const score = { prize: run.objective.prizeOfTour(tour), objective: appraisal.objective * (1 - OPTIMALITY) };
    return !run.objective.beats(run.best, score);
  }

  private load(nodes: Int32Array): void {
    this.loaded.given.set(nodes);
    this.loaded.kernel.load(nodes.length);
  }

  /** Takes what it can of the suggested stops, then inserts the others, the compulsory first. Returns false if precedence and the order clash. */
  private *build(suggested: Int32Array | null, pinned: number): Generator<void, boolean> {
    const { run, model, random } = this;
    const { kernel } = this.loaded;
    const { traits } = model;
    this.load(toNodes(model, run.instance.order).filter((node) => traits[node] === (COMPULSORY | ORDERED)));
    let last = 0;
    for (const node of suggested ? toNodes(model, suggested) : []) if (kernel.append(node, last)) last = node;
    const nodes = model.stops.map((_, node) => node).subarray(1, -1);
    // With windows, the nodes are numbered by time, and are best taken much in that sequence.
    const reach = run.instance.timing?.latest ? 1 + 8 * random() : Infinity;
    for (let i = 1; i < nodes.length; i++) {
      const other = i - Math.floor(random() * Math.min(i + 1, reach));
      [nodes[i], nodes[other]] = [nodes[other], nodes[i]];
    }
    for (const due of [COMPULSORY, 0]) {
      if (!due && pinned !== NOBODY) kernel.add(pinned, true);
      for (let i = 0; i < nodes.length; i++) {
        if ((traits[nodes[i]] & COMPULSORY) === due && !kernel.add(nodes[i], false) && due) return false;
        if (i % 64 === 63) yield;
      }
    }
    for (let i = 0; i < nodes.length; i++) {
      kernel.tidy(nodes[i]);
      if (i % 64 === 63) yield;
    }
    return true;
  }
}
