import { ANYWHERE, type Instance } from "../model/instance.js";
import { Objective } from "../model/objective.js";

/** A longer cycle is named by its first stops. */
const MOST_NAMED = 8;

/** Why the precedences of stops that must be visited cannot be kept, in linear time; `null` if they can. */
export function findPrecedenceCycle(instance: Instance): string | null {
  const { size, start, end, closed, order, precedence, visit } = instance;
  if (precedence.length === 0) return null;
  const earlier = Array.from({ length: size }, (): number[] => []);
  for (let i = 0; i < precedence.length; i += 2) earlier[precedence[i + 1]].push(precedence[i]);
  if (start !== ANYWHERE && earlier[start].length > 0)
    return `stop ${start} is the start, and so cannot come after stop ${earlier[start][0]}`;

  const objective = new Objective(instance);
  const isDue = (stop: number): boolean => visit === size || stop === end || objective.penaltyOf(stop) === Infinity;
  const due = new Set([...earlier.keys()].filter(isDue));
  for (const stop of due) {
    if (!closed && earlier[stop].includes(end)) return `stop ${end} is the end, and so cannot come before stop ${stop}`;
    for (const needed of earlier[stop]) due.add(needed);
  }
  const ordered = order.filter((stop) => due.has(stop));
  for (let i = 1; i < ordered.length; i++) earlier[ordered[i]].push(ordered[i - 1]);

  // Depth first, backwards. A stop leaves `due` once nothing before it is on a cycle.
  for (const root of due) {
    const path = new Set([root]);
    for (const stack = [root]; stack.length > 0; ) {
      const next = earlier[stack[stack.length - 1]].pop();
      if (next === undefined) {
        const done = stack.pop() as number;
        path.delete(done);
        due.delete(done);
      } else if (path.has(next)) {
        const cycle = [next, ...stack.slice(stack.indexOf(next)).reverse()].map((stop) => `stop ${stop}`);
        if (cycle.length > MOST_NAMED) cycle.splice(MOST_NAMED - 2, cycle.length - MOST_NAMED, "…");
        return `the precedences${order.length > 0 ? " and the order" : ""} go round in a circle: ${cycle.join(" before ")}`;
      } else if (due.has(next)) path.add(stack[stack.push(next) - 1]);
    }
  }
  return null;
}
