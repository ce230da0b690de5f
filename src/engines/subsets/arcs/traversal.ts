import type { Backbone } from "../../../backbone/backbone.js";
import { ANYWHERE, type Instance } from "../../../model/instance.js";
import { Objective } from "../../../model/objective.js";

/** In place of a pivot: the arc may begin anywhere on a ring. */
export const CYCLIC = -1;

/**
 * A route from `start` to `end` that deals with backbone stops, by visiting or skipping them, so that those dealt with
 * always form one arc of `stops`. The arc grows at either end, from nothing at the pivot:
 *
 *     stops    s₀ s₁ [ s₂ s₃ │ s₄ ] s₅ s₆         a chain has its pivot at 0, and so grows one way
 *                          pivot
 */
export interface Traversal {
  readonly start: number;
  readonly end: number;
  readonly stops: Int32Array;
  readonly pivot: number;
  /** The length of the arc once every backbone stop is dealt with. A stop may be listed on both sides of the pivot. */
  readonly total: number;
  readonly free: Int32Array;
  /** The tour is this route backwards. */
  readonly reversed: boolean;
  /** `stops[0]` may not be skipped. */
  readonly visitsFirst: boolean;
}

/** Traversals of one shape and size, some one of which holds a best tour. */
export interface Traversals {
  readonly count: number;
  at(index: number): Traversal;
}

export function traversalsOf(instance: Instance, { kind, stops, free }: Backbone): Traversals {
  if (kind === "chain") return only(chain(instance.start, stops.subarray(1, -1), instance.end, free));
  return instance.closed ? closedRing(instance, stops, free) : only(openRing(instance, stops, free));
}

const only = (traversal: Traversal): Traversals => ({ count: 1, at: () => traversal });

function chain(start: number, stops: Int32Array, end: number, free: Int32Array): Traversal {
  return { start, end, stops, pivot: 0, total: stops.length, free, reversed: false, visitsFirst: false };
}

/** `length` stops of a ring, going round from the one at `first`. */
function around(ring: Int32Array, first: number, length: number): Int32Array {
  return new Int32Array(length).map((_, i) => ring[(first + i) % ring.length]);
}

/** A chain from a hull stop that has to be visited; failing that, one from home for each first hull stop. */
function closedRing(instance: Instance, ring: Int32Array, free: Int32Array): Traversals {
  const home = instance.start;
  const objective = new Objective(instance);
  const due = ring.findIndex((stop) => stop === home || objective.penaltyOf(stop) === Infinity);
  if (due >= 0) return only(chain(ring[due], around(ring, due + 1, ring.length - 1), ring[due], free));
  const others = free.filter((stop) => stop !== home);
  // The first traversal may skip any stop, and so also holds the tours that touch no hull stop.
  const at = (first: number): Traversal => ({
    ...chain(home, around(ring, first, ring.length), home, others),
    visitsFirst: first > 0,
  });
  return { count: ring.length, at };
}

function openRing(instance: Instance, ring: Int32Array, inner: Int32Array): Traversal {
  const reversed = !ring.includes(instance.start) && ring.includes(instance.end);
  const [start, end] = reversed ? [instance.end, instance.start] : [instance.start, instance.end];
  const free = inner.filter((stop) => stop !== start && stop !== end);
  const startAt = ring.indexOf(start);
  if (startAt < 0) return { ...chain(start, ring, end, free), pivot: CYCLIC };

  // The arc grows from the start, and cannot pass over an end on the ring.
  const others = around(ring, startAt + 1, ring.length - 1);
  const endAt = end === ANYWHERE ? -1 : others.indexOf(end);
  const [behind, ahead] = endAt < 0 ? [others, others] : [others.subarray(endAt + 1), others.subarray(0, endAt)];
  const stops = new Int32Array(behind.length + ahead.length);
  stops.set(behind);
  stops.set(ahead, behind.length);
  const total = endAt < 0 ? others.length : stops.length;
  return { ...chain(start, stops, end, free), pivot: behind.length, total, reversed };
}
