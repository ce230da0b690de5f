import { alongCurve } from "../../graph/hilbert-curve.js";
import { Nodes } from "../../graph/nodes.js";
import { ANYWHERE } from "../../model/instance.js";
import { type Distance, finiteCosts } from "../../model/metrics.js";
import { OPTIMALITY } from "../../model/tolerances.js";
import type { Pace } from "../../run/pace.js";
import type { Run } from "../../run/run.js";
import { Clusters } from "../one-tree/clusters.js";
import { edgeFinder } from "../one-tree/edge-finder.js";
import type { Edges } from "../one-tree/edges.js";
import { SpanningTree } from "../one-tree/spanning-tree.js";
import { raiseToSum } from "../quick-bounds.js";
import { Growth } from "./growth.js";
import { type Ends, tollOf } from "./moats.js";
import { overloadFinder } from "./overloads.js";
import { type Adjacency, adjacencyOf, nearEdges } from "./sparse-graph.js";
import { surplusOf } from "./surplus.js";

/**
 * Moves the stops' delays, which are Held and Karp's penalties: a stop with too many legs starts its moat later. Moats
 * grow on a sparse graph, and are no bound until they have been narrowed to fit every leg.
 */
export class MoatAscent {
  readonly nodes: Nodes;
  private readonly growth: Growth;
  private readonly penalties: Float64Array;
  private readonly ends: Ends | null;
  private readonly edges: Edges;
  private graph: Adjacency;
  private readonly clusters: Clusters;
  private readonly findOverloads: ReturnType<typeof overloadFinder>;
  private readonly delays: Float64Array;
  private readonly surplus: Int32Array;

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
    this.surplus = new Int32Array(size);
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
    const { growth, delays, surplus } = this;
    this.pace(200 * delays.length);
    this.clusters.move(delays, surplus, length);
    growth.grow(this.graph, delays);
    return surplusOf(growth, tollOf(growth.moats, this.penalties, this.ends).set, surplus);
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
    const { value } = tollOf(moats, this.penalties, this.ends);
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
