import { readPerStop } from "../read-values.js";
import { missingStops, type Rule, renumberedValues, specialForm } from "./rule.js";

export const prizes: Rule<"prizes"> = {
  absent: { prizes: null },

  read({ prizes }, { size }) {
    if (prizes == null) return this.absent;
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

/** Something other than the length, such as a shift or a capacity, limits what can be earned. */
export const prizesWithoutBudget: Rule = {
  ...specialForm("prizes", "prizes without a budget"),
  isInForce: ({ prizes, budget }) => prizes !== null && budget === null,
};
