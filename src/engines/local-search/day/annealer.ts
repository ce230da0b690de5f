import { ALLOWANCE } from "../../../model/tolerances.js";
import { type Random, seededRandom } from "../../../run/random.js";
import { LIMIT, LIMITS, type Model, medianOf } from "./model.js";
import { Moves } from "./moves.js";
import { Route } from "./route.js";

type Range = readonly [number, number];

/**
 * Each cycle draws from these, for a new route and for a good one: its first temperature, in usual legs, and its first
 * prices, as shares of the fair ones. Low prices let a route pass through broken limits to another region.
 */
const FIRST: Record<"fresh" | "good", { heat: Range; price: Range }> = {
  fresh: { heat: [0.2, 0.8], price: [0.01, 0.3] },
  good: { heat: [0.07, 0.5], price: [0.02, 2] },
};
/** A route of more stops than this would take long to mend, so its first prices are higher. */
const FIRM_STOPS = 100;
/** The last temperature, in usual legs. */
const COLD = 0.02;
/** Where time is minimised, what a usual leg's length counts for beside its time. It also guides across ties. */
const LENGTH_WEIGHT: Range = [1, 0.05];
/** Prices move at least so many times in a cycle, by these factors, and stay within these shares of the fair ones. */
const PRICES = { rounds: 300, up: 1.15, down: 0.9, least: 0.002, most: 1e30 };
/** The most effort between two pauses. */
const MOST_ROUND = 2e5;
/** A target of the timeline is varied so often, for as many steps as the route has stops. */
const RETIMED = 0.5;
/** Quantiles of the exponential distribution: how far a step may raise the cost, at a temperature of 1. */
const RISES = new Float64Array(1024).map((_, i, { length }) => -Math.log((i + 0.5) / length));

/** One cooling. */
export interface Plan {
  /** The tour to start from; without one, a new route is built. */
  readonly from: Int32Array | null;
  readonly effort: number;
  /** Below 1, the cycle is colder and its prices are higher, since it has little time to mend what it breaks. */
  readonly vigour: number;
}

/** Simulated annealing, with prices on broken limits that rise and fall so that the route stays close to valid. */
export class Annealer {
  readonly route: Route;
  readonly moves: Moves;
  private readonly random: Random;
  /** The best valid route of this cycle, by the search's own measure. */
  private readonly record = { prize: -1, objective: Infinity, length: Infinity, isNew: false };
  private recorded: Int32Array = new Int32Array(0);
  /** A usual leg, in the units of the objective. */
  private readonly unit: number;
  /** At these prices, a usual excess costs a usual leg. */
  private readonly fairPrices = new Float64Array(LIMITS);
  /** The weight at which a usual prize is worth a usual leg, and that at which the least is worth any detour or wait. */
  private readonly prizeWeights: Range;

  constructor(private readonly model: Model) {
    const { instance, settings } = model.run;
    const { usual } = model;
    this.random = seededRandom(settings.seed);
    this.route = new Route(model);
    this.moves = new Moves(model, this.route, this.random);
    const unit = instance.minimize === "length" ? usual.cost : usual.time;
    this.unit = unit;
    this.fairPrices[LIMIT.time] = unit / usual.time;
    this.fairPrices[LIMIT.load] = unit * instance.size;
    this.fairPrices[LIMIT.budget] = unit / usual.cost;
    this.fairPrices[LIMIT.visit] = unit;
    this.fairPrices[LIMIT.legs] = 4 * unit;
    const rate = instance.lateness?.reduce((sum, rate) => sum + (rate < Infinity ? rate : 0), 1) ?? 1;
    const ample = 1e3 * unit + 4 * rate * (this.route.timeline.horizon + usual.time);
    const least = model.prize.reduce((least, prize) => Math.min(least, prize || Infinity), Infinity);
    this.prizeWeights = least < Infinity ? [unit / medianOf(model.prize), ample / least] : [1, 1];
  }

