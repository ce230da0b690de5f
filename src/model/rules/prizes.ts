// `prizes`: what each visit earns within a budget, and which stops are compulsory. See also resources/prize.ts.
import { inputError } from "../diagnostics.js";
import { readPerStop } from "../read-values.js";
import { missingStops, type Rule, renumberedValues } from "./rule.js";

export const prizes: Rule<"prizes"> = {
  absent: { prizes: null },

  read({ prizes, budget }, { size }) {
    if (prizes == null) return this.absent;
    if (budget == null) {
      const message = "prizes need a budget: the length within which they are collected";
      throw inputError("missing-field", message, { field: "budget" });
    }
    const given = readPerStop(prizes, "prizes", size, "an amount", Infinity);
    const compulsory = Uint8Array.from(given, (prize) => Number(prize === Infinity));
    return { prizes: { values: given.map((prize, stop) => (compulsory[stop] ? 0 : prize)), compulsory } };
  },

  isInForce: ({ prizes }) => prizes !== null,
  isReversible: () => true,
  violations: ({ prizes }, walk) => missingStops(walk, (stop) => prizes?.compulsory[stop] === 1),

  renumbered: ({ prizes }, renumbering) => ({
    prizes: prizes && {
      values: renumberedValues(prizes.values, renumbering),
      compulsory: Uint8Array.from(renumbering.stops, (stop) => prizes.compulsory[stop]),
    },
  }),

  demand: ({ prizes }) => (prizes?.compulsory.includes(1) ? "visits the compulsory stops" : null),
};
