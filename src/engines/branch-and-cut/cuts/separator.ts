import type { Random } from "../../../run/random.js";
import type { Model, Point } from "../model/model.js";
import { keyOf, type Row } from "../model/rows.js";
import { isSequenceForm } from "../model/sequence-rows.js";
import { separateBalance, separateClusterSubtours, separateLogical, separateSubtours } from "./connectivity.js";
import { separateOrder } from "./order.js";
import { separateParity } from "./parity.js";
import { SequenceSeparator } from "./sequence/index.js";
import { type Skeleton, separateStars, skeletonsOf } from "./star.js";
import { type Shrunk, Support, shrink } from "./support.js";
import { onNodes, onStops, undirected } from "./undirected.js";

/** A cut must be violated by this much to be worth a row. */
const MARGIN = 0.005;
const CUTS_PER_ROUND = 60;
const STARS_PER_ROUND = 60;
/** With this many cuts of the undirected cycle, a round looks for none that tell the directions apart. */
const ENOUGH_UNDIRECTED = 80;
/** Counted seconds: of a round and of parity cuts, for each column of the point; and of each start for stars. */
const EFFORT = { round: 7e-6, parity: 1.2e-5, star: 5e-5 };

/** Finds violated cuts: afresh, and in a pool of those that have been of use. */
export class Separator {
  /** The last round's work, in counted seconds. */
  effort = 0;
  /** The rows that stars were last sought from. */
  private tried = new Set<Row>();
  private readonly sequence: SequenceSeparator | null;

  constructor(
    private readonly model: Model,
    readonly pool: CutPool,
    private readonly random: Random,
  ) {
    this.sequence = model.sequence ? new SequenceSeparator(model.sequence) : null;
  }

  hasSubtour(point: Point, margin: number): boolean {
    const support = new Support(this.model, point);
    return separateSubtours(support, shrink(support), margin).length > 0;
  }

  /** If it finds nothing at a whole point, that point is connected and its splices match its paths. */
  separate(point: Point, inLp: (row: Row) => boolean, inUse: readonly Row[] = []): Row[] {
    this.effort = EFFORT.round * point.ids.length;
    const support = new Support(this.model, point);
    const shrunk = shrink(support);
    const plain = [...separateSubtours(support, shrunk, MARGIN), ...separateBalance(support, MARGIN)];
    const { layout, nodes } = this.model;
    if (layout) plain.push(...separateLogical(support, MARGIN), ...separateClusterSubtours(support, MARGIN));
    plain.push(...separateOrder(support, MARGIN));
    if (plain.length > nodes / 20) return select(support, plain, Infinity);
    const pooled = select(support, this.pool.violated(support, MARGIN, inLp), CUTS_PER_ROUND);
    if (this.sequence && pooled.length < CUTS_PER_ROUND / 2) {
      pooled.push(...select(support, this.sequence.separate(support, MARGIN), CUTS_PER_ROUND));
    }
    const found = [...plain, ...pooled];
    const isPlain = shrunk.barred < 0;
    // While cuts are plenty, a row is a start for stars only every other round.
    const starts = pooled.length > 0 ? inUse.filter((row) => !this.tried.has(row)) : inUse;
    this.tried = new Set(starts);
    const skeletons = isPlain ? skeletonsOf(starts, this.model) : [];
    const isScarce = pooled.length < CUTS_PER_ROUND / 2;
    if (isPlain && this.model.split) {
      const merged = undirected(support);
      const cuts = this.findCombs(merged, shrink(merged), skeletons.map(onStops), isScarce);
      found.push(...cuts.map((row) => onNodes(row, merged.model)));
      if (cuts.length >= ENOUGH_UNDIRECTED) return select(support, found, Infinity);
    }
    return select(support, [...found, ...this.findCombs(support, shrunk, skeletons, isScarce)], Infinity);
  }

  /** Parity cuts if they are wanted, and stars where the model allows them. */
  private findCombs(support: Support, shrunk: Shrunk, starts: readonly Skeleton[], wantsParity: boolean): Row[] {
    const fresh = wantsParity ? separateParity(support, shrunk, MARGIN, CUTS_PER_ROUND, this.random) : [];
    this.effort += (wantsParity ? EFFORT.parity * support.values.length : 0) + EFFORT.star * starts.length;
    if (shrunk.barred >= 0) return fresh;
    const stars = separateStars(support, shrunk, [...starts, ...skeletonsOf(fresh, support.model)], MARGIN);
    return [...fresh, ...select(support, stars, STARS_PER_ROUND)];
  }
}

/** The most violated rows for their length, without those that this point cannot tell from an earlier one. */
function select(support: Support, rows: readonly Row[], most: number): Row[] {
  const { touched, coefficient } = support.graph;
  const scored = new Map<number, { row: Row; score: number }>();
  for (const row of rows) {
    const count = support.graph.expand(row.form);
    let [value, squares, key] = [0, 1, 0];
    for (let i = 0; i < count; i++) {
      const entry = coefficient[touched[i]];
      value += entry * support.values[touched[i]];
      squares += entry * entry;
      key = (key + Math.imul(entry, Math.imul(touched[i] + 1, 0x9e3779b1) >>> (touched[i] % 7))) | 0;
    }
    if ("set" in row.form) key ^= row.form.set[0] * Number(value === 0);
    const violation = Math.max(row.lower - value, value - row.upper);
    if (violation > MARGIN && !scored.has(key)) scored.set(key, { row, score: violation / Math.sqrt(squares) });
  }
  const ranked = [...scored.values()].sort((a, b) => b.score - a.score);
  return ranked.slice(0, most).map(({ row }) => row);
}

const POOL_SIZE = 2000;
/** Points change little from round to round, so a cut is passed over for this many rounds for each unit of room that it has. */
const REST_PER_ROOM = 6;

/** Cuts that have been of use. Subtour cuts and their like are found again as quickly as they could be checked. */
export class CutPool {
  /** The most recently useful last. */
  private readonly cuts = new Map<string, { row: Row; rest: number }>();

  get rows(): Row[] {
    return Array.from(this.cuts.values(), ({ row }) => row);
  }

  remember(row: Row): void {
    if (row.form.kind !== "parity" && row.form.kind !== "star" && !isSequenceForm(row.form)) return;
    this.cuts.delete(keyOf(row));
    this.cuts.set(keyOf(row), { row, rest: 0 });
    for (const oldest of this.cuts.keys()) {
      if (this.cuts.size <= POOL_SIZE) break;
      this.cuts.delete(oldest);
    }
  }

  /** For a new subproblem, whose points may be quite unlike the last. */
  wake(): void {
    for (const cut of this.cuts.values()) cut.rest = 0;
  }

  violated(support: Support, margin: number, inLp: (row: Row) => boolean): Row[] {
    const rows: Row[] = [];
    for (const cut of this.cuts.values()) {
      if (--cut.rest >= 0 || inLp(cut.row)) continue;
      const violation = support.violation(cut.row);
      if (violation > margin) rows.push(cut.row);
      else cut.rest = -REST_PER_ROOM * violation;
    }
    return rows;
  }
}
