import { type Chain, type Detour, splice } from "../../../backbone/backbone.js";
import { Gaps, NO_GAP } from "../../../backbone/gaps.js";
import { Nodes } from "../../../graph/nodes.js";
import { Sum } from "../../../model/tolerances.js";
import type { Run } from "../../../run/run.js";
import { Columns, LEG, type Model, NO_COLUMN, type Point, pathWalker, SKIP, SPLICE, WHOLE } from "./model.js";
import { type Row, UNBOUNDED } from "./rows.js";

/** The splices for paths from free stop `a` to free stop `b` (either way, under symmetric costs). */
interface Ends {
  readonly a: number;
  readonly b: number;
  readonly splices: number[];
  /** The splice into the cheapest gap that is still shared. It stands in for all the dearer ones. */
  standIn: number;
}

/**
 * Paths of free stops spliced into the gaps of a chain. Only the free stops are nodes, so the size does not depend on
 * the chain's length. Gaps are shared until a point overfills one; that gap then gets a row, and each pair that relied
 * on it gets its next best. So the model is at all times a relaxation, and it only tightens.
 */
export class BackboneModel implements Model {
  readonly nodes: number;
  readonly root: number;
  readonly columns = new Columns();
  readonly offset: number;
  readonly fixed: number[] = [];
  readonly skipOf: Int32Array;
  readonly rows: Row[] = [];
  /** How many columns `fill` made. */
  filled = 0;

  private readonly gaps: Gaps;
  private readonly graph: Nodes;
  private readonly directed: boolean;
  /** Gaps that every tour fills, since crossing one directly costs more than the ceiling. */
  private readonly forced: number[] = [];
  private readonly contested = new Map<number, Row>();
  /** Per free stop, its skip column or `NO_COLUMN`. */
  private readonly skips: number[] = [];
  /** By a·k + b. */
  private readonly legs: Int32Array;
  private readonly ends = new Map<number, Ends>();

  /** It holds every tour with an objective up to `ceiling`. */
  constructor(
    private readonly run: Run,
    readonly chain: Chain,
    readonly ceiling: number,
  ) {
    const k = chain.free.length;
    this.gaps = new Gaps(run.instance, run.distance, chain);
    this.directed = !run.instance.symmetric;
    this.graph = new Nodes(chain.free, run.distance, this.directed);
    this.nodes = this.graph.size;
    this.root = this.nodes;
    this.skipOf = new Int32Array(this.nodes).fill(NO_COLUMN);
    this.legs = new Int32Array(k * k).fill(NO_COLUMN);
    const offset = new Sum();
    for (const [gap, direct] of this.gaps.direct.entries()) {
      if (direct === Infinity || direct > ceiling) this.force(gap);
      else offset.add(direct);
    }
    this.offset = offset.value;
  }

  /** Adds the columns. Returns false, leaving the model unfit for use, if the run stops first. */
  fill(): boolean {
    const { free } = this.chain;
    for (let a = 0; a < free.length; a++) {
      if (this.run.shouldStop()) return false;
      if (this.directed) this.fixed.push(this.columns.add(LEG, this.graph.entry(a), this.graph.exit(a), 0));
      for (let b = this.directed ? 0 : a; b < free.length; b++) {
        const cost = a === b ? Infinity : this.run.distance(free[a], free[b]);
        if (cost < Infinity)
          this.legs[this.key(a, b)] = this.columns.add(LEG, this.graph.exit(a), this.graph.entry(b), cost);
        const ends: Ends = { a, b, splices: [], standIn: NO_COLUMN };
        this.ends.set(this.key(a, b), ends);
        this.extend(ends);
        for (const gap of this.forced) this.addSplice(ends, gap);
        if (a === b) this.addAbsence(ends);
      }
    }
    this.filled = this.columns.count;
    return true;
  }

  encode(tour: Int32Array): number[] {
    const index = new Map(Array.from(this.chain.free, (stop, i) => [stop, i]));
    const anchor = this.run.instance.closed ? tour.findIndex((stop) => !index.has(stop)) : 0;
    const visited = new Set(tour.filter((stop) => index.has(stop)));
    const ids = [...index].flatMap(([stop, i]) => (visited.has(stop) ? [] : this.skips[i]));
    let path: number[] = [];
    for (let i = 0; i <= tour.length; i++) {
      const next = i < tour.length ? index.get(tour[(anchor + i) % tour.length]) : undefined;
      if (path.length > 0) {
        const last = path[path.length - 1];
        if (next !== undefined) ids.push(this.legs[this.key(last, next)]);
        else ids.push(...(this.ends.get(this.key(path[0], last))?.splices ?? []));
      }
      if (next !== undefined) path.push(next);
      else if (path.length > 0) path = [];
    }
    return ids;
  }

