import type { Pace } from "../../run/pace.js";
import { type Legs, Paths } from "./paths.js";

/** Between k free stops, numbered from 0; the route's start is k and its end k + 1. */
export interface Costs {
  readonly k: number;
  direct(a: number, b: number): number;
  /** By way of the ring. */
  touching(a: number, b: number): number;
  /** What it adds to the ring to splice in a path from a to b, the path itself aside. */
  splicing(a: number, b: number): number;
}

export interface Cover {
  readonly cost: number;
  readonly trail: number[];
  readonly splices: number[][];
}

const without = (set: number, stops: readonly number[]): number =>
  stops.reduce((left, stop) => left ^ (1 << stop), set);

/** The cheapest way to share the free stops between splices and one trail from start to end that touches the ring. */
export function cheapestCover({ k, direct, touching, splicing }: Costs, pace: Pace): Cover {
  const [start, end, all] = [k, k + 1, 2 ** k - 1];
  const each = (cost: (stop: number) => number): Float64Array => new Float64Array(k).map((_, stop) => cost(stop));
  const legsOf = (cost: Costs["direct"]): Legs =>
    new Float64Array(k * k).map((_, at) => (at % (k + 1) === 0 ? Infinity : cost(at % k, Math.floor(at / k))));
  const either = (a: number, b: number): number => Math.min(direct(a, b), touching(a, b));
  const legs = { direct: legsOf(direct), touching: legsOf(touching), either: legsOf(either) };
  const paths = new Paths(k, pace);

  // By set: the least cost of splices that hold just those stops, and the first stop of one of them.
  const spliced = new Float64Array(all + 1).fill(Infinity, 1);
  const firstOf = new Uint8Array(all + 1);
  const spliceFrom = (first: number, within: number): Float64Array => {
    const entry = each((stop) => (stop === first ? 0 : Infinity));
    paths.extend(within, 1 << first, legs.direct, entry, spliced);
    return each((last) => splicing(first, last));
  };
  for (let first = 0; first < k; first++) {
    const exit = spliceFrom(first, all);
    for (let set = 1 << first; set <= all; set = (set + 1) | (1 << first)) {
      const cost = paths.finish(set, exit);
      if (cost >= spliced[set]) continue;
      spliced[set] = cost;
      firstOf[set] = first;
    }
  }

  const setOut = each((stop) => direct(start, stop));
  const touchFirst = each((stop) => touching(start, stop));
  const touchBefore = (next: number): Float64Array => each((stop) => touching(stop, next));
  paths.extend(all, 0, legs.direct, setOut, spliced);
  const touchingLast = Math.min(spliced[all] + touching(start, end), paths.finish(all, touchBefore(end)));
  paths.advance(legs.touching, touchFirst, spliced);
  paths.extend(all, 0, legs.either, touchFirst, null);
  const exit = each((stop) => either(stop, end));
  const cost = Math.min(touchingLast, paths.finish(all, exit));

  // The table is filled again for each part that is retraced: after the first touch, before it, and each splice.
  const trail = cost < touchingLast ? paths.retrace(all, exit, legs.either) : [];
  const [next, early] = [trail[0] ?? end, without(all, trail)];
  paths.extend(early, 0, legs.direct, setOut, spliced);
  if (paths.finish(early, touchBefore(next)) < spliced[early] + touching(start, next))
    trail.unshift(...paths.retrace(early, touchBefore(next), legs.direct));
  const splices: number[][] = [];
  for (let left = without(all, trail); left > 0; left = without(left, splices[splices.length - 1]))
    splices.push(paths.retrace(left, spliceFrom(firstOf[left], left), legs.direct, 1 << firstOf[left]));
  return { cost, trail, splices };
}
