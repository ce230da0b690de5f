import { widened } from "../../../graph/arrays.js";
import type { Sequence } from "../rules/sequence.js";
import type { Row } from "./rows.js";

/** A leg between two nodes: the x of the formulation. */
export const LEG = 0;
/** "A path with these two ends is spliced into the backbone": the w. Both ends may be one node. */
export const SPLICE = 1;
/** "This stop is left out": the z. It fills the degree of the stop's node, or of its two nodes. */
export const SKIP = 2;

export const NO_COLUMN = -1;

/** Every 0/1 variable of a model, as an edge between two nodes. A column's id is its index, and never changes in that model. */
export class Columns {
  count = 0;
  kind = new Uint8Array(0);
  from = new Uint16Array(0);
  to = new Uint16Array(0);
  cost = new Float64Array(0);
  /** For a splice, its gap. */
  gap = new Int32Array(0);
  /**
   * Splices with the same ends differ only in their gap, and share a pair: the id of the first of them. Cuts and
   * branches name pairs, so they stay true when a pair gains a gap. Any other column is its own pair.
   */
  pair = new Int32Array(0);

  add(kind: number, from: number, to: number, cost: number, gap = 0, pair = this.count): number {
    if (this.count === this.cost.length) this.grow();
    const id = this.count++;
    this.kind[id] = kind;
    this.from[id] = from;
    this.to[id] = to;
    this.cost[id] = cost;
    this.gap[id] = gap;
    this.pair[id] = pair;
    return id;
  }

  private grow(): void {
    const capacity = Math.max(256, 2 * this.count);
    for (const field of ["kind", "from", "to", "cost", "gap", "pair"] as const) {
      Object.assign(this, { [field]: widened(this[field], capacity) });
    }
  }
}

/** A point of the relaxation: the columns that are not zero, and their values. */
export interface Point {
  readonly ids: Int32Array;
  readonly values: Float64Array;
}

/** A value this near a whole number counts as whole. The LP's own tolerance is ten times finer. */
export const WHOLE = 1e-6;

export const fractionality = (value: number): number => Math.abs(value - Math.round(value));

export function isWhole(value: number): boolean {
  return fractionality(value) <= WHOLE;
}

/** Stops of a cycle model that are nearer to each other than to the rest, by the width of its `moat`. */
export interface Cluster {
  /** Its nodes, in order; or if it holds the root, all the others. */
  readonly set: readonly number[];
  readonly moat: number;
}

/** What a minimum spanning tree says of the stops. It only guides the search: any set will do for a cut or a branch. */
export interface Layout {
  /** Those of single linkage that stand well apart. */
  readonly clusters: readonly Cluster[];
  /** Every other stop along the tree: on a grid, the black squares of a chessboard. */
  readonly black: readonly number[];
}

/**
 * A problem as a graph in which a tour is a set of columns with degree 2 at every node. Its nodes are as in `Nodes`,
 * so every cut serves both kinds of costs. Models built from the same arguments begin with the same column ids, and rows
 * and branches name only those; a column that is added later is known elsewhere by its key.
 */
export interface Model {
  readonly nodes: number;
  /** The node that every visited node must reach. It is `nodes`, a node of no column, if the backbone is the root. */
  readonly root: number;
  readonly columns: Columns;
  /** The objective is this plus the cost of the chosen columns. */
  readonly offset: number;
  /** Columns that every tour takes. */
  readonly fixed: readonly number[];
  /**
   * Per node, the pair that takes its stop off every path and cycle, or `NO_COLUMN`: its skip, and its splices as a path
   * on its own. Were those to count as a way to the root, half a lone stop could connect all its neighbours.
   */
  readonly skipOf: Int32Array;
  /** Rows that hold from the outset. */
  readonly rows: readonly Row[];
  /** In a cycle model, the stop of a node is `node >> split`. */
  readonly split?: number;
  /** Under a budget, per column: a leg's length, or the prize that a skip forfeits. */
  readonly amounts?: Float64Array;
  /** In a cycle model with an `order`: the root's stop, the ordered stops, and the root's again. Every stop is then two nodes. */
  readonly ordered?: Int32Array | null;
  /** In a cycle model with optional stops. */
  readonly layout?: Layout | null;
  /** Under precedence or windows. Every stop is then two nodes. */
  readonly sequence?: Sequence | null;
  /** The columns of a tour of the problem, as far as the model has them. */
  encode(tour: Int32Array): number[];
  /** The tour that a whole point stands for, if it violates no row. */
  decode(chosen: Int32Array): Int32Array;
  /** The model's own rules that the point breaks. May add columns, but none in place of one that `isDead`. */
  enforce(point: Point, isDead: (id: number) => boolean): Row[];
  /** Adds the columns without which these rows, from another copy's `enforce`, would not be valid here. */
  admit?(rows: readonly Row[], isDead: (id: number) => boolean): void;
  keyOf?(id: number): number;
  /** Adds the column if it is not there yet. */
  idOf?(key: number): number;
}

export function isAbsence({ columns, skipOf }: Pick<Model, "columns" | "skipOf">, id: number): boolean {
  return columns.pair[id] === skipOf[columns.from[id]];
}

/** Follows the given columns from a node until they end or return to it. */
export function pathWalker(
  columns: Columns,
  nodes: number,
  legs: Iterable<number>,
): (from: number, to?: number) => number[] {
  const neighbours = Array.from({ length: nodes }, (): number[] => []);
  for (const id of legs) {
    neighbours[columns.from[id]].push(columns.to[id]);
    neighbours[columns.to[id]].push(columns.from[id]);
  }
  return (from, to = neighbours[from][0]) => {
    const path = [from];
    for (let node: number | undefined = to; node !== undefined && node !== from && path.length < nodes; ) {
      const previous = path[path.length - 1];
      path.push(node);
      node = neighbours[node].find((next) => next !== previous);
    }
    return path;
  };
}
