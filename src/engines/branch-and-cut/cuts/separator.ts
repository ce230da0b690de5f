import type { Random } from "../../../run/random.js";
import type { Model, Point } from "../model/model.js";
import { keyOf, type Row } from "../model/rows.js";
import { isSequenceForm } from "../model/sequence-rows.js";
import { separateBalance } from "./balance.js";
import { separateClusterSubtours } from "./clusters.js";
import { separateLogical } from "./logical.js";
import { separateOrder } from "./order/index.js";
import { separateParity } from "./parity.js";
import { SequenceSeparator } from "./sequence/index.js";
import { shrink } from "./shrink.js";
import { separateStars } from "./star.js";
import { separateSubtours } from "./subtour.js";
import { Support } from "./support.js";

/** A cut must be violated by this much to be worth a row. */
const MARGIN = 0.005;
const CUTS_PER_ROUND = 60;
const STARS_PER_ROUND = 60;
const FEW_CUTS = 1000;
const POOL_SIZE = 1000;

/** Finds violated cuts: afresh, and in a pool of those that have been of use. */
export class Separator {
  /** The most recently useful last. */
  private readonly pool = new Map<string, Row>();
  private readonly sequence: SequenceSeparator | null;

  constructor(
    private readonly model: Model,
    private readonly random: Random,
  ) {
    this.sequence = model.sequence ? new SequenceSeparator(model.sequence) : null;
  }

  /** Only parity, star and sequence cuts are kept: the others are found again as quickly as they could be checked. */
  remember(row: Row): void {
    if (row.form.kind !== "parity" && row.form.kind !== "star" && !isSequenceForm(row.form)) return;
    this.pool.delete(keyOf(row));
    this.pool.set(keyOf(row), row);
    for (const oldest of this.pool.keys()) {
      if (this.pool.size <= POOL_SIZE) break;
      this.pool.delete(oldest);
    }
  }

  hasSubtour(point: Point, margin: number): boolean {
    const support = new Support(this.model, point);
    return separateSubtours(support, shrink(support), margin).length > 0;
  }

  /** If it finds nothing at a whole point, that point is connected and its splices match its paths. */
  separate(point: Point, inLp: (row: Row) => boolean, inUse: readonly Row[] = []): Row[] {
    const support = new Support(this.model, point);
    const shrunk = shrink(support);
    const plain = [...separateSubtours(support, shrunk, MARGIN), ...separateBalance(support, MARGIN)];
    const { layout, nodes } = this.model;
    if (layout) plain.push(...separateLogical(support, MARGIN), ...separateClusterSubtours(support, MARGIN));
    plain.push(...separateOrder(support, MARGIN));
    if (plain.length > nodes / 20) return select(support, plain, Infinity);
    const pooled = select(
      support,
      [...this.pool.values()].filter((row) => !inLp(row)),
      CUTS_PER_ROUND,
    );
    if (this.sequence && pooled.length < CUTS_PER_ROUND / 2) {
      pooled.push(...select(support, this.sequence.separate(support, MARGIN), CUTS_PER_ROUND));
    }
    const fresh =
      pooled.length < CUTS_PER_ROUND / 2 ? separateParity(support, shrunk, MARGIN, CUTS_PER_ROUND, this.random) : [];
    const found = [...plain, ...pooled, ...fresh];
    if (shrunk.barred < 0 && fresh.length + pooled.length < FEW_CUTS)
      found.push(...select(support, separateStars(support, shrunk, [...inUse, ...fresh], MARGIN), STARS_PER_ROUND));
    return select(support, found, Infinity);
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
