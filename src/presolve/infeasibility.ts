import { ANYWHERE, type Instance, visitsAll } from "../model/instance.js";
import { hasOnly } from "../model/rules.js";
import { findCutOffGroup } from "./connectivity.js";

/** A plain reason why there can be no tour, such as a stop that cannot be reached or left; `null` if none is seen. */
export function findDeadEnd(instance: Instance): string | null {
  if (!hasOnly(instance, ["order", "penalties", "visit", "budget", "fixedEdges", "prizes", "precedence", "windows"]))
    return null;
  return findCutOffStop(instance) ?? findFixedEdgeClash(instance);
}

function findFixedEdgeClash({ size, fixedEdges, symmetric, closed, start, end }: Instance): string | null {
  if (fixedEdges.length === 0) return null;
  const leaving = new Uint8Array(size);
  const arriving = symmetric ? leaving : new Uint8Array(size);
  // A given end of an open route has one leg fewer.
  if (!closed && start !== ANYWHERE) arriving[start]++;
  if (!closed && end !== ANYWHERE) leaving[end]++;
  // Fixed edges form paths; each end of one knows the other end.
  const otherEnd = new Int32Array(size).map((_, stop) => stop);
  const most = symmetric ? 2 : 1;
  for (let i = 0; i < fixedEdges.length; i += 2) {
    const [a, b] = [fixedEdges[i], fixedEdges[i + 1]];
    const crowded = ++leaving[a] > most ? a : ++arriving[b] > most ? b : null;
    if (crowded !== null) return `stop ${crowded} has more fixed edges than a tour can use`;
    const [first, last] = [otherEnd[a], otherEnd[b]];
    const isWholeTour = closed && i === 2 * (size - 1);
    if (first === b && !isWholeTour) return `the fixed edges form a loop through stop ${a}`;
    otherEnd[first] = last;
    otherEnd[last] = first;
  }
  return null;
}

function findCutOffStop(instance: Instance): string | null {
  const { costs, size, closed, start, end, penalties, prizes, visit } = instance;
  if (costs.metric !== "matrix") return null;
  const everyStop = visitsAll(instance) || visit === size;
  const isDue = (stop: number): boolean =>
    everyStop || stop === start || stop === end || penalties?.[stop] === Infinity || prizes?.compulsory[stop] === 1;
  const due = Array.from({ length: size }, (_, stop) => stop).filter(isDue);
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
  const island = unreached.find((stop) => unleft.includes(stop) && stop !== start);
  const sealed = island ?? beyond(unreached, start);
  if (sealed !== undefined) return `stop ${sealed} cannot be reached: every leg to it is impossible`;
  const trap = beyond(unleft, end);
  return trap === undefined
    ? findCutOffGroup(instance, costs.matrix, due)
    : `stop ${trap} cannot be left: every leg from it is impossible`;
}
