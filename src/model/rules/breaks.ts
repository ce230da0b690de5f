// `breaks`: rests that each begin within a window, on a leg or while waiting. See resources/day-clock.ts.

import { inputError, say, show } from "../diagnostics.js";
import type { Break, Instance } from "../instance.js";
import { checkFields, invalid, isCost, readWindow } from "../read-values.js";
import { DayClock } from "../resources/day-clock.js";
import { isLate, serviceBegins } from "../resources/time.js";
import { timetableOf } from "../timetable.js";
import type { Problem } from "../types.js";
import type { Rule, Violation } from "./rule.js";

/** Every leg is tried with every run of the breaks. */
const MOST_BREAKS = 100;

export const breaks: Rule<"breaks"> = {
  absent: { breaks: [] },

  read({ breaks }) {
    if (breaks == null) return this.absent;
    if (!Array.isArray(breaks) || breaks.length > MOST_BREAKS)
      throw invalid("breaks", `must be a list of up to ${MOST_BREAKS} { duration, window }, not ${show(breaks)}`);
    return { breaks: Array.from(breaks, (given, i) => readBreak(given, `breaks[${i}]`)) };
  },

  isInForce: ({ breaks }) => breaks.length > 0,
  isReversible: () => false,

  *violations(instance, { tour, distance, timetable }) {
    if (timetable) return;
    // A tour that is only late for a stop may still end before a break is due.
    const lenient = new DayClock(instance, distance, false, () => 0);
    const missed = !timetableOf(lenient, tour, "length") && missedBreak(lenient, tour[0]);
    if (missed) yield missed;
  },

  renumbered: ({ breaks }) => ({ breaks }),
  demand: ({ breaks }) => (breaks.length > 1 ? "takes the breaks" : "takes the break"),
};

function readBreak(given: NonNullable<Problem["breaks"]>[number], place: string): Break {
  checkFields(given, place, ["duration", "window"]);
  const { duration, window } = given;
  if (!isCost(duration)) throw invalid(`${place}.duration`, `must be a time from 0 to 1e100, not ${show(duration)}`);
  const [earliest, latest] = readWindow(window, `${place}.window`);
  if (earliest <= latest) return { duration, earliest, latest };
  const phrase = say`${place}.window closes before it opens: it has earliest ${{ time: earliest }} and latest ${{ time: latest }}`;
  throw inputError("empty-window", phrase, { field: "breaks" });
}

/** "the break", or "break 2". */
export const nameOfBreak = ({ breaks }: Instance, index: number): string =>
  breaks.length > 1 ? `break ${index + 1}` : "the break";

/** The first break that cannot begin in time even if all are taken as soon as the first stop is left. */
export function missedBreak(clock: DayClock, first: number): Violation | null {
  const { instance, allowance } = clock;
  let time = instance.now ?? clock.windowsOf(first)[0] + clock.service(first);
  for (const [index, { duration, earliest, latest }] of instance.breaks.entries()) {
    if (isLate(time, latest * allowance)) {
      const phrase = say`cannot begin ${nameOfBreak(instance, index)} before ${{ time }}, which is after its latest time, ${{ time: latest }}`;
      return { code: "missed-break", at: 0.5, phrase, amount: () => time - latest };
    }
    time = serviceBegins(time, earliest) + duration;
  }
  return null;
}
