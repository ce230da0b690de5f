import type { Backbone } from "../../../backbone/backbone.js";
import { ANYWHERE } from "../../../model/instance.js";
import { lessRounding } from "../../../model/tolerances.js";
import { paced } from "../../../run/pace.js";
import type { Run } from "../../../run/run.js";
import { kernelWith } from "../kernel.js";
import { Arcs, footprintOf, LEFT, NO_ARC, RIGHT, stateOf, traversalsOf } from "./arcs.js";
import { BestRoute, type Context, type Finish, Programme } from "./programme.js";
import { NO_ROW, Rows } from "./rows.js";
import { Legs } from "./states.js";

/** Solves an open route over a hull, or a problem with optional stops. `keptBytes` limits the rows kept for retracing. */
export async function solveOverArcs(run: Run, backbone: Backbone, keptBytes?: number): Promise<void> {
  const { instance } = run;
  const traversals = traversalsOf(instance, backbone);
  const first = traversals.at(0);
  const footprint = footprintOf(new Arcs(instance, first), keptBytes);
  const kernel = await kernelWith(footprint.kernelBytes);
  paced(run, (pace) => {
    const bestRoute = new BestRoute(run, first.free);
    const rows = new Rows(kernel, first.free.length, footprint, pace);
    const context: Context = { bestRoute, rows, legs: new Legs(run, first), pace };
    for (let index = 0; index < traversals.count; index++) {
      const arcs = new Arcs(instance, traversals.at(index));
      const programme = new Programme(arcs, context);
      programme.fill();
      if (bestRoute.finish) run.offer(new Retracer(programme, arcs, context, instance.whole).tour(bestRoute.finish));
      bestRoute.finish = null;
    }
    const prize = run.objective.prizeOfCount(bestRoute.needed);
    if (bestRoute.objective < Infinity) {
      run.capPrize(prize);
      // A route at the very edge of the budget may be over it when measured; then the bound is not about the best tour.
      if (run.best.prize < prize) return;
    }
    run.raiseBound(lessRounding(instance.whole, bestRoute.objective, instance.size));
  });
}

/** A path summed backwards may differ from the same path summed forwards by this share, unless costs are whole. */
const RESUMMING = 1e-14;

/** A route that has dealt with `arc`, visited `count` backbone stops and the free `set`, and reached `stop` at `cost`. */
interface Arrival extends Finish {
  readonly stop: number;
}

/** The state before an arrival, the free stops covered up to there, and what the arrival costs that way. */
interface Origin {
  readonly state: number;
  readonly set: number;
  readonly cost: number;
}

/** Follows a finished route back through the states' rows. Tables are not kept, so free paths are worked out again. */
class Retracer {
  private readonly tolerance: number;

  constructor(
    private readonly programme: Programme,
    private readonly arcs: Arcs,
    private readonly context: Context,
    whole: boolean,
  ) {
    this.tolerance = whole ? 0 : RESUMMING;
  }

  tour(finish: Finish): number[] {
    const { arcs, programme } = this;
    const { start, end, reversed } = arcs.traversal;
    const backwards = end === ANYWHERE || end === start ? [] : [end];
    let arrival: Arrival = { ...finish, stop: end };
    for (let side = RIGHT, skips = 0; ; skips = Infinity) {
      if (arcs.lengthOf(arrival.arc) < programme.shortestKept) programme.fill(arrival.arc);
      const { state, set } = this.directOrigin(arrival, side, skips) ?? this.roamingOrigin(arrival, backwards);
      const arc = state >> 1;
      side = state & 1;
      const stop = arcs.stopAt(arc, side);
      if (stop !== ANYWHERE) backwards.push(stop);
      if (arcs.lengthOf(arc) === 0) return reversed ? backwards : backwards.reverse();
      const cost = this.context.rows.values[programme.states.row(state, arcs.lengthOf(arc), arrival.count) + set];
      arrival = { arc: arcs.shrunk(arc, side), count: arrival.count - arcs.step, set, cost, stop };
    }
  }

