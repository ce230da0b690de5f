import type { Verdict } from "hulltour/verify";
import { type Phrase, say } from "../../src/model/diagnostics.ts";
import type { Plan } from "../plan/plan.ts";
import { aboutPlan } from "./messages.ts";
import { counted, formatLength } from "./wording.ts";

/** What "proved" means where costs are not whole. */
const ONE_IN_A_BILLION = 1e-9;

/** What the checker has found, and no more. */
export function certificateText(
  { objective, lowerBound, prize, maxPrize }: Verdict,
  rejection: Phrase | null,
  plan: Plan,
): string {
  if (rejection) return aboutPlan({ phrase: say`the certificate does not hold for this plan: ${rejection}` }, plan);
  if (lowerBound === Infinity) return "The certificate is valid: no route is possible.";
  const { optional, unit } = plan.task;
  const cost = (value: number) => formatLength(value, unit);
  if (objective === Infinity)
    return `The certificate is valid, but has no route. None comes to less than ${cost(lowerBound)}.`;
  const amount = (value: number) => (optional === "prizes" ? formatLength(value, undefined) : counted(value, "stop"));
  const hasPenalties = optional === "penalties" || optional === "fewest";
  const its = `The certificate is valid: its route keeps the rules and comes to ${cost(objective)}${hasPenalties ? " with penalties" : ""}.`;
  if (prize !== undefined && maxPrize !== undefined && maxPrize - prize > ONE_IN_A_BILLION * prize)
    return `${its} It is not proved best, but no route within the budget has more than ${amount(maxPrize)}.`;
  if (objective - lowerBound > ONE_IN_A_BILLION * objective)
    return `${its} It is not proved best, but no better route comes to less than ${cost(lowerBound)}.`;
  return `${its} No route is better${lowerBound < objective || prize !== maxPrize ? " by more than one part in a billion" : ""}.`;
}
