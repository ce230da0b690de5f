import type { Objective } from "../../../model/objective.js";
import type { Pace } from "../../../run/pace.js";
import type { Run } from "../../../run/run.js";
import { type Arcs, LEFT, NO_ARC, RIGHT, stateOf } from "./arcs.js";
import { NO_ROW, type Rows } from "./rows.js";
import { type Legs, States } from "./states.js";

/** Routes are dropped only if they pass the limit by this share, which covers the rounding of any distance or sum. */
const PRUNING_MARGIN = 1e-7;

/** Where a whole route left the backbone for the end: its arc and count, its free stops, and its cost up to there. */
export interface Finish {
  readonly arc: number;
  readonly count: number;
  readonly set: number;
  readonly cost: number;
}

/** The best whole route of any traversal so far, and what another has to match to be of interest. */
export class BestRoute {
  /** A route that is bound to cost more than this can be dropped. */
  limit: number;
  /** And so can one that is bound to visit fewer stops than this. */
  needed: number;
  objective = Infinity;
  /** The best route, until it is taken away to be retraced. */
  finish: Finish | null = null;
  private readonly aim: Objective;
  /** Per set of free stops: how many it holds, and the penalties of the others. */
  private readonly sizes: Uint8Array;
  private readonly unpaid: Float64Array;

  constructor({ objective, best }: Run, free: Int32Array) {
    this.aim = objective;
    this.limit = this.limitFor(best.objective);
    this.needed = objective.stopRange(best.prize).least;
    this.sizes = new Uint8Array(2 ** free.length);
    this.unpaid = new Float64Array(2 ** free.length);
    for (let stop = 0, half = 1; stop < free.length; stop++, half *= 2) {
      const penalty = objective.penaltyOf(free[stop]);
      for (let set = 0; set < half; set++) {
        this.sizes[half + set] = this.sizes[set] + 1;
        this.unpaid[half + set] = this.unpaid[set];
        this.unpaid[set] += penalty;
      }
    }
  }

  /** Looks through the costs, per set, of ending a route from an arc; `beyond` is the penalties of the stops outside it. */
  consider(arcs: Arcs, arc: number, count: number, costs: Float64Array, beyond: number): void {
    const { sizes, unpaid, aim } = this;
    // Without counts, all that matters is that the route is not empty.
    const visited = arcs.ends + (arcs.step ? count : arcs.lengthOf(arc));
    const { most } = aim.stopRange(0);
    for (let set = 0; set < sizes.length; set++) {
      const stops = visited + sizes[set];
      if (stops < this.needed || stops > most) continue;
      const objective = costs[set] + unpaid[set] + beyond;
      if (objective > this.limit || objective > aim.maxLength) continue;
      if (objective >= this.objective && aim.prizeOfCount(stops) <= aim.prizeOfCount(this.needed)) continue;
      this.objective = objective;
      this.finish = { arc, count, set, cost: costs[set] };
      this.limit = Math.min(this.limit, this.limitFor(objective));
      this.needed = aim.stopRange(aim.prizeOfCount(stops)).least;
    }
  }

  /** Where there are prizes, a dearer route may still be the better one. */
  private limitFor(objective: number): number {
    return (this.aim.totalPrize > 0 ? this.aim.maxLength : objective) * (1 + PRUNING_MARGIN);
  }
}

/** What the traversals of one problem have in common. */
export interface Context {
  readonly legs: Legs;
  readonly rows: Rows;
  readonly bestRoute: BestRoute;
  readonly pace: Pace;
}

/** The routes that have dealt with an arc and stand at a free stop, and a bound on what they cost once whole. */
interface Roaming {
  readonly table: number;
  readonly floor: number;
}

/** The programme over the arcs of one traversal, from short to long (docs/internals/recurrences.md). */
export class Programme {
  readonly states: States;
  /** The rows of shorter arcs than this have been given up to make room. */
  shortestKept = 0;
  /** Per arc, the penalties of the backbone stops outside it. */
  private readonly beyond: Float64Array;
  /** By arc and count, for the arcs of this length and of the one before. */
  private roaming = new Map<number, Roaming>();
  private earlier = new Map<number, Roaming>();

  constructor(
    private readonly arcs: Arcs,
    private readonly context: Context,
  ) {
    context.rows.rowPool.reset();
    this.states = new States(arcs, context.legs, context.rows);
    this.beyond = new Float64Array(arcs.size);
    for (let length = arcs.traversal.total - 1; length >= 0; length--) {
      for (let [arc, end] = arcs.ofLength(length); arc < end; arc++) {
        const side = arcs.grown(arc, RIGHT) === NO_ARC ? LEFT : RIGHT;
        const longer = arcs.grown(arc, side);
        this.beyond[arc] = this.beyond[longer] + arcs.penaltyAt(longer, side);
      }
      context.pace(100 * arcs.width);
    }
  }

