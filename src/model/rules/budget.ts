// `budget`: a limit on the length, within which the tour earns what it can. This is the orienteering problem.
import { say, show } from "../diagnostics.js";
import { invalid, isCost } from "../read-values.js";
import { withAllowance } from "../tolerances.js";
import { AT_END, conflictOfOptionalStops, type Rule } from "./rule.js";

export const budget: Rule<"budget"> = {
  absent: { budget: null },

  read({ budget }, { whole }) {
    if (budget == null) return this.absent;
    if (!isCost(budget)) throw invalid("budget", `must be a length from 0 to 1e100, not ${show(budget)}`);
    return { budget: withAllowance(budget, whole) };
  },

  isInForce: ({ budget }) => budget !== null,
  conflictWith: (other) => conflictOfOptionalStops("budget", other),
  isReversible: () => true,

  *violations({ budget }, { length }) {
    if (length <= Number(budget)) return;
    const phrase = say`has length ${length}, which is over the budget`;
    yield { code: "over-budget", at: AT_END, phrase, amount: (problem) => length - Number(problem.budget) };
  },

  renumbered: ({ budget }) => ({ budget }),
  demand: () => "fits the budget",
};
