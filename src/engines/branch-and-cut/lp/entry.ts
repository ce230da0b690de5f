import type { Incidence } from "../model/incidence.js";
import type { Model } from "../model/model.js";
import { type Form, isAmount, type Row, setsOfStar, UNBOUNDED } from "../model/rows.js";
import { isSequenceForm, termsOf } from "../model/sequence-rows.js";

/** The LP sees no scaled coefficient below the first of these but as 0, nor any above the second. Pricing does. */
const [LEAST_COEFFICIENT, MOST_COEFFICIENT] = [1e-8, 1e6];
const LARGEST_SCALE = 1e290;

/** A row as the LP holds it. */
export interface Entry {
  readonly row: Row;
  /** The LP holds the row less the degree rows of these sets, which is the same constraint with fewer entries. */
  readonly less: readonly (readonly number[])[];
  /** And times this, which brings lengths and prizes of any size near 1. */
  readonly scale: number;
  /** Solves since it last had a multiplier. */
  idle: number;
  wasUsed: boolean;
}

export function toEntry(row: Row, model: Model, core: Incidence): Entry {
  const { form } = row;
  if (isAmount(form)) return { row, less: [], scale: scaleOf(row, model, core), idle: 0, wasUsed: false };
  if (isSequenceForm(form)) {
    const { nodes } = termsOf(model, form);
    const [plain, less] = [[], [nodes]].map((less) => ({ row, less, scale: 1, idle: 0, wasUsed: false }));
    return countEntries(core, less) < countEntries(core, plain) ? less : plain;
  }
  return { row, less: setsOf(form).filter((set) => core.isSparseInside(set)), scale: 1, idle: 0, wasUsed: false };
}

/** A bound of the row, as the LP has it. */
export function heldBound({ less, scale }: Entry, bound: number): number {
  if (Math.abs(bound) === UNBOUNDED) return bound;
  return scale * less.reduce((rest, set) => rest - 2 * set.length, bound);
}

function setsOf(form: Form): (readonly number[])[] {
  if (form.kind === "subtour") return [form.set];
  if (form.kind === "star") return setsOfStar(form);
  if (form.kind !== "parity") return [];
  return [form.handle, ...form.dominoes.map(({ a, b }) => a.concat(b))];
}

/** Makes the bound half the number of nodes; or if it is 0, the least coefficient. */
function scaleOf({ form, upper }: Row, { nodes }: Model, core: Incidence): number {
  core.expand(form);
  const least = core.coefficient.reduce((least, value) => (value > 0 ? Math.min(least, value) : least), Infinity);
  return Math.min(LARGEST_SCALE, nodes / 2 / (upper > 0 ? upper : least)) || 1;
}

function countEntries(core: Incidence, entry: Entry): number {
  let count = 0;
  forEachCoefficient(core, entry, () => count++);
  return count;
}

export function forEachCoefficient(incidence: Incidence, entry: Entry, use: (e: number, value: number) => void): void {
  let count = incidence.expand(entry.row.form);
  for (const set of entry.less) count = incidence.subtractDegrees(set);
  for (let i = 0; i < count; i++) {
    const e = incidence.touched[i];
    const value = entry.scale * incidence.coefficient[e];
    if (Math.abs(value) >= LEAST_COEFFICIENT) use(e, Math.min(value, MOST_COEFFICIENT));
  }
}
