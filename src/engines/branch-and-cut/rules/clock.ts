import { type Network, SOURCE } from "../../../graph/network.js";
import { isLate, serviceBegins } from "../../../model/resources/time.js";
import type { Circuit } from "./circuit.js";

/** The network's bounds on the times of every tour, by stop. The root is left at its earliest, and regained by its latest. */
export class Clock {
  /** Per stop, when its service can begin. */
  readonly earliest: Float64Array;
  readonly latest: Float64Array;
  /** Per stop, its node when it is left and when it is reached. They differ only at the root. */
  private readonly tails: Int32Array;
  private readonly heads: Int32Array;

  constructor(
    private readonly network: Network,
    { root }: Circuit,
    nodes: Int32Array,
  ) {
    this.tails = nodes.with(root, SOURCE);
    this.heads = nodes.with(root, network.sink);
    this.earliest = Float64Array.from(this.tails, (node) => network.earliest[node]);
    this.latest = Float64Array.from(this.heads, (node) => network.latest[node]);
  }

  /** From the beginning of service at `a` to the arrival at `b`: by the leg between them, and by any way. */
  step(a: number, b: number): number {
    return this.between(this.network.step, a, b);
  }

  least(a: number, b: number): number {
    return this.between(this.network.quickest, a, b);
  }

  /** When service at `stop` begins after an arrival at `time`; `Infinity` if that is too late. */
  begin(stop: number, time: number): number {
    const begins = serviceBegins(time, this.earliest[stop]);
    return isLate(begins, this.latest[stop]) ? Infinity : begins;
  }

  /** An open route's dummy shares its node with a given start or end. */
  private between(times: Float64Array, a: number, b: number): number {
    return this.tails[a] === this.heads[b] ? 0 : times[this.tails[a] * this.network.size + this.heads[b]];
  }
}
