import { ANYWHERE } from "../../../model/instance.js";
import { type Distance, isExactMetric } from "../../../model/metrics.js";
import type { Run } from "../../../run/run.js";
import type { Traversal } from "./traversal.js";

/** Up to this many stops, each of whose distances is needed many times, they are looked up rather than worked out. */
const TABULATED = 512;

/** The distances of a problem in the forms that its traversals need. They share their free stops and their end. */
export class Legs {
  readonly between: Distance;
  /** The triangle inequality holds. */
  readonly metric: boolean;
  private readonly free: Int32Array;
  private readonly end: number;
  private readonly outward: Float64Array[] = [];
  private readonly inward: Float64Array[] = [];

  constructor({ instance, distance }: Run, { free, end }: Traversal) {
    const { costs, size } = instance;
    this.between = costs.metric !== "matrix" && size <= TABULATED ? tabulate(distance, size) : distance;
    this.free = free;
    this.end = end;
    this.metric = isExactMetric(costs);
  }

  /** From a stop to each free stop. */
  from(stop: number): Float64Array {
    this.outward[stop - ANYWHERE] ??= new Float64Array(this.free).map((to) => this.between(stop, to));
    return this.outward[stop - ANYWHERE];
  }

  /** From each free stop to a stop. */
  to(stop: number): Float64Array {
    this.inward[stop - ANYWHERE] ??= new Float64Array(this.free).map((from) => this.between(from, stop));
    return this.inward[stop - ANYWHERE];
  }

  /** No way from a stop to the end is shorter than this. */
  homeward(stop: number): number {
    return this.metric ? this.between(stop, this.end) : 0;
  }
}

function tabulate(distance: Distance, size: number): Distance {
  const side = size - ANYWHERE;
  // The first row and column are for `ANYWHERE`.
  const table = new Float64Array(side * side);
  for (let a = 0; a < size; a++) for (let b = 0; b < size; b++) table[(a + 1) * side + b + 1] = distance(a, b);
  return (a, b) => table[(a + 1) * side + b + 1];
}
