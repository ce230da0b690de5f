import type { Instance } from "../../model/instance.js";
import { hasOnly, type RuleName } from "../../model/rules/index.js";

const rules: RuleName[] = [];

/** Beyond this many stops, or where direction matters this many, 1-trees seldom prove a tour. The kernel takes 128 nodes. */
const MOST_STOPS = { symmetric: 110, directed: 60 };
/** With fewer, there is no cycle. */
const LEAST_STOPS = 3;

/** With up to this many they nearly always do, in about this many seconds. */
const FEW_STOPS = 25;
const FEW_SECONDS = 0.01;

export function oneTreeSeconds(instance: Instance): number {
  return instance.size <= FEW_STOPS && suitsOneTrees(instance) ? FEW_SECONDS : Infinity;
}

/** Where so many trees have not settled it, many more seldom do, and cuts are the quicker way. */
export const MOST_TREES = 3000;

export function suitsOneTrees(instance: Instance): boolean {
  const { size, symmetric } = instance;
  return size >= LEAST_STOPS && size <= MOST_STOPS[symmetric ? "symmetric" : "directed"] && hasOnly(instance, rules);
}
