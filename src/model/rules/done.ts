// `done` and `now`: replanning part-way through a day. The tour begins with the stops that have been served.

import { inputError, type Phrase, say, show } from "../diagnostics.js";
import { ANYWHERE } from "../instance.js";
import { invalid, isCost, readStops } from "../read-values.js";
import { AT_END, type Rule } from "./rule.js";

export const done: Rule<"done" | "now"> = {
  alsoReads: ["now"],
  absent: { done: new Int32Array(0), now: null },

  read(problem, { size, closed, start, end }) {
    const given = readStops(problem.done ?? [], "done", size);
    const now = problem.now ?? null;
    if (now !== null && !isCost(now)) throw invalid("now", `must be a time from 0 to 1e100, not ${show(now)}`);
    if (now !== null && (problem.done == null || start === ANYWHERE)) {
      const phrase = say`${{ option: "now" }} is when the last stop that is done is left, so it needs ${{ option: "done" }}`;
      throw inputError("missing-field", phrase, { field: "done" });
    }
    if (given.length === 0 && now === null) return this.absent;
    const misplaced = (phrase: Phrase): Error => inputError("conflicting-fields", phrase, { field: "done" });
    if (given.indexOf(start) > 0)
      throw misplaced(say`${{ stop: start }} is the start, so it must come first in ${{ option: "done" }}`);
    if (!closed && given.includes(end) && given.at(-1) !== end)
      throw misplaced(say`${{ stop: end }} is the end, so it must come last in ${{ option: "done" }}`);
    return { done: given[0] === start ? given : Int32Array.from([start, ...given]), now };
  },

  isInForce: ({ done }) => done.length > 0,
  isReversible: () => false,

  *violations({ done }, { tour }) {
    const at = done.findIndex((stop, i) => tour[i] !== stop);
    if (at < 0) return;
    const phrase = say`must begin with the stops that are done, but lacks ${{ stop: done[at] }} in place ${at + 1}`;
    yield { code: "not-as-done", at: at < tour.length ? at : AT_END, phrase };
  },

  renumbered: ({ done, now }, { numberOf }) => ({ done: done.map(numberOf).filter((stop) => stop !== ANYWHERE), now }),
  demand: () => "begins with the stops that are done",
};
