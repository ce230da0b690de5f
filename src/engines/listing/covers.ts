import { NO_GAP } from "../../backbone/gaps.js";
import type { Pace } from "../../run/pace.js";
import { perimeterOf, type Ring } from "./ring.js";

/** Paths that share a gap each save its length, so one longer than this share of the boundary is never shared. */
const LONG = 1 / 30;

/** The lengths that covers are made of. */
export interface Prices {
  /** The ring's free stops, of which there are `free`, and then both ends of each long gap. */
  readonly stops: readonly number[];
  readonly free: number;
  /** Per entry of `stops`: a number that those at one place have in common. */
  readonly placeOf: readonly number[];
  readonly longGaps: readonly number[];
  /** Per pair of `stops`: the leg between them. */
  readonly between: Float64Array;
  /** Per pair of free stops: the least detour, by a shared gap and either way round, for a path with those ends. */
  readonly spliceCost: Float64Array;
}

/** Hides the long gaps in `ring.gaps`. */
export function pricesOf(ring: Ring, pace: Pace): Prices {
  const { gaps, chain, length } = ring;
  const longest = LONG * perimeterOf(chain, length);
  const longGaps: number[] = [];
  for (let gap = 0; gap < gaps.count; gap++) if (gaps.direct[gap] > longest) longGaps.push(gap);
  for (const gap of longGaps) gaps.hidden[gap] = 1;
  const stops = [...chain.free, ...longGaps.flatMap((gap) => [gap, ring.after(gap)])];
  const [free, width] = [chain.free.length, stops.length];
  const between = new Float64Array(width * width);
  const spliceCost = new Float64Array(width * width).fill(Infinity);
  for (let a = 0; a < width; a++) {
    for (let b = 0; b < width; b++) {
      between[a * width + b] = length(stops[a], stops[b]);
      if (a >= free || b >= free) continue;
      const gap = gaps.cheapest(stops[a], stops[b]);
      if (gap === NO_GAP) continue;
      const least = Math.min(spliceCost[a * width + b], gaps.detour(gap, stops[a], stops[b]));
      spliceCost[a * width + b] = least;
      spliceCost[b * width + a] = least;
      pace(100 * Math.sqrt(gaps.count));
    }
  }
  return { stops, free, placeOf: stops.map((stop) => ring.placeOf[stop]), longGaps, between, spliceCost };
}

const END = -1;

/** Paths that hold each free stop once, by their place in `Prices.stops`, and what they add to the boundary's length. */
export interface Cover {
  readonly excess: number;
  /** Paths that take their cheapest shared gap, whether or not another wants it too. */
  readonly shared: readonly number[][];
  /** Per long gap: its path, which may be empty. */
  readonly long: readonly number[][];
}

/**
 * Lists covers by inserting one free stop after another, in every way:
 *
 *      a ─── b          ╭ a … b ╮        ╭ a … b ╮
 *        ╲ ╱            v       ┊        ┊       v        v
 *         v          ───┴───────┴───  ───┴───────┴───  ───┴───
 *      into a leg      before a path    after a path     alone
 *
 * Each cover arises once at most. By the triangle inequality no insertion shortens one, so a part that is too long is dropped.
 * The next stop is the one with the fewest cheap places; so the outline comes first, and decides nearly everything.
 */
export class CoverSearch {
  private readonly width: number;
  /** The free stops; the first `depth` are placed. */
  private readonly order: Int32Array;
  private readonly next: Int32Array;
  /** The stops that a leg begins at, and the ends of the shared paths. */
  private readonly tails: number[] = [];
  private readonly firsts: number[] = [];
  private readonly lasts: number[] = [];
  /** Per depth: what each place adds. */
  private readonly rows: Float64Array[];

  /** `found` is called with each cover whose excess is at most `limit`, and returns the limit from then on. */
  constructor(
    private readonly prices: Prices,
    private limit: number,
    private readonly found: (cover: Cover) => number,
    private readonly pace: Pace,
  ) {
    const { free, stops } = prices;
    this.width = stops.length;
    this.order = new Int32Array(free).map((_, stop) => stop);
    this.next = new Int32Array(this.width).fill(END);
    for (let end = free; end < this.width; end += 2) {
      this.next[end] = end + 1;
      this.tails.push(end);
    }
    this.rows = Array.from(this.order, () => new Float64Array(2 * this.width + 1));
  }

