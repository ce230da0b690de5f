import { widened } from "../../graph/arrays.js";
import { NOBODY } from "../../graph/neighbours.js";
import type { Nodes } from "../../graph/nodes.js";
import { UnionFind } from "../../graph/union-find.js";
import type { Pace } from "../../run/pace.js";
import type { EdgeFinder } from "./edge-finder.js";

/** A list of edges that can grow. */
export class Edges {
  count = 0;
  /** Two nodes an edge. */
  ends: Int32Array;
  costs: Float64Array;

  constructor(capacity: number) {
    this.ends = new Int32Array(2 * capacity + 2);
    this.costs = new Float64Array(capacity + 1);
  }

  /** Returns the edge's number. */
  add(a: number, b: number, cost: number): number {
    if (this.count === this.costs.length) {
      [this.ends, this.costs] = [widened(this.ends, 4 * this.count), widened(this.costs, 2 * this.count)];
    }
    this.ends[2 * this.count] = a;
    this.ends[2 * this.count + 1] = b;
    this.costs[this.count] = cost;
    return this.count++;
  }
}

/**
 * Minimum spanning trees under penalties, by Borůvka's method: every group of nodes takes its cheapest edge to another,
 * until one is left. An edge weighs its cost plus the penalties of both ends; the first `forced` edges are always taken.
 */
export class SpanningTree {
  /** The numbers of the last tree's edges. */
  readonly chosen: Int32Array;
  private chosenCount = 0;
  /** The edges that still join two groups: both groups and the edge's number, and its weight. */
  private live = new Int32Array(0);
  private weights = new Float64Array(0);
  private liveCount = 0;
  /** Per group: its cheapest edge so far, that edge's weight and the group that it leads to; then its next number. */
  private readonly pick: Int32Array;
  private readonly pickWeight: Float64Array;
  private readonly pickGroup: Int32Array;
  private readonly renamed: Int32Array;
  private readonly sets: UnionFind;

  /** `size` may count one node more than `nodes` does, all of whose edges must be listed. */
  constructor(
    private readonly nodes: Nodes,
    private readonly size: number,
    private readonly edges: Edges,
    private readonly forced: number,
    private readonly pace: Pace,
  ) {
    this.chosen = new Int32Array(size - 1);
    this.pick = new Int32Array(size);
    this.pickWeight = new Float64Array(size);
    this.pickGroup = new Int32Array(size);
    this.renamed = new Int32Array(size);
    this.sets = new UnionFind(size);
  }

  /**
   * Finds the lightest tree among the listed edges, or with a `finder` among all, listing those that were missing.
   * Returns false if the nodes cannot be connected.
   */
  span(penalties: Float64Array, finder: EdgeFinder | null): boolean {
    this.weigh(penalties);
    this.chosenCount = 0;
    const groups = finder && new Int32Array(this.size).map((_, node) => node);
    const floors = finder && new Float64Array(this.size).fill(-Infinity);
    for (let count = this.size; count > 1; ) {
      this.pickListed(count);
      if (finder && groups && floors) this.pickAny(penalties, finder, groups, floors);
      count = this.merge(count);
      if (count === 0) return false;
      this.dropInnerEdges();
      if (groups) for (let node = 0; node < groups.length; node++) groups[node] = this.renamed[groups[node]];
    }
    return true;
  }

  private weigh(penalties: Float64Array): void {
    const { count, ends, costs } = this.edges;
    if (this.weights.length < count) {
      this.live = new Int32Array(3 * costs.length);
      this.weights = new Float64Array(costs.length);
    }
    const { live, weights } = this;
    for (let edge = 0; edge < count; edge++) {
      const a = ends[2 * edge];
      const b = ends[2 * edge + 1];
      live[3 * edge] = a;
      live[3 * edge + 1] = b;
      live[3 * edge + 2] = edge;
      weights[edge] = costs[edge] + penalties[a] + penalties[b];
    }
    weights.fill(-Infinity, 0, this.forced);
    this.liveCount = count;
  }

  private pickListed(count: number): void {
    const { live, weights, liveCount, pick, pickWeight, pickGroup } = this;
    this.pace(40 * liveCount);
    pickWeight.fill(Infinity, 0, count);
    for (let i = 0; i < liveCount; i++) {
      const a = live[3 * i];
      const b = live[3 * i + 1];
      const weight = weights[i];
      if (weight < pickWeight[a]) {
        pickWeight[a] = weight;
        pick[a] = live[3 * i + 2];
        pickGroup[a] = b;
      }
      if (weight < pickWeight[b]) {
        pickWeight[b] = weight;
        pick[b] = live[3 * i + 2];
        pickGroup[b] = a;
      }
    }
  }

  /** Groups only grow, so what a search proved about a node (`floors`) holds in all later rounds. */
  private pickAny(penalties: Float64Array, finder: EdgeFinder, groups: Int32Array, floors: Float64Array): void {
    const { pick, pickWeight, pickGroup, nodes } = this;
    const found = new Map<number, [number, number]>();
    finder.prepare(penalties, groups);
    for (let node = 0; node < nodes.size; node++) {
      const group = groups[node];
      const limit = pickWeight[group] - penalties[node];
      if (limit <= floors[node]) continue;
      const other = finder.cheapest(node, limit);
      floors[node] = finder.least;
      // Sums in another order differ in the last digit; the listed edge must not be found again as a better one.
      const weight = finder.least + penalties[node];
      if (other === NOBODY || this.isPicked(group, node, other)) continue;
      pickWeight[group] = weight;
      pickGroup[group] = groups[other];
      found.set(group, [node, other]);
    }
    for (const [group, [a, b]] of found) {
      const twin = found.get(groups[b]);
      const isListed = twin?.[0] === b && twin[1] === a && this.isPicked(groups[b], a, b);
      pick[group] = isListed ? pick[groups[b]] : this.edges.add(a, b, nodes.cost(a, b));
    }
  }

  private isPicked(group: number, a: number, b: number): boolean {
    const { ends } = this.edges;
    const first = ends[2 * this.pick[group]];
    const second = ends[2 * this.pick[group] + 1];
    return (first === a && second === b) || (first === b && second === a);
  }

  /** Takes the picks. Returns the number of groups that are left, or 0 if one had no edge to pick. */
  private merge(count: number): number {
    const { sets, renamed } = this;
    sets.reset(count);
    for (let group = 0; group < count; group++) {
      if (this.pickWeight[group] === Infinity) return 0;
      // Picks that would close a cycle all weigh the same, so it does not matter which is left out.
      if (sets.join(group, this.pickGroup[group])) this.chosen[this.chosenCount++] = this.pick[group];
    }
    let left = 0;
    for (let group = 0; group < count; group++) {
      const least = sets.find(group);
      renamed[group] = least === group ? left++ : renamed[least];
    }
    return left;
  }

  private dropInnerEdges(): void {
    const { live, weights, liveCount, renamed } = this;
    let kept = 0;
    for (let i = 0; i < liveCount; i++) {
      const a = renamed[live[3 * i]];
      const b = renamed[live[3 * i + 1]];
      live[3 * kept] = a;
      live[3 * kept + 1] = b;
      live[3 * kept + 2] = live[3 * i + 2];
      weights[kept] = weights[i];
      kept += Number(a !== b);
    }
    this.liveCount = kept;
  }
}
