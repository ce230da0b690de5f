import { findBackbone, givenChain, splice } from "../../../backbone/backbone.js";
import { ANYWHERE, type Instance, visitsAll } from "../../../model/instance.js";
import { type Distance, finiteCosts } from "../../../model/metrics.js";
import { hasOnly } from "../../../model/rules/index.js";
import { renumbering, subInstance } from "../../../model/sub-instance.js";
import { Run } from "../../../run/run.js";
import { successorsOf } from "./model.js";

/** Up to this many stops, the tour of them all gets a kick for each. */
const MOST_KICKED = 5000;
/** On a large tour, on a reference machine. */
const KICKS_PER_SECOND = 5000;

/** Whether a shorter sequence of the same stops, if it keeps the order, is always a better tour. */
export const mayReorder = (instance: Instance): boolean =>
  hasOnly(instance, ["order", "penalties", "visit", "budget", "prizes"]);

/** The same stops in as short an order as that many kicks of Lin–Kernighan find. They need not be in order to begin. */
export async function reorder(run: Run, stops: Int32Array, kicks: number): Promise<Int32Array> {
  const { startSearch } = await import("../lin-kernighan/index.js");
  const listener = { improved() {}, poll: () => run.shouldStop() };
  const plain = subInstance(run.instance, renumbering(run.instance, stops), ["order"]);
  const inner = new Run(plain, { ...run.settings, gap: 0 }, listener);
  inner.offer(stops.map((_, i) => i));
  (await startSearch(inner, findBackbone(inner.instance)))?.improve(kicks);
  return inner.best.tour?.map((i) => stops[i]) ?? stops;
}

/**
 * Stops to begin with, cut from a tour of them all: a good part of it, with those that are compulsory and without those
 * that have windows. `null` if most have windows, which then say more about the route than the costs do.
 */
export async function cutFromFullTour(run: Run): Promise<Int32Array | null> {
  const { instance } = run;
  const { size, timing } = instance;
  const isTimed = (stop: number): boolean =>
    timing?.latest != null && (timing.latest[stop] < Infinity || timing.earliest[stop] > 0);
  const everyStop = everyStopOf(instance);
  if (2 * everyStop.filter(isTimed).length > size) return null;
  let tour = await reorder(run, everyStop, size < MOST_KICKED ? size : 0);
  if (!visitsAll(instance)) tour = goodPartOf(run, tour);
  tour = inLaps(instance, tour);
  run.offer(tour);
  return tour.filter((stop) => !isTimed(stop));
}

/** Offers a tour of the chosen stops and the compulsory ones, less any that turn out not to pay. Only if `mayReorder`. */
export async function tourThrough(run: Run, isChosen: Uint8Array, seconds: number): Promise<void> {
  const isKept = (stop: number): boolean => isChosen[stop] === 1 || run.objective.penaltyOf(stop) === Infinity;
  const stops = everyStopOf(run.instance).filter(isKept);
  if (stops.length === 0) return;
  const kicks = Math.min(stops.length, KICKS_PER_SECOND * seconds);
  run.offer(goodPartOf(run, await reorder(run, stops, kicks)));
}

function everyStopOf(instance: Instance): Int32Array {
  const chain = givenChain(instance);
  return splice(chain, [{ gap: chain.stops.length - 2, path: chain.free }]);
}

function goodPartOf(run: Run, tour: Int32Array): Int32Array {
  const { instance, objective } = run;
  const { closed, start, end } = instance;
  const walk = [...(start === ANYWHERE ? [start] : []), ...tour, ...(closed || end === ANYWHERE ? [end] : [])];
  const kept = new Set(selectFrom(run, finiteCosts(instance, run.distance), walk));
  return tour.filter((stop) => kept.has(stop) || objective.penaltyOf(stop) === Infinity);
}

