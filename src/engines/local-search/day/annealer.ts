import { OPTIMALITY } from "../../../model/tolerances.js";
import { type Random, seededRandom } from "../../../run/random.js";
import { type Model, medianOf } from "./model.js";
import { Moves } from "./moves.js";
import { LIMIT, LIMITS, Route } from "./route.js";

export const EFFORT_PER_SECOND = 1e8;
/** Temperatures, as shares of a usual leg: the range of the first for a new route and for the best one, and the last. */
const HEAT = { fresh: [0.5, 2], best: [0.15, 0.8], cold: 0.03 };
/** Prices move so many times in a cycle, by these factors, and stay within this factor of where they began. */
const PRICES = { rounds: 150, up: 1.15, down: 0.9, least: 0.02, most: 1e12 };
/** The most effort between two looks at the clock. */
const MOST_ROUND = 2e5;
/** The share of the steps that vary a break's time or the departure, for each stop. */
const RETIMED = 0.2;

/** One cooling. */
export interface Plan {
  /** The tour to start from; without one, a new route is built. */
  readonly from: Int32Array | null;
  readonly effort: number;
  /** A factor on the first temperature. */
  readonly heat: number;
  /** Whether only a shorter tour of the same objective is sought. */
  readonly isForTies?: boolean;
}

/** Simulated annealing, with prices on broken limits that rise and fall so that the route stays close to valid. */
export class Annealer {
  readonly route: Route;
  readonly moves: Moves;
  readonly random: Random;
  /** The best valid route of this cycle, by the search's own measure. */
  private readonly record = { prize: -1, objective: Infinity, length: Infinity, isNew: false };
  private recorded: Int32Array = new Int32Array(0);
  /** A usual leg, in the units of the objective. */
  private readonly unit: number;
  private readonly fairPrices = new Float64Array(LIMITS);
  /** The weight at which a usual prize is worth a usual leg, and that at which the least is worth any detour. */
  private readonly prizeWeights: [number, number];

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
    const least = model.prize.reduce((least, prize) => Math.min(least, prize || Infinity), Infinity);
    this.prizeWeights = least < Infinity ? [unit / medianOf(model.prize), (1e3 * unit) / least] : [1, 1];
  }

  /** Pauses every few milliseconds. Returns false if there is no route to start from. */
  *cycle({ from, effort, heat, isForTies }: Plan): Generator<void, boolean> {
    const { model, route, random, unit, fairPrices, record } = this;
    const { prices, weights, excess } = route;
    const { minimize } = model.run.instance;
    const inner = new Set(model.inner);
    const nodes = model.routeThrough(from ? Array.from(from).filter((stop) => inner.has(stop)) : model.byTime());
    if (!nodes) return false;
    route.effort += 200 * nodes.length;

    const tie = minimize === "length" ? 1 : between(isForTies ? 0.3 : 0.5, 0.03, random());
    weights.length = minimize === "length" ? 1 : (tie * unit) / model.usual.cost;
    const [low, high] = from ? HEAT.best : HEAT.fresh;
    const hot = heat * unit * between(low, high, random()) * (isForTies ? tie : 1);
    const cold = Math.min(hot / 3, HEAT.cold * unit * (isForTies ? tie : Math.sqrt(tie)));
    const firstWeight = this.prizeWeights[0] * between(1, 10, random());
    const firmness = from ? 10 : 1;
    for (let limit = 0; limit < LIMITS; limit++)
      prices[limit] = fairPrices[limit] * firmness * between(0.3, 3, random());
    weights.prize = firstWeight;
    Object.assign(record, { prize: -1, objective: Infinity, isNew: false });
    route.load(nodes);
    if (from) for (let i = 0; i < 20 * route.timeline.ranges.length; i++) this.retime(0);
    this.note();

    const round = Math.min(MOST_ROUND, effort / PRICES.rounds);
    for (let done = 0, paused = route.effort; done < effort; done += round) {
      const progress = done / effort;
      const weight = between(firstWeight, Math.max(firstWeight, this.prizeWeights[1]), progress ** 6);
      for (let limit = 0; limit < LIMITS; limit++) {
        const price = prices[limit] * (excess[limit] > 0 ? PRICES.up : PRICES.down) * (weight / weights.prize);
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
    const retimed = route.timeline.ranges.length > 0 ? RETIMED / (route.last + 1) : 0;
    while (route.effort < until) {
      const draw = random();
      if (draw < retimed) this.retime(-temperature * Math.log(1 - random()));
      else if (
        moves.propose() &&
        route.allows(route.cost - temperature * Math.log((draw - retimed) / (1 - retimed) + 1e-12))
      )
        route.commit();
      else continue;
      this.note();
    }
  }

  /** Tries another time for a break or for the departure, and keeps it if the cost rises by no more than `rise`. */
  private retime(rise: number): void {
    const { route, random } = this;
    const { targets, ranges } = route.timeline;
    const index = Math.floor(random() * ranges.length);
    const [low, high] = ranges[index];
    const [old, ceiling] = [targets[index], route.cost + rise];
    const span = high < Infinity ? high - low : 2 * route.timeline.end;
    const drawn =
      random() < 0.5
        ? low + span * (1.4 * random() - 0.2)
        : Math.min(old, low + span) + (span * (2 * random() - 1) ** 3) / 4;
    targets[index] = Math.max(low, Math.min(high, drawn));
    if (targets[index] === old) return;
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
    this.recorded = route.nodes.slice(1, route.last);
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
    const { best } = this.model.run;
    return (
      best.tour !== null &&
      (compare(this.record.prize, best.prize) || compare(best.objective, this.record.objective)) >= 0
    );
  }
}

const between = (first: number, last: number, share: number): number => first * (last / first) ** share;

/** 1 if `a` is greater by more than rounding, −1 if `b` is, and else 0. */
const compare = (a: number, b: number): number =>
  a * (1 - OPTIMALITY / 4) > b ? 1 : b * (1 - OPTIMALITY / 4) > a ? -1 : 0;
