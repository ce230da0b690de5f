import { type Diagnostic, diagnose, type Phrase, say } from "../model/diagnostics.js";
import { ANYWHERE, type Instance } from "../model/instance.js";
import { Objective } from "../model/objective.js";
import { hasOnly, UNSEQUENCED } from "../model/rules/index.js";
import { findCutOffGroup } from "./connectivity.js";
import { findPrecedenceCycle } from "./precedence-cycle.js";

/** A plain reason why there can be no tour, such as a stop that cannot be reached or left; `null` if none is seen. */
export function findPlainReason(instance: Instance): Diagnostic | null {
  if (!hasOnly(instance, [...UNSEQUENCED, "precedence", "windows"])) return null;
  return findCutOffStop(instance) ?? findFixedEdgeClash(instance) ?? findPrecedenceCycle(instance);
}

function findFixedEdgeClash({ size, fixedEdges, symmetric, closed, start, end }: Instance): Diagnostic | null {
  if (fixedEdges.length === 0) return null;
  const leaving = new Uint8Array(size);
  const arriving = symmetric ? leaving : new Uint8Array(size);
  // A given end of an open route has one leg fewer.
  if (!closed && start !== ANYWHERE) arriving[start]++;
  if (!closed && end !== ANYWHERE) leaving[end]++;
  // Fixed edges form paths; each end of one knows the other end.
  const otherEnd = new Int32Array(size).map((_, stop) => stop);
  const most = symmetric ? 2 : 1;
  const clash = (phrase: Phrase): Diagnostic => diagnose("fixed-edge-conflict", phrase, { field: "fixedEdges" });
  for (let i = 0; i < fixedEdges.length; i += 2) {
    const [a, b] = [fixedEdges[i], fixedEdges[i + 1]];
    const crowded = ++leaving[a] > most ? a : ++arriving[b] > most ? b : null;
    if (crowded !== null) return clash(say`${{ stop: crowded }} has more fixed edges than a tour can use`);
    const [first, last] = [otherEnd[a], otherEnd[b]];
    const isWholeTour = closed && i === 2 * (size - 1);
    if (first === b && !isWholeTour) return clash(say`the fixed edges form a loop through ${{ stop: a }}`);
    otherEnd[first] = last;
    otherEnd[last] = first;
  }
  return null;
}

function findCutOffStop(instance: Instance): Diagnostic | null {
  const { costs, size, closed, start, end, visit } = instance;
  if (costs.metric !== "matrix") return null;
  const objective = new Objective(instance);
  const due = [...Array(size).keys()].filter((stop) => objective.isDue(stop));
  if (Math.max(due.length, visit ?? 0) < 2) return null;

  const hasLeg = (stop: number, stride: number, step: number): boolean => {
    for (let other = 0; other < size; other++) {
      if (other !== stop && costs.matrix[stop * stride + other * step] !== Infinity) return true;
    }
    return false;
  };
  const unreached = due.filter((stop) => !hasLeg(stop, 1, size));
  const unleft = due.filter((stop) => !hasLeg(stop, size, 1));
  // One stop of an open route needs no way in, and one no way out.
  const beyond = (stops: number[], given: number): number | undefined => {
    if (closed) return stops.find((stop) => stop !== start) ?? stops[0];
    return given === ANYWHERE ? stops[1] : stops.find((stop) => stop !== given);
  };
  const cutOff = (stop: number, why: string): Diagnostic =>
    diagnose("unreachable-stop", say`${{ stop }} cannot be ${why}`, { field: "matrix" });
  const island = unreached.find((stop) => unleft.includes(stop) && stop !== start);
  const sealed = island ?? beyond(unreached, start);
  if (sealed !== undefined) return cutOff(sealed, "reached: every leg to it is impossible");
  const trap = beyond(unleft, end);
  return trap === undefined
    ? findCutOffGroup(instance, costs.matrix, due)
    : cutOff(trap, "left: every leg from it is impossible");
}