/** Goes round the tour again and again, and takes each stop once those that must come before it are taken. */
function inLaps({ size, closed, end, precedence }: Instance, tour: Int32Array): Int32Array {
  if (precedence.length === 0) return tour;
  const { later, awaited } = successorsOf(size, precedence);
  const position = new Int32Array(size).fill(-1);
  for (const [at, stop] of tour.entries()) position[stop] = at;
  const lap = new Int32Array(size);
  const taken = Array.from(tour).filter((stop) => awaited[stop] === 0);
  for (const stop of taken) {
    for (const other of later[stop]) {
      lap[other] = Math.max(lap[other], lap[stop] + Number(position[other] < position[stop]));
      if (--awaited[other] === 0 && position[other] >= 0) taken.push(other);
    }
  }
  if (!closed && end !== ANYWHERE) lap[end] = size;
  return Int32Array.from(taken.sort((a, b) => lap[a] - lap[b] || position[a] - position[b]));
}

/** The programme for penalties may try about this many legs. */
const MOST_LEGS = 2e7;

/** A good part of a walk through every stop. Walks run from `start` to `end`, both included even if `ANYWHERE`. */
function selectFrom(run: Run, cost: Distance, walk: readonly number[]): number[] {
  const { penalties } = run.instance;
  return penalties ? bestSubsequence(penalties, cost, walk) : bestStretch(run, cost, walk);
}

/** least[j] = min over i of least[i] + d(i, j) + the penalties between, for i the start or not too far back. */
function bestSubsequence(penalties: Float64Array, cost: Distance, walk: readonly number[]): number[] {
  const last = walk.length - 1;
  const span = Math.max(8, Math.floor(MOST_LEGS / walk.length));
  const least = new Float64Array(walk.length).fill(Infinity);
  const before = new Int32Array(walk.length);
  least[0] = 0;
  for (let j = 1, allBefore = 0; j <= last; allBefore += penalties[walk[j++]]) {
    least[j] = cost(walk[0], walk[j]) + allBefore;
    const first = j === last ? 1 : Math.max(1, j - span);
    for (let i = j - 1, between = 0; i >= first && between < least[j]; between += penalties[walk[i--]]) {
      const value = least[i] + cost(walk[i], walk[j]) + between;
      if (value >= least[j]) continue;
      least[j] = value;
      before[j] = i;
    }
  }
  const kept = [walk[0]];
  for (let j = last; j > 0; j = before[j]) kept.push(walk[j]);
  return [kept[0], ...kept.slice(1).reverse()];
}

/** Keeps one stretch of the walk, or leaves one out: the shortest of the right size, or the largest that fits. */
function bestStretch(
  { instance: { visit, closed }, objective }: Run,
  cost: Distance,
  walk: readonly number[],
): number[] {
  const last = walk.length - 1;
  const upTo = new Float64Array(walk.length);
  for (let i = 1; i <= last; i++) upTo[i] = upTo[i - 1] + cost(walk[i - 1], walk[i]);
  const shortest = (count: number): { length: number; walk(): number[] } => {
    let best = { length: cost(walk[0], walk[last]), walk: () => [walk[0], walk[last]] };
    if (count > 0) best.length = Infinity;
    for (let i = 0; count > 0 && i + count < last; i++) {
      const length = cost(walk[0], walk[i + 1]) + upTo[i + count] - upTo[i + 1] + cost(walk[i + count], walk[last]);
      if (length < best.length)
        best = { length, walk: () => [walk[0], ...walk.slice(i + 1, i + count + 1), walk[last]] };
    }
    for (let i = 1, j = last - count + 1; i < count; i++, j++) {
      const length = upTo[i] + cost(walk[i], walk[j]) + upTo[last] - upTo[j];
      if (length < best.length) best = { length, walk: () => [...walk.slice(0, i + 1), ...walk.slice(j)] };
    }
    return best;
  };
  if (visit !== null) return shortest(visit - (closed ? 1 : Number(walk[0] >= 0) + Number(walk[last] >= 0))).walk();
  let [fits, fails] = [0, last];
  while (fails - fits > 1) {
    const count = (fits + fails) >> 1;
    if (shortest(count).length <= objective.maxLength) fits = count;
    else fails = count;
  }
  return shortest(fits).walk();
}
