import type { Backbone } from "../backbone/backbone.js";
import { gatherPoints } from "../backbone/sort-points.js";
import { ANYWHERE, type Instance, visitsAll } from "../problem/instance.js";
import { isExactMetric } from "../problem/metrics.js";

/** A simpler problem with the same optimum, and the way between its tours and the original's. */
export interface Reduction {
  readonly instance: Instance;
  restore(tour: Int32Array): Int32Array;
  reduce(tour: Int32Array): Int32Array;
}

const NONE = -1;

/**
 * Makes one stop of those that share a place. By the triangle inequality, serving them together costs nothing and
 * serving them apart saves nothing. A start, an end or an ordered stop is never merged away.
 */
export function mergeRepeats(instance: Instance, backbone: Backbone): Reduction | null {
  const { size, costs, start, end, order, closed } = instance;
  if (!isExactMetric(costs) || !visitsAll(instance) || instance.fixedEdges.length > 0) return null;
  // Repeats along a closed hull cost next to nothing, and it may be long.
  const onHull = backbone.kind === "chain" && backbone.source === "hull";
  if (onHull && !firstAtPlace(gatherPoints(costs.xy, backbone.free))) return null;
  const first = firstAtPlace(costs.xy);
  if (!first) return null;

  const pinned = new Uint8Array(size);
  const host = new Int32Array(size).map((_, stop) => stop);
  for (const stop of [start, end, ...order]) {
    if (stop === ANYWHERE) continue;
    pinned[stop] = 1;
    host[first[stop]] = stop;
  }
  const kept = new Int32Array(size).map((_, stop) => stop).filter((stop) => pinned[stop] || host[first[stop]] === stop);
  const renamed = new Int32Array(size).fill(NONE);
  for (let i = 0; i < kept.length; i++) renamed[kept[i]] = i;
  // The stops merged into a host hang from it in a linked list.
  const next = new Int32Array(size).fill(NONE);
  for (let stop = size - 1; stop >= 0; stop--) {
    if (renamed[stop] !== NONE) continue;
    next[stop] = next[host[first[stop]]];
    next[host[first[stop]]] = stop;
  }
  const rename = (stop: number): number => (stop === ANYWHERE ? ANYWHERE : renamed[stop]);
  return {
    instance: {
      ...instance,
      size: kept.length,
      costs: { metric: costs.metric, xy: gatherPoints(costs.xy, kept) },
      start: rename(start),
      end: rename(end),
      order: order.map(rename),
    },
    reduce: (tour) => tour.map(rename).filter((stop) => stop !== NONE),
    restore(tour) {
      const whole = new Int32Array(size);
      let count = 0;
      for (const place of tour) for (let stop = kept[place]; stop !== NONE; stop = next[stop]) whole[count++] = stop;
      if (!closed && end !== ANYWHERE) whole.subarray(whole.indexOf(end)).reverse();
      return whole;
    },
  };
}

/** For each stop, the first stop with the same coordinates; `null` if no two share any. */
function firstAtPlace(xy: Float64Array): Int32Array | null {
  const size = xy.length / 2;
  const bits = 33 - Math.clz32(size);
  const slots = new Int32Array(2 ** bits);
  const first = new Int32Array(size);
  const point = new Float64Array(2);
  const words = new Int32Array(point.buffer);
  let repeats = false;
  for (let stop = 0; stop < size; stop++) {
    // Adding 0 turns −0 into 0, whose bits differ.
    const x = xy[2 * stop] + 0;
    const y = xy[2 * stop + 1] + 0;
    point[0] = x;
    point[1] = y;
    let hash = 0;
    for (let i = 0; i < 4; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ words[i], 0x9e3779b1);
    let slot = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) >>> (32 - bits);
    // A slot holds a stop's number plus one.
    while (slots[slot] !== 0 && (xy[2 * slots[slot] - 2] !== x || xy[2 * slots[slot] - 1] !== y)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    if (slots[slot] === 0) slots[slot] = stop + 1;
    else repeats = true;
    first[stop] = slots[slot] - 1;
  }
  return repeats ? first : null;
}
