import { embed, GEOMETRY, leastCost } from "../../graph/geometry.js";
import { KdTree, LEAF } from "../../graph/kd-tree.js";
import type { Nodes } from "../../graph/nodes.js";
import type { Instance } from "../../model/instance.js";
import type { Pace } from "../../run/pace.js";
import { type Moats, NONE } from "./moats.js";

/** Called for a stop with its most overloaded leg, among those to the stops that follow it in the row of `Loads`. */
type Report = (stop: number, other: number, excess: number) => void;

/**
 * Finds the violated dual constraints: the legs, among all, whose load passes their cost. Geometry only rules cells of a
 * k-d tree out.
 */
export function overloadFinder({ costs }: Instance, nodes: Nodes, pace: Pace): (moats: Moats, report: Report) => void {
  const tree = costs.metric === "matrix" ? null : new KdTree(embed(costs, nodes.stops), pace);
  const geometry = GEOMETRY[costs.metric === "matrix" ? "euclidean" : costs.metric];
  const points = tree?.points ?? nodes.stops.map((_, node) => node);
  return (moats, report) => {
    const loads = new Loads(moats);
    const { depth, place } = loads;
    const cells = tree && summarise(tree, loads);
    let [slot, stop, worst, excess] = [0, 0, NONE, 0];

    const scan = (from: number, to: number): void => {
      pace(20 * (to - from));
      for (let at = from; at < to; at++) {
        const other = points[at];
        if (place[other] <= place[stop]) continue;
        const load = depth[stop] + depth[other] - 2 * loads.shared(place[stop], place[other]);
        const over = load - nodes.cost(stop, other);
        if (over <= excess) continue;
        worst = other;
        excess = over;
      }
    };
    const visit = (cell: number, from: number, to: number): void => {
      if (!tree || !cells || cells.latest[cell] <= place[stop]) return;
      pace(40);
      const most = depth[stop] + cells.deepest[cell] - 2 * loads.shared(place[stop], cells.latest[cell]);
      const dx = tree.outside(cell, 0, tree.xyz[3 * slot]);
      const dy = tree.outside(cell, 1, tree.xyz[3 * slot + 1]);
      const dz = tree.outside(cell, 2, tree.xyz[3 * slot + 2]);
      if (most - leastCost(geometry, dx, dy, dz) <= excess) return;
      if (to - from > LEAF) {
        visit(2 * cell, from, (from + to) >> 1);
        visit(2 * cell + 1, (from + to) >> 1, to);
      } else scan(from, to);
    };
    for (; slot < points.length; slot++) {
      [stop, worst, excess] = [points[slot], NONE, 0];
      if (tree) visit(1, 0, points.length);
      else scan(0, points.length);
      if (worst !== NONE) report(stop, worst, excess);
    }
  };
}

/** Per cell, the greatest depth and the latest place of its stops. */
function summarise({ boxes, points, size }: KdTree, { depth, place }: Loads) {
  const deepest = new Float64Array(boxes.length / 6).fill(-Infinity);
  const latest = new Int32Array(deepest.length);
  const fill = (cell: number, from: number, to: number): void => {
    for (let slot = from; slot < to; slot++) {
      deepest[cell] = Math.max(deepest[cell], depth[points[slot]]);
      latest[cell] = Math.max(latest[cell], place[points[slot]]);
    }
    if (to - from <= LEAF) return;
    fill(2 * cell, from, (from + to) >> 1);
    fill(2 * cell + 1, (from + to) >> 1, to);
  };
  fill(1, 0, size);
  return { deepest, latest };
}

/**
 * The load between any two stops, in constant time. The stops are put in a row in which each set is a stretch, so the
 * moats that two of them share are the fewest that any neighbours between them do.
 */
class Loads {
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
