import { type Diagnostic, diagnose, type Phrase, say } from "../model/diagnostics.js";
import { ANYWHERE, type Instance } from "../model/instance.js";
import { Objective } from "../model/objective.js";
import { PRECEDENCES } from "../model/rules/precedence.js";

/** A longer cycle is named by its first stops. */
const MOST_NAMED = 8;

/** Why the precedences of stops that must be visited cannot be kept, in linear time; `null` if they can. */
export function findPrecedenceCycle(instance: Instance): Diagnostic | null {
  const { size, start, end, closed, order, precedence } = instance;
  if (precedence.length === 0) return null;
  const clash = (phrase: Phrase, stops?: number[]): Diagnostic =>
    diagnose("precedence-cycle", phrase, { field: "precedence", stops });
  const earlier = Array.from({ length: size }, (): number[] => []);
  for (let i = 0; i < precedence.length; i += 2) earlier[precedence[i + 1]].push(precedence[i]);
  if (start !== ANYWHERE && earlier[start].length > 0)
    return clash(say`${{ stop: start }} is the start, and so cannot come after ${{ stop: earlier[start][0] }}`);

  const objective = new Objective(instance);
  const due = new Set([...earlier.keys()].filter((stop) => objective.isDue(stop)));
  for (const stop of due) {
    if (!closed && earlier[stop].includes(end))
      return clash(say`${{ stop: end }} is the end, and so cannot come before ${{ stop }}`);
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
        const cycle = stack.slice(stack.indexOf(next)).reverse();
        const named = [next, ...cycle].map((stop) => say`${{ stop }}`);
        if (named.length > MOST_NAMED) named.splice(MOST_NAMED - 2, named.length - MOST_NAMED, ["…"]);
        const circle = named.reduce((sofar, stop) => say`${sofar} before ${stop}`);
        return clash(
          say`${PRECEDENCES}${order.length > 0 ? " and the order" : ""} go round in a circle: ${circle}`,
          cycle,
        );
      } else if (due.has(next)) path.add(stack[stack.push(next) - 1]);
    }
  }
  return null;
}
