// The listing: a complete enumeration of the near-optimal tours of a rounded ring (docs/internals/rounded-rings.md).
import { type Chain, type Detour, splice } from "../../backbone/backbone.js";
import { NO_GAP } from "../../backbone/gaps.js";
import { gather } from "../../graph/arrays.js";
import type { Instance, PointCosts } from "../../model/instance.js";
import { distanceOf } from "../../model/metrics.js";
import { sumError } from "../../model/tolerances.js";
import { type Pace, paced } from "../../run/pace.js";
import type { Run } from "../../run/run.js";
import { withPipeline } from "../subsets/rounds/pipeline.js";
import { Sweeper, sweeperBytes } from "../subsets/rounds/sweeper.js";
import { Closure } from "./closure.js";
import { type Cover, CoverSearch, type Prices, pricesOf } from "./covers.js";
import { giveUp, withEffort } from "./effort.js";
import { MOST_TOGETHER, Reinsertion } from "./reinsertion.js";
import { crowdingOf, excessOf, perimeterOf, Ring, type Runs, runsOf, stopsOf } from "./ring.js";

const MOST_COVERS = 200_000;

/**
 * Points in the plane that stand for a run's stops. The chain goes round their hull, and no tour of them is longer than
 * its true cost plus `slack`.
 */
interface MovedPoints {
  readonly instance: Instance;
  readonly backbone: Chain;
  readonly slack: number;
}

/** Seconds of counted work for finding the covers, and for listing the tours that come of them. */
interface Efforts {
  readonly covers: number;
  readonly tours: number;
}

/**
 * Proves a closed tour by measuring every tour that could beat it: those whose moved length is within the *window*.
 * Uncrossing lengthens nothing, so 2-opt moves lead from each of them, within the window, to one in the hull's order.
 * Stops within `crowding` of each other are thinned out for the listing and put back in each tour; any value is sound.
 */
export async function listTours(run: Run, moved: MovedPoints, efforts: Efforts, crowding?: number): Promise<void> {
  const { instance, backbone, slack } = moved;
  const near = crowding ?? crowdingOf(backbone, distanceOf(instance), run.distance, slack);
  const ring = new Ring(run.instance.costs as PointCosts, instance, backbone, near);
  const listing = new Listing(run, ring, slack);
  const found = paced(run, (pace) => withEffort(efforts.covers, pace, (pace) => listing.findCovers(pace)));
  if (!found || run.shouldStop()) return;
  const list = (sweeperFor: (pace: Pace) => Sweeper | null): boolean =>
    paced(run, (pace) => withEffort(efforts.tours, pace, (pace) => listing.list(found, sweeperFor(pace), pace))) !==
    null;
  if (ring.homes.length === 0) list(() => null);
  else
    await withPipeline(1, sweeperBytes(MOST_TOGETHER, 1), (pipeline) =>
      list((pace) => new Sweeper(pipeline, MOST_TOGETHER, pace)),
    );
}

interface Covers {
  readonly prices: Prices;
  /** All that are within the window, the shortest first. */
  readonly covers: readonly Cover[];
}

class Listing {
  private readonly perimeter: number;

  constructor(
    private readonly run: Run,
    private readonly ring: Ring,
    private readonly slack: number,
  ) {
    this.perimeter = perimeterOf(ring.chain, ring.length);
  }

  /** More than any sum here can be out by: each has a few terms for each stop, which come to a few tours. */
  private get error(): number {
    const { instance, best } = this.run;
    return 4 * sumError(4 * instance.size) * (best.objective + this.slack);
  }

  /** The window: a tour that beats the best is no more than this longer than the boundary, among the moved points. */
  private readonly limit = (): number =>
    this.run.objective.cutoff(this.run.best.objective) + this.slack + this.error - this.perimeter;

  findCovers(pace: Pace): Covers {
    const { run, ring, limit } = this;
    const prices = pricesOf(ring, pace);
    const placer = new Placer(ring, prices);
    let covers: Cover[] = [];
    let shortest = Infinity;
    const found = (cover: Cover): number => {
      pace(100 * prices.free);
      if (covers.push(cover) > MOST_COVERS) giveUp();
      if (cover.excess >= shortest) return limit();
      const placing = placer.greedy(cover);
      pace(5000 * cover.shared.length);
      if (placing && placing.excess < shortest) {
        shortest = placing.excess;
        this.offer(this.withRemovedAtHome(placing.detours), pace);
        covers = covers.filter(({ excess }) => excess <= limit());
      }
      return limit();
    };
    new CoverSearch(prices, limit(), found, pace).search();
    covers.sort((a, b) => a.excess - b.excess);
    run.raiseBoundToCutoff(this.perimeter + (covers[0]?.excess ?? Infinity) - this.slack - this.error);
    return { prices, covers };
  }

