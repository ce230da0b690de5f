import type { Chain } from "../../backbone/backbone.js";
import type { Run } from "../../run/run.js";
import { BackboneModel } from "./model/backbone-model.js";
import { CycleModel, PrizeModel } from "./model/cycle-model.js";
import type { Model } from "./model/model.js";
import type { Limits } from "./rules/limits.js";

/** With the problem, all that it takes to build a model with the same column ids. It survives JSON. */
export type Blueprint =
  | { readonly kind: "cycle" }
  | { readonly kind: "prize"; readonly minimised: "forfeit" | "length"; readonly leastPrize: number }
  | {
      readonly kind: "backbone";
      readonly source: Chain["source"];
      readonly stops: readonly number[];
      readonly free: readonly number[];
      readonly ceiling: number | null;
    };

export function blueprintOf(model: Model): Blueprint {
  if (model instanceof PrizeModel) return { kind: "prize", minimised: model.minimised, leastPrize: model.leastPrize };
  if (!(model instanceof BackboneModel)) return { kind: "cycle" };
  const { source, stops, free } = model.chain;
  const ceiling = model.ceiling < Infinity ? model.ceiling : null;
  return { kind: "backbone", source, stops: [...stops], free: [...free], ceiling };
}

/**
 * A hash of the columns that a model begins with. Machines may differ in the last bit of a distance, and so in which
 * columns they keep; a branch would then name one column here and another there.
 */
export function fingerprintOf(model: Model): number {
  const { count, kind, from, to, cost } = model.columns;
  let hash = 0;
  for (let id = 0; id < (model instanceof BackboneModel ? model.filled : count); id++) {
    hash = Math.imul(hash ^ ((from[id] << 16) | to[id]), 0x01000193);
    hash = Math.imul(hash ^ (hash >>> 15) ^ kind[id] ^ (Math.round(cost[id]) << 2), 0x01000193);
  }
  return hash;
}

/** `null` if the run stops first. */
export function buildModel(run: Run, limits: Limits, blueprint: Blueprint): Model | null {
  if (blueprint.kind === "cycle") return new CycleModel(run.instance, run.distance, run.objective.stopRange(0), limits);
  if (blueprint.kind === "prize") return new PrizeModel(run, limits, blueprint.minimised, blueprint.leastPrize);
  const { source, stops, free, ceiling } = blueprint;
  const chain: Chain = { kind: "chain", source, stops: Int32Array.from(stops), free: Int32Array.from(free) };
  const model = new BackboneModel(run, chain, ceiling ?? Infinity);
  return model.fill() ? model : null;
}
