import { keyOf, type Row } from "../model/rows.js";
import { isSequenceForm } from "../model/sequence-rows.js";
import type { Support } from "./support.js";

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