  decode(chosen: Int32Array): Int32Array {
    const { kind, from, gap } = this.columns;
    const legs = chosen.filter((id) => kind[id] === LEG);
    const walk = pathWalker(this.columns, this.nodes, legs);
    const detours = Array.from(
      chosen.filter((id) => kind[id] === SPLICE),
      (id): Detour => {
        const path = this.graph.stopsAlong(walk(from[id]));
        const [a, b] = [path[0], path[path.length - 1]];
        const backwards = !this.directed && this.joining(gap[id], b, a) < this.joining(gap[id], a, b);
        return { gap: gap[id], path: backwards ? path.reverse() : path };
      },
    );
    return splice(this.chain, detours);
  }

  enforce({ ids, values }: Point, isDead: (id: number) => boolean): Row[] {
    const use = new Map<number, number>();
    for (const [e, id] of ids.entries()) {
      const gap = this.columns.gap[id];
      if (this.columns.kind[id] === SPLICE) use.set(gap, (use.get(gap) ?? 0) + values[e]);
    }
    const overfull = [...use].flatMap(([gap, total]) => (total > 1 + 10 * WHOLE ? [gap] : []));
    return overfull.map((gap) => this.contested.get(gap) ?? this.contest(gap, isDead));
  }

  admit(rows: readonly Row[], isDead: (id: number) => boolean): void {
    for (const { form } of rows) if (form.kind === "gap" && !this.gaps.hidden[form.gap]) this.contest(form.gap, isDead);
  }

  keyOf(id: number): number {
    return id < this.filled ? id : this.filled * (this.columns.gap[id] + 1) + this.columns.pair[id];
  }

  idOf(key: number): number {
    if (key < this.filled) return key;
    const [a, b] = [this.columns.from, this.columns.to].map((nodes) => nodes[key % this.filled] >> this.graph.split);
    return this.addSplice(this.ends.get(this.key(a, b)) as Ends, Math.floor(key / this.filled) - 1);
  }

  /** A stop that is skipped, or has a gap to itself, is on no path with others. Cuts treat the two alike, as one pair. */
  private addAbsence({ a, splices }: Ends): void {
    const penalty = this.run.instance.penalties?.[this.chain.free[a]] ?? Infinity;
    const skip =
      penalty < Infinity
        ? this.columns.add(SKIP, this.graph.entry(a), this.graph.exit(a), penalty, 0, splices[0])
        : NO_COLUMN;
    this.skips.push(skip);
    this.skipOf.fill(splices[0] ?? skip, this.graph.entry(a), this.graph.exit(a) + 1);
  }

  private force(gap: number): void {
    this.forced.push(gap);
    this.gaps.hidden[gap] = 1;
    this.rows.push({ form: { kind: "gap", gap }, lower: 1, upper: 1 });
  }

  private contest(gap: number, isDead: (id: number) => boolean): Row {
    const row: Row = { form: { kind: "gap", gap }, lower: -UNBOUNDED, upper: 1 };
    this.contested.set(gap, row);
    this.gaps.hidden[gap] = 1;
    for (const ends of this.ends.values()) {
      if (ends.standIn !== NO_COLUMN && this.columns.gap[ends.standIn] === gap && !isDead(ends.standIn))
        this.extend(ends);
    }
    return row;
  }

  /** Gives the pair its cheapest shared gap, and every contested gap that is no dearer. */
  private extend(ends: Ends): void {
    const { gaps, columns } = this;
    const [a, b] = [this.chain.free[ends.a], this.chain.free[ends.b]];
    const found = this.directed || a === b ? [gaps.cheapest(a, b)] : [gaps.cheapest(a, b), gaps.cheapest(b, a)];
    const [best] = found.filter((gap) => gap !== NO_GAP).sort((g, h) => this.cost(ends, g) - this.cost(ends, h));
    ends.standIn = best === undefined ? NO_COLUMN : this.addSplice(ends, best);
    const limit = ends.standIn === NO_COLUMN ? Infinity : columns.cost[ends.standIn];
    for (const gap of this.contested.keys()) if (this.cost(ends, gap) <= limit) this.addSplice(ends, gap);
  }

  private addSplice(ends: Ends, gap: number): number {
    const known = ends.splices.find((id) => this.columns.gap[id] === gap);
    const cost = this.cost(ends, gap);
    if (known !== undefined || cost === Infinity) return known ?? NO_COLUMN;
    const id = this.columns.add(SPLICE, this.graph.entry(ends.a), this.graph.exit(ends.b), cost, gap, ends.splices[0]);
    ends.splices.push(id);
    return id;
  }

  /** A forced gap's direct leg is no part of the offset, so it is not taken off: that could cancel every digit. */
  private cost(ends: Ends, gap: number): number {
    const [a, b] = [this.chain.free[ends.a], this.chain.free[ends.b]];
    const joined = this.directed ? this.joining(gap, a, b) : Math.min(this.joining(gap, a, b), this.joining(gap, b, a));
    return this.forced.includes(gap) ? joined : joined - this.gaps.direct[gap];
  }

  private joining(gap: number, a: number, b: number): number {
    return this.run.distance(this.chain.stops[gap], a) + this.run.distance(b, this.chain.stops[gap + 1]);
  }

  private key(a: number, b: number): number {
    const k = this.chain.free.length;
    return this.directed || a < b ? a * k + b : b * k + a;
  }
}
