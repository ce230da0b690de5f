// `order`: stops that the tour meets in a given relative order, as when new stops join a fixed route.
import { inputError, say } from "../diagnostics.js";
import { ANYWHERE } from "../instance.js";
import { readStops } from "../read-values.js";
import type { Rule } from "./rule.js";

export const order: Rule<"order"> = {
  absent: { order: new Int32Array(0) },

  read(problem, { size, closed, start, end }) {
    if (problem.order == null) return this.absent;
    const stops = readStops(problem.order, "order", size);
    const misplaced = (field: string, stop: number, where: string): Error =>
      inputError(
        "conflicting-fields",
        say`${field} is ${{ stop }}, so it must come ${where} in order, not at order[${stops.indexOf(stop)}]`,
        { field: "order" },
      );
    if (stops.indexOf(start) > 0) throw misplaced("start", start, "first");
    if (!closed && stops.includes(end) && stops.at(-1) !== end) throw misplaced("end", end, "last");
    return { order: stops.filter((stop) => stop !== start && stop !== end) };
  },

  isInForce: ({ order }) => order.length > 0,
  isReversible: ({ order }) => order.length < 2,

  *violations({ order }, { position }) {
    for (let i = 0, previous = ANYWHERE; i < order.length; i++) {
      const stop = order[i];
      if (position[stop] < 0) continue;
      if (previous !== ANYWHERE && position[stop] < position[previous]) {
        const phrase = say`has ${{ stop }} before ${{ stop: previous }}, against the order`;
        yield { code: "out-of-order", at: position[stop], phrase };
      }
      previous = stop;
    }
  },

  renumbered: ({ order }, { numberOf }) => ({ order: order.map(numberOf).filter((stop) => stop !== ANYWHERE) }),
  demand: () => "keeps the order",
};
