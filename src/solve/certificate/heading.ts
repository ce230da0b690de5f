import type { Chain } from "../../backbone/backbone.js";
import { BackboneModel } from "../../engines/branch-and-cut/model/backbone-model.js";
import { PrizeModel } from "../../engines/branch-and-cut/model/cycle-model.js";
import { type Model, SPLICE } from "../../engines/branch-and-cut/model/model.js";
import { distanceOf } from "../../model/metrics.js";
import { type Shrunk, shrinkBigM } from "../../presolve/big-m.js";
import type { Run } from "../../run/run.js";
import type { Addition, Heading } from "./log.js";

/** Of the hemisphere in which a hull on the sphere was found. */
export type Centre = number[] | undefined;

export function headingOf(model: Model, { bigM }: Shrunk, directed: boolean, centre: Centre): Heading {
  const shared = { directed, ...(bigM && { bigM: [...bigM] }) };
  if (model instanceof PrizeModel && model.minimised === "forfeit")
    return { model: "cycle", ...shared, byForfeit: true };
  if (!(model instanceof BackboneModel)) return { model: "cycle", ...shared };
  const { nodes, columns, rows } = model;
  const labels = new Array<number>((nodes * (nodes + 1)) / 2).fill(0);
  for (let id = 0; id < columns.count; id++) {
    const [u, v] = [Math.min(columns.from[id], columns.to[id]), Math.max(columns.from[id], columns.to[id])];
    if (columns.kind[id] === SPLICE && columns.pair[id] === id) labels[(v * (v + 1)) / 2 + u] = columns.gap[id];
  }
  const forced = rows.flatMap(({ form }) => (form.kind === "gap" ? form.gap : []));
  return { ...chainHeading(model.chain, centre), ...shared, forced, labels };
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
