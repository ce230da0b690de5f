import type { Chain } from "../../backbone/backbone.js";
import { Gaps } from "../../backbone/gaps.js";
import { gatherPoints } from "../../graph/arrays.js";
import type { Instance, PointCosts } from "../../model/instance.js";
import { type Distance, pointDistance } from "../../model/metrics.js";
import { Sum } from "../../model/sum.js";

/** At most this many stops in one stretch of the boundary are set aside, since they are put back all together. */
const MOST_ASIDE = 10;

/**
 * The moved points, numbered afresh. A stop that lies within `crowding` of the one before it is set aside.
 *
 *     0 … size − 1          the boundary, in order; gap g leads from g to g + 1, and the last one back to 0
 *     size … count − 1      the free stops
 *     count …               those set aside, in order
 */
export class Ring {
  readonly size: number;
  readonly count: number;
  /** Each number's stop in the problem. */
  readonly stops: Int32Array;
  /** Per stop set aside: the gap that it lies in. */
  readonly homes: number[] = [];
  /** Per stop: the first that shares its place in the problem, among the free stops or in a row on the boundary. */
  readonly twins: Int32Array;
  /** Between the moved points; and in the problem. */
  readonly length: Distance;
  readonly cost: Distance;
  readonly chain: Chain;
  readonly gaps: Gaps;

  constructor(problem: PointCosts, moved: Instance, { stops, free }: Chain, crowding: number) {
    const { xy } = moved.costs as PointCosts;
    const apart = pointDistance({ metric: "euclidean", xy });
    const isTwin = (a: number, b: number): boolean =>
      problem.xy[2 * a] === problem.xy[2 * b] && problem.xy[2 * a + 1] === problem.xy[2 * b + 1];
    const [kept, aside] = [[stops[0]], [] as number[]];
    for (let i = 1, crowd = 0; i < stops.length - 1; i++) {
      const last = kept[kept.length - 1];
      const isNear = apart(last, stops[i]) < crowding;
      // Three stops make the least ring.
      if (isNear && crowd < MOST_ASIDE && kept.length >= 3 && !isTwin(last, stops[i])) {
        aside.push(stops[i]);
        this.homes.push(kept.length - 1);
        crowd++;
      } else {
        if (!isNear && last === stops[i - 1]) crowd = 0;
        kept.push(stops[i]);
      }
    }
    this.size = kept.length;
    this.count = kept.length + free.length;
    this.stops = new Int32Array(kept.concat(Array.from(free), aside));
    this.length = pointDistance({ metric: "euclidean", xy: gatherPoints(xy, this.stops) });
    this.cost = pointDistance({ metric: problem.metric, xy: gatherPoints(problem.xy, this.stops) });
    this.twins = new Int32Array(this.count);
    const round = new Int32Array(this.size + 1);
    for (let stop = 0; stop < this.count; stop++) {
      const follows = stop > 0 && stop < this.size && isTwin(kept[stop - 1], kept[stop]);
      this.twins[stop] = follows ? this.twins[stop - 1] : stop;
      if (stop < this.size) round[stop] = stop;
      else this.twins[stop] = this.size + free.findIndex((other) => isTwin(other, this.stops[stop]));
    }
    this.chain = { kind: "chain", source: "hull", stops: round, free: free.map((_, i) => this.size + i) };
    this.gaps = new Gaps(moved, this.length, this.chain);
  }

  after(stop: number): number {
    return stop + 1 === this.size ? 0 : stop + 1;
  }
}

/** Once round a closed chain. */
export function perimeterOf({ stops }: Chain, distance: Distance): number {
  const sum = new Sum();
  for (let i = 1; i < stops.length; i++) sum.add(distance(stops[i - 1], stops[i]));
  return sum.value;
}
