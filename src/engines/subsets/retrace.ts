import { ANYWHERE } from "../../problem/instance.js";
import { type Arcs, LEFT, NO_ARC, RIGHT, stationOf } from "./arcs.js";
import type { Finish } from "./goal.js";
import type { Programme, Workshop } from "./programme.js";
import { NO_ROW } from "./rows.js";

/** A path summed backwards may differ from the same path summed forwards by this share, unless costs are whole. */
const RESUMMING = 1e-14;

/** A route that has dealt with `arc`, visited `count` backbone stops and the free `set`, and reached `stop` at `cost`. */
interface Arrival extends Finish {
  readonly stop: number;
}

/** The station before an arrival, the free stops covered up to there, and what the arrival costs that way. */
interface Origin {
  readonly station: number;
  readonly set: number;
  readonly cost: number;
}

/** Follows a finished route back through the stations' rows. Tables are not kept, so free paths are worked out again. */
export class Retracer {
  private readonly programme: Programme;
  private readonly arcs: Arcs;
  private readonly shop: Workshop;
  private readonly tolerance: number;

  constructor(programme: Programme, arcs: Arcs, shop: Workshop, integral: boolean) {
    this.programme = programme;
    this.arcs = arcs;
    this.shop = shop;
    this.tolerance = integral ? 0 : RESUMMING;
  }

  tour(finish: Finish): number[] {
    const { arcs, programme } = this;
    const { start, end, reversed } = arcs.course;
    const backwards = end === ANYWHERE || end === start ? [] : [end];
    let arrival: Arrival = { ...finish, stop: end };
    for (let side = RIGHT, skips = 0; ; skips = Infinity) {
      if (arcs.lengthOf(arrival.arc) < programme.shortestKept) programme.fill(arrival.arc);
      const { station, set } = this.directOrigin(arrival, side, skips) ?? this.roamingOrigin(arrival, backwards);
      const arc = station >> 1;
      side = station & 1;
      const stop = arcs.stopAt(arc, side);
      if (stop !== ANYWHERE) backwards.push(stop);
      if (arcs.lengthOf(arc) === 0) return reversed ? backwards : backwards.reverse();
      const cost = this.shop.rows.values[programme.stations.row(station, arcs.lengthOf(arc), arrival.count) + set];
      arrival = { arc: arcs.shrunk(arc, side), count: arrival.count - arcs.step, set, cost, stop };
    }
  }

  private directOrigin({ arc, count, set, cost, stop }: Arrival, side: number, skips: number): Origin | null {
    const { stations } = this.programme;
    const ways = stations.approaches(
      stop,
      arc,
      side,
      Math.min(skips, this.mostSkips(arc, count)),
      this.shop.goal.limit,
    );
    this.shop.pace(100 * ways.size);
    for (let i = 0; i < ways.size; i++) {
      const row = stations.row(ways.stations[i], ways.lengths[i], count);
      if (row !== NO_ROW && this.shop.rows.values[row + set] + ways.costs[i] <= cost) {
        return { station: ways.stations[i], set, cost };
      }
    }
    return null;
  }

  private mostSkips(arc: number, count: number): number {
    return this.arcs.lengthOf(arc) - count;
  }

  /** Finds the station from which a path of free stops led to the arrival, and adds that path to `backwards`. */
  private roamingOrigin(arrival: Arrival, backwards: number[]): Origin {
    const { rows, legs } = this.shop;
    const { free } = this.arcs.course;
    // Spreading against the direction of travel gives the cost from each free stop, through each set, to the arrival.
    const table = rows.tablePool.take();
    rows.setLegs((from, to) => legs.between(free[to], free[from]));
    rows.clear(rows.scratch);
    rows.spread(table, rows.scratch, legs.to(arrival.stop), NO_ROW, legs.to(arrival.stop));

    let best: Origin = { station: 0, set: 0, cost: Infinity };
    for (const [station, penalty] of this.stationsWithin(arrival.arc)) {
      const origin = this.leave(station, penalty, arrival, table);
      if (origin && origin.cost < best.cost) best = origin;
      if (best.cost <= arrival.cost * (1 + this.tolerance)) break;
    }
    if (best.cost === Infinity) throw new Error("subsets lost the way back along its best route; this is a bug");
    const from = this.arcs.stopAt(best.station >> 1, best.station & 1);
    backwards.push(...this.path(from, arrival.set ^ best.set, table).reverse());
    rows.tablePool.give(table);
    return best;
  }

  /** The stations of an arc and of every arc within it, each with the penalties of the stops in between. */
  private *stationsWithin(outer: number): Generator<[number, number]> {
    for (const [middle, leftPenalty] of this.shrinking(outer, LEFT, 0)) {
      for (const [arc, penalty] of this.shrinking(middle, RIGHT, leftPenalty)) {
        yield [stationOf(arc, LEFT), penalty];
        yield [stationOf(arc, RIGHT), penalty];
      }
    }
  }

  private *shrinking(outer: number, side: number, paid: number): Generator<[number, number]> {
    for (let arc = outer, penalty = paid; penalty < Infinity; ) {
      yield [arc, penalty];
      const shorter = this.arcs.shrunk(arc, side);
      if (shorter === NO_ARC) return;
      penalty += this.arcs.penaltyAt(arc, side);
      arc = shorter;
    }
  }

  /** The best way from one station through free stops to the arrival. */
  private leave(station: number, penalty: number, { count, set }: Arrival, table: number): Origin | null {
    const { rows, legs, goal, pace } = this.shop;
    const arc = station >> 1;
    const row = this.programme.stations.row(station, this.arcs.lengthOf(arc), count, goal.limit - penalty);
    pace(100);
    if (row === NO_ROW) return null;
    rows.listTable(table, legs.from(this.arcs.stopAt(arc, station & 1)));
    rows.gather(rows.scratch);
    let [cost, best] = [Infinity, 0];
    for (let path = set; path > 0; path = (path - 1) & set) {
      const sum = rows.values[row + (set ^ path)] + rows.values[rows.scratch + path];
      if (sum < cost) [cost, best] = [sum, path];
    }
    return { station, set: set ^ best, cost: cost + penalty };
  }

  private path(from: number, set: number, table: number): number[] {
    const { rows, legs } = this.shop;
    const path: number[] = [];
    for (let rest = set; rest !== 0; ) {
      const costs = legs
        .from(path.at(-1) ?? from)
        .map((leg, next) => leg + rows.values[table + next * rows.stride + rest]);
      const next = costs.indexOf(Math.min(...costs));
      path.push(this.arcs.course.free[next]);
      rest ^= 1 << next;
    }
    return path;
  }
}
