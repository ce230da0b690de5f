import type { Pace } from "../pace.js";
import { type Arcs, LEFT, NO_ARC, RIGHT, stationOf } from "./arcs.js";
import type { Goal } from "./goal.js";
import type { Legs } from "./legs.js";
import { NO_ROW, type Rows } from "./rows.js";
import { Stations } from "./stations.js";

/** What the courses of one problem have in common. */
export interface Workshop {
  readonly legs: Legs;
  readonly rows: Rows;
  readonly goal: Goal;
  readonly pace: Pace;
}

/** The routes that have dealt with an arc and stand at a free stop, and a bound on what they cost once whole. */
interface Roaming {
  readonly table: number;
  readonly floor: number;
}

/** The programme over the arcs of one course, from short to long (docs/recurrences.md). */
export class Programme {
  readonly stations: Stations;
  /** The rows of shorter arcs than this have been given up to make room. */
  shortestKept = 0;
  private readonly arcs: Arcs;
  private readonly shop: Workshop;
  /** Per arc, the penalties of the backbone stops outside it. */
  private readonly beyond: Float64Array;
  /** By arc and count, for the arcs of this length and of the one before. */
  private roaming = new Map<number, Roaming>();
  private earlier = new Map<number, Roaming>();

  constructor(arcs: Arcs, shop: Workshop) {
    this.arcs = arcs;
    this.shop = shop;
    shop.rows.rowPool.reset();
    this.stations = new Stations(arcs, shop.legs, shop.rows);
    this.beyond = new Float64Array(arcs.size);
    for (let length = arcs.course.total - 1; length >= 0; length--) {
      for (let [arc, end] = arcs.ofLength(length); arc < end; arc++) {
        const side = arcs.grown(arc, RIGHT) === NO_ARC ? LEFT : RIGHT;
        const longer = arcs.grown(arc, side);
        this.beyond[arc] = this.beyond[longer] + arcs.penaltyAt(longer, side);
      }
      shop.pace(100 * arcs.width);
    }
  }

  /** Works through every arc, and shows the goal each whole route. Or only through those within `outer`, afresh. */
  fill(outer = NO_ARC): void {
    const { arcs, stations } = this;
    const { rows, legs, pace } = this.shop;
    const { free, total } = arcs.course;
    const longest = outer === NO_ARC ? total : arcs.lengthOf(outer);
    if (outer !== NO_ARC) for (let length = this.shortestKept; length <= total; length++) stations.release(length);
    this.shortestKept = 0;
    rows.tablePool.reset();
    rows.setLegs((from, to) => legs.between(free[from], free[to]));
    for (let length = 0; length <= longest; length++) {
      // This length and the next may each take a row for either end of every arc.
      while (!arcs.skips && rows.rowPool.available < 4 * arcs.width && this.shortestKept < length - 1) {
        stations.release(this.shortestKept++);
      }
      for (let [arc, end] = arcs.ofLength(length); arc < end; arc++) {
        if (outer === NO_ARC || arcs.contains(outer, arc)) this.work(arc, length, outer);
        pace(500 + 20 * (arcs.skips ? length : 0));
      }
      for (const { table } of this.earlier.values()) rows.tablePool.give(table);
      this.earlier = this.roaming;
      this.roaming = new Map();
    }
    this.earlier.clear();
    rows.tablePool.reset();
  }

  private work(arc: number, length: number, outer: number): void {
    const { arcs, stations } = this;
    const { rows, goal } = this.shop;
    if (length === 0) {
      rows.clear(rows.scratch);
      rows.list(rows.scratch, 0);
      stations.settle(stationOf(arc, RIGHT), 0, 0, Infinity);
    } else {
      this.arrive(arc, length, LEFT);
      this.arrive(arc, length, RIGHT);
    }
    const most = Math.min(arcs.mostCount(length), stations.highestCount);
    for (let count = arcs.leastCount(length, goal.needed); count <= most; count++) {
      const table = this.roam(arc, length, count);
      if (outer === NO_ARC) this.finish(arc, length, count, table);
      if (table === NO_ROW) continue;
      this.rejoin(arc, length, count, table, outer);
      if (!arcs.skips) rows.tablePool.give(table);
    }
  }

