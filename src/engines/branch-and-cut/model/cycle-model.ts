import { cycleStops, Nodes } from "../../../graph/nodes.js";
import { ANYWHERE, type Instance, visitsAll } from "../../../model/instance.js";
import type { Distance } from "../../../model/metrics.js";
import type { StopRange } from "../../../model/objective.js";
import { Sum, sumError } from "../../../model/tolerances.js";
import type { Run } from "../../../run/run.js";
import { isDirected } from "../capability.js";
import { Circuit } from "../rules/circuit.js";
import { type Limits, NO_LIMITS } from "../rules/limits.js";
import type { Sequence } from "../rules/sequence.js";
import { layoutOf } from "./layout.js";
import { Columns, type Layout, LEG, type Model, NO_COLUMN, pathWalker, SKIP } from "./model.js";
import { type Amount, isAmount, type Row, UNBOUNDED } from "./rows.js";

const UNORDERED = -1;

/**
 * The ordinary TSP or ATSP, in Dantzig, Fulkerson and Johnson's formulation: one cycle through the stops. With skip
 * columns it is the prize-collecting TSP. An open route is a cycle through one more stop, the dummy, which is next to
 * both of its ends at no cost. Tours of one or two stops are no cycles; the caller tries those itself.
 */
export class CycleModel implements Model {
  readonly nodes: number;
  readonly root: number;
  readonly split: number;
  readonly columns = new Columns();
  readonly offset = 0;
  readonly fixed: number[] = [];
  readonly skipOf: Int32Array;
  readonly rows: Row[] = [];
  readonly sequence: Sequence | null;
  readonly layout: Layout | null;
  readonly ordered: Int32Array | null;

  protected readonly graph: Nodes;
  /** The number of stops, the dummy (which is the last) included. */
  private readonly stops: number;
  private readonly legs: Int32Array;
  /** Per stop, its place in the order. */
  private readonly rank: Int32Array;

  constructor(
    private readonly instance: Instance,
    distance: Distance,
    count: StopRange,
    limits: Limits = NO_LIMITS,
  ) {
    const { size, closed, start, order } = instance;
    this.graph = new Nodes(cycleStops(instance), distance, isDirected(instance, null));
    this.stops = this.graph.stops.length;
    this.nodes = this.graph.size;
    this.split = this.graph.split;
    this.root = this.graph.entry(closed ? start : size);
    this.skipOf = new Int32Array(this.nodes).fill(NO_COLUMN);
    this.legs = new Int32Array(this.stops ** 2).fill(NO_COLUMN);
    this.rank = new Int32Array(this.stops).fill(UNORDERED);
    for (const [place, stop] of order.entries()) this.rank[stop] = place;
    const home = this.stopAt(this.root);
    this.ordered = order.length > 1 ? Int32Array.from([home, ...order, home]) : null;
    this.sequence = limits.sequence;
    this.addLegs(limits);
    this.fixLegs();
    if (!visitsAll(instance)) this.addSkips(count, new Circuit(instance, distance));
    this.layout = visitsAll(instance) ? null : layoutOf(this, size);
  }

  encode(tour: Int32Array): number[] {
    const cycle = this.instance.closed ? [...tour] : [...tour, this.instance.size];
    const visited = new Set(cycle);
    const legs = cycle.map((stop, i) => this.leg(stop, cycle[(i + 1) % cycle.length]));
    const skips = this.skipOf.filter((_, node) => !visited.has(this.stopAt(node)));
    return [...legs, ...skips].filter((id) => id !== NO_COLUMN);
  }

  decode(chosen: Int32Array): Int32Array {
    const { closed, start, end } = this.instance;
    const tour = Int32Array.from(this.cycleOf(chosen).slice(closed ? 0 : 1));
    const backwards = (start !== ANYWHERE && tour[0] !== start) || (end !== ANYWHERE && tour[0] === end);
    return !closed && backwards ? tour.reverse() : tour;
  }

  enforce(): Row[] {
    return [];
  }

  private cycleOf(chosen: Int32Array): number[] {
    const legs = chosen.filter((id) => this.columns.kind[id] === LEG);
    const walk = pathWalker(this.columns, this.nodes, legs);
    return this.graph.stopsAlong(walk(this.root, this.graph.split ? this.root + 1 : undefined));
  }

  protected stopAt(node: number): number {
    return node >> this.graph.split;
  }

  private leg(a: number, b: number): number {
    return this.legs[a * this.stops + b];
  }

  private addLegs({ allows }: Limits): void {
    const { stops, graph, rank } = this;
    const directed = graph.split === 1;
    for (let a = 0; a < stops; a++) {
      if (directed) this.fixed.push(this.columns.add(LEG, graph.entry(a), graph.exit(a), 0));
      for (let b = directed ? 0 : a + 1; b < stops; b++) {
        if (a === b || (rank[b] !== UNORDERED && rank[b] < rank[a])) continue;
        const cost = graph.cost(graph.exit(a), graph.entry(b));
        if (cost === Infinity || !(allows(a, b) || (!directed && allows(b, a)))) continue;
        const id = this.columns.add(LEG, this.graph.exit(a), this.graph.entry(b), cost);
        this.legs[a * stops + b] = id;
        if (!directed) this.legs[b * stops + a] = id;
      }
    }
  }

