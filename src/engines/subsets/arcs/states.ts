import { ANYWHERE } from "../../../model/instance.js";
import { type Distance, isExactMetric } from "../../../model/metrics.js";
import type { Run } from "../../../run/run.js";
import { type Arcs, LEFT, NO_ARC, RIGHT, stateOf, type Traversal } from "./arcs.js";
import { NO_ROW, type Rows } from "./rows.js";

/** Up to this many stops, each of whose distances is needed many times, they are looked up rather than worked out. */
const TABULATED = 512;

/** The distances of a problem in the forms that its traversals need. They share their free stops and their end. */
export class Legs {
  readonly between: Distance;
  /** The triangle inequality holds. */
  readonly metric: boolean;
  private readonly free: Int32Array;
  private readonly end: number;
  private readonly outward: Float64Array[] = [];
  private readonly inward: Float64Array[] = [];

  constructor({ instance, distance }: Run, { free, end }: Traversal) {
    const { costs, size } = instance;
    this.between = costs.metric !== "matrix" && size <= TABULATED ? tabulate(distance, size) : distance;
    this.free = free;
    this.end = end;
    this.metric = isExactMetric(costs);
  }

  /** From a stop to each free stop. */
  from(stop: number): Float64Array {
    this.outward[stop - ANYWHERE] ??= new Float64Array(this.free).map((to) => this.between(stop, to));
    return this.outward[stop - ANYWHERE];
  }

  /** From each free stop to a stop. */
  to(stop: number): Float64Array {
    this.inward[stop - ANYWHERE] ??= new Float64Array(this.free).map((from) => this.between(from, stop));
    return this.inward[stop - ANYWHERE];
  }

  /** No way from a stop to the end is shorter than this. */
  leastToEnd(stop: number): number {
    return this.metric ? this.between(stop, this.end) : 0;
  }
}

function tabulate(distance: Distance, size: number): Distance {
  const side = size - ANYWHERE;
  // The first row and column are for `ANYWHERE`.
  const table = new Float64Array(side * side);
  for (let a = 0; a < size; a++) for (let b = 0; b < size; b++) table[(a + 1) * side + b + 1] = distance(a, b);
  return (a, b) => table[(a + 1) * side + b + 1];
}

/** A leg that skips stops is tested against this many of them, to see whether visiting one would be no dearer. */
const DOMINANCE_TESTS = 8;

/** The states from which a route can go straight to some stop, and the cost of doing so, penalties included. */
interface Approaches {
  size: number;
  readonly states: Int32Array;
  /** The length of each one's arc. */
  readonly lengths: Int32Array;
  readonly costs: Float64Array;
}

/** The rows of a traversal: per state and count, the least cost of covering each set of free stops and standing there. */
export class States {
  /** The highest count that has had a row. */
  highestCount = 0;
  /** Per state and count, the row and its least entry; and per state, the least of those. */
  private readonly positions: Uint32Array;
  private readonly floors: Float64Array;
  private readonly stateFloors: Float64Array;
  /** Per length of arc, the count that comes first. */
  private readonly firstCounts: Int32Array;
  private readonly found: Approaches;
  private readonly skipped = new Int32Array(DOMINANCE_TESTS);
  private readonly skippedPenalties = new Float64Array(DOMINANCE_TESTS);

  constructor(
    private readonly arcs: Arcs,
    private readonly legs: Legs,
    private readonly rows: Rows,
  ) {
    const lengths = arcs.traversal.total + 1;
    this.positions = new Uint32Array(2 * arcs.size * arcs.counts);
    this.floors = new Float64Array(this.positions.length);
    this.stateFloors = new Float64Array(2 * arcs.size).fill(Infinity);
    this.firstCounts = new Int32Array(lengths).map((_, length) => arcs.leastCount(length));
    const [states, costs] = [new Int32Array(2 * lengths), new Float64Array(2 * lengths)];
    this.found = { size: 0, states, lengths: states.slice(), costs };
  }

