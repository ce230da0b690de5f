import { growSets, Support } from "../cuts/support.js";
import type { Choices, CoreLp } from "../lp/core-lp.js";
import type { Domain } from "../lp/pricing.js";
import { fractionality, type Model, NO_COLUMN, type Point, SKIP, SPLICE, WHOLE } from "../model/model.js";
import { type Border, type Form, type Sum, UNBOUNDED } from "../model/rows.js";
import type { Goal } from "./tree.js";

/** One side of a split, and what its bound is likely to become. */
export interface Branch extends Choices {
  readonly estimate: number;
}

/** Something whole on every tour, and fractional now: a column, or else a form. */
interface Candidate {
  readonly id: number;
  readonly form: Form | null;
  readonly value: number;
}

/** How many candidates of each kind are probed, by the kind of model. */
const PROBED = {
  cycle: { columns: 8, stops: 0, borders: 0 },
  backbone: { columns: 3, stops: 0, borders: 0 },
  prize: { columns: 3, stops: 4, borders: 3 },
  sequence: { columns: 3, stops: 3, borders: 12 },
};
const CLUSTERS_PROBED = 3;
const PROBE_PIVOTS = 40;
/** A value that is nearer than this to a whole number is not worth a probe. */
const LEAST_FRACTIONALITY = { border: 0.1, cluster: 0.02, colour: 0.4 };
/** A set's promise grows as this power of its size. */
const SIZE_POWER = 0.3;

/** Strong branching: a few pivots on each side of the likeliest candidates, ranked by how earlier probes went. */
export class Brancher {
  /** Per column probed, the geometric mean of the two gains, as a share of the best at that time. */
  private readonly merit = new Map<number, number>();
  private readonly probed: (typeof PROBED)["cycle"];

  constructor(
    private readonly model: Model,
    private readonly lp: CoreLp,
    private readonly domain: Domain,
    private readonly goal: Goal,
  ) {
    this.probed =
      PROBED[model.root === model.nodes ? "backbone" : model.sequence ? "sequence" : model.layout ? "prize" : "cycle"];
  }

  /** Two branches that between them hold every tour of the subproblem; none if nothing is left to choose. */
  split(point: Point): Branch[] {
    const candidates: Candidate[] = findLayoutBranches(this.model, point).map((found) => ({ id: NO_COLUMN, ...found }));
    candidates.push(...this.stops(point), ...this.borders(point), ...this.columns(point));
    if (candidates.length === 0) candidates.push(...this.lastResort(point));
    if (candidates.length === 0) return [];
    const objective = this.lp.objective();
    const cutoff = this.goal.cutoff();
    const estimates = this.lp.probe(candidates.map(sidesOf), cutoff, PROBE_PIVOTS, (effort) => this.goal.spend(effort));
    const floor = 1e-3 * Math.min(cutoff - objective, Math.abs(objective - this.model.offset));
    const gain = (estimate: number): number => Math.max(floor, Math.min(estimate, cutoff) - objective);
    const scores = estimates.map(([down, up]) => Math.sqrt(gain(down) * gain(up)));
    const top = Math.max(...scores);
    for (const [i, score] of scores.entries()) this.merit.set(candidates[i].id, score / top || 0);
    const best = Math.max(0, scores.indexOf(top));
    return sidesOf(candidates[best]).map((side, i) => ({ ...side, estimate: estimates[best]?.[i] ?? objective }));
  }

  private columns({ ids, values }: Point): Candidate[] {
    const { kind, cost } = this.model.columns;
    const open = [...ids.keys()].filter(
      (e) => kind[ids[e]] !== SPLICE && fractionality(values[e]) > WHOLE && this.domain.isFree(ids[e]),
    );
    const dearest = Math.max(...open.map((e) => cost[ids[e]])) || 1;
    const promise = (e: number): number =>
      fractionality(values[e]) * (this.merit.get(ids[e]) ?? 0.6 + (0.4 * cost[ids[e]]) / dearest);
    open.sort((a, b) => promise(b) - promise(a));
    return open.slice(0, this.probed.columns).map((e) => ({ id: ids[e], form: null, value: values[e] }));
  }

  private borders(point: Point): Candidate[] {
    const most = this.probed.borders;
    return most > 0 ? findBorders(this.model, point, most).map((border) => ({ id: NO_COLUMN, ...border })) : [];
  }

