import { embed, GEOMETRY, type Geometry, leastCost } from "../../graph/geometry.js";
import { KdTree, LEAF } from "../../graph/kd-tree.js";
import { NOBODY } from "../../graph/neighbours.js";
import type { Nodes } from "../../graph/nodes.js";
import type { PointCosts } from "../../model/instance.js";
import type { Pace } from "../../run/pace.js";
import type { Run } from "../../run/run.js";

/** Searches all edges, so that a tree that it has been asked about is minimal in truth, not just among candidates. */
export interface EdgeFinder {
  /** Each node's penalty and group, for the searches that follow. */
  prepare(penalties: Float64Array, groups: Int32Array): void;
  /** The node outside `node`'s group with the least cost + its own penalty, if that is below `limit`; or `NOBODY`. */
  cheapest(node: number, limit: number): number;
  /** After `cheapest`: that least sum, or else `limit`. */
  readonly least: number;
}

export function edgeFinder({ instance: { costs } }: Run, nodes: Nodes, pace: Pace): EdgeFinder {
  return costs.metric === "matrix" ? new RowScan(nodes, pace) : new TreeSearch(costs, nodes, pace);
}

class RowScan implements EdgeFinder {
  least = Infinity;
  private penalties: Float64Array = new Float64Array(0);
  private groups: Int32Array = new Int32Array(0);

  constructor(
    private readonly nodes: Nodes,
    private readonly pace: Pace,
  ) {}

  prepare(penalties: Float64Array, groups: Int32Array): void {
    this.penalties = penalties;
    this.groups = groups;
  }

  cheapest(node: number, limit: number): number {
    const { penalties, groups } = this;
    const { size, split, cost } = this.nodes;
    let best = NOBODY;
    this.pace(20 * size);
    for (let other = ~node & split; other < size; other += 1 + split) {
      if (groups[other] === groups[node]) continue;
      const sum = cost(node, other) + penalties[other];
      if (sum >= limit) continue;
      limit = sum;
      best = other;
    }
    this.least = limit;
    return best;
  }
}

const MIXED = -1;

/** Geometry only rules cells out. Every edge that might win is priced by the problem's own cost function. */
export class TreeSearch implements EdgeFinder {
  least = Infinity;
  readonly tree: KdTree;
  private readonly geometry: Geometry;
  private readonly slots: Int32Array;
  /** Per slot of the tree. */
  private readonly penalties: Float64Array;
  private readonly groups: Int32Array;
  /** Per cell: its least penalty, and its one group or `MIXED`. */
  private readonly cellPenalties: Float64Array;
  private readonly cellGroups: Int32Array;
  private slot = 0;
  private best = NOBODY;

  constructor(
    costs: PointCosts,
    private readonly nodes: Nodes,
    private readonly pace: Pace,
  ) {
    this.geometry = GEOMETRY[costs.metric];
    this.tree = new KdTree(embed(costs, nodes.stops), pace);
    this.slots = new Int32Array(nodes.size);
    for (let slot = 0; slot < nodes.size; slot++) this.slots[this.tree.points[slot]] = slot;
    this.penalties = new Float64Array(nodes.size);
    this.groups = new Int32Array(nodes.size);
    this.cellPenalties = new Float64Array(this.tree.boxes.length / 6);
    this.cellGroups = new Int32Array(this.cellPenalties.length);
  }

  prepare(penalties: Float64Array, groups: Int32Array): void {
    const { points, size } = this.tree;
    for (let slot = 0; slot < size; slot++) {
      this.penalties[slot] = penalties[points[slot]];
      this.groups[slot] = groups[points[slot]];
    }
    this.summarise(1, 0, size);
    this.pace(40 * size);
  }

  cheapest(node: number, limit: number): number {
    this.slot = this.slots[node];
    this.least = limit;
    this.best = NOBODY;
    this.visit(1, 0, this.tree.size);
    return this.best;
  }

  private summarise(cell: number, from: number, to: number): void {
    const { cellPenalties, cellGroups, penalties, groups } = this;
    if (to - from <= LEAF) {
      cellPenalties[cell] = Infinity;
      cellGroups[cell] = groups[from];
      for (let slot = from; slot < to; slot++) {
        if (penalties[slot] < cellPenalties[cell]) cellPenalties[cell] = penalties[slot];
        if (groups[slot] !== groups[from]) cellGroups[cell] = MIXED;
      }
      return;
    }
    this.summarise(2 * cell, from, (from + to) >> 1);
    this.summarise(2 * cell + 1, (from + to) >> 1, to);
    cellPenalties[cell] = Math.min(cellPenalties[2 * cell], cellPenalties[2 * cell + 1]);
    cellGroups[cell] = cellGroups[2 * cell] === cellGroups[2 * cell + 1] ? cellGroups[2 * cell] : MIXED;
  }

  private visit(cell: number, from: number, to: number): void {
    if (to - from <= LEAF) {
      this.scan(from, to);
      return;
    }
    const middle = (from + to) >> 1;
    const left = this.floor(2 * cell);
    const right = this.floor(2 * cell + 1);
    if (right < left && right < this.least) this.visit(2 * cell + 1, middle, to);
    if (left < this.least) this.visit(2 * cell, from, middle);
    if (right >= left && right < this.least) this.visit(2 * cell + 1, middle, to);
  }

  private floor(cell: number): number {
    const { tree, slot } = this;
    if (this.cellGroups[cell] === this.groups[slot]) return Infinity;
    const dx = tree.outside(cell, 0, tree.xyz[3 * slot]);
    const dy = tree.outside(cell, 1, tree.xyz[3 * slot + 1]);
    const dz = tree.outside(cell, 2, tree.xyz[3 * slot + 2]);
    return leastCost(this.geometry, dx, dy, dz) + this.cellPenalties[cell];
  }

  private scan(from: number, to: number): void {
    const { slot, groups, penalties } = this;
    const { points } = this.tree;
    this.pace(1000);
    for (let other = from; other < to; other++) {
      if (groups[other] === groups[slot] || penalties[other] >= this.least) continue;
      const sum = this.nodes.cost(points[slot], points[other]) + penalties[other];
      if (sum >= this.least) continue;
      this.least = sum;
      this.best = points[other];
    }
  }
}