  /** The row of a state, whose arc has this length, if some entry in it is within `limit`. */
  row(state: number, length: number, count: number, limit = Infinity): number {
    const offset = count - this.firstCounts[length];
    if (offset < 0 || offset >= this.arcs.counts) return NO_ROW;
    const slot = state * this.arcs.counts + offset;
    return this.floors[slot] <= limit ? this.positions[slot] : NO_ROW;
  }

  floor(state: number): number {
    return this.stateFloors[state];
  }

  /** Gathers what is listed into a state's row, which comes first in the list if there is one. */
  store(state: number, length: number, count: number, limit: number): void {
    const slot = state * this.arcs.counts + count - this.firstCounts[length];
    const row = this.positions[slot] || this.rows.rowPool.take();
    const floor = this.rows.gather(row);
    const kept = floor <= limit && floor < Infinity;
    this.positions[slot] = kept ? row : NO_ROW;
    this.floors[slot] = floor;
    if (kept) {
      this.stateFloors[state] = Math.min(this.stateFloors[state], floor);
      this.highestCount = Math.max(this.highestCount, count);
    } else {
      this.rows.rowPool.give(row);
    }
  }

  /** Gives back the rows of all arcs of one length. */
  release(length: number): void {
    const [from, to] = this.arcs.ofLength(length).map((arc) => stateOf(arc, LEFT));
    for (let slot = from * this.arcs.counts; slot < to * this.arcs.counts; slot++) {
      this.rows.rowPool.give(this.positions[slot]);
      this.positions[slot] = NO_ROW;
    }
    this.stateFloors.fill(Infinity, from, to);
  }

  /**
   * The ways to `stop` within `limit` that finish dealing with `arc`: from one of its own states, or from one of a
   * shorter arc, skipping up to `skips` stops on that side. Valid until the next call.
   */
  approaches(stop: number, arc: number, side: number, skips: number, limit: number): Approaches {
    const { arcs, found } = this;
    const length = arcs.lengthOf(arc);
    found.size = 0;
    for (let from = arc, skipped = 0, penalty = 0, along = 0, next = stop; ; skipped++) {
      for (let end = LEFT; end <= RIGHT; end++) {
        const floor = this.stateFloors[stateOf(from, end)];
        if (floor === Infinity || floor + penalty > limit) continue;
        const origin = arcs.stopAt(from, end);
        const leg = this.legs.between(origin, stop);
        if (floor + penalty + leg > limit || this.isDominated(origin, stop, leg, skipped)) continue;
        found.states[found.size] = stateOf(from, end);
        found.lengths[found.size] = length - skipped;
        found.costs[found.size++] = penalty + leg;
      }
      const shorter = skipped < skips ? arcs.shrunk(from, side) : NO_ARC;
      if (shorter === NO_ARC) return found;
      const fee = arcs.penaltyAt(from, side);
      penalty += fee;
      if (penalty === Infinity || penalty > limit) return found;
      const passed = arcs.stopAt(from, side);
      if (!arcs.step && this.legs.metric) {
        // Wherever a leg comes from, calling at this stop, or at all that it skips, would add no more than this.
        const back = this.legs.between(stop, passed);
        along += this.legs.between(passed, next);
        next = passed;
        if (2 * back <= fee || back + along <= penalty) return found;
      }
      if (skipped < DOMINANCE_TESTS) {
        this.skipped[skipped] = passed;
        this.skippedPenalties[skipped] = fee;
      }
      from = shorter;
    }
  }

  /** Whether the leg may as well call at a stop that it skips. The best tour with the most stops has no such leg. */
  private isDominated(from: number, to: number, leg: number, skipped: number): boolean {
    if (this.arcs.step) return false;
    const { between } = this.legs;
    for (let i = Math.min(skipped, DOMINANCE_TESTS) - 1; i >= 0; i--) {
      const stop = this.skipped[i];
      if (between(from, stop) + between(stop, to) <= leg + this.skippedPenalties[i]) return true;
    }
    return false;
  }
}