  private fixLegs(): void {
    const { size: dummy, closed, start, end, fixedEdges } = this.instance;
    const required: number[] = [];
    for (let i = 0; i < fixedEdges.length; i += 2) required.push(this.leg(fixedEdges[i], fixedEdges[i + 1]));
    if (!closed && start !== ANYWHERE) required.push(this.leg(dummy, start));
    if (!closed && end !== ANYWHERE) required.push(this.leg(end, dummy));
    // A required leg that is impossible becomes a row that nothing can meet.
    if (required.includes(NO_COLUMN)) this.rows.push({ form: { kind: "sum", pairs: [] }, lower: 1, upper: 1 });
    this.fixed.push(...required.filter((id) => id !== NO_COLUMN));
  }

  private addSkips(count: StopRange, circuit: Circuit): void {
    const { size, penalties } = this.instance;
    const pairs: number[] = [];
    for (let stop = 0; stop < size; stop++) {
      if (circuit.isCompulsory(stop) || this.sequence?.isDue(stop)) continue;
      const id = this.columns.add(SKIP, this.graph.entry(stop), this.graph.exit(stop), penalties?.[stop] ?? 0);
      this.skipOf[this.graph.entry(stop)] = id;
      this.skipOf[this.graph.exit(stop)] = id;
      pairs.push(id);
    }
    if (count.least > 1 || count.most < size)
      this.rows.push({ form: { kind: "sum", pairs }, lower: size - count.most, upper: size - count.least });
  }
}

/**
 * The orienteering problem: the cycle model under a budget. A tour's forfeit is the prize of the stops that it skips.
 * The search minimises either the forfeit, with a row for the length; or the length, with a row for the forfeit of a
 * tour that earns `leastPrize`.
 */
export class PrizeModel extends CycleModel {
  readonly amounts: Float64Array;
  /** What the stops within reach earn together, and how far a prize may be from this less the forfeit. */
  private readonly total: number;
  private readonly error: number;

  constructor(
    run: Run,
    limits: Limits,
    readonly minimised: "forfeit" | "length",
    readonly leastPrize = 0,
  ) {
    super(run.instance, run.distance, run.objective.stopRange(0), limits);
    const { instance, objective } = run;
    const { kind, from, to, cost, count } = this.columns;
    this.amounts = cost.slice(0, count);
    const reached = new Uint8Array(instance.size);
    for (let id = 0; id < count; id++) {
      const [a, b] = [this.stopAt(from[id]), this.stopAt(to[id])];
      if (kind[id] === LEG && a !== b) [reached[a], reached[b]] = [1, 1];
    }
    const total = new Sum();
    for (let stop = 0; stop < instance.size; stop++) {
      const skip = this.skipOf[this.graph.entry(stop)];
      const prize = reached[stop] || skip === NO_COLUMN ? objective.prizeOf(stop) : 0;
      if (skip !== NO_COLUMN) this.amounts[skip] = prize;
      total.add(prize);
    }
    this.total = total.value;
    this.error = objective.wholePrizes ? 0 : sumError(instance.size) * this.total;

    if (minimised === "length") {
      this.limit("forfeit", this.forfeitOf(leastPrize));
      return;
    }
    for (let id = 0; id < count; id++) cost[id] = kind[id] === LEG ? 0 : this.amounts[id];
    const upper = instance.whole ? Math.floor(objective.maxLength) : objective.maxLength;
    this.limit("length", upper);
  }

  /** The most that a tour with this prize forfeits. */
  forfeitOf(prize: number): number {
    return this.total - prize + this.error;
  }

  /** The most that a tour with this forfeit earns. */
  prizeOf(forfeit: number): number {
    return this.total - forfeit + this.error;
  }

  /**
   * Another prize model's basis, with this one's limit in place of its own. Both have the same columns and cuts, and
   * the least length for a forfeit is at the same vertex as the least forfeit for that length.
   */
  adopt<Start extends { readonly rows: readonly Row[] }>(start: Start): Start {
    const own = this.rows.find(({ form }) => isAmount(form)) as Row;
    return { ...start, rows: start.rows.map((row) => (isAmount(row.form) ? own : row)) };
  }

  /** A limit that happens to be the number that stands for none is raised a hair. */
  private limit(kind: Amount["kind"], most: number): void {
    this.rows.push({
      form: { kind },
      lower: -UNBOUNDED,
      upper: most === UNBOUNDED ? most * (1 + Number.EPSILON) : most,
    });
  }
}
