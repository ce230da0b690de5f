// The tour checker: the one place where a tour is held to the rules and measured. No engine's own sum is ever reported.
import { say } from "./diagnostics.js";
import { ANYWHERE, type Instance, visitsAll } from "./instance.js";
import type { Distance } from "./metrics.js";
import { DayClock } from "./resources/day-clock.js";
import { lengthOf } from "./resources/length.js";
import { fieldOf, RULES, rulesOf } from "./rules/index.js";
import { AT_END, type Violation } from "./rules/rule.js";
import { needsDayClock, timetableOf } from "./timetable.js";
import { Sum } from "./tolerances.js";
import type { Problem } from "./types.js";

/** What a tour costs, or one way in which it breaks the problem's rules. */
export type Appraisal = { fault: null; length: number; objective: number } | { fault: Violation };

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

/** Where both directions are the same tour, turns it in place to set out towards the lower stop number. */
export function orient(instance: Instance, tour: Int32Array): Int32Array {
  const { symmetric, closed, start, end } = instance;
  const turned = tour.subarray(Number(closed));
  const mayTurn = symmetric && (closed || (start === ANYWHERE && end === ANYWHERE));
  const isBackwards = mayTurn && turned[0] > turned[turned.length - 1];
  if (isBackwards && rulesOf(instance).every((name) => RULES[name].isReversible(instance))) turned.reverse();
  return tour;
}

export function appraise(instance: Instance, distance: Distance, tour: Int32Array): Appraisal {
  const { done, value } = check(instance, distance, tour).next();
  return done ? { fault: null, ...value } : { fault: value };
}

/** Each stop's first place in the tour, or −1; and the places at which the tour repeats a stop, or has no stop. */
function positionsOf(size: number, tour: Int32Array): { position: Int32Array; repeats: number[] } {
  const position = new Int32Array(size).fill(-1);
  const repeats: number[] = [];
  for (let i = 0; i < tour.length; i++) {
    if (position[tour[i]] === -1) position[tour[i]] = i;
    else repeats.push(i);
  }
  return { position, repeats };
}

/** Yields every violation, each with the field that it breaks. What it returns counts only if there was none. */
export function* check(
  instance: Instance,
  distance: Distance,
  tour: Int32Array,
): Generator<Violation & { field?: keyof Problem }, { length: number; objective: number }> {
  const { size, closed, start, end, penalties } = instance;
  if (tour.length === 0) {
    yield { code: "empty-tour", at: 0, phrase: ["is empty"] };
    return { length: Infinity, objective: Infinity };
  }
  const { position, repeats } = positionsOf(size, tour);
  for (const at of repeats) yield { code: "repeated-stop", at, phrase: say`has ${{ stop: tour[at] }} twice` };
  if (tour.length - repeats.length < size && visitsAll(instance)) {
    for (const stop of skippedBy(
      size,
      tour.filter((_, at) => position[tour[at]] === at),
    ))
      yield { code: "missing-stop", at: AT_END, phrase: say`leaves out ${{ stop }}` };
  }
  if (start !== ANYWHERE && tour[0] !== start)
    yield { code: "wrong-start", field: "start", at: 0, phrase: say`must start at ${{ stop: start }}` };
  if (!closed && end !== ANYWHERE && tour.at(-1) !== end)
    yield { code: "wrong-end", field: "end", at: tour.length - 1, phrase: say`must end at ${{ stop: end }}` };

  const { sum, impossible } = lengthOf(distance, tour, closed);
  for (const at of impossible) {
    const phrase = say`goes from ${{ stop: tour[at] }} to ${{ stop: tour[(at + 1) % tour.length] }}, which is impossible`;
    // Between the two stops.
    yield { code: "impossible-leg", at: at + 0.5, phrase };
  }
  const length = sum.value;
  const timetable = needsDayClock(instance) ? timetableOf(new DayClock(instance, distance), tour) : null;
  for (const name of rulesOf(instance)) {
    for (const violation of RULES[name].violations(instance, { tour, position, length, distance, timetable }))
      yield { ...violation, field: fieldOf(name) };
  }
  const objective = instance.minimize === "length" ? sum : new Sum();
  if (timetable) objective.add(timetable.cost);
  if (penalties) for (const stop of skippedBy(size, tour)) objective.add(penalties[stop]);
  return { length, objective: objective.value };
}