  list({ prices, covers }: Covers, sweeper: Sweeper | null, pace: Pace): void {
    const { run, ring, limit } = this;
    const width = limit() - covers[0].excess + this.error;
    const reinsertion = sweeper && new Reinsertion(ring, width, sweeper, pace);
    const perimeter = perimeterOf(ring.chain, ring.cost);
    const measure = (runs: Runs): void => {
      const { more, stops } = reinsertion?.putBack(runs) ?? { more: 0, stops: () => stopsOf(runs) };
      const cost = perimeter + excessOf(ring, runs, ring.cost) + more;
      if (cost - this.error <= run.objective.cutoff(run.best.objective)) this.offer(stops(), pace);
    };
    const closure = new Closure(ring, width, limit, measure, pace);
    if (closure.isHopeless) giveUp();
    const placer = new Placer(ring, prices);
    for (const cover of covers) {
      if (cover.excess <= limit()) placer.each(cover, limit, (detours) => closure.add(runsOf(ring, detours)), pace);
    }
    run.raiseBoundToCutoff(Infinity);
  }

  private withRemovedAtHome(detours: readonly Detour[]): Int32Array {
    const { chain, count, homes } = this.ring;
    const paths = new Map(detours.map(({ gap, path }) => [gap, [...path]]));
    for (let i = homes.length - 1; i >= 0; i--) paths.set(homes[i], [count + i, ...(paths.get(homes[i]) ?? [])]);
    return splice(
      chain,
      Array.from(paths, ([gap, path]) => ({ gap, path })),
    );
  }

  private offer(tour: ArrayLike<number>, pace: Pace): void {
    this.run.offer(gather(this.ring.stops, new Int32Array(tour)));
    pace(20 * tour.length);
  }
}

/** A gap and a direction for a path, and how much dearer they are than the path's cheapest. */
interface Place extends Detour {
  readonly more: number;
}

/** Gives the paths of a cover distinct gaps. */
export class Placer {
  constructor(
    private readonly ring: Ring,
    private readonly prices: Prices,
  ) {}

  /** Each path in turn takes the best gap left; `null` if there are too few. */
  greedy(cover: Cover): { detours: Detour[]; excess: number } | null {
    const { gaps } = this.ring;
    const taken: Place[] = [];
    for (const path of cover.shared) {
      const [place] = this.places(path, (a, b) => [gaps.cheapest(a, b)].filter((gap) => gap !== NO_GAP));
      if (!place) break;
      gaps.hidden[place.gap] = 1;
      taken.push(place);
    }
    for (const { gap } of taken) gaps.hidden[gap] = 0;
    if (taken.length < cover.shared.length) return null;
    const excess = taken.reduce((sum, { more }) => sum + more, cover.excess);
    return { detours: [...this.inLongGaps(cover), ...taken], excess };
  }

  /** Visits every placing whose excess is at most `limit`, which may fall meanwhile. */
  each(cover: Cover, limit: () => number, visit: (detours: readonly Detour[]) => void, pace: Pace): void {
    const { gaps } = this.ring;
    const room = limit() - cover.excess;
    const choices = cover.shared.map((path) =>
      this.places(path, (a, b) => gaps.within(a, b, this.spliceCost(path) + room).filter((gap) => !gaps.hidden[gap])),
    );
    const detours = this.inLongGaps(cover);
    const extend = (path: number, excess: number): void => {
      if (path === choices.length) {
        visit(detours);
        return;
      }
      for (const place of choices[path]) {
        pace(10 * detours.length + 10);
        if (excess + place.more > limit()) return;
        if (detours.some(({ gap }) => gap === place.gap)) continue;
        detours.push(place);
        extend(path + 1, excess + place.more);
        detours.pop();
      }
    };
    pace(choices.reduce((sum, places) => sum + 2000 + 100 * places.length, 0));
    extend(0, cover.excess);
  }

  /** The path in the gaps that `gapsFor` gives for its ends, both ways round; the cheapest first. */
  private places(path: readonly number[], gapsFor: (a: number, b: number) => number[]): Place[] {
    const forwards = path.map((stop) => this.prices.stops[stop]);
    const ways = path.length > 1 ? [forwards, forwards.toReversed()] : [forwards];
    const places = ways.flatMap((way) => {
      const [a, b] = [way[0], way[way.length - 1]];
      return gapsFor(a, b).map((gap) => ({
        gap,
        path: way,
        more: this.ring.gaps.detour(gap, a, b) - this.spliceCost(path),
      }));
    });
    return places.sort((a, b) => a.more - b.more);
  }

  private spliceCost(path: readonly number[]): number {
    return this.prices.spliceCost[path[0] * this.prices.stops.length + path[path.length - 1]];
  }

  private inLongGaps({ long }: Cover): Detour[] {
    const { stops, longGaps } = this.prices;
    return long.flatMap((path, i) => (path.length > 0 ? { gap: longGaps[i], path: path.map((at) => stops[at]) } : []));
  }
}
