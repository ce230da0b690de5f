import type { Instance } from "./instance.js";
import type { Problem } from "./types.js";

/** Every field of a problem but its costs, its travel times and its ends. A new field is a new rule, which nothing supports at first. */
export type Rule = Exclude<keyof Problem, Setting>;
type Setting = (typeof SETTINGS)[number];

export const SETTINGS = [
  "points",
  "metric",
  "matrix",
  "service",
  "durations",
  "speed",
  "start",
  "open",
  "end",
] as const;

export const IN_FORCE: Record<Rule, (instance: Instance) => boolean> = {
  order: ({ order }) => order.length > 0,
  penalties: ({ penalties }) => penalties !== null,
  visit: ({ visit }) => visit !== null,
  budget: ({ budget }) => budget !== null,
  fixedEdges: ({ fixedEdges }) => fixedEdges.length > 0,
  prizes: ({ prizes }) => prizes !== null,
  precedence: ({ precedence }) => precedence.length > 0,
  windows: ({ timing }) => timing?.latest != null,
};

export function rulesOf(instance: Instance): Rule[] {
  return (Object.keys(IN_FORCE) as Rule[]).filter((rule) => IN_FORCE[rule](instance));
}

/** Whether some rule depends on the sequence of the stops, beyond a given order. */
export function isSequenced(instance: Instance): boolean {
  return IN_FORCE.windows(instance) || IN_FORCE.precedence(instance);
}

/** Whether a method that is sound under these rules, and no others, may be used. */
export function hasOnly(instance: Instance, rules: readonly Rule[]): boolean {
  return rulesOf(instance).every((rule) => rules.includes(rule));
}
