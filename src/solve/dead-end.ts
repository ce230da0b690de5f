import { ANYWHERE, type Instance, visitsAll } from "../problem/instance.js";

/** A plain reason why there can be no tour, such as a stop that cannot be reached or left; `null` if none is seen. */
export function findDeadEnd(instance: Instance): string | null {
  const { costs, size, closed, start, end, penalties, visit } = instance;
  if (costs.metric !== "matrix") return null;
  const everyStop = visitsAll(instance) || visit === size;
  const isDue = (stop: number): boolean =>
    everyStop || stop === start || stop === end || penalties?.[stop] === Infinity;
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
  return trap === undefined ? null : `stop ${trap} cannot be left: every leg from it is impossible`;
}
