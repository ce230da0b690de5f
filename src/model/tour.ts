import { ANYWHERE, type Instance, visitsAll } from "./instance.js";
import { LEGS_AT_ONCE, measureLegs } from "./legs.js";
import type { Distance } from "./metrics.js";
import { hasOnly, type Rule, rulesOf } from "./rules.js";
import { arrivalsOf } from "./schedule.js";
import { Sum } from "./sum.js";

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

/** The rules that a tour keeps when driven backwards; an order only while it has one stop. */
const REVERSIBLE: Rule[] = ["order", "penalties", "visit", "budget", "fixedEdges", "prizes"];

/** Where both directions are the same tour, turns it in place to set out towards the lower stop number. */
export function orient(instance: Instance, tour: Int32Array): Int32Array {
  const { symmetric, closed, start, end, order } = instance;
  const reversible = symmetric && order.length < 2 && (closed || (start === ANYWHERE && end === ANYWHERE));
  const turned = tour.subarray(Number(closed));
  if (reversible && turned[0] > turned[turned.length - 1] && hasOnly(instance, REVERSIBLE)) turned.reverse();
  return tour;
}

/** A tour, each stop's place in it (−1 if skipped), and its length. */
interface Walked {
  readonly tour: Int32Array;
  readonly position: Int32Array;
  readonly length: number;
  readonly distance: Distance;
}

/** For each rule in force, how the tour breaks it. */
const FAULTS: Record<Rule, (instance: Instance, walked: Walked) => string | null> = {
  order({ order }, { position }) {
    let previous = ANYWHERE;
    for (const stop of order) {
      if (position[stop] < 0) continue;
      if (position[stop] < position[previous]) return `has stop ${stop} before stop ${previous}, against the order`;
      previous = stop;
    }
    return null;
  },
  penalties({ penalties }, { position }) {
    const missed = penalties?.findIndex((penalty, stop) => penalty === Infinity && position[stop] < 0) ?? -1;
    return missed < 0 ? null : `leaves out stop ${missed}, which is compulsory`;
  },
  visit: ({ visit }, { tour }) => (tour.length === visit ? null : `has ${tour.length} stops, but visit is ${visit}`),
  budget: ({ budget }, { length }) =>
    length > Number(budget) ? `has length ${length}, which is over the budget` : null,
  fixedEdges({ fixedEdges, closed, symmetric }, { tour, position }) {
    const leadsTo = (a: number, b: number): boolean => (tour[position[a] + 1] ?? (closed ? tour[0] : ANYWHERE)) === b;
    for (let i = 0; i < fixedEdges.length; i += 2) {
      const [a, b] = [fixedEdges[i], fixedEdges[i + 1]];
      if (!leadsTo(a, b) && !(symmetric && leadsTo(b, a))) return `lacks the fixed edge from stop ${a} to stop ${b}`;
    }
    return null;
  },
  prizes({ prizes }, { position }) {
    const missed = prizes?.compulsory.findIndex((due, stop) => due === 1 && position[stop] < 0) ?? -1;
    return missed < 0 ? null : `leaves out stop ${missed}, which is compulsory`;
  },
  precedence({ precedence }, { position }) {
    for (let i = 0; i < precedence.length; i += 2) {
      const [before, after] = [precedence[i], precedence[i + 1]];
      if (position[after] < 0 || (position[before] >= 0 && position[before] < position[after])) continue;
      return `visits stop ${after} without first visiting stop ${before}`;
    }
    return null;
  },
  windows(instance, { tour, distance }) {
    const { timing } = instance;
    if (!timing?.latest) return null;
    const { latest } = timing;
    const arrivals = arrivalsOf(instance, timing, distance, tour);
    const late = arrivals.findIndex((time, i) => time > latest[tour[i % tour.length]]);
    if (late < 0) return null;
    return `${late === tour.length ? "is back at" : "reaches"} stop ${tour[late % tour.length]} at ${arrivals[late]}, after its latest time`;
  },
};

const legs = new Float64Array(LEGS_AT_ONCE);

/** Adds the legs from the last to the first, until one is impossible. Returns that one's place in the tour, or −1. */
function addLegs(sum: Sum, distance: Distance, tour: Int32Array, closed: boolean): number {
  const last = tour.length - 1;
  const back = closed ? distance(tour[last], tour[0]) : 0;
  if (back === Infinity) return last;
  sum.add(back);
  for (let to = last; to > 0; to -= LEGS_AT_ONCE) {
    const from = Math.max(0, to - LEGS_AT_ONCE);
    measureLegs(distance, tour.subarray(from, to + 1), legs);
    for (let i = to - from - 1; i >= 0; i--) {
      if (legs[i] === Infinity) return from + i;
      sum.add(legs[i]);
    }
  }
  return -1;
}

/** Checks a tour against every rule of the problem and measures it. No engine's own sum is ever reported. */
export function appraise(instance: Instance, distance: Distance, tour: Int32Array): Appraisal {
  const { size, closed, start, end, penalties } = instance;
  const position = new Int32Array(size).fill(-1);
  for (let i = 0; i < tour.length; i++) {
    if (position[tour[i]] !== -1) return { fault: `has stop ${tour[i]} twice, or the problem has no such stop` };
    position[tour[i]] = i;
  }
  if (tour.length === 0) return { fault: "is empty" };
  if (tour.length < size && visitsAll(instance)) return { fault: `leaves out stop ${position.indexOf(-1)}` };
  if (start !== ANYWHERE && tour[0] !== start) return { fault: `must start at stop ${start}` };
  if (!closed && end !== ANYWHERE && tour.at(-1) !== end) return { fault: `must end at stop ${end}` };

  const sum = new Sum();
  const impossible = addLegs(sum, distance, tour, closed);
  if (impossible >= 0) {
    const [from, to] = [tour[impossible], tour[(impossible + 1) % tour.length]];
    return { fault: `goes from stop ${from} to stop ${to}, which is impossible` };
  }
  const length = sum.value;
  for (const rule of rulesOf(instance)) {
    const fault = FAULTS[rule](instance, { tour, position, length, distance });
    if (fault !== null) return { fault };
  }
  if (penalties) for (let stop = 0; stop < size; stop++) if (position[stop] < 0) sum.add(penalties[stop]);
  return { fault: null, length, objective: sum.value };
}
