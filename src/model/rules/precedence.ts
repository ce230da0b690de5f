// `precedence`: a stop is visited only once another has been. This is the sequential ordering problem (SOP), and the
// TSP with pickups and deliveries (PDP).
import { say, type Term } from "../diagnostics.js";
import { readPairs } from "../read-values.js";
import { type Rule, renumberedPairs } from "./rule.js";

/** In a message. The page has another name for them. */
export const PRECEDENCES: Term = { advice: "precedences", words: "the precedences" };

export const precedence: Rule<"precedence"> = {
  absent: { precedence: new Int32Array(0) },

  read({ precedence }, { size }) {
    return precedence == null
      ? this.absent
      : { precedence: readPairs(precedence, "precedence", "[before, after]", size) };
  },

  isInForce: ({ precedence }) => precedence.length > 0,
  isReversible: () => false,

  *violations({ precedence }, { position }) {
    for (let i = 0; i < precedence.length; i += 2) {
      const before = precedence[i];
      const after = precedence[i + 1];
      if (position[after] < 0 || (position[before] >= 0 && position[before] < position[after])) continue;
      const phrase = say`visits ${{ stop: after }} without first visiting ${{ stop: before }}`;
      yield { code: "broken-precedence", at: position[after], phrase };
    }
  },

  renumbered: ({ precedence }, renumbering) => ({ precedence: renumberedPairs(precedence, renumbering) }),
  demand: () => say`keeps ${PRECEDENCES}`,
};