  /** Takes the direct legs to the arc's stop on one side into its rows. */
  private arrive(arc: number, length: number, side: number): void {
    const { arcs, stations } = this;
    const { rows, goal, legs } = this.shop;
    const shorter = arcs.shrunk(arc, side);
    if (shorter === NO_ARC) return;
    const [station, stop] = [stationOf(arc, side), arcs.stopAt(arc, side)];
    const limit = goal.limit - legs.homeward(stop);
    const least = Math.max(arcs.step, arcs.leastCount(length, goal.needed));
    const most = Math.min(arcs.mostCount(length), stations.highestCount + 1);
    const ways = stations.approaches(stop, shorter, side, length - least, limit);
    for (let count = least; count <= most && ways.size > 0; count++) {
      rows.list(stations.row(station, length, count), 0);
      for (let i = 0; i < ways.size; i++) {
        const cost = ways.costs[i];
        rows.list(stations.row(ways.stations[i], ways.lengths[i], count - arcs.step, limit - cost), cost);
      }
      if (!rows.isListEmpty) stations.settle(station, length, count, limit);
    }
  }

  /** The table of routes that stand at a free stop: they set out from one of this arc's stations, or skipped to here. */
  private roam(arc: number, length: number, count: number): number {
    const { arcs, stations } = this;
    const { rows, goal, legs } = this.shop;
    if (arcs.course.free.length === 0) return NO_ROW;
    const [left, right] = [arcs.stopAt(arc, LEFT), arcs.stopAt(arc, RIGHT)];
    const leftRow = stations.row(stationOf(arc, LEFT), length, count, goal.limit - legs.homeward(left));
    const rightRow = stations.row(stationOf(arc, RIGHT), length, count, goal.limit - legs.homeward(right));
    let [table, floor] = [NO_ROW, Infinity];
    if (leftRow !== NO_ROW || rightRow !== NO_ROW) {
      table = rows.tablePool.take();
      if (leftRow === NO_ROW) rows.spread(table, rightRow, legs.from(right), NO_ROW, legs.from(right));
      else rows.spread(table, leftRow, legs.from(left), rightRow, legs.from(right));
      floor = Math.min(stations.floor(stationOf(arc, LEFT)), stations.floor(stationOf(arc, RIGHT)));
    }
    if (!arcs.skips) return table;

    let carried = false;
    for (let side = LEFT; side <= RIGHT; side++) {
      const before = this.earlier.get(arcs.shrunk(arc, side) * (arcs.course.total + 1) + count);
      const penalty = before ? arcs.penaltyAt(arc, side) : Infinity;
      if (!before || penalty === Infinity || before.floor + penalty > goal.limit) continue;
      if (!carried) rows.list(table, 0);
      rows.list(before.table, penalty);
      floor = Math.min(floor, before.floor + penalty);
      carried = true;
    }
    if (carried) {
      table ||= rows.tablePool.take();
      rows.gatherTables(table);
    }
    if (table !== NO_ROW) this.roaming.set(arc * (arcs.course.total + 1) + count, { table, floor });
    return table;
  }

  /** Takes the legs from free stops back to the backbone into the rows of the next longer arcs. */
  private rejoin(arc: number, length: number, count: number, table: number, outer: number): void {
    const { arcs, stations } = this;
    const { rows, goal, legs } = this.shop;
    if (count + arcs.step > arcs.mostCount(length + 1)) return;
    for (let side = LEFT; side <= RIGHT; side++) {
      const longer = arcs.grown(arc, side);
      if (longer === NO_ARC || (outer !== NO_ARC && !arcs.contains(outer, longer))) continue;
      const stop = arcs.stopAt(longer, side);
      rows.listTable(table, legs.to(stop));
      stations.settle(stationOf(longer, side), length + 1, count + arcs.step, goal.limit - legs.homeward(stop));
    }
  }

  /** Shows the goal the routes that go from here to the end. */
  private finish(arc: number, length: number, count: number, table: number): void {
    const { arcs, stations } = this;
    const { rows, goal, legs } = this.shop;
    const { end, free } = arcs.course;
    const beyond = this.beyond[arc];
    if (beyond === Infinity || beyond > goal.limit) return;
    if (arcs.step && arcs.ends + count + free.length < goal.needed) return;
    for (let side = LEFT; side <= RIGHT; side++) {
      rows.list(stations.row(stationOf(arc, side), length, count), legs.between(arcs.stopAt(arc, side), end));
    }
    // Routes that only skipped their way here were shown from the arc that they left.
    if (rows.isListEmpty) return;
    rows.listTable(table, legs.to(end));
    if (rows.gather(rows.scratch) + beyond > goal.limit) return;
    goal.consider(arcs, arc, count, rows.values.subarray(rows.scratch), beyond);
  }
}
