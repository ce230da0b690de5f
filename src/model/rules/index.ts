import { type Phrase, say } from "../diagnostics.js";
import type { Instance } from "../instance.js";
import type { Problem } from "../types.js";
import { breaks } from "./breaks.js";
import { budget } from "./budget.js";
import { capacity } from "./capacity.js";
import { done } from "./done.js";
import { fixedEdges } from "./fixed-edges.js";
import { lateness } from "./lateness.js";
import { minimize } from "./minimize.js";
import { order } from "./order.js";
import { penalties } from "./penalties.js";
import { precedence } from "./precedence.js";
import { prizes, prizesWithoutBudget } from "./prizes.js";
import type { Rule } from "./rule.js";
import { shipments } from "./shipments.js";
import { visit } from "./visit.js";
import { severalWindows, windows } from "./windows.js";

/** The fields of a problem that give its costs and its ends. */
export const FRAME_FIELDS = ["points", "metric", "matrix", "start", "open", "end"] as const;

/** The fields that a rule `alsoReads`. */
type Detail = "service" | "durations" | "speed" | "deliveries" | "pickups" | "now";

/** Every other field of a problem is a rule, and so is each special form. Nothing supports a new rule at first. */
export type RuleName =
  Exclude<keyof Problem, (typeof FRAME_FIELDS)[number] | Detail> | "severalWindows" | "prizesWithoutBudget";

/** They are read in this order: `windows` first, since its durations can change the costs, and `shipments` before `capacity`. */
export const RULES: Record<RuleName, Rule> = {
  windows,
  severalWindows,
  order,
  penalties,
  visit,
  prizes,
  prizesWithoutBudget,
  budget,
  precedence,
  done,
  shipments,
  capacity,
  breaks,
  lateness,
  minimize,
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

/** The rules of a working day. Most engines know none of them, and see such a problem only through its relaxation. */
export const DAY_RULES: readonly RuleName[] = [
  "severalWindows",
  "prizesWithoutBudget",
  "done",
  "shipments",
  "capacity",
  "breaks",
  "lateness",
  "minimize",
];

export const isDay = (instance: Instance): boolean => DAY_RULES.some((name) => RULES[name].isInForce(instance));

/** The field of the problem that gives a rule. */
export const fieldOf = (name: RuleName): keyof Problem => RULES[name].form?.field ?? (name as keyof Problem);

/** All that an instance asks of a tour, to complete "no tour …". */
export function demandsOf(instance: Instance): Phrase {
  const { costs } = instance;
  const demands = rulesOf(instance).map((name) => RULES[name].demand(instance));
  if (costs.metric === "matrix" && costs.matrix.includes(Infinity)) demands.push("avoids the impossible legs");
  return demands.filter((demand) => demand !== null).flatMap((demand, i) => say`${i > 0 ? " and " : ""}${demand}`);
}
