import type { Code } from "../model/codes.js";
import { type Diagnostic, diagnose, listOfStops, type Phrase, say } from "../model/diagnostics.js";
import { ANYWHERE, type Instance } from "../model/instance.js";
import { Objective } from "../model/objective.js";
import { DAY_RULES, hasOnly, UNSEQUENCED } from "../model/rules/index.js";
import { findPrecedenceCycle } from "./precedence-cycle.js";

/** A plain reason why there can be no tour, such as a stop that cannot be reached or left; `null` if none is seen. */
export function findPlainReason(instance: Instance): Diagnostic | null {
  if (!hasOnly(instance, [...UNSEQUENCED, "precedence", "windows", ...DAY_RULES])) return null;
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

// Why a matrix's impossible legs leave no tour, where its graph shows it. Any route is one walk through the `due` stops
// that repeats none, so no further rule can make these reasons false.

type HasLeg = (from: number, to: number) => boolean;

const MOST_NAMED = 5;

/** A reason that begins with a list of stops. All of them are in its `stops`, though only the first few are named. */
function blame(code: Code, stops: number[], one: string, many: string, rest: Phrase | string): Diagnostic {
  const phrase = say`${listOfStops(stops, MOST_NAMED)} ${stops.length > 1 ? many : one}${rest}`;
  return diagnose(code, phrase, { field: "matrix", stops });
}

function findCutOffGroup(instance: Instance, matrix: Float64Array, due: number[]): Diagnostic | null {
  const { size, start, end } = instance;
  if (due.length < 2 || !matrix.includes(Infinity)) return null;
  const forwards: HasLeg = (from, to) => matrix[from * size + to] !== Infinity;
  const backwards: HasLeg = (from, to) => forwards(to, from);
  const either: HasLeg = (from, to) => forwards(from, to) || backwards(from, to);
  const beyond = (root: number, hasLeg: HasLeg): number[] => {
    const seen = reachedFrom(root, size, hasLeg);
    return due.filter((stop) => !seen[stop]);
  };
  const root = start === ANYWHERE ? due[0] : start;
  const apart = beyond(root, either);
  const unreachable = (stops: number[], verb: string, rest: Phrase): Diagnostic =>
    blame("unreachable-stop", stops, verb || "is", verb || "are", rest);
  if (apart.length > 0)
    return unreachable(apart, "", say` cut off: no way leads there from ${{ stop: root }}, or back`);
  const unreached = start === ANYWHERE ? [] : beyond(start, forwards);
  if (unreached.length > 0)
    return unreachable(unreached, "cannot", say` be reached: no way leads there from ${{ stop: start }}`);
  const trapped = end === ANYWHERE ? [] : beyond(end, backwards);
  if (trapped.length > 0)
    return unreachable(trapped, "cannot", say` be left: no way leads from there to ${{ stop: end }}`);
  return findBottleneck(instance, due, root, either);
}

function reachedFrom(root: number, size: number, hasLeg: HasLeg, without = ANYWHERE): Uint8Array {
  const seen = new Uint8Array(size);
  const queue = [root];
  seen[root] = 1;
  for (let i = 0; i < queue.length && queue.length < size; i++) {
    for (let to = 0; to < size; to++) {
      if (seen[to] || to === without || !hasLeg(queue[i], to)) continue;
      seen[to] = 1;
      queue.push(to);
    }
  }
  return seen;
}

/**
 * Taking one stop out leaves a round trip in one piece, and an open route in at most two. So a stop without which the
 * due stops fall into more pieces would have to be passed twice. Hopcroft and Tarjan's search finds all such stops at once:
 *
 *     root ─ ─ v ─── child ─ ─ …      nothing below `child` has a leg to above `v`, so all that is one piece
 */
function findBottleneck(
  { size, closed, start, end }: Instance,
  due: number[],
  root: number,
  hasLeg: HasLeg,
): Diagnostic | null {
  const [found, low, next, below] = [0, 0, 0, 0].map(() => new Int32Array(size));
  for (const stop of due) below[stop] = 1;
  const isDue = below.slice();
  const pieces = new Map<number, number[]>();
  let count = 1;
  found[root] = low[root] = 1;
  for (const path = [root]; path.length > 0; ) {
    const stop = path[path.length - 1];
    let to = next[stop];
    for (; to < size; to++) {
      if (found[to] >= low[stop] || !hasLeg(stop, to)) continue;
      if (found[to] === 0) break;
      low[stop] = found[to];
    }
    next[stop] = to + 1;
    if (to < size) {
      found[to] = low[to] = ++count;
      path.push(to);
      continue;
    }
    path.pop();
    const parent = path.at(-1);
    if (parent === undefined) break;
    low[parent] = Math.min(low[parent], low[stop]);
    below[parent] += below[stop];
    if (low[stop] >= found[parent] && below[stop] > 0) pieces.set(parent, [...(pieces.get(parent) ?? []), stop]);
  }

  for (const [stop, children] of pieces) {
    const above = due.length - isDue[stop] - children.reduce((sum, child) => sum + below[child], 0);
    const most = closed || stop === start || stop === end ? 1 : 2;
    if (children.length + Number(above > 0) <= most) continue;
    const child = children.reduce((a, b) => (below[b] < below[a] ? b : a));
    const seen = reachedFrom(child, size, hasLeg, stop);
    const group = due.filter((other) => seen[other]);
    const why = say` a dead end: the only way in or out is by ${{ stop }}, which cannot be visited twice`;
    return blame("dead-end", group, "is", "form", why);
  }
  // An open route can begin in one dead end and finish in another, unless its ends are given.
  const hasOneNeighbour = (stop: number): boolean => {
    let neighbours = 0;
    for (let other = 0; other < size && neighbours < 2; other++)
      if (other !== stop && hasLeg(stop, other)) neighbours++;
    return neighbours < 2;
  };
  const deadEnds = closed ? [] : due.filter((stop) => stop !== start && stop !== end && hasOneNeighbour(stop));
  if (deadEnds.length <= Number(start === ANYWHERE) + Number(end === ANYWHERE)) return null;
  const why = `, with one way in or out, and the route cannot end at ${deadEnds.length > 1 ? "them all" : "it"}`;
  return blame("dead-end", deadEnds, "is a dead end", "are dead ends", why);
}
