import { findBackbone, givenChain, splice } from "../../../backbone/backbone.js";
import { ANYWHERE, type Instance, visitsAll } from "../../../model/instance.js";
import { finiteCosts } from "../../../model/metrics.js";
import { hasOnly } from "../../../model/rules/index.js";
import { renumbering, subInstance } from "../../../model/sub-instance.js";
import { Run } from "../../../run/run.js";
import { successorsOf } from "./dependencies.js";
import { selectFrom } from "./select.js";

/** Up to this many stops, the tour of them all gets a kick for each. */
const MOST_KICKED = 5000;
/** On a large tour, on a reference machine. */
const KICKS_PER_SECOND = 5000;

/** Whether a shorter sequence of the same stops, if it keeps the order, is always a better tour. */
export const mayReorder = (instance: Instance): boolean =>
  hasOnly(instance, ["order", "penalties", "visit", "budget", "prizes"]);

/** The same stops in as short an order as that many kicks of Lin–Kernighan find. They need not be in order to begin. */
export async function reorder(run: Run, stops: Int32Array, kicks: number): Promise<Int32Array> {
  const { startSearch } = await import("../lin-kernighan/start.js");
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
