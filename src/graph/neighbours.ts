import type { Distance } from "../model/metrics.js";
import type { Pace } from "../run/pace.js";
import type { Run } from "../run/run.js";
import { embed } from "./geometry.js";
import { KdTree, LEAF } from "./kd-tree.js";
import { Shortlist } from "./priority-queues.js";

/** In a list of neighbours: an unused entry. */
export const NOBODY = -1;
const ALL_ROUND = -1;

/** `width` entries for each item: its neighbours, then `NOBODY`. */
export interface Neighbours {
  readonly width: number;
  readonly entries: Int32Array;
}

/**
 * For each point its `nearest` neighbours, and more until it has `perQuadrant` in each quadrant round it. The quadrants
 * supply the edges between clusters and across rings, which nearest neighbours miss.
 */
export function nearPoints(tree: KdTree, nearest: number, perQuadrant: number, pace: Pace): Neighbours {
  const width = nearest + 3 * perQuadrant;
  const entries = new Int32Array(tree.size * width).fill(NOBODY);
  const scanned = nearest + 2 * perQuadrant;
  const search = new Search(tree, scanned);
  const { found } = search;
  const filled = new Int32Array(4);
  for (let slot = 0; slot < tree.size; slot++) {
    pace(2000);
    let at = tree.points[slot] * width;
    search.centreOn(slot);
    search.run(ALL_ROUND, scanned);
    const exhausted = found.length < scanned;
    filled.fill(0);
    for (let i = 0; i < found.length; i++) {
      const quadrant = search.quadrantOf(found.items[i]);
      if (filled[quadrant]++ < perQuadrant || i < nearest) entries[at++] = tree.points[found.items[i]];
    }
    for (let quadrant = 0; quadrant < 4 && !exhausted; quadrant++) {
      if (filled[quadrant] >= perQuadrant) continue;
      search.run(quadrant, perQuadrant);
      for (let i = filled[quadrant]; i < found.length; i++) entries[at++] = tree.points[found.items[i]];
    }
  }
  return { width, entries };
}

/** Finds the slots nearest to one slot, by straight-line distance. */
class Search {
  readonly found: Shortlist;
  private readonly isFlat: boolean;
  private slot = 0;
  /** The leaf that holds the centre, its depth, and the slots (from, to) of each cell on the way down to it. */
  private leaf = 1;
  private depth = 0;
  private readonly bounds = new Int32Array(64);
  private quadrant = ALL_ROUND;
  /** The axes of the quadrants: x and y in the plane, and on the sphere the two most nearly level at the centre. */
  private u = 0;
  private v = 1;

  constructor(
    private readonly tree: KdTree,
    capacity: number,
  ) {
    this.found = new Shortlist(capacity);
    this.isFlat = tree.boxes[8] === tree.boxes[11];
  }

  /** Call with rising slots. */
  centreOn(slot: number): void {
    this.slot = slot;
    if (slot >= this.bounds[2 * this.depth + 1]) this.findLeaf();
    if (this.isFlat) return;
    const { xyz } = this.tree;
    const [x, y, z] = [Math.abs(xyz[3 * slot]), Math.abs(xyz[3 * slot + 1]), Math.abs(xyz[3 * slot + 2])];
    this.u = x > y && x > z ? 2 : 0;
    this.v = y >= x && y > z ? 2 : 1;
  }

  /** Quadrants turn like a pinwheel: each has one half-axis, so that the four nearest points of a grid fill all four. */
  quadrantOf(other: number): number {
    const { xyz } = this.tree;
    const du = xyz[3 * other + this.u] - xyz[3 * this.slot + this.u];
    const dv = xyz[3 * other + this.v] - xyz[3 * this.slot + this.v];
    if (du > 0 && dv >= 0) return 0;
    if (dv > 0) return 1;
    return du < 0 ? 2 : 3;
  }

  run(quadrant: number, wanted: number): void {
    this.quadrant = quadrant;
    this.found.reset(wanted);
    // From the centre's own leaf outwards, until nothing outside the cell can be nearer.
    this.scan(this.bounds[2 * this.depth], this.bounds[2 * this.depth + 1]);
    for (let depth = this.depth, cell = this.leaf; depth > 0 && !this.isWithin(cell); depth--, cell >>= 1) {
      if (this.squareTo(cell ^ 1) >= this.found.limit) continue;
      const from = this.bounds[2 * depth - 2];
      const to = this.bounds[2 * depth - 1];
      if (cell & 1) this.visit(cell ^ 1, from, (from + to) >> 1);
      else this.visit(cell ^ 1, (from + to) >> 1, to);
    }
  }

