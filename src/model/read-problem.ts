import { inputError, say, show } from "./diagnostics.js";
import { ANYWHERE, type Frame, type Instance } from "./instance.js";
import { readCosts } from "./read-costs.js";
import { checkFields, invalid, isList, readStop } from "./read-values.js";
import { FRAME_FIELDS, RULES, ruleNames, rulesOf } from "./rules/index.js";
import type { Problem } from "./types.js";

export const FIELDS = [...FRAME_FIELDS, ...ruleNames().flatMap((name) => [name, ...(RULES[name].alsoReads ?? [])])];

/** Checks a caller's problem and copies it into an instance, or throws an `InputError`. */
export function toInstance(problem: Problem): Instance {
  checkFields(problem, "the problem", FIELDS);
  const { size, costs, symmetric, whole } = readCosts(problem);
  const { closed, start, end } = readEnds(problem, size);
  // Fields are added to a literal several times as fast as to an object that was spread.
  const instance = { size, costs, symmetric, whole, closed, start, end } as Instance;
  for (const name of ruleNames()) Object.assign(instance, RULES[name].read(problem, instance));
  const inForce = rulesOf(instance);
  for (const name of inForce) {
    for (const other of inForce) {
      const conflict = other !== name && RULES[name].conflictWith?.(other);
      if (conflict) throw conflict;
    }
  }
  return instance;
}

function readEnds(problem: Problem, size: number): Pick<Frame, "closed" | "start" | "end"> {
  const { open, order } = problem;
  if (open != null && typeof open !== "boolean") throw invalid("open", `must be true or false, not ${show(open)}`);
  const start = problem.start == null ? ANYWHERE : readStop(problem.start, "start", size);
  const end = problem.end == null ? ANYWHERE : readStop(problem.end, "end", size);
  if (end !== ANYWHERE && end === start) {
    if (!open || size === 1) return { closed: true, start, end };
    const phrase = say`open contradicts start and end: both are ${{ stop: start }}, which makes the tour closed`;
    throw inputError("conflicting-fields", phrase, { field: "open" });
  }
  if (end === ANYWHERE && !open) {
    const firstOrdered = isList(order) && order.length > 0 ? readStop(order[0], "order[0]", size) : 0;
    const home = start === ANYWHERE ? firstOrdered : start;
    return { closed: true, start: home, end: home };
  }
  if (open !== false) return { closed: false, start, end };
  const message = "end contradicts open: false; a closed tour ends at its start";
  throw inputError("conflicting-fields", message, { field: "end" });
}
