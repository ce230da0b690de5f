// `penalties`: a stop may be skipped at a price. This is the prize-collecting TSP, or profitable tour problem.
import { ANYWHERE } from "../instance.js";
import { readPerStop } from "../read-values.js";
import { conflictOfOptionalStops, missingStops, type Rule, renumberedValues } from "./rule.js";

export const penalties: Rule<"penalties"> = {
  absent: { penalties: null },

  read(problem, { size, whole, start, end }) {
    if (problem.penalties == null) return this.absent;
    const penalties = readPerStop(problem.penalties, "penalties", size, "a cost", Infinity);
    for (const stop of [start, end]) if (stop !== ANYWHERE) penalties[stop] = Infinity;
    return { penalties, whole: whole && penalties.every((penalty) => penalty === Math.floor(penalty)) };
  },

  isInForce: ({ penalties }) => penalties !== null,
  conflictWith: (other) => conflictOfOptionalStops("penalties", other),
  isReversible: () => true,
  violations: ({ penalties }, walk) => missingStops(walk, (stop) => penalties?.[stop] === Infinity),
  renumbered: ({ penalties }, renumbering) => ({ penalties: penalties && renumberedValues(penalties, renumbering) }),
  demand: () => null,
};