  search(depth = 0, excess = 0): void {
    const { order } = this;
    if (depth === order.length) {
      this.limit = this.found(this.cover(excess));
      return;
    }
    const choice = this.choose(depth, this.limit - excess);
    if (choice === END) return;
    const stop = order[choice];
    order[choice] = order[depth];
    order[depth] = stop;
    const row = this.rows[depth];
    const places = this.price(stop, row);
    // Just before a duplicate is as good as just after it.
    const { placeOf } = this.prices;
    const { tails, firsts, next } = this;
    for (let leg = 0; leg < tails.length; leg++) if (placeOf[next[tails[leg]]] === placeOf[stop]) row[leg] = Infinity;
    for (let path = 0; path < firsts.length; path++)
      if (placeOf[firsts[path]] === placeOf[stop]) row[tails.length + 2 * path] = Infinity;
    for (;;) {
      let place = 0;
      for (let other = 1; other < places; other++) if (row[other] < row[place]) place = other;
      const total = excess + row[place];
      if (total > this.limit || total === Infinity) return;
      row[place] = Infinity;
      this.insert(stop, place, depth + 1, total);
    }
  }

  /** The position in `order` of the stop to place next; `END` if one has no place within `room`. */
  private choose(depth: number, room: number): number {
    const { order } = this;
    const row = this.rows[depth];
    this.pace(20 + (order.length - depth) * (2 + this.tails.length + 2 * this.firsts.length));
    let [choice, fewest] = [depth, Infinity];
    for (let at = depth; at < order.length; at++) {
      let [weight, fits] = [0, false];
      for (let place = this.price(order[at], row) - 1; place >= 0; place--) {
        if (row[place] > room) continue;
        // The search below a place grows steeply with the room that it leaves.
        const left = 1 - row[place] / room;
        weight += left * left * left * left;
        fits = true;
      }
      if (!fits) return END;
      if (weight < fewest) {
        choice = at;
        fewest = weight;
      }
    }
    return choice;
  }

  /** Writes what the stop adds in each place: the legs, before and after each path, and alone. Returns their number. */
  private price(stop: number, row: Float64Array): number {
    const { tails, firsts, lasts, next, width } = this;
    const { between, spliceCost } = this.prices;
    const from = stop * width;
    let count = 0;
    for (let leg = 0; leg < tails.length; leg++) {
      const a = tails[leg];
      row[count++] = between[from + a] + between[from + next[a]] - between[a * width + next[a]];
    }
    for (let path = 0; path < firsts.length; path++) {
      const a = firsts[path];
      const b = lasts[path];
      // A path has no direction, so a lone stop has one side.
      row[count++] = a === b ? Infinity : between[from + a] + spliceCost[from + b] - spliceCost[a * width + b];
      row[count++] = between[from + b] + spliceCost[from + a] - spliceCost[a * width + b];
    }
    row[count++] = spliceCost[from + stop];
    return count;
  }

  /** Searches on with the stop in that place, and takes it out again. */
  private insert(stop: number, place: number, depth: number, excess: number): void {
    const { tails, firsts, lasts, next } = this;
    const path = (place - tails.length) >> 1;
    if (path === firsts.length) {
      next[stop] = END;
      firsts.push(stop);
      lasts.push(stop);
      this.search(depth, excess);
      firsts.pop();
      lasts.pop();
    } else if (path >= 0 && (place - tails.length) % 2 === 0) {
      next[stop] = firsts[path];
      firsts[path] = stop;
      tails.push(stop);
      this.search(depth, excess);
      tails.pop();
      firsts[path] = next[stop];
    } else {
      const before = path < 0 ? tails[place] : lasts[path];
      next[stop] = next[before];
      next[before] = stop;
      tails.push(path < 0 ? stop : before);
      if (path >= 0) lasts[path] = stop;
      this.search(depth, excess);
      if (path >= 0) lasts[path] = before;
      tails.pop();
      next[before] = next[stop];
    }
  }

  private cover(excess: number): Cover {
    const { free, longGaps } = this.prices;
    const follow = (first: number): number[] => {
      const path = [];
      for (let stop = first; stop !== END && stop < free; stop = this.next[stop]) path.push(stop);
      // Covers are kept in great numbers, and a copy has no spare room.
      return path.slice();
    };
    return { excess, shared: this.firsts.map(follow), long: longGaps.map((_, i) => follow(this.next[free + 2 * i])) };
  }
}
