// `minimize`: the finishing time (the makespan) or the duration, in place of the length. See resources/day-clock.ts.

import { show } from "../diagnostics.js";
import { invalid } from "../read-values.js";
import type { Rule } from "./rule.js";

const AIMS = ["length", "finish", "duration"] as const;

export const minimize: Rule<"minimize"> = {
  absent: { minimize: "length" },

  read({ minimize }) {
    if (minimize == null) return this.absent;
    if (!AIMS.includes(minimize)) throw invalid("minimize", `must be one of ${AIMS.join(", ")}, not ${show(minimize)}`);
    return { minimize };
  },

  isInForce: ({ minimize }) => minimize !== "length",
  isReversible: () => false,
  violations: () => [],
  renumbered: ({ minimize }) => ({ minimize }),
  demand: () => null,
};
