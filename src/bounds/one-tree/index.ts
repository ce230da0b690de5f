// The Held–Karp lower bound: a Lagrangian relaxation of the degree constraints, whose multipliers are the nodes'
// penalties.
import { type Backbone, type Chain, chainOf } from "../../backbone/backbone.js";
import { Gaps } from "../../backbone/gaps.js";
import { type Neighbours, NOBODY, nearEntries, nearPoints, nearStops } from "../../graph/neighbours.js";
import { betweenStops, nodePotentials } from "../../graph/nodes.js";
import { hasOnly } from "../../model/rules/index.js";
import { type Pace, paced } from "../../run/pace.js";
import type { Run } from "../../run/run.js";
import { EVERY_STOP, insertionBound, MANY_STOPS, neighbourBound, raiseToSum } from "../quick-bounds.js";
import { Clusters } from "./clusters.js";
import { type EdgeFinder, edgeFinder, TreeSearch } from "./edge-finder.js";
import { oneTree, type TreeRelaxation, treeOnChain } from "./relaxations.js";
import { Edges, SpanningTree } from "./spanning-tree.js";

// Seconds on a reference machine. They turn time into counted steps, so that a bound does not depend on the clock.
const STEP_PER_NODE = 2.5e-7;
const PROOF_PER_NODE = 4e-6;
const PROOF_PER_ENTRY = 1.5e-8;
const PRICING_PER_NODE = 2e-6;
const PRICING_PER_GAP = 1e-7;
/** Steps on more nodes than this wait for memory, and take twice as long. */
const CACHED_NODES = 200_000;
/** Setting up costs about as much as this many proofs, the first and the last included. */
const FIXED_PROOFS = 3;
/** More steps than this gain next to nothing. */
const MOST_STEPS = 500;
const MOST_STEPS_PER_STOP = 12;

/** With this many stops in the chain for each free one, the plain 1-tree adds nothing to the tree on the chain. */
const LONG_CHAIN = 2;
/** With more than this many, gaps are too short for their penalties to matter, as they are on a hull. */
const FINE_CHAIN = 200;

/** A bound that is above this share of the best tour has nothing to gain from nearest neighbours. */
const FAIR_BOUND = 0.75;

/** Raises the run's bound towards Held and Karp's, with about `seconds` of work. */
export function oneTreeBound(run: Run, backbone: Backbone, seconds: number): void {
  const { instance } = run;
  if (!hasOnly(instance, EVERY_STOP)) return;
  const chain = chainOf(instance, backbone);
  insertionBound(run, chain);
  paced(run, (pace) => {
    if (chain.free.length === 0) {
      // The chain is the only tour.
      const length = new Gaps(instance, run.distance, chain).direct.reduce((sum, leg) => sum + leg, 0);
      raiseToSum(run, length, length);
      return;
    }
    const onChain = isLong(chain) || chain.source === "order";
    const onAll = !isLong(chain);
    if (onAll) boundByNeighbours(run, pace);
    const share = onChain && onAll ? seconds / 2 : seconds;
    if (onChain) ascend(run, treeOnChain(run, chain, pace), share, pace);
    if (onAll) ascend(run, oneTree(run), share, pace);
  });
}

function isLong({ source, stops, free }: Chain): boolean {
  return source !== "none" && stops.length >= LONG_CHAIN * free.length;
}

function boundByNeighbours(run: Run, pace: Pace): void {
  const { costs, size } = run.instance;
  if (costs.metric === "matrix" || size < MANY_STOPS || run.best.lowerBound > FAIR_BOUND * run.best.objective) return;
  const stops = new Int32Array(size).map((_, stop) => stop);
  neighbourBound(run, costs, stops, nearStops(run, stops, 2, 0, pace), pace);
}

function ascend(run: Run, relaxation: TreeRelaxation, seconds: number, pace: Pace): void {
  const { costs, size: all, order } = run.instance;
  const { size, stops } = relaxation.nodes;
  const perEntry = costs.metric === "matrix" ? PROOF_PER_ENTRY : 0;
  const proof = PROOF_PER_NODE * size + perEntry * size * size;
  // Where there is a quick bound to fall back on, even the first tree has to be affordable.
  if (run.isDone || (size >= MANY_STOPS && seconds < (FIXED_PROOFS - 1) * proof)) return;
  const movesPorts = relaxation.ports !== null && order.length > 0 && all <= FINE_CHAIN * stops.length;
  const pricing = PRICING_PER_NODE * size + (PRICING_PER_GAP + perEntry * size) * order.length;
  const step =
    STEP_PER_NODE * size * (size > CACHED_NODES ? 2 : 1) + proof / STEPS_PER_PROOF + (movesPorts ? pricing : 0);
  const steps = Math.floor((seconds - FIXED_PROOFS * proof) / step);
  const useful = Math.min(MOST_STEPS, MOST_STEPS_PER_STOP * (stops.length + 10));
  new SubgradientAscent(run, relaxation, pace).climb(Math.min(steps, useful), movesPorts);
}

/** The sparse graph's edges at each node: the nearest, and with points one in each quadrant. */
const NEAREST = 4;
const NEAREST_IN_MATRIX = 8;
const STEPS_PER_PROOF = 50;
/** Step lengths fall geometrically from this, and the more steps there are, the further. */
const FIRST_STEP = 0.4;

/**
 * Subgradient optimisation of the Lagrangian dual. Any penalties give a bound, since a tour pays each exactly twice;
 * those of nodes with too many edges rise, and those of leaves fall. Steps use a sparse graph, whose trees are no
 * bounds. Only a tree over all edges is ever reported, and the edges that it adds make the sparse graph better.
 */
