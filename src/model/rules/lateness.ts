// `lateness`: soft time windows. Service may begin after a stop's last window has closed, at a price for each unit of time.

import { inputError, say, show } from "../diagnostics.js";
import { invalid, isCost, isList, readPerStop } from "../read-values.js";
import { type Rule, renumberedValues } from "./rule.js";

export const lateness: Rule<"lateness"> = {
  absent: { lateness: null },

  read({ lateness, minimize }, { size }) {
    if (lateness == null) return this.absent;
    if (minimize === "duration") {
      const phrase = say`${{ option: "lateness" }} cannot be combined with ${{ option: "minimize", value: minimize }}`;
      throw inputError("conflicting-fields", phrase, { field: "lateness" });
    }
    if (isCost(lateness)) return { lateness: new Float64Array(size).fill(lateness) };
    if (!isList(lateness))
      throw invalid(
        "lateness",
        `must be a price from 0 to 1e100, or a list with one for each stop, not ${show(lateness)}`,
      );
    return { lateness: readPerStop(lateness, "lateness", size, "a price", Infinity, "a hard window") };
  },

  isInForce: ({ lateness }) => lateness !== null,
  isReversible: () => false,
  violations: () => [],
  renumbered: ({ lateness }, renumbering) => ({ lateness: lateness && renumberedValues(lateness, renumbering) }),
  demand: () => null,
};