  private directOrigin({ arc, count, set, cost, stop }: Arrival, side: number, skips: number): Origin | null {
    const { states } = this.programme;
    const ways = states.approaches(
      stop,
      arc,
      side,
      Math.min(skips, this.mostSkips(arc, count)),
      this.context.bestRoute.limit,
    );
    this.context.pace(100 * ways.size);
    for (let i = 0; i < ways.size; i++) {
      const row = states.row(ways.states[i], ways.lengths[i], count);
      if (row !== NO_ROW && this.context.rows.values[row + set] + ways.costs[i] <= cost) {
        return { state: ways.states[i], set, cost };
      }
    }
    return null;
  }

  private mostSkips(arc: number, count: number): number {
    return this.arcs.lengthOf(arc) - count;
  }

  /** Finds the state from which a path of free stops led to the arrival, and adds that path to `backwards`. */
  private roamingOrigin(arrival: Arrival, backwards: number[]): Origin {
    const { rows, legs } = this.context;
    const { free } = this.arcs.traversal;
    // Spreading against the direction of travel gives the cost from each free stop, through each set, to the arrival.
    const table = rows.tablePool.take();
    rows.setLegs((from, to) => legs.between(free[to], free[from]));
    rows.clear(rows.scratch);
    rows.spread(table, rows.scratch, legs.to(arrival.stop), NO_ROW, legs.to(arrival.stop));

    let best: Origin = { state: 0, set: 0, cost: Infinity };
    for (const [state, penalty] of this.statesWithin(arrival.arc)) {
      const origin = this.leave(state, penalty, arrival, table);
      if (origin && origin.cost < best.cost) best = origin;
      if (best.cost <= arrival.cost * (1 + this.tolerance)) break;
    }
    if (best.cost === Infinity) throw new Error("subsets lost the way back along its best route; this is a bug");
    const from = this.arcs.stopAt(best.state >> 1, best.state & 1);
    backwards.push(...this.path(from, arrival.set ^ best.set, table).reverse());
    rows.tablePool.give(table);
    return best;
  }

  /** The states of an arc and of every arc within it, each with the penalties of the stops in between. */
  private *statesWithin(outer: number): Generator<[number, number]> {
    for (const [middle, leftPenalty] of this.shrinking(outer, LEFT, 0)) {
      for (const [arc, penalty] of this.shrinking(middle, RIGHT, leftPenalty)) {
        yield [stateOf(arc, LEFT), penalty];
        yield [stateOf(arc, RIGHT), penalty];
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

  /** The best way from one state through free stops to the arrival. */
  private leave(state: number, penalty: number, { count, set }: Arrival, table: number): Origin | null {
    const { rows, legs, bestRoute, pace } = this.context;
    const arc = state >> 1;
    const row = this.programme.states.row(state, this.arcs.lengthOf(arc), count, bestRoute.limit - penalty);
    pace(100);
    if (row === NO_ROW) return null;
    rows.listTable(table, legs.from(this.arcs.stopAt(arc, state & 1)));
    rows.gather(rows.scratch);
    let [cost, best] = [Infinity, 0];
    for (let path = set; path > 0; path = (path - 1) & set) {
      const sum = rows.values[row + (set ^ path)] + rows.values[rows.scratch + path];
      if (sum < cost) [cost, best] = [sum, path];
    }
    return { state, set: set ^ best, cost: cost + penalty };
  }

  private path(from: number, set: number, table: number): number[] {
    const { rows, legs } = this.context;
    const path: number[] = [];
    for (let rest = set; rest !== 0; ) {
      const costs = legs
        .from(path.at(-1) ?? from)
        .map((leg, next) => leg + rows.values[table + next * rows.stride + rest]);
      const next = costs.indexOf(Math.min(...costs));
      path.push(this.arcs.traversal.free[next]);
      rest ^= 1 << next;
    }
    return path;
  }
}