  private findLeaf(): void {
    const { bounds, slot } = this;
    let [from, to] = [0, this.tree.size];
    this.leaf = 1;
    for (this.depth = 0; ; this.depth++) {
      bounds[2 * this.depth] = from;
      bounds[2 * this.depth + 1] = to;
      if (to - from <= LEAF) return;
      const middle = (from + to) >> 1;
      this.leaf = 2 * this.leaf + Number(slot >= middle);
      if (slot < middle) to = middle;
      else from = middle;
    }
  }

  private isWithin(cell: number): boolean {
    const { boxes, xyz } = this.tree;
    for (let axis = 0; axis < (this.isFlat ? 2 : 3); axis++) {
      const below = xyz[3 * this.slot + axis] - boxes[6 * cell + axis];
      const above = boxes[6 * cell + 3 + axis] - xyz[3 * this.slot + axis];
      if (below * below < this.found.limit || above * above < this.found.limit) return false;
    }
    return true;
  }

  private visit(cell: number, from: number, to: number): void {
    if (this.quadrant !== ALL_ROUND && !this.meetsQuadrant(cell)) return;
    if (to - from <= LEAF) {
      this.scan(from, to);
      return;
    }
    const { found } = this;
    const middle = (from + to) >> 1;
    const left = this.squareTo(2 * cell);
    const right = this.squareTo(2 * cell + 1);
    if (right < left && right < found.limit) this.visit(2 * cell + 1, middle, to);
    if (left < found.limit) this.visit(2 * cell, from, middle);
    if (right >= left && right < found.limit) this.visit(2 * cell + 1, middle, to);
  }

  private scan(from: number, to: number): void {
    const { slot, found, quadrant } = this;
    const { xyz } = this.tree;
    for (let other = from; other < to; other++) {
      const dx = xyz[3 * other] - xyz[3 * slot];
      const dy = xyz[3 * other + 1] - xyz[3 * slot + 1];
      const dz = xyz[3 * other + 2] - xyz[3 * slot + 2];
      const square = dx * dx + dy * dy + dz * dz;
      if (square >= found.limit || other === slot) continue;
      if (quadrant === ALL_ROUND || this.quadrantOf(other) === quadrant) found.add(other, square);
    }
  }

  private squareTo(cell: number): number {
    const { tree, slot } = this;
    const dx = tree.outside(cell, 0, tree.xyz[3 * slot]);
    const dy = tree.outside(cell, 1, tree.xyz[3 * slot + 1]);
    const dz = this.isFlat ? 0 : tree.outside(cell, 2, tree.xyz[3 * slot + 2]);
    return dx * dx + dy * dy + dz * dz;
  }

  private meetsQuadrant(cell: number): boolean {
    const { boxes, xyz } = this.tree;
    const [low, high] = [6 * cell, 6 * cell + 3];
    const u = xyz[3 * this.slot + this.u];
    const v = xyz[3 * this.slot + this.v];
    if (this.quadrant === 0) return boxes[high + this.u] > u && boxes[high + this.v] >= v;
    if (this.quadrant === 1) return boxes[low + this.u] <= u && boxes[high + this.v] > v;
    if (this.quadrant === 2) return boxes[low + this.u] < u && boxes[low + this.v] <= v;
    return boxes[high + this.u] >= u && boxes[low + this.v] <= v;
  }
}

/** Neighbours among `stops`, as indices into it. A matrix has no quadrants, and gives more of the nearest instead. */
export function nearStops(run: Run, stops: Int32Array, nearest: number, perQuadrant: number, pace: Pace): Neighbours {
  const { costs } = run.instance;
  if (costs.metric !== "matrix") return nearPoints(new KdTree(embed(costs, stops), pace), nearest, perQuadrant, pace);
  return nearEntries(stops.length, (a, b) => run.distance(stops[a], stops[b]), nearest + 2 * perQuadrant, pace);
}

/** The `width` cheapest finite edges of each item, found by trying all. Ties go to the items that follow it. */
export function nearEntries(size: number, cost: Distance, width: number, pace: Pace): Neighbours {
  const entries = new Int32Array(size * width).fill(NOBODY);
  const found = new Shortlist(width);
  for (let item = 0; item < size; item++) {
    pace(20 * size);
    found.reset(width);
    for (let step = 1; step < size; step++) {
      const other = item + step < size ? item + step : item + step - size;
      const price = cost(item, other);
      if (price < found.limit) found.add(other, price);
    }
    for (let i = 0; i < found.length; i++) entries[item * width + i] = found.items[i];
  }
  return { width, entries };
}