  /** Works through every arc, and shows `bestRoute` each whole route. Or only through those within `outer`, afresh. */
  fill(outer = NO_ARC): void {
    const { arcs, states } = this;
    const { rows, legs, pace } = this.context;
    const { free, total } = arcs.traversal;
    const longest = outer === NO_ARC ? total : arcs.lengthOf(outer);
    if (outer !== NO_ARC) for (let length = this.shortestKept; length <= total; length++) states.release(length);
    this.shortestKept = 0;
    rows.tablePool.reset();
    rows.setLegs((from, to) => legs.between(free[from], free[to]));
    for (let length = 0; length <= longest; length++) {
      // This length and the next may each take a row for either end of every arc.
      while (!arcs.skips && rows.rowPool.available < 4 * arcs.width && this.shortestKept < length - 1) {
        states.release(this.shortestKept++);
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
    const { arcs, states } = this;
    const { rows, bestRoute } = this.context;
    if (length === 0) {
      rows.clear(rows.scratch);
      rows.list(rows.scratch, 0);
      states.store(stateOf(arc, RIGHT), 0, 0, Infinity);
    } else {
      this.arrive(arc, length, LEFT);
      this.arrive(arc, length, RIGHT);
    }
    const most = Math.min(arcs.mostCount(length), states.highestCount);
    for (let count = arcs.leastCount(length, bestRoute.needed); count <= most; count++) {
      const table = this.roam(arc, length, count);
      if (outer === NO_ARC) this.finish(arc, length, count, table);
      if (table === NO_ROW) continue;
      this.rejoin(arc, length, count, table, outer);
      if (!arcs.skips) rows.tablePool.give(table);
    }
  }

  /** Takes the direct legs to the arc's stop on one side into its rows. */
  private arrive(arc: number, length: number, side: number): void {
    const { arcs, states } = this;
    const { rows, bestRoute, legs } = this.context;
    const shorter = arcs.shrunk(arc, side);
    if (shorter === NO_ARC) return;
    const [state, stop] = [stateOf(arc, side), arcs.stopAt(arc, side)];
    const limit = bestRoute.limit - legs.leastToEnd(stop);
    const least = Math.max(arcs.step, arcs.leastCount(length, bestRoute.needed));
    const most = Math.min(arcs.mostCount(length), states.highestCount + 1);
    const ways = states.approaches(stop, shorter, side, length - least, limit);
    for (let count = least; count <= most && ways.size > 0; count++) {
      rows.list(states.row(state, length, count), 0);
      for (let i = 0; i < ways.size; i++) {
        const cost = ways.costs[i];
        rows.list(states.row(ways.states[i], ways.lengths[i], count - arcs.step, limit - cost), cost);
      }
      if (!rows.isListEmpty) states.store(state, length, count, limit);
    }
  }

  /** The table of routes that stand at a free stop: they set out from one of this arc's states, or skipped to here. */
  private roam(arc: number, length: number, count: number): number {
    const { arcs, states } = this;
    const { rows, bestRoute, legs } = this.context;
    if (arcs.traversal.free.length === 0) return NO_ROW;
    const [left, right] = [arcs.stopAt(arc, LEFT), arcs.stopAt(arc, RIGHT)];
    const leftRow = states.row(stateOf(arc, LEFT), length, count, bestRoute.limit - legs.leastToEnd(left));
    const rightRow = states.row(stateOf(arc, RIGHT), length, count, bestRoute.limit - legs.leastToEnd(right));
    let [table, floor] = [NO_ROW, Infinity];
    if (leftRow !== NO_ROW || rightRow !== NO_ROW) {
      table = rows.tablePool.take();
      if (leftRow === NO_ROW) rows.spread(table, rightRow, legs.from(right), NO_ROW, legs.from(right));
      else rows.spread(table, leftRow, legs.from(left), rightRow, legs.from(right));
      floor = Math.min(states.floor(stateOf(arc, LEFT)), states.floor(stateOf(arc, RIGHT)));
    }
    if (!arcs.skips) return table;

    let carried = false;
    for (let side = LEFT; side <= RIGHT; side++) {
      const before = this.earlier.get(arcs.shrunk(arc, side) * (arcs.traversal.total + 1) + count);
      const penalty = before ? arcs.penaltyAt(arc, side) : Infinity;
      if (!before || penalty === Infinity || before.floor + penalty > bestRoute.limit) continue;
      if (!carried) rows.list(table, 0);
      rows.list(before.table, penalty);
      floor = Math.min(floor, before.floor + penalty);
      carried = true;
    }
    if (carried) {
      table ||= rows.tablePool.take();
      rows.gatherTables(table);
    }
    if (table !== NO_ROW) this.roaming.set(arc * (arcs.traversal.total + 1) + count, { table, floor });
    return table;
  }

  /** Takes the legs from free stops back to the backbone into the rows of the next longer arcs. */
  private rejoin(arc: number, length: number, count: number, table: number, outer: number): void {
    const { arcs, states } = this;
    const { rows, bestRoute, legs } = this.context;
    if (count + arcs.step > arcs.mostCount(length + 1)) return;
    for (let side = LEFT; side <= RIGHT; side++) {
      const longer = arcs.grown(arc, side);
      if (longer === NO_ARC || (outer !== NO_ARC && !arcs.contains(outer, longer))) continue;
      const stop = arcs.stopAt(longer, side);
      rows.listTable(table, legs.to(stop));
      states.store(stateOf(longer, side), length + 1, count + arcs.step, bestRoute.limit - legs.leastToEnd(stop));
    }
  }

  /** Shows `bestRoute` the routes that go from here to the end. */
  private finish(arc: number, length: number, count: number, table: number): void {
    const { arcs, states } = this;
    const { rows, bestRoute, legs } = this.context;
    const { end, free } = arcs.traversal;
    const beyond = this.beyond[arc];
    if (beyond === Infinity || beyond > bestRoute.limit) return;
    if (arcs.step && arcs.ends + count + free.length < bestRoute.needed) return;
    for (let side = LEFT; side <= RIGHT; side++) {
      rows.list(states.row(stateOf(arc, side), length, count), legs.between(arcs.stopAt(arc, side), end));
    }
    // Routes that only skipped their way here were shown from the arc that they left.
    if (rows.isListEmpty) return;
    rows.listTable(table, legs.to(end));
    if (rows.gather(rows.scratch) + beyond > bestRoute.limit) return;
    bestRoute.consider(arcs, arc, count, rows.values.subarray(rows.scratch), beyond);
  }
}
