// A lower bound for the prize-collecting TSP (`penalties`), by a primal-dual method. Moats are a dual solution of the
// subtour LP, and subgradient steps improve it.
import { alongCurve } from "../../graph/geometry.js";
import { NOBODY, nearEntries, nearStops } from "../../graph/neighbours.js";
import { Nodes } from "../../graph/nodes.js";
import { ANYWHERE } from "../../model/instance.js";
import { type Distance, finiteCosts } from "../../model/metrics.js";
import { hasOnly, type RuleName } from "../../model/rules/index.js";
import { OPTIMALITY } from "../../model/tolerances.js";
import { type Pace, paced } from "../../run/pace.js";
import type { Run } from "../../run/run.js";
import { Clusters } from "../one-tree/clusters.js";
import { edgeFinder } from "../one-tree/edge-finder.js";
import { Edges, SpanningTree } from "../one-tree/spanning-tree.js";
import { raiseToSum } from "../quick-bounds.js";
import { type Adjacency, adjacencyOf, Growth, subgradientOf } from "./growth.js";
import { dualBoundOf, type Ends } from "./moats.js";
import { overloadFinder } from "./overloads.js";

/** An order, precedence and windows only forbid tours, so a bound that ignores them holds. */
const RULES: RuleName[] = ["penalties", "order", "precedence", "windows"];

// Seconds on a reference machine. They turn time into counted steps, so that a bound does not depend on the clock.
const PER_PACED_STEP = 1e-9;
const PROOF_PER_STOP = 4e-6;
const PROOF_PER_ENTRY = 1e-8;
/** Setting up, one step and its proof cost about as much as this many proofs. */
const FIXED_PROOFS = 4;
const STEPS_PER_PROOF = 25;
/** More steps than this gain next to nothing. */
const MOST_STEPS = 300;
const MOST_STEPS_PER_STOP = 12;
/** Step lengths fall geometrically, from the first of these to the last. */
const [FIRST_STEP, LAST_STEP] = [0.17, 0.005];
/** A stop's share of visits moves this far towards each step's tree; it is chosen if it ends above `LEAST_SHARE`. */
const RECENCY = 0.05;
const LEAST_SHARE = 1 / 3;

/**
 * Raises the bound of a run with `penalties` towards that of the subtour LP, with about `seconds` of work. Returns, for
 * each stop, whether the relaxation tends to visit it; or `null` if it did not come that far.
 */
export function moatBound(run: Run, seconds: number): Uint8Array | null {
  const { instance } = run;
  const { size, costs, penalties } = instance;
  const proof = PROOF_PER_STOP * size + (costs.metric === "matrix" ? PROOF_PER_ENTRY * size * size : 0);
  const isAffordable = seconds > FIXED_PROOFS * proof;
  if (!penalties || !hasOnly(instance, RULES) || size < 2 || !isAffordable || run.shouldStop()) return null;
  return paced(run, (pace) => {
    // The last proof is paid for in advance.
    let spent = proof;
    const ascent = new MoatAscent(run, (steps) => {
      spent += PER_PACED_STEP * steps;
      pace(steps);
    });
    const setUp = spent;
    const { stops } = ascent.nodes;
    const shares = new Float64Array(size);
    for (let step = 0, progress = 0; progress < 1 && !run.isDone; step++) {
      const isVisited = ascent.step(FIRST_STEP * (LAST_STEP / FIRST_STEP) ** progress);
      const weight = Math.max(RECENCY, 2 / (step + 2));
      for (let node = 0; node < size; node++) shares[stops[node]] += weight * (isVisited[node] - shares[stops[node]]);
      progress = Math.max(
        (spent - setUp) / Math.max(proof, seconds - setUp),
        step / Math.min(MOST_STEPS, MOST_STEPS_PER_STOP * size),
      );
      if (step % STEPS_PER_PROOF === 0 || progress >= 1) ascent.prove();
    }
    return Uint8Array.from(shares, (share) => Number(share > LEAST_SHARE));
  });
}

/**
 * Moves the stops' delays, which are Held and Karp's penalties: a stop with too many legs starts its moat later. Moats
 * grow on a sparse graph, and are no bound until they have been narrowed to fit every leg.
 */
