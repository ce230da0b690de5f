import { isSequenced } from "../../../model/rules/index.js";
import { sumError } from "../../../model/tolerances.js";
import { type Pace, paced } from "../../../run/pace.js";
import type { Run } from "../../../run/run.js";
import { Circuit } from "./circuit.js";
import { Sequence } from "./sequence.js";

/** What the budget, precedence and windows rule out before any LP is solved. */
export interface Limits {
  /** Only under precedence or windows. */
  readonly sequence: Sequence | null;
  /** False only if no tour goes straight from `a` to `b`, as stops of the `Circuit`. */
  allows(a: number, b: number): boolean;
}

export const NO_LIMITS: Limits = { sequence: null, allows: () => true };

/** `null` if the run stops first. */
export function limitsOf(run: Run): Limits | null {
  const { instance, objective } = run;
  const circuit = new Circuit(instance, run.distance);
  return paced(run, (pace) => {
    const sequence = isSequenced(instance) ? new Sequence(circuit, pace) : null;
    const isInTurn = (a: number, b: number): boolean => sequence?.allows(a, b) ?? true;
    if (instance.budget === null) return sequence ? { sequence, allows: isInTurn } : NO_LIMITS;
    const [out, home] = [fromRoot(circuit, false, pace), fromRoot(circuit, true, pace)];
    const most = objective.maxLength * (1 + sumError(circuit.count));
    return { sequence, allows: (a, b) => out[a] + circuit.length(a, b) + home[b] <= most && isInTurn(a, b) };
  });
}

/** Dijkstra's shortest paths from the root, or `backwards` to it. Costs need not obey the triangle inequality. */
function fromRoot(circuit: Circuit, backwards: boolean, pace: Pace): Float64Array {
  const lengths = new Float64Array(circuit.count).fill(Infinity);
  const settled = new Uint8Array(circuit.count);
  lengths[circuit.root] = 0;
  for (let nearest = circuit.root; nearest >= 0; ) {
    const stop = nearest;
    pace(10 * circuit.count);
    settled[stop] = 1;
    nearest = -1;
    for (let next = 0; next < circuit.count; next++) {
      if (settled[next]) continue;
      const leg = backwards ? circuit.length(next, stop) : circuit.length(stop, next);
      lengths[next] = Math.min(lengths[next], lengths[stop] + leg);
      if (nearest < 0 || lengths[next] < lengths[nearest]) nearest = next;
    }
  }
  return lengths;
}