class SubgradientAscent {
  private readonly finder: EdgeFinder;
  private readonly edges: Edges;
  private readonly tree: SpanningTree;
  private readonly penalties: Float64Array;
  /** Per node, its degree in the last solution, less two. */
  private readonly subgradient: Int32Array;
  /** Per node, how many of those lead to the root. */
  private readonly toRoot: Int32Array;
  private readonly firstRootEdge: number;
  /** The last solution's terms summed without their signs: its rounding error is a share of this. */
  private magnitude = 0;

  constructor(
    private readonly run: Run,
    private readonly relaxation: TreeRelaxation,
    private readonly pace: Pace,
  ) {
    const { nodes, ports } = relaxation;
    this.finder = edgeFinder(run, nodes, pace);
    const size = nodes.size + (ports ? 1 : 0);
    this.penalties = new Float64Array(size);
    const near = this.findNeighbours(pace);
    this.edges = new Edges(4 * nodes.size);
    this.addForcedEdges();
    this.tree = new SpanningTree(nodes, size, this.edges, this.edges.count, pace);
    this.addNearEdges(near, pace);
    this.firstRootEdge = this.edges.count;
    if (ports) for (let node = 0; node < nodes.size; node++) this.edges.add(node, nodes.size, ports.costs[node]);
    this.toRoot = new Int32Array(size);
    this.subgradient = new Int32Array(size);
  }

  /** Takes that many steps, raising the run's bound on the way. */
  climb(steps: number, movesPorts: boolean): void {
    const { penalties, subgradient, run } = this;
    const { nodes, ports } = this.relaxation;
    if (this.prove() === Infinity || steps < 1) return;
    const clusters = new Clusters(nodes, this.edges, this.tree.chosen, this.pace);
    for (let step = 1; step <= steps && !run.isDone; step++) {
      const length = FIRST_STEP * (steps + 10) ** (-step / steps);
      clusters.move(penalties, subgradient, length);
      if (ports && movesPorts) {
        ports.move(this.toRoot, length);
        this.edges.costs.set(ports.costs, this.firstRootEdge);
      }
      if (step % STEPS_PER_PROOF === 0 || step === steps) this.prove();
      else this.solve(null);
    }
  }

  private prove(): number {
    const value = this.solve(this.finder);
    raiseToSum(this.run, value, this.magnitude);
    return value;
  }

  /** The relaxation's value under the penalties. */
  private solve(finder: EdgeFinder | null): number {
    const { relaxation, penalties, subgradient, toRoot, tree } = this;
    if (!tree.span(penalties, finder)) return Infinity;
    const { ends, costs } = this.edges;
    const root = relaxation.nodes.size;
    let value = relaxation.ports?.constant ?? 0;
    let magnitude = relaxation.ports?.magnitude ?? 0;
    toRoot.fill(0);
    subgradient.fill(-2);
    for (let i = 0; i < tree.chosen.length; i++) {
      const edge = tree.chosen[i];
      value += costs[edge];
      magnitude += Math.abs(costs[edge]);
      subgradient[ends[2 * edge]]++;
      subgradient[ends[2 * edge + 1]]++;
      if (ends[2 * edge + 1] === root) toRoot[ends[2 * edge]]++;
    }
    for (const [node, cost] of relaxation.complete(penalties)) {
      value += cost;
      magnitude += Math.abs(cost);
      subgradient[node]++;
      toRoot[node]++;
    }
    for (let node = 0; node < root; node++) {
      value += subgradient[node] * penalties[node];
      magnitude += (subgradient[node] + 4) * Math.abs(penalties[node]);
    }
    this.magnitude = magnitude;
    return value;
  }

  /** With a matrix, this also sets the first penalties. */
  private findNeighbours(pace: Pace): Neighbours {
    if (this.finder instanceof TreeSearch) return nearPoints(this.finder.tree, NEAREST, 1, pace);
    const { nodes } = this.relaxation;
    const { penalties } = this;
    const between = betweenStops(nodes);
    const { costs, size } = this.run.instance;
    if (costs.metric === "matrix") penalties.set(nodePotentials(nodes, costs.matrix, size, pace));
    return nearEntries(nodes.size, (a, b) => between(a, b) + penalties[b], NEAREST_IN_MATRIX, pace);
  }

  /** A stop's own edge, and the problem's fixed edges between nodes of the tree. */
  private addForcedEdges(): void {
    const { nodes } = this.relaxation;
    const { stops, split, cost } = nodes;
    if (split) for (let i = 0; i < stops.length; i++) this.edges.add(nodes.entry(i), nodes.exit(i), 0);
    const { fixedEdges, size } = this.run.instance;
    if (fixedEdges.length === 0) return;
    const entries = new Int32Array(size).fill(NOBODY);
    for (let i = 0; i < stops.length; i++) entries[stops[i]] = nodes.entry(i);
    for (let i = 0; i < fixedEdges.length; i += 2) {
      const [from, to] = [entries[fixedEdges[i]], entries[fixedEdges[i + 1]]];
      if (from !== NOBODY && to !== NOBODY) this.edges.add(from + split, to, cost(from + split, to));
    }
  }

  private addNearEdges({ width, entries }: Neighbours, pace: Pace): void {
    const { size, cost } = this.relaxation.nodes;
    const lists = (node: number, other: number): boolean => {
      for (let i = node * width; i < (node + 1) * width; i++) if (entries[i] === other) return true;
      return false;
    };
    for (let node = 0; node < size; node++) {
      pace(500);
      for (let i = node * width; i < (node + 1) * width && entries[i] !== NOBODY; i++) {
        if (entries[i] > node || !lists(entries[i], node)) this.edges.add(node, entries[i], cost(node, entries[i]));
      }
    }
  }
}
