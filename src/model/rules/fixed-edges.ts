// `fixedEdges`: legs that the tour must use. It stands alone, without any other rule.
import { inputError, say } from "../diagnostics.js";
import { ANYWHERE } from "../instance.js";
import { readPairs } from "../read-values.js";
import { AT_END, type Rule, renumberedPairs } from "./rule.js";

export const fixedEdges: Rule<"fixedEdges"> = {
  absent: { fixedEdges: new Int32Array(0) },

  read(problem, { size, symmetric }) {
    if (problem.fixedEdges == null) return this.absent;
    const fixedEdges = readPairs(problem.fixedEdges, "fixedEdges", "[from, to]", size, symmetric);
    // An order of nothing but the ends is not in force, and is refused all the same.
    if (fixedEdges.length > 0 && problem.order?.length) throw besideFixedEdges("order");
    return { fixedEdges };
  },

  isInForce: ({ fixedEdges }) => fixedEdges.length > 0,
  conflictWith: besideFixedEdges,
  isReversible: () => true,

  *violations({ fixedEdges, closed, symmetric }, { tour, position }) {
    const leadsTo = (a: number, b: number): boolean =>
      position[a] >= 0 && (tour[position[a] + 1] ?? (closed ? tour[0] : ANYWHERE)) === b;
    for (let i = 0; i < fixedEdges.length; i += 2) {
      const [a, b] = [fixedEdges[i], fixedEdges[i + 1]];
      if (leadsTo(a, b) || (symmetric && leadsTo(b, a))) continue;
      const phrase = say`lacks the fixed edge from ${{ stop: a }} to ${{ stop: b }}`;
      yield { code: "missing-fixed-edge", at: position[a] < 0 ? AT_END : position[a], phrase };
    }
  },

  renumbered: ({ fixedEdges }, renumbering) => ({ fixedEdges: renumberedPairs(fixedEdges, renumbering) }),
  demand: () => "can use all the fixed edges",
};

export function besideFixedEdges(other: string): Error {
  const field = "fixedEdges";
  return inputError("conflicting-fields", say`${{ option: field }} cannot be combined with ${other}`, { field });
}
