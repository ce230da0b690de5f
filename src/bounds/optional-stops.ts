import { nearStops } from "../graph/neighbours.js";
import { ANYWHERE, visitsAll } from "../model/instance.js";
import { isExactMetric, isRounded } from "../model/metrics.js";
import { hasOnly, type RuleName } from "../model/rules/index.js";
import { sumError } from "../model/tolerances.js";
import { type Pace, paced } from "../run/pace.js";
import type { Run } from "../run/run.js";

/** An order, precedence and windows only forbid tours, so a bound that ignores them holds. */
const RULES: RuleName[] = ["order", "penalties", "visit", "budget", "prizes", "precedence", "windows"];
/** Sums are lowered by this share, far more than their rounding error. */
const MARGIN = 1e-10;
/** Up to this many points, every pair is measured. */
const FEW = 1500;

/**
 * Lower bounds on the length, and for orienteering an upper bound on the prize, from two facts. All but two of a tour's
 * stops have two legs, and so pay at least half of their two cheapest: their share. And under a metric, a tour is no
 * shorter than its detour from start to end by any one of its stops.
 * Returns a function that raises the run's bounds, to be called again whenever a budget's tour earns more.
 */
export function optionalStopBounds(run: Run): () => void {
  const { instance } = run;
  const { costs, start, end } = instance;
  const shares = hasOnly(instance, RULES) && paced(run, (pace) => legShares(run, pace));
  if (!shares) return () => {};
  const by = (stop: number): number => (isExactMetric(costs) ? run.distance(start, stop) + run.distance(stop, end) : 0);
  const detours = shares.map((_, stop) => by(stop));
  return instance.prizes ? prizeBounds(run, shares, detours) : countBounds(run, shares, detours);
}

function countBounds(run: Run, shares: Float64Array, detours: Float64Array): () => void {
  const { instance, objective, best } = run;
  const { size, penalties } = instance;
  const paid = (penalties ? shares.map((share, stop) => Math.min(share, penalties[stop])) : shares).sort();
  detours.sort();
  // least[c] bounds the length of every tour of c stops or more.
  const least = new Float64Array(size + 1);
  for (let count = 1, sum = 0; count <= size; count++) {
    if (count > 2) sum += paid[count - 3];
    least[count] = Math.max(sum, penalties ? 0 : detours[count - 1]) * (1 - MARGIN);
  }
  return () => {
    const mostStops = least.findLastIndex((length) => length <= objective.maxLength);
    run.capPrize(objective.prizeOfCount(mostStops));
    const fewest = penalties || visitsAll(instance) ? size : objective.stopRange(best.prize).least;
    run.raiseBound(mostStops === 0 ? Infinity : least[fewest]);
  };
}

/**
 * A fractional knapsack, in which each stop but the ends weighs its share. Any stop might be a free end, so for
 * each of those the knapsack holds one heaviest share more.
 */
function prizeBounds(run: Run, shares: Float64Array, detours: Float64Array): () => void {
  const { instance, objective, best } = run;
  const { size, closed, start, end } = instance;
  const { maxLength } = objective;
  const isDue = (stop: number): boolean => stop === start || stop === end || objective.penaltyOf(stop) === Infinity;
  const stops = Array.from(shares.keys()).filter((stop) => isDue(stop) || detours[stop] * (1 - MARGIN) <= maxLength);
  const weights = shares.map((share, stop) => {
    if (stop === start || stop === end) return 0;
    // A round trip to one stop uses one leg twice. Any lower weight is as true, and a finite one keeps out NaN.
    const alone = closed ? run.distance(start, stop) + run.distance(stop, start) : Infinity;
    return Math.min(share, alone, 2 * maxLength) * (1 - MARGIN);
  });
  const freeEnds = Number(start === ANYWHERE) + Number(end === ANYWHERE);
  const spare = freeEnds * stops.reduce((most, stop) => Math.max(most, weights[stop]), 0) * (1 + MARGIN);
  const due = stops.filter(isDue);
  const dueWeight = due.reduce((sum, stop) => sum + weights[stop], 0);
  const duePrize = due.reduce((sum, stop) => sum + objective.prizeOf(stop), 0);
  const farthest = due.reduce((most, stop) => Math.max(most, detours[stop]), 0) * (1 - MARGIN);
  const density = (stop: number): number => Math.log(objective.prizeOf(stop)) - Math.log(weights[stop]);
  const optional = stops
    .filter((stop) => !isDue(stop) && objective.prizeOf(stop) > 0)
    .sort((a, b) => density(b) - density(a) || 0);

  /** The weight and the prize of the knapsack, filled until one of them reaches its limit. */
  const fill = (mostWeight: number, mostPrize: number): [number, number] => {
    let [weight, prize] = [dueWeight, duePrize];
    for (const stop of optional) {
      const room = weights[stop] > 0 ? (mostWeight - weight) / weights[stop] : 1;
      const part = Math.max(0, Math.min(1, room, (mostPrize - prize) / objective.prizeOf(stop)));
      weight += part * weights[stop];
      prize += part * objective.prizeOf(stop);
      if (part < 1) break;
    }
    return [weight, prize];
  };
  const slack = MARGIN + sumError(size);
  const most = fill((maxLength + spare) * (1 + slack), Infinity)[1] * (1 + slack);
  return () => {
    run.capPrize(objective.wholePrizes ? Math.floor(most) : most);
    const least = Math.max(farthest, fill(Infinity, best.prize * (1 - slack))[0] * (1 - slack) - spare);
    run.raiseBound(least > maxLength && !best.tour ? Infinity : least);
  };
}

function legShares(run: Run, pace: Pace): Float64Array {
  const { size, costs, symmetric } = run.instance;
  if (costs.metric !== "matrix" && size > FEW) return nearestShares(run, pace);
  return new Float64Array(size).map((_, stop) => {
    pace(10 * size);
    let [first, second, arriving] = [Infinity, Infinity, Infinity];
    for (let other = 0; other < size; other++) {
      if (other === stop) continue;
      const cost = run.distance(stop, other);
      second = Math.min(second, Math.max(first, cost));
      first = Math.min(first, cost);
      if (!symmetric) arriving = Math.min(arriving, run.distance(other, stop));
    }
    return (first + (symmetric ? second : arriving)) / 2;
  });
}

/** The nearest in a straight line need not be the cheapest, but come within √2 of them, but for rounding. */
function nearestShares(run: Run, pace: Pace): Float64Array {
  const { size, costs } = run.instance;
  const stops = new Int32Array(size).map((_, stop) => stop);
  const { entries } = nearStops(run, stops, 2, 0, pace);
  const ratio = ["manhattan", "chebyshev", "tsplib-man", "tsplib-max"].includes(costs.metric) ? Math.SQRT1_2 : 1;
  const rounding = isRounded(costs.metric) ? 1 : costs.metric === "haversine" ? 1e-8 : 0;
  return new Float64Array(size).map((_, stop) => {
    const mean = (run.distance(stop, entries[2 * stop]) + run.distance(stop, entries[2 * stop + 1])) / 2;
    return Math.max(0, ratio * mean - rounding);
  });
}
