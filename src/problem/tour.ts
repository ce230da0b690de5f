import { ANYWHERE, type Instance, visitsAll } from "./instance.js";
import type { Distance } from "./metrics.js";

/** What a tour costs, or the first rule of the problem that it breaks. */
export type Appraisal = { fault: null; length: number; objective: number } | { fault: string };

/** A closed tour, turned so that `start` comes first. Any other is returned as it is. */
export function fromStart({ closed, start }: Instance, tour: Int32Array): Int32Array {
  const at = closed ? tour.indexOf(start) : 0;
  if (at <= 0) return tour;
  const turned = new Int32Array(tour.length);
  turned.set(tour.subarray(at));
  turned.set(tour.subarray(0, at), tour.length - at);
  return turned;
}

export function skippedBy(size: number, tour: Int32Array): number[] {
  if (tour.length === size) return [];
  const visited = new Uint8Array(size);
  for (const stop of tour) visited[stop] = 1;
  const skipped: number[] = [];
  for (let stop = 0; stop < size; stop++) if (!visited[stop]) skipped.push(stop);
  return skipped;
}

/** Checks a tour against every rule of the problem and measures it. No engine's own sum is ever reported. */
export function appraise(instance: Instance, distance: Distance, tour: Int32Array): Appraisal {
  const { size, closed, penalties, budget } = instance;
  const position = new Int32Array(size).fill(-1);
  for (let i = 0; i < tour.length; i++) {
    if (position[tour[i]] !== -1) return { fault: `has stop ${tour[i]} twice, or the problem has no such stop` };
    position[tour[i]] = i;
  }
  const fault = coverageFault(instance, tour, position) ?? sequenceFault(instance, tour, position);
  if (fault !== null) return { fault };

  // Compensated, so that a million legs lose no digits.
  let [length, lost] = [0, 0];
  for (let i = closed ? tour.length : tour.length - 1; i > 0; i--) {
    const to = tour[i === tour.length ? 0 : i];
    const leg = distance(tour[i - 1], to);
    if (leg === Infinity) return { fault: `goes from stop ${tour[i - 1]} to stop ${to}, which is impossible` };
    const sum = length + leg;
    lost += length >= leg ? length - sum + leg : leg - sum + length;
    length = sum;
  }
  length += lost;
  if (budget !== null && length > budget) return { fault: `has length ${length}, which is over the budget` };
  let paid = 0;
  if (penalties) for (let stop = 0; stop < size; stop++) if (position[stop] < 0) paid += penalties[stop];
  return { fault: null, length, objective: length + paid };
}

function coverageFault(instance: Instance, tour: Int32Array, position: Int32Array): string | null {
  const { size, penalties, visit } = instance;
  if (tour.length === 0) return "is empty";
  if (visit !== null && tour.length !== visit) return `has ${tour.length} stops, but visit is ${visit}`;
  if (tour.length === size) return null;
  if (visitsAll(instance)) return `leaves out stop ${position.indexOf(-1)}`;
  const missed = penalties?.findIndex((penalty, stop) => penalty === Infinity && position[stop] < 0) ?? -1;
  return missed < 0 ? null : `leaves out stop ${missed}, which is compulsory`;
}

function sequenceFault(instance: Instance, tour: Int32Array, position: Int32Array): string | null {
  const { closed, symmetric, start, end, order, fixedEdges } = instance;
  if (start !== ANYWHERE && tour[0] !== start) return `must start at stop ${start}`;
  if (!closed && end !== ANYWHERE && tour.at(-1) !== end) return `must end at stop ${end}`;
  let previous = ANYWHERE;
  for (const stop of order) {
    if (position[stop] < 0) continue;
    if (previous !== ANYWHERE && position[stop] < position[previous]) {
      return `has stop ${stop} before stop ${previous}, against the order`;
    }
    previous = stop;
  }
  const leadsTo = (a: number, b: number): boolean => (tour[position[a] + 1] ?? (closed ? tour[0] : ANYWHERE)) === b;
  for (let i = 0; i < fixedEdges.length; i += 2) {
    const [a, b] = [fixedEdges[i], fixedEdges[i + 1]];
    if (!leadsTo(a, b) && !(symmetric && leadsTo(b, a))) return `lacks the fixed edge from stop ${a} to stop ${b}`;
  }
  return null;
}