  /** Whether to visit a stop. Those on one whole path share their value, so the one worth most stands for them all. */
  private stops({ ids, values }: Point): Candidate[] {
    if (this.probed.stops === 0) return [];
    const { kind, cost } = this.model.columns;
    const worth = this.model.amounts ?? cost;
    const byValue = new Map<number, Candidate & { total: number }>();
    for (const [e, id] of ids.entries()) {
      if (kind[id] !== SKIP || fractionality(values[e]) <= WHOLE || !this.domain.isFree(id)) continue;
      const key = Math.round(values[e] / WHOLE);
      const rival = byValue.get(key) ?? { id, total: 0 };
      const representative = worth[id] > worth[rival.id] ? id : rival.id;
      byValue.set(key, { id: representative, form: null, value: values[e], total: worth[id] + rival.total });
    }
    const promise = ({ value, total }: Candidate & { total: number }): number =>
      fractionality(value) * Math.sqrt(total);
    return [...byValue.values()].sort((a, b) => promise(b) - promise(a)).slice(0, this.probed.stops);
  }

  /** With whole legs: a fractional pair, or else a leg of a tour that rounding error kept from closing the subproblem. */
  private lastResort({ ids, values }: Point): Candidate[] {
    const { kind, pair } = this.model.columns;
    for (const id of ids) {
      const value = values.reduce((sum, share, e) => (pair[ids[e]] === pair[id] ? sum + share : sum), 0);
      if (kind[id] === SPLICE && fractionality(value) > WHOLE) {
        return [{ id: NO_COLUMN, form: { kind: "sum", pairs: [pair[id]] }, value }];
      }
    }
    const id = ids.find((id, e) => values[e] > 0.5 && kind[id] !== SPLICE && this.domain.isFree(id));
    return id === undefined ? [] : [{ id, form: null, value: 0.5 }];
  }
}

function sidesOf({ id, form, value }: Candidate): Choices[] {
  if (!form)
    return [
      { zeros: [id], ones: [], rows: [] },
      { zeros: [], ones: [id], rows: [] },
    ];
  return [
    { zeros: [], ones: [], rows: [{ form, lower: -UNBOUNDED, upper: Math.floor(value) }] },
    { zeros: [], ones: [], rows: [{ form, lower: Math.floor(value) + 1, upper: UNBOUNDED }] },
  ];
}

/**
 * Sets of stops that the point leaves a fractional number of times, the likeliest to split well first. Within a cluster
 * legs are nearly interchangeable, so forbidding one gains little; whether the tour comes back to it matters far more.
 */
function findBorders(model: Model, point: Point, most: number): { form: Border; value: number }[] {
  // By value, since sets with the same one mostly differ by whole paths.
  const best = new Map<number, { stops: number[]; value: number; promise: number }>();
  growSets(new Support(model, point), (order, outs) => {
    for (let size = 2; size <= order.length; size++) {
      const value = outs[size - 1];
      if (value > 2 || fractionality(value) < LEAST_FRACTIONALITY.border) continue;
      const key = Math.round(1e6 * value);
      const promise = fractionality(value) * size ** SIZE_POWER;
      if (promise > (best.get(key)?.promise ?? 0)) best.set(key, { stops: order.slice(0, size), value, promise });
    }
  });
  const ranked = [...best.values()].sort((a, b) => b.promise - a.promise);
  return ranked.slice(0, most).map(({ stops, value }) => {
    const nodes = model.split ? stops.flatMap((stop) => [2 * stop, 2 * stop + 1]) : stops;
    return { form: { kind: "border", set: nodes.sort((a, b) => a - b) }, value };
  });
}

/**
 * What to branch on where other stops could stand in for any one that a branch forbids: how often a whole cluster is
 * left, and how many black stops are skipped. A cycle of a grid's shortest legs has as many black stops as white, and
 * the relaxation meets an odd count with half a stop more of each.
 */
export function findLayoutBranches(model: Model, point: Point): { form: Border | Sum; value: number }[] {
  const { layout, skipOf, split = 0 } = model;
  if (!layout) return [];
  const { graph, values } = new Support(model, point);
  const measured = (form: Border | Sum) => ({ form, value: graph.valueAt(form, values) });
  const borders = layout.clusters
    .map(({ set, moat }) => ({ ...measured({ kind: "border", set }), moat }))
    .filter(({ value }) => fractionality(value) > LEAST_FRACTIONALITY.cluster)
    .sort((a, b) => b.moat * fractionality(b.value) - a.moat * fractionality(a.value))
    .slice(0, CLUSTERS_PROBED)
    .map(({ form, value }) => ({ form, value }));
  const pairs = layout.black.map((stop) => skipOf[stop << split]).filter((skip) => skip !== NO_COLUMN);
  const black = measured({ kind: "sum", pairs });
  return fractionality(black.value) > LEAST_FRACTIONALITY.colour ? [black, ...borders] : borders;
}
