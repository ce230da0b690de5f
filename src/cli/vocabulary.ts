// The library's messages in the user's terms, and what to try when there is no tour.
import { timeText } from "../formats/schedule/times.js";
import { labelOf, stopCount } from "../formats/source/stops.js";
import type { Source } from "../formats/types.js";
import { InputError, show } from "../model/diagnostics.js";
import { distanceOf } from "../model/metrics.js";
import { toInstance } from "../model/read-problem.js";

/** The library knows stops only by number and times only as numbers; this adds what the user calls them. */
export function reworded(message: string, source: Source): string {
  return message
    .replace(/; to learn which stops to drop, give them penalties$/, "")
    .replace(/prizes in place of null$/, "prizes in place of blanks")
    .replace(/\b(at|earliest|latest) (\d+(?:\.\d+)?)\b/g, (words, word: string, time: string) =>
      source.clock ? `${word} ${timeText(Number(time), source)}` : words,
    )
    .replace(/\bstop (\d+)\b/gi, (words, digits: string) => {
      const stop = Number(digits);
      if (stop >= stopCount(source.problem) || !(source.names ?? source.ids)) return words;
      const label = source.names?.[stop] || source.ids?.[stop];
      return label ? `${words} (${source.names?.[stop] ? "" : "id "}${show(label)})` : labelOf(source, stop);
    });
}

/** Runs the library, and puts its complaints in the user's terms. */
export async function naming<T>(source: Source, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const message = error.message.replace(/^timeLimit/, "--time-limit").replace(/^initialTour/, "--initial-tour");
    throw new InputError(reworded(message, source));
  }
}

export function adviseOnInfeasible({ problem, via, travel }: Source): string[] {
  const { matrix, penalties, visit, budget, fixedEdges, precedence } = problem;
  const advice: string[] = [];
  if (!via && !travel?.credit && !precedence && matrix?.some((row) => Array.from(row).includes(null))) {
    advice.push("To let the route go round by other stops where a leg is missing, give --pass-through.");
  }
  if ((penalties ?? visit ?? budget ?? fixedEdges) == null) {
    advice.push(
      `To learn which stops you must drop, give --penalties ${beyondAnyTour(problem)}: as few as possible are then skipped.`,
    );
  }
  return advice;
}

/** A power of ten that no tour's length reaches, so that no saving is worth a stop. */
function beyondAnyTour(problem: Source["problem"]): number {
  const instance = toInstance(problem);
  const distance = distanceOf(instance);
  let most = 1;
  for (let from = 0; from < instance.size; from++) {
    const row = problem.matrix?.[from];
    // On a plane or the globe, no leg is longer than the way by stop 0, give or take its rounding.
    most += row
      ? Array.from(row).reduce((a: number, b, to) => Math.max(a, to === from ? 0 : (b ?? 0)), 0)
      : 2 * distance(0, from) + 2;
  }
  return 10 ** Math.ceil(Math.log10(most));
}
