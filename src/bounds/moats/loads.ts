import type { Moats } from "./moats.js";

/**
 * The load between any two stops, in constant time. The stops are put in a row in which each set is a stretch, so the
 * moats that two of them share are the fewest that any neighbours between them do.
 */
export class Loads {
  /** Per stop: the width of all the moats round it, and its place in the row. */
  readonly depth: Float64Array;
  readonly place: Int32Array;
  /** At level j and place i, the least width shared by neighbours from i to i + 2ʲ. */
  private readonly levels: Float64Array[];

  constructor({ size, count, width, parts }: Moats) {
    const stops = new Int32Array(count).fill(1);
    for (let set = size; set < count; set++) stops[set] = stops[parts[2 * set]] + stops[parts[2 * set + 1]];
    const depth = new Float64Array(count);
    const place = new Int32Array(count);
    const shared = new Float64Array(size - 1);
    for (let set = count - 1; set >= size; set--) {
      const a = parts[2 * set];
      const b = parts[2 * set + 1];
      depth[a] = depth[set] + width[a];
      depth[b] = depth[set] + width[b];
      place[a] = place[set];
      place[b] = place[set] + stops[a];
      shared[place[b] - 1] = depth[set];
    }
    this.depth = depth.subarray(0, size);
    this.place = place.subarray(0, size);
    this.levels = [shared];
    for (let span = 1, below = shared; span < below.length; span *= 2) {
      const level = new Float64Array(below.length - span);
      for (let i = 0; i < level.length; i++) level[i] = Math.min(below[i], below[i + span]);
      this.levels.push(level);
      below = level;
    }
  }

  /** The width of the moats round all the stops from one place to a later one. */
  shared(first: number, last: number): number {
    const level = 31 - Math.clz32(last - first);
    return Math.min(this.levels[level][first], this.levels[level][last - (1 << level)]);
  }
}
