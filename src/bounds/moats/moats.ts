export const NONE = -1;

/**
 * Nested sets of stops, each with a moat round it. A leg's load is the width of the moats that it crosses.
 *
 *     (( a ) ( b ))   ( c )         a leg from a to c crosses those round a, round a and b, and round c
 *
 * The first `size` sets are the single stops, whose moats may be negative. Every other comes after its two parts.
 */
export class Moats {
  count: number;
  readonly width: Float64Array;
  /** Two for each set; those of single stops are unused. */
  readonly parts: Int32Array;

  constructor(readonly size: number) {
    this.count = size;
    this.width = new Float64Array(2 * size);
    this.parts = new Int32Array(4 * size);
  }

  /** Returns the number of the union, whose moat has no width yet. */
  join(a: number, b: number): number {
    this.parts[2 * this.count] = a;
    this.parts[2 * this.count + 1] = b;
    this.width[this.count] = 0;
    return this.count++;
  }

  /** The widths of the moats round a stop, summed without their signs and over all stops. Rounding error is a share of this. */
  get magnitude(): number {
    const { size, count, width, parts } = this;
    const stops = new Int32Array(count).fill(1);
    let sum = 0;
    // Nothing crosses the last moat.
    for (let set = 0; set < count - 1; set++) {
      if (set >= size) stops[set] = stops[parts[2 * set]] + stops[parts[2 * set + 1]];
      sum += stops[set] * Math.abs(width[set]);
    }
    return sum;
  }
}

/** Per stop, whether a route may begin there, and whether it may end there. */
export interface Ends {
  mayBegin(stop: number): boolean;
  mayEnd(stop: number): boolean;
}

/**
 * No tour has a smaller objective than `value`, if no leg costs less than its load and the last set holds every stop.
 * Take the least set that holds a tour. The stops outside it are skipped; and each set inside it is skipped whole, or
 * has its moat crossed twice. An open route is a tour less one leg, and so pays less by the load of that.
 */
export function dualBoundOf(moats: Moats, penalties: Float64Array, ends: Ends | null): { value: number; set: number } {
  const { size, count, width, parts } = moats;
  const [skipped, least, outside] = [new Float64Array(count), new Float64Array(count), new Float64Array(count)];
  skipped.set(penalties);
  for (let set = 0; set < count; set++) {
    const a = parts[2 * set];
    const b = parts[2 * set + 1];
    if (set >= size) skipped[set] = skipped[a] + skipped[b];
    least[set] = Math.min(skipped[set], 2 * width[set] + (set < size ? 0 : least[a] + least[b]));
  }
  const spared = ends && loadsBetween(moats, ends);
  const best = { value: Infinity, set: count - 1 };
  for (let set = count - 1; set >= 0; set--) {
    let value = outside[set];
    if (set >= size) {
      const a = parts[2 * set];
      const b = parts[2 * set + 1];
      outside[a] = outside[set] + skipped[b];
      outside[b] = outside[set] + skipped[a];
      value += least[a] + least[b] - (spared ? spared[set] : 0);
    }
    if (value < best.value) [best.value, best.set] = [value, set];
  }
  return best;
}

/** Per set, the greatest load between a route's two ends in it; `-Infinity` if it cannot hold both. */
function loadsBetween({ size, count, width, parts }: Moats, ends: Ends): Float64Array {
  const [head, tail, load] = [0, 1, 2].map(() => new Float64Array(count).fill(-Infinity));
  for (let stop = 0; stop < size; stop++) {
    if (ends.mayBegin(stop)) head[stop] = width[stop];
    if (ends.mayEnd(stop)) tail[stop] = width[stop];
  }
  for (let set = size; set < count; set++) {
    const a = parts[2 * set];
    const b = parts[2 * set + 1];
    head[set] = Math.max(head[a], head[b]) + width[set];
    tail[set] = Math.max(tail[a], tail[b]) + width[set];
    load[set] = Math.max(load[a], load[b], head[a] + tail[b], head[b] + tail[a]);
  }
  return load;
}