  /** Pauses every few milliseconds. Returns false if there is no route to start from. */
  *cycle({ from, effort, vigour }: Plan): Generator<void, boolean> {
    const { model, route, random, unit, fairPrices } = this;
    const { prices, weights, excess } = route;
    const nodes = model.routeThrough(from ?? model.byTime());
    if (!nodes) return false;
    route.effort += 200 * nodes.length;

    const draw = ([low, high]: Range): number => between(low, high, random());
    const first = from ? FIRST.good : FIRST.fresh;
    const firmness = Math.max(1, nodes.length / FIRM_STOPS) / vigour ** 2;
    const { minimize, penalties } = model.run.instance;
    // A weight on length makes skipping look better than it is, so with penalties it is often far smaller.
    const share = minimize === "length" ? 1 : draw(LENGTH_WEIGHT) ** ((penalties ? 3 : 1) / firmness);
    const hot = vigour * unit * draw(first.heat);
    const cold = Math.min(hot / 3, COLD * unit * Math.sqrt(share));
    const firstWeight = Math.min(this.prizeWeights[1], this.prizeWeights[0] * draw([1, 10]));
    weights.length = (share * unit) / model.usual.cost;
    weights.prize = firstWeight;
    for (let limit = 0; limit < LIMITS; limit++) prices[limit] = fairPrices[limit] * draw(first.price) * firmness;
    Object.assign(this.record, { prize: -1, objective: Infinity, isNew: false });
    route.load(nodes);
    if (from) for (let i = 0; i < 20 * route.timeline.variable.length; i++) this.retime(0);
    this.note();

    const round = Math.min(MOST_ROUND, effort / PRICES.rounds);
    const begun = route.effort;
    for (let paused = begun; route.effort - begun < effort; ) {
      const progress = (route.effort - begun) / effort;
      // Late in the cycle prize comes to outweigh all else, and the prices keep pace.
      const weight = between(firstWeight, this.prizeWeights[1], Math.min(1, 1.05 * progress) ** 6);
      // A cycle that has yet to find a valid route ends on prices that outweigh all else too.
      const up = progress > 0.8 && this.record.prize < 0 ? 2 : PRICES.up;
      for (let limit = 0; limit < LIMITS; limit++) {
        const price = prices[limit] * (excess[limit] > 0 ? up : PRICES.down) * (weight / weights.prize);
        prices[limit] = Math.max(PRICES.least * fairPrices[limit], Math.min(PRICES.most * fairPrices[limit], price));
      }
      weights.prize = weight;
      route.reprice();
      this.anneal(route.effort + round, between(hot, cold, progress));
      if (route.effort - paused < MOST_ROUND) continue;
      paused = route.effort;
      yield;
    }
    return true;
  }

  private anneal(until: number, temperature: number): void {
    const { route, moves, random } = this;
    const retimed = route.timeline.variable.length > 0 ? RETIMED / (route.last + 1) : 0;
    while (route.effort < until) {
      const rise = temperature * RISES[(random() * RISES.length) | 0];
      if (random() < retimed) this.retime(rise);
      else if (moves.propose() && route.allows(rise)) route.commit();
      else continue;
      this.note();
    }
  }

  /** Tries another time for a break or for the departure, and keeps it if the cost rises by no more than `rise`. */
  private retime(rise: number): void {
    const { route, random } = this;
    const { targets, ranges, variable, end } = route.timeline;
    const index = variable[Math.floor(random() * variable.length)];
    const [low, high] = ranges[index];
    const [old, ceiling] = [targets[index], route.cost + rise];
    const span = high < Infinity ? high - low : 2 * end;
    // Anywhere, with the two ends of the range likelier; or close by.
    const drawn =
      random() < 0.5
        ? low + span * (1.4 * random() - 0.2)
        : Math.min(old, low + span) + (span * (2 * random() - 1) ** 3) / 4;
    targets[index] = Math.max(low, Math.min(high, drawn));
    route.retime();
    if (route.cost <= ceiling) return;
    targets[index] = old;
    route.retime();
  }

  private note(): void {
    const { route, record } = this;
    if (!route.isValid) return;
    const { prize, objective, length } = route;
    const gain = compare(prize, record.prize) || compare(record.objective, objective) || compare(record.length, length);
    if (gain <= 0) return;
    Object.assign(record, { prize, objective, length, isNew: true });
    this.recorded = route.tour;
  }

  /** Offers the best route of this cycle, if that has changed. Unless it `isLast`, only if it seems to be the best of all. */
  offer(isLast: boolean): void {
    const { record } = this;
    const { run } = this.model;
    if (!record.isNew || (!isLast && run.objective.beats(run.best, record))) return;
    record.isNew = false;
    this.route.effort += 100 * this.recorded.length;
    run.offer(this.recorded);
  }

  /** Whether this cycle has found a tour as good as the run's best. */
  get hasMatchedBest(): boolean {
    const { record } = this;
    const { tour, prize, objective } = this.model.run.best;
    return tour !== null && (compare(record.prize, prize) || compare(objective, record.objective)) >= 0;
  }
}

const between = (first: number, last: number, share: number): number => first * (last / first) ** share;

/** 1 if `a` is greater by more than rounding, −1 if `b` is, and else 0. */
const compare = (a: number, b: number): number => (a * (1 - ALLOWANCE) > b ? 1 : b * (1 - ALLOWANCE) > a ? -1 : 0);
