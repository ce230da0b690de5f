import type { Incidence } from "../model/incidence.js";
import type { Form, Row } from "../model/rows.js";

/** A row as the LP holds it. */
export interface Entry {
  readonly row: Row;
  /** The LP holds the row less the degree rows of these sets, which is the same constraint with fewer entries. */
  readonly less: readonly Int32Array[];
  /** Solves since it last had a multiplier. */
  idle: number;
}

export function toEntry(row: Row, core: Incidence): Entry {
  return { row, less: setsOf(row.form).filter((set) => core.isSparseInside(set)), idle: 0 };
}

/** What the degree rows take off the row's bounds. */
export function degreesIn({ less }: Entry): number {
  return less.reduce((sum, set) => sum + 2 * set.length, 0);
}

function setsOf(form: Form): Int32Array[] {
  if (form.kind === "reach") return [form.set];
  if (form.kind !== "parity") return [];
  const unions = form.dominoes.map(({ a, b }) => {
    const union = new Int32Array(a.length + b.length);
    union.set(a);
    union.set(b, a.length);
    return union;
  });
  return [form.handle, ...unions];
}

export function forEachCoefficient(incidence: Incidence, entry: Entry, use: (e: number, value: number) => void): void {
  let count = incidence.expand(entry.row.form);
  for (const set of entry.less) count = incidence.subtractDegrees(set);
  for (let i = 0; i < count; i++) {
    const e = incidence.touched[i];
    if (incidence.coefficient[e] !== 0) use(e, incidence.coefficient[e]);
  }
}
