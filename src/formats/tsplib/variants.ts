// The types of file that add rules to a TSP. Each function adds them to the problem, and returns a note.
import { InputError, show } from "../../model/diagnostics.js";
import type { Problem } from "../../model/types.js";
import { type Entry, eachNumber, required, wordOf } from "./sections.js";

/** An open route from the first node to the last. −1 at (i, j) means that j comes before i. */
export function sequentialOrdering(problem: Problem): string {
  const matrix = problem.matrix as (number | null)[][];
  const precedence: number[][] = [];
  for (const [after, row] of matrix.entries()) {
    for (const [before, weight] of row.entries()) {
      if (weight !== -1) continue;
      precedence.push([before, after]);
      row[before] = null;
    }
  }
  Object.assign(problem, { start: 0, end: matrix.length - 1, precedence });
  return `A sequential ordering problem, from the first node to the last. Precedences: ${precedence.length}.`;
}

/** OPLib's: the greatest score on a round trip from the depot within `COST_LIMIT`. */
export function orienteering(problem: Problem, entries: Map<string, Entry>, ids: string[]): string {
  const limit = required(entries, "COST_LIMIT");
  const budget = Number(wordOf(limit) || NaN);
  if (!(budget >= 0))
    throw new InputError(`line ${limit.line}: COST_LIMIT must be a length, not ${show(wordOf(limit))}`);
  const stops = new Map(ids.map((id, stop) => [Number(id), stop]));
  const stopOf = (node: number, line: number): number => {
    const stop = stops.get(node);
    if (stop === undefined) throw new InputError(`line ${line}: there is no node ${node}`);
    return stop;
  };
  const scores = required(entries, "NODE_SCORE_SECTION");
  const prizes = ids.map(() => NaN);
  let scored = -1;
  eachNumber(scores, (value, line) => {
    if (scored < 0) {
      scored = stopOf(value, line);
      if (!Number.isNaN(prizes[scored])) throw new InputError(`line ${line}: node ${value} has two scores`);
    } else if (value < 0) throw new InputError(`line ${line}: the score ${value} is negative`);
    else [prizes[scored], scored] = [value, -1];
  });
  const missing = prizes.findIndex(Number.isNaN);
  if (missing >= 0)
    throw new InputError(`line ${scores.line}: NODE_SCORE_SECTION has no score for node ${ids[missing]}`);
  const depots = entries.get("DEPOT_SECTION");
  let start: number | undefined;
  if (depots) {
    eachNumber(depots, (node, line) => {
      if (node === -1) return;
      if (start !== undefined) throw new InputError(`line ${line}: a second depot; a round trip has one`);
      start = stopOf(node, line);
    });
  }
  Object.assign(problem, { start: start ?? 0, budget, prizes });
  return `An orienteering problem: the most prize within a length of ${budget}.`;
}
