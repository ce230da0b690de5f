// `visit`: the tour has exactly so many stops. This is the k-TSP.
import { inputError, say, show } from "../diagnostics.js";
import { ANYWHERE } from "../instance.js";
import { invalid } from "../read-values.js";
import { AT_END, conflictOfOptionalStops, type Rule } from "./rule.js";

export const visit: Rule<"visit"> = {
  absent: { visit: null },

  read({ visit }, { size, start, end }) {
    if (visit == null) return this.absent;
    if (!Number.isInteger(visit) || visit < 1 || visit > size) {
      throw invalid("visit", `must be a whole number from 1 to ${size}, the number of stops, not ${show(visit)}`);
    }
    if (visit === 1 && start !== end && start !== ANYWHERE && end !== ANYWHERE) {
      const message = "visit is 1, but start and end are two stops and both are always visited";
      throw inputError("conflicting-fields", message, { field: "visit" });
    }
    return { visit };
  },

  isInForce: ({ visit }) => visit !== null,
  conflictWith: (other) => conflictOfOptionalStops("visit", other),
  isReversible: () => true,

  *violations({ visit }, { tour }) {
    const excess = tour.length - Number(visit);
    if (excess === 0) return;
    const phrase = say`has ${tour.length} stops, but visit is ${Number(visit)}`;
    yield { code: "wrong-stop-count", at: AT_END, phrase, amount: () => Math.abs(excess) };
  },

  renumbered: ({ visit }) => ({ visit }),
  demand: ({ visit }) => `visits ${visit} stops`,
};
