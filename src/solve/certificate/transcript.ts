import type { SearchRecord } from "../../engines/branch-and-cut/index.js";
import type { Choices } from "../../engines/branch-and-cut/lp/core-lp.js";
import { LEG, type Model, NO_COLUMN } from "../../engines/branch-and-cut/model/model.js";
import { type Form, type Row, UNBOUNDED } from "../../engines/branch-and-cut/model/rows.js";
import type { Grounds, Multipliers } from "../../engines/branch-and-cut/tree/tree.js";
import type * as Format from "../../verify/format.js";
import { headingOf } from "./heading.js";
import type { Addition, Heading } from "./log.js";

/** Numbers things that are alike as JSON alike, and keeps the new ones until they are taken. */
class Table<Item> {
  readonly fresh: Item[] = [];
  private readonly places = new Map<string, number>();

  placeOf(item: Item): number {
    const key = JSON.stringify(item);
    if (!this.places.has(key)) {
      this.places.set(key, this.places.size);
      this.fresh.push(item);
    }
    return this.places.get(key) as number;
  }
}

/** One search, put into the words of a certificate as it goes on. */
export class Transcript {
  private readonly model: Model;
  private readonly split: number;
  private heading: Heading | null;
  private readonly sets = new Table<number[]>();
  private readonly rows = new Table<Format.Row>();
  private readonly known = new WeakMap<Form, number>();
  /** The rows of each fixing that has been written, by which it is known. */
  private readonly fixings: unknown[] = [];
  private steps = 0;

  constructor(
    readonly search: number,
    private readonly look: () => SearchRecord,
    centre: number[] | undefined,
  ) {
    const { model, run } = look();
    this.model = model;
    this.split = model.split ?? Number(!run.instance.symmetric);
    this.heading = headingOf(model, run.instance, this.split === 1, centre);
  }

  /** What is new since the last call. */
  take(): Addition {
    const { search, heading } = this;
    const record = this.look();
    const fixings: Addition["fixings"] = [];
    for (const [i, multipliers] of record.fixings.entries()) {
      if (this.fixings[i] !== multipliers.rows) fixings.push([i, this.multipliersOf(multipliers)]);
      this.fixings[i] = multipliers.rows;
    }
    const steps = record.steps.slice(this.steps).map(({ path, grounds, branches }) => ({
      path,
      multipliers: this.groundsOf(grounds),
      branch: branches.length > 0 ? this.branchOf(branches[0]) : null,
    }));
    [this.heading, this.steps] = [null, record.steps.length];
    return { search, heading, sets: this.sets.fresh.splice(0), rows: this.rows.fresh.splice(0), fixings, steps };
  }

  private groundsOf(grounds: Grounds): Format.Multipliers | null {
    if (grounds.kind === "parent") return null;
    if (grounds.kind === "duals") return this.multipliersOf(grounds.multipliers);
    if (grounds.kind === "ray") return { ...this.multipliersOf(grounds.multipliers), ray: true };
    // These make every reduced cost at least 0, so where the columns at 1 are a whole tour, the bound is its cost.
    return { nodes: new Array(this.model.nodes).fill(0 - this.model.offset), rows: [], weights: [] };
  }

  private multipliersOf({ nodes, rows }: Multipliers): Format.Multipliers {
    const used = rows.filter(({ row, weight }) => Math.abs(weight > 0 ? row.lower : row.upper) !== UNBOUNDED);
    const finite = (value: number): number => (Number.isFinite(value) && value) || 0;
    return {
      nodes: nodes.map(finite),
      rows: used.map(({ row }) => this.placeOf(row)),
      weights: used.map(({ row, weight }) => finite(weight / stepOf(row))),
    };
  }

  private branchOf({ zeros, rows: [row] }: Choices): Format.Branch {
    return row ? { row: this.placeOf(row), at: row.upper * stepOf(row) } : { column: this.pairOf(zeros[0]) };
  }

  private placeOf(row: Row): number {
    const place = this.known.get(row.form) ?? this.rows.placeOf(this.rowOf(row));
    this.known.set(row.form, place);
    return place;
  }

  private rowOf({ form, lower, upper }: Row): Format.Row {
    const { columns, skipOf } = this.model;
    const setOf = (set: readonly number[]): number => this.sets.placeOf([...set]);
    const witnessed = (set: readonly number[], skip: () => number | undefined): Format.Witnessed => {
      const absence = set.some((node) => skipOf[node] === NO_COLUMN) ? NO_COLUMN : skip();
      return [setOf(set), set.find((node) => skipOf[node] === absence) as number];
    };
    switch (form.kind) {
      case "subtour":
        return { kind: "subtour", set: witnessed(form.set, () => form.skip) };
      case "parity": {
        const skips = [...form.skips];
        const half = (set: readonly number[]): Format.Witnessed => witnessed(set, () => skips.shift());
        const dominoes = form.dominoes.map(({ a, b }): [Format.Witnessed, Format.Witnessed] => [half(a), half(b)]);
        return { kind: "parity", handle: setOf(form.handle), dominoes, pairs: form.pairs.map((id) => this.pairOf(id)) };
      }
      case "star":
        return {
          kind: "star",
          handles: form.handles.map(setOf),
          teeth: form.teeth.map(({ set, weight }) => [setOf(set), weight]),
        };
      case "balance":
      case "border":
        return { kind: form.kind, set: setOf(form.set) };
      case "order":
        return { kind: "order", gaps: [...form.gaps], set: setOf(form.set) };
      case "gap":
      case "arc":
        return { ...form };
      case "length":
      case "forfeit":
        return { kind: "limit" };
      case "sum": {
        if (lower > -UNBOUNDED && upper < UNBOUNDED) return { kind: "count" };
        const [leg, skip] = form.pairs;
        if (columns.kind[leg] !== LEG) return { kind: "sum", pairs: form.pairs.map((id) => this.pairOf(id)) };
        const ends = [columns.from[leg], columns.to[leg]];
        const [node, other] = skipOf[ends[0]] === skip ? ends : ends.reverse();
        return { kind: "logical", node, other };
      }
      default:
        throw new Error(`a certificate has no ${form.kind} row; this is a bug`);
    }
  }

  private pairOf(id: number): Format.Pair {
    const { kind, from, to } = this.model.columns;
    const [u, v] = [Math.min(from[id], to[id]), Math.max(from[id], to[id])];
    return [kind[id] === LEG ? "leg" : u >> this.split === v >> this.split ? "absence" : "splice", u, v];
  }
}

/** A certificate's border row is twice the LP's, so that its coefficients are whole. */
const stepOf = ({ form }: Row): number => (form.kind === "border" ? 2 : 1);
