import { NOBODY } from "../../../graph/neighbours.js";
import { OPTIMALITY } from "../../../model/tolerances.js";
import { appraise } from "../../../model/tour.js";
import type { Random } from "../../../run/random.js";
import type { Run } from "../../../run/run.js";
import type { Loaded } from "./kernel.js";
import { COMPULSORY, type Model, ORDERED, toNodes, toTour } from "./model.js";
import { type Plan, Pricing } from "./pricing.js";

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
