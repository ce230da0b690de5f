import type { Instance } from "../instance.js";
import type { Problem } from "../types.js";
import { budget } from "./budget.js";
import { fixedEdges } from "./fixed-edges.js";
import { order } from "./order.js";
import { penalties } from "./penalties.js";
import { precedence } from "./precedence.js";
import { prizes } from "./prizes.js";
import type { Rule } from "./rule.js";
import { visit } from "./visit.js";
import { windows } from "./windows.js";

/** The fields of a problem that give its costs and its ends. */
export const FRAME_FIELDS = ["points", "metric", "matrix", "start", "open", "end"] as const;

/** Every other field of a problem is a rule, unless a rule `alsoReads` it. Nothing supports a new rule at first. */
export type RuleName = Exclude<keyof Problem, (typeof FRAME_FIELDS)[number] | "service" | "durations" | "speed">;

/** They are read in this order. `windows` comes first, since its durations can change the costs. */
export const RULES: Record<RuleName, Rule> = {
  windows,
  order,
  penalties,
  visit,
  prizes,
  budget,
  precedence,
  fixedEdges,
};

export const ruleNames = (): RuleName[] => Object.keys(RULES) as RuleName[];

export function rulesOf(instance: Instance): RuleName[] {
  return ruleNames().filter((name) => RULES[name].isInForce(instance));
}

/** Whether a method that is sound under these rules, and no others, may be used. */
export function hasOnly(instance: Instance, rules: readonly RuleName[]): boolean {
  return rulesOf(instance).every((name) => rules.includes(name));
}

/** The rules that ask nothing of the stops' sequence but an order. */
export const UNSEQUENCED: readonly RuleName[] = ["order", "penalties", "visit", "budget", "fixedEdges", "prizes"];

/** Whether some rule depends on the sequence of the stops, as time windows and precedence do. */
export const isSequenced = (instance: Instance): boolean => !hasOnly(instance, UNSEQUENCED);
