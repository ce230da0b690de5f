// Puts a search of branch and cut, its model and its rows into the terms of a certificate.
import type { Chain } from "../../backbone/backbone.js";
import type { SearchRecord } from "../../engines/branch-and-cut/index.js";
import type { Choices } from "../../engines/branch-and-cut/lp/core-lp.js";
import { BackboneModel } from "../../engines/branch-and-cut/model/backbone-model.js";
import { PrizeModel } from "../../engines/branch-and-cut/model/cycle-model.js";
import { LEG, type Model, NO_COLUMN } from "../../engines/branch-and-cut/model/model.js";
import { type Form, type Row, UNBOUNDED } from "../../engines/branch-and-cut/model/rows.js";
import type { Grounds, Multipliers } from "../../engines/branch-and-cut/tree/tree.js";
import { distanceOf } from "../../model/metrics.js";
import { type Shrunk, shrinkBigM } from "../../presolve/big-m.js";
import type { Run } from "../../run/run.js";
import type * as Format from "../../verify/format.js";
import type { Addition, Heading } from "./log.js";

/** Of the hemisphere in which a hull on the sphere was found. */
export type Centre = number[] | undefined;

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
    private readonly current: () => SearchRecord,
    centre: number[] | undefined,
  ) {
    const { model, run } = current();
    this.model = model;
    this.split = model.split ?? Number(!run.instance.symmetric);
    this.heading = headingOf(model, run.instance, this.split === 1, centre);
  }

  /** What is new since the last call. */
  take(): Addition {
    const { search, heading } = this;
    const record = this.current();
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

function headingOf(model: Model, { bigM }: Shrunk, directed: boolean, centre: Centre): Heading {
  const shared = { directed, ...(bigM && { bigM: [...bigM] }) };
  if (model instanceof PrizeModel && model.minimised === "forfeit")
    return { model: "cycle", ...shared, byForfeit: true };
  if (!(model instanceof BackboneModel)) return { model: "cycle", ...shared };
  const forced = model.rows.flatMap(({ form }) => (form.kind === "gap" ? form.gap : []));
  return { ...chainHeading(model.chain, centre), ...shared, forced };
}

function chainHeading({ source, stops }: Chain, centre: Centre): Pick<Heading, "model" | "hull" | "centre"> {
  if (source !== "hull") return { model: "order" };
  return { model: "hull", hull: Array.from(stops.subarray(0, -1)), ...(centre && { centre }) };
}

/** The proof for a problem that has one tour at most, or only tiny ones, and so needs no search; else `null`. */
export function withoutSearch({ instance, distance }: Run, chain: Chain | null, centre: Centre): Addition | null {
  const isTiny = instance.size <= (instance.closed ? 2 : 1);
  if (!isTiny && chain?.free.length !== 0) return null;
  const stops = chain && !isTiny ? Array.from(chain.stops) : [];
  const forced = stops.slice(1).flatMap((stop, gap) => (distance(stops[gap], stop) === Infinity ? gap : []));
  // Nothing can fill a gap that has to be filled.
  const unfilled = { nodes: [], rows: [0], weights: [1], ray: true };
  const multipliers = forced.length > 0 ? unfilled : { nodes: [], rows: [], weights: [] };
  return {
    search: 0,
    heading: {
      ...(chain && !isTiny ? { ...chainHeading(chain, centre), forced } : { model: "cycle" }),
      directed: false,
    },
    sets: [],
    rows: forced.slice(0, 1).map((gap) => ({ kind: "gap", gap })),
    fixings: [],
    steps: [{ path: "", multipliers, branch: null }],
  };
}

/** The proof of a bound that big-M tolls give before any search has begun; `null` if there is no big M. */
export function byTolls(instance: Shrunk): Addition | null {
  const smaller = shrinkBigM(instance, distanceOf(instance));
  if (smaller) return byTolls(smaller.instance);
  if (!instance.bigM) return null;
  const heading: Heading = { model: "cycle", directed: false, bigM: [...instance.bigM] };
  return { search: 0, heading, sets: [], rows: [], fixings: [], steps: [] };
}
