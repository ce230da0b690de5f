import type { Source } from "hulltour/formats";
import { windowsOf } from "../../src/formats/source/stops.ts";
import { inputError } from "../../src/model/diagnostics.ts";
import { toInstance } from "../../src/model/read-problem.ts";
import { DAY_RULES, fieldOf, RULES, type RuleName, rulesOf } from "../../src/model/rules/index.ts";

/** A plan has no place for the rules of a working day, and a route that ignored them would answer another question. */
export function refuseDay({ problem, diagnostics = [] }: Source): void {
  const isGiven = (rule: RuleName): unknown =>
    rule === "severalWindows"
      ? problem.windows?.some((_, stop) => windowsOf(problem, stop).length > 1)
      : problem[fieldOf(rule)] != null;
  const inForce = DAY_RULES.some(isGiven) ? rulesOf(toInstance(problem)) : [];
  if (diagnostics.some(({ field }) => field === "shipments")) inForce.push("shipments");
  const names = DAY_RULES.filter((rule) => inForce.includes(rule)).map((rule) => RULES[rule].form?.name ?? rule);
  if (names.length === 0) return;
  const text = `this file has rules that the page cannot keep to (${names.join(", ")}); solve it with the command, \`hulltour solve\``;
  throw inputError("unsupported", text);
}
