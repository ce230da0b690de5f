import { type Backbone, chainOf } from "../../backbone/backbone.js";
import { type Phrase, say, USE_AUTO } from "../../model/diagnostics.js";
import type { Instance } from "../../model/instance.js";
import type { RuleName } from "../../model/rules/index.js";
import { factorial } from "./orders.js";

export const rules: RuleName[] = ["order"];

/** One more would take days even without a backbone to merge with. */
export const MOST_FREE = 15;

/** Seconds for one order and one gap, measured on one x86-64 core. */
const PER_MERGE_STEP = 2.5e-9;

/** Why `permutations` cannot take the problem, or null if it can. */
export function refusal(instance: Instance, backbone: Backbone): Phrase | null {
  const k = chainOf(instance, backbone).free.length;
  if (k <= MOST_FREE) return null;
  const cause = backbone.kind === "ring" ? ", since it cannot use the hull of an open route" : "";
  return say`permutations tries every order of up to ${MOST_FREE} free stops, and this problem has ${k}${cause}; ${USE_AUTO}`;
}

/** About how long one thread takes. */
export function estimateSeconds(instance: Instance, backbone: Backbone): number {
  const { stops, free } = chainOf(instance, backbone);
  if (free.length > MOST_FREE) return Infinity;
  return 5e-5 + stops.length * (factorial(free.length) * PER_MERGE_STEP + (free.length + 1) * 1.5e-7);
}
