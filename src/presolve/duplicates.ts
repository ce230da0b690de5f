import { type Backbone, givenChain } from "../backbone/backbone.js";
import { mergePlaces } from "../graph/places.js";
import { ANYWHERE, type Instance } from "../model/instance.js";
import { isExactMetric } from "../model/metrics.js";
import { hasOnly } from "../model/rules/index.js";
import { renumbering, subInstance } from "../model/sub-instance.js";
import type { Derived } from "../run/run.js";

const NONE = -1;

/**
 * Makes one stop of those that share a place. By the triangle inequality, serving them together costs nothing and
 * serving them apart saves nothing. A start, an end or an ordered stop is never merged away.
 */
export function mergeDuplicates(instance: Instance, backbone: Backbone): Derived | null {
  const { size, costs, start, end, closed } = instance;
  if (!isExactMetric(costs) || !hasOnly(instance, ["order"])) return null;
  // Repeats along a closed hull cost next to nothing, and it may be long.
  const onHull = backbone.kind === "chain" && backbone.source === "hull";
  if (onHull && mergePlaces(costs.xy, backbone.free).distinct.length === backbone.free.length) return null;

  const { stops: chain, free } = givenChain(instance);
  const pinned = chain.subarray(Number(closed || start === ANYWHERE), chain.length - Number(end === ANYWHERE));
  const stops = new Int32Array(size);
  stops.set(pinned);
  stops.set(free, pinned.length);
  const { distinct, nextRepeat } = mergePlaces(costs.xy, stops, pinned.length);
  if (distinct.length === size) return null;
  const kept = distinct.sort();
  const numbers = renumbering(instance, kept);
  return {
    instance: subInstance(instance, numbers, ["order"]),
    reduce: (tour) => tour.map(numbers.numberOf).filter((stop) => stop !== NONE),
    restore(tour) {
      const whole = new Int32Array(size);
      let count = 0;
      for (const place of tour)
        for (let stop = kept[place]; stop !== NONE; stop = nextRepeat[stop]) whole[count++] = stop;
      if (!closed && end !== ANYWHERE) whole.subarray(whole.indexOf(end)).reverse();
      return whole;
    },
  };
}
