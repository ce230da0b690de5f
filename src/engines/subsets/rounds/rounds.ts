import { type Chain, type Detour, splice } from "../../../backbone/backbone.js";
import { Gaps, NO_GAP } from "../../../backbone/gaps.js";
import { lessRounding, OPTIMALITY, Sum, sumError } from "../../../model/tolerances.js";
import type { Pace } from "../../../run/pace.js";
import type { Run } from "../../../run/run.js";
import { SHARED_LAYERS } from "../capability.js";
import { TERMINAL } from "../layout.js";
import { type Cover, Coverer, type GapLayer, SHARED } from "./cover.js";
import type { Sweeper } from "./sweeper.js";

/** Shared gaps' direct legs are added and taken off again. What that loses must stay within this share of the result. */
const MOST_LOST = OPTIMALITY / 10;

/**
 * Solves a chain of compulsory stops as though gaps could take several paths each. That gives a bound; gaps that do take several
 * get a layer of their own for the next round, until none does.
 */
export class Rounds {
  private readonly gaps: Gaps;
  private readonly coverer: Coverer;
  private readonly layers: GapLayer[] = [];
  /** Per pair of free stops: the leg between them, the cheapest shared gap for a path with those ends, and its cost. */
  private readonly between: Float64Array;
  private readonly cheapest: Int32Array;
  private readonly spliceCost: Float64Array;

  constructor(
    private readonly run: Run,
    private readonly chain: Chain,
    sweeper: Sweeper,
    private readonly pace: Pace,
  ) {
    const { free } = chain;
    const k = free.length;
    this.gaps = new Gaps(run.instance, run.distance, chain);
    this.between = new Float64Array(k * k).map((_, pair) => run.distance(free[Math.floor(pair / k)], free[pair % k]));
    this.cheapest = new Int32Array(k * k);
    this.spliceCost = new Float64Array(k * k).fill(Number.NaN);
    this.coverer = new Coverer(
      sweeper,
      (a, b) => this.between[a * k + b],
      (a, b) => this.spliceCost[a * k + b],
    );
  }

  solve(): void {
    const { run, gaps, layers } = this;
    const stops = Array.from(this.chain.free.keys());
    for (let gap = 0; gap < gaps.count && layers.length <= stops.length; gap++) {
      if (gaps.hidden[gap]) this.separate(gap);
    }
    if (layers.length > stops.length) {
      run.raiseBound(Infinity);
      return;
    }

    // Rounds may cost as much as a layer for every gap would, and no more.
    for (let spent = SHARED_LAYERS + layers.length; spent < gaps.count; spent += SHARED_LAYERS + layers.length) {
      this.priceSharedGaps();
      const troubled = this.conclude(this.coverer.mixed(layers, stops));
      if (troubled.length === 0 || run.isDone) return;
      for (const gap of troubled) this.separate(gap);
    }
    for (let gap = 0; gap < gaps.count; gap++) if (!gaps.hidden[gap]) this.separate(gap);
    this.priceSharedGaps();
    this.conclude(run.instance.penalties ? this.coverer.mixed(layers, stops) : this.coverer.single(layers, stops));
  }

  private separate(gap: number): void {
    const { stops, free } = this.chain;
    const enter = Array.from(free, (stop) => this.run.distance(stops[gap], stop));
    const exit = Array.from(free, (stop) => this.run.distance(stop, stops[gap + 1]));
    const leg = (from: number, to: number): number => {
      if (from === TERMINAL) return to === TERMINAL ? this.gaps.direct[gap] : enter[to];
      return to === TERMINAL ? exit[from] : this.between[from * free.length + to];
    };
    this.gaps.hidden[gap] = 1;
    this.layers.push({ gap, planes: 1, leg });
  }

  private priceSharedGaps(): void {
    const { gaps, cheapest, spliceCost } = this;
    const { free } = this.chain;
    const { penalties } = this.run.instance;
    for (let pair = 0; pair < spliceCost.length; pair++) {
      if (!Number.isNaN(spliceCost[pair]) && (cheapest[pair] === NO_GAP || !gaps.hidden[cheapest[pair]])) continue;
      const [a, b] = [free[Math.floor(pair / free.length)], free[pair % free.length]];
      cheapest[pair] = gaps.cheapest(a, b);
      spliceCost[pair] = cheapest[pair] === NO_GAP ? Infinity : gaps.detour(cheapest[pair], a, b);
      // Skipping a stop is like a path of its own, in a gap that any number can share.
      if (a === b && penalties && penalties[a] < spliceCost[pair])
        [cheapest[pair], spliceCost[pair]] = [NO_GAP, penalties[a]];
      this.pace(4 * gaps.count);
    }
  }

  /** Hands the round's tour and bound to the run. Returns the shared gaps that kept it from being a proof. */
  private conclude({ cost, paths }: Cover): number[] {
    if (cost === Infinity) {
      this.run.raiseBound(Infinity);
      return [];
    }
    const { length, longest } = this.sharedLegs();
    const troubled = this.offer(paths);
    const { whole } = this.run.instance;
    const terms = 4 * this.chain.free.length;
    const bound = lessRounding(whole, length + cost, terms, length);
    this.run.raiseBound(bound);
    const isExact = whole && bound <= Number.MAX_SAFE_INTEGER;
    if (isExact ? length > Number.MAX_SAFE_INTEGER : sumError(terms) * length > MOST_LOST * bound)
      troubled.add(longest);
    return [...troubled];
  }

  /** Offers the tour in which a path that finds its gap taken moves to the best one left. Returns such gaps. */
  private offer(paths: Cover["paths"]): Set<number> {
    const { gaps, chain } = this;
    const contested = new Set<number>();
    const taken: number[] = [];
    const detours = paths.flatMap(({ gap, stops }): Detour | [] => {
      const path = stops.map((stop) => chain.free[stop]);
      if (gap !== SHARED) return { gap, path };
      const wanted = this.cheapest[stops[0] * chain.free.length + stops[stops.length - 1]];
      if (wanted === NO_GAP) return [];
      if (gaps.hidden[wanted]) contested.add(wanted);
      const given = gaps.hidden[wanted] ? gaps.cheapest(path[0], path[path.length - 1]) : wanted;
      if (given !== NO_GAP) gaps.hidden[given] = 1;
      taken.push(given);
      return { gap: given, path };
    });
    for (const gap of taken) if (gap !== NO_GAP) gaps.hidden[gap] = 0;
    if (!taken.includes(NO_GAP)) this.run.offer(splice(chain, detours));
    return contested;
  }

  /** The sum of the shared gaps' direct legs, and the gap with the longest. */
  private sharedLegs(): { length: number; longest: number } {
    const { direct, hidden, count } = this.gaps;
    const length = new Sum();
    let longest = NO_GAP;
    for (let gap = 0; gap < count; gap++) {
      if (hidden[gap]) continue;
      if (longest === NO_GAP || direct[gap] > direct[longest]) longest = gap;
      length.add(direct[gap]);
    }
    return { length: length.value, longest };
  }
}