class MoatAscent {
  readonly nodes: Nodes;
  private readonly growth: Growth;
  private readonly penalties: Float64Array;
  private readonly ends: Ends | null;
  private readonly edges: Edges;
  private graph: Adjacency;
  private readonly clusters: Clusters;
  private readonly findOverloads: ReturnType<typeof overloadFinder>;
  private readonly delays: Float64Array;
  private readonly subgradient: Int32Array;

  constructor(
    private readonly run: Run,
    private readonly pace: Pace,
  ) {
    const { instance, objective } = run;
    const { size, costs, closed, start, end } = instance;
    const every = new Int32Array(size).map((_, stop) => stop);
    const stops = costs.metric === "matrix" ? every : alongCurve(costs.xy, every);
    const nodes = new Nodes(stops, relaxedCosts(run), false);
    const may = (given: number) => (node: number) => given === ANYWHERE || stops[node] === given;
    this.nodes = nodes;
    this.penalties = Float64Array.from(stops, (stop) => objective.penaltyOf(stop));
    this.ends = closed ? null : { mayBegin: may(start), mayEnd: may(end) };
    this.delays = new Float64Array(size);
    this.subgradient = new Int32Array(size);
    this.edges = nearEdges(run, nodes, pace);
    const tree = new SpanningTree(nodes, size, this.edges, 0, pace);
    tree.span(this.delays, edgeFinder(run, nodes, pace));
    this.clusters = new Clusters(nodes, this.edges, tree.chosen, pace);
    this.graph = adjacencyOf(size, this.edges);
    this.findOverloads = overloadFinder(instance, nodes, pace);
    this.growth = new Growth(this.penalties, pace);
  }

  /** Takes a step of that `length`, and grows the moats afresh. Returns, by node, whether their tree visits it. */
  step(length: number): Uint8Array {
    const { growth, delays, subgradient } = this;
    this.pace(200 * delays.length);
    this.clusters.move(delays, subgradient, length);
    growth.grow(this.graph, delays);
    return subgradientOf(growth, dualBoundOf(growth.moats, this.penalties, this.ends).set, subgradient);
  }

  /** Raises the run's bound by the last moats, and adds the legs that they overloaded to the sparse graph. */
  prove(): void {
    const { nodes, edges } = this;
    const { moats } = this.growth;
    const grown = moats.magnitude;
    this.findOverloads(moats, (stop, other, excess) => {
      const cost = nodes.cost(stop, other);
      moats.width[stop] -= excess;
      if (excess > OPTIMALITY * cost) edges.add(stop, other, cost);
    });
    const { value } = dualBoundOf(moats, this.penalties, this.ends);
    raiseToSum(this.run, value, Math.abs(value) + 2 * (grown + moats.magnitude));
    this.graph = adjacencyOf(nodes.size, edges);
  }
}

/** Lower costs give a lower bound. These are the same both ways, and finite, so that they connect the stops. */
function relaxedCosts({ instance, distance, best }: Run): Distance {
  if (instance.costs.metric !== "matrix") return distance;
  const ceiling = finiteCosts(instance, () => best.objective)(0, 0);
  if (instance.symmetric) return (a, b) => Math.min(distance(a, b), ceiling);
  return (a, b) => Math.min(distance(a, b), distance(b, a), ceiling);
}

/** The legs at each stop to begin with: the nearest, and with points one in each quadrant. */
const NEAREST = 3;
const NEAREST_IN_MATRIX = 8;

function nearEdges(run: Run, { size, stops, cost }: Nodes, pace: Pace): Edges {
  const { width, entries } =
    run.instance.costs.metric === "matrix"
      ? nearEntries(size, cost, NEAREST_IN_MATRIX, pace)
      : nearStops(run, stops, NEAREST, 1, pace);
  const edges = new Edges(entries.length);
  for (let i = 0; i < entries.length; i++) {
    const node = Math.floor(i / width);
    if (entries[i] !== NOBODY) edges.add(node, entries[i], cost(node, entries[i]));
  }
  return edges;
}
