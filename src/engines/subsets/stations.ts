import { type Arcs, LEFT, NO_ARC, RIGHT, stationOf } from "./arcs.js";
import type { Legs } from "./legs.js";
import { NO_ROW, type Rows } from "./rows.js";

/** A leg that skips stops is tested against this many of them, to see whether visiting one would be no dearer. */
const TEMPTATIONS = 8;

/** The stations from which a route can go straight to some stop, and the cost of doing so, penalties included. */
export interface Approaches {
  size: number;
  readonly stations: Int32Array;
  /** The length of each one's arc. */
  readonly lengths: Int32Array;
  readonly costs: Float64Array;
}

/** The rows of a course: per station and count, the least cost of covering each set of free stops and standing there. */
export class Stations {
  /** The highest count that has had a row. */
  highestCount = 0;
  private readonly arcs: Arcs;
  private readonly legs: Legs;
  private readonly rows: Rows;
  /** Per station and count, the row and its least entry; and per station, the least of those. */
  private readonly positions: Uint32Array;
  private readonly floors: Float64Array;
  private readonly stationFloors: Float64Array;
  /** Per length of arc, the count that comes first. */
  private readonly firstCounts: Int32Array;
  private readonly found: Approaches;
  private readonly skipped = new Int32Array(TEMPTATIONS);
  private readonly skippedPenalties = new Float64Array(TEMPTATIONS);

  constructor(arcs: Arcs, legs: Legs, rows: Rows) {
    const lengths = arcs.course.total + 1;
    this.arcs = arcs;
    this.legs = legs;
    this.rows = rows;
    this.positions = new Uint32Array(2 * arcs.size * arcs.counts);
    this.floors = new Float64Array(this.positions.length);
    this.stationFloors = new Float64Array(2 * arcs.size).fill(Infinity);
    this.firstCounts = new Int32Array(lengths).map((_, length) => arcs.leastCount(length));
    const [stations, costs] = [new Int32Array(2 * lengths), new Float64Array(2 * lengths)];
    this.found = { size: 0, stations, lengths: stations.slice(), costs };
  }

  /** The row of a station, whose arc has this length, if some entry in it is within `limit`. */
  row(station: number, length: number, count: number, limit = Infinity): number {
    const offset = count - this.firstCounts[length];
    if (offset < 0 || offset >= this.arcs.counts) return NO_ROW;
    const slot = station * this.arcs.counts + offset;
    return this.floors[slot] <= limit ? this.positions[slot] : NO_ROW;
  }

  floor(station: number): number {
    return this.stationFloors[station];
  }

  /** Gathers what is listed into a station's row, which comes first in the list if there is one. */
  settle(station: number, length: number, count: number, limit: number): void {
    const slot = station * this.arcs.counts + count - this.firstCounts[length];
    const row = this.positions[slot] || this.rows.rowPool.take();
    const floor = this.rows.gather(row);
    const kept = floor <= limit && floor < Infinity;
    this.positions[slot] = kept ? row : NO_ROW;
    this.floors[slot] = floor;
    if (kept) {
      this.stationFloors[station] = Math.min(this.stationFloors[station], floor);
      this.highestCount = Math.max(this.highestCount, count);
    } else {
      this.rows.rowPool.give(row);
    }
  }

  /** Gives back the rows of all arcs of one length. */
  release(length: number): void {
    const [from, to] = this.arcs.ofLength(length).map((arc) => stationOf(arc, LEFT));
    for (let slot = from * this.arcs.counts; slot < to * this.arcs.counts; slot++) {
      this.rows.rowPool.give(this.positions[slot]);
      this.positions[slot] = NO_ROW;
    }
    this.stationFloors.fill(Infinity, from, to);
  }

  /**
   * The ways to `stop` within `limit` that finish dealing with `arc`: from one of its own stations, or from one of a
   * shorter arc, skipping up to `skips` stops on that side. Valid until the next call.
   */
  approaches(stop: number, arc: number, side: number, skips: number, limit: number): Approaches {
    const { arcs, found } = this;
    const length = arcs.lengthOf(arc);
    found.size = 0;
    for (let from = arc, skipped = 0, penalty = 0, along = 0, next = stop; ; skipped++) {
      for (let end = LEFT; end <= RIGHT; end++) {
        const floor = this.stationFloors[stationOf(from, end)];
        if (floor === Infinity || floor + penalty > limit) continue;
        const origin = arcs.stopAt(from, end);
        const leg = this.legs.between(origin, stop);
        if (floor + penalty + leg > limit || this.isTempted(origin, stop, leg, skipped)) continue;
        found.stations[found.size] = stationOf(from, end);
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
      if (skipped < TEMPTATIONS) {
        this.skipped[skipped] = passed;
        this.skippedPenalties[skipped] = fee;
      }
      from = shorter;
    }
  }

  /** Whether the leg may as well call at a stop that it skips. The best tour with the most stops has no such leg. */
  private isTempted(from: number, to: number, leg: number, skipped: number): boolean {
    if (this.arcs.step) return false;
    const { between } = this.legs;
    for (let i = Math.min(skipped, TEMPTATIONS) - 1; i >= 0; i--) {
      const stop = this.skipped[i];
      if (between(from, stop) + between(stop, to) <= leg + this.skippedPenalties[i]) return true;
    }
    return false;
  }
}
