import { ANYWHERE, type Instance } from "../model/instance.js";
import type { Distance } from "../model/metrics.js";
import { Objective } from "../model/objective.js";
import { timesAt, travelTimeOf } from "../model/resources/time.js";
import { UNIT_ROUNDOFF } from "../model/tolerances.js";

export const SOURCE = 0;

/**
 * A problem as paths from a source to a sink, with all that is known of every valid tour. Matrices are row-major.
 *
 *     node    0        1 … m       m + 1 …      size − 1
 *     stop    start    the order   the others   end, which for a closed tour is the start again
 */
export class Network {
  readonly size: number;
  readonly sink: number;
  readonly stops: Int32Array;
  /** `Infinity` for an arc that no tour takes. */
  readonly cost: Float64Array;
  /** 1 where u comes before v in every tour that visits both. */
  readonly before: Uint8Array;
  /** Per node, those that `precedence` asks to be visited first. */
  readonly needs: number[][];
  readonly compulsory: Uint8Array;
  /** Service begins within these in every tour that visits the node. All 0 without windows. */
  readonly earliest: Float64Array;
  readonly latest: Float64Array;
  /** From service at u to service at v takes no less, rounding and all: by the arc, and by any path. */
  readonly step: Float64Array;
  readonly quickest: Float64Array;

  constructor(
    readonly instance: Instance,
    distance: Distance,
  ) {
    const { start, end, order, precedence } = instance;
    const placed = new Set([start, end, ...order]);
    const others = [...Array(instance.size).keys()].filter((stop) => !placed.has(stop));
    const stops = Int32Array.from([start, ...order, ...others, end]);
    const size = stops.length;
    [this.stops, this.size, this.sink] = [stops, size, size - 1];
    this.cost = new Float64Array(size * size).fill(Infinity);
    this.before = new Uint8Array(size * size);
    for (let u = 0; u < this.sink; u++) {
      for (let v = 1; v < size; v++) if (u !== v) this.cost[u * size + v] = distance(stops[u], stops[v]);
      this.before.fill(1, u * size + (u <= order.length ? u + 1 : this.sink), u * size + size);
      if (u > 0 && u <= order.length) this.before.fill(0, u * size + order.length + 1, u * size + this.sink);
    }
    if (start === ANYWHERE && end === ANYWHERE) this.cost[this.sink] = Infinity;

    const objective = new Objective(instance);
    this.compulsory = Uint8Array.from(stops, (stop) => Number(objective.isDue(stop)));
    this.needs = Array.from(stops, () => []);
    const nodeOf = new Map(Array.from(stops, (stop, node) => [stop, stop === start ? SOURCE : node]));
    for (let i = 0; i < precedence.length; i += 2) {
      const [u, v] = [nodeOf.get(precedence[i]), nodeOf.get(precedence[i + 1])] as number[];
      this.before[u * size + v] = 1;
      if (u !== SOURCE) this.needs[v].push(u);
    }
    const due = [...stops.keys()].filter((node) => this.compulsory[node]);
    for (const node of due) {
      for (const needed of this.needs[node])
        if (!this.compulsory[needed]) this.compulsory[due[due.push(needed) - 1]] = 1;
    }

    [this.earliest, this.latest] = [new Float64Array(size), new Float64Array(size)];
    [this.step, this.quickest] = [new Float64Array(size * size), new Float64Array(size * size)];
    this.addTimes(distance);
  }

  /** The tour along a path of nodes from the source to the sink. */
  tourOf(path: readonly number[]): number[] {
    const stops = path.slice(0, this.instance.closed ? -1 : path.length).map((node) => this.stops[node]);
    return stops.filter((stop) => stop !== ANYWHERE);
  }

  private addTimes(distance: Distance): void {
    const { size, stops, cost, step, earliest, latest, instance } = this;
    if (!instance.timing?.latest) return;
    const stated = timesAt(instance, stops);
    earliest.set(stated.earliest);
    const travel = travelTimeOf(instance, distance);
    let [duration, whole] = [0, true];
    for (let u = 0; u < size; u++) {
      const service = stated.service[u];
      let longest = 0;
      for (let v = 0; v < size; v++) {
        if (cost[u * size + v] === Infinity) continue;
        const time = travel(stops[u], stops[v]);
        step[u * size + v] = service + time;
        longest = Math.max(longest, service + time);
        whole &&= Number.isInteger(time);
      }
      whole &&= Number.isInteger(earliest[u]) && Number.isInteger(service);
      duration += longest;
    }
    // No tour runs past the horizon, so a later limit says nothing and must not set the scale of rounding.
    const horizon = 2 * (earliest.reduce((a, b) => Math.max(a, b)) + duration);
    let scale = 0;
    for (let u = 0; u < size; u++) {
      const given = stated.latest[u];
      latest[u] = given < horizon ? given : Infinity;
      if (given < horizon) scale = Math.max(scale, given);
    }
    if (whole && latest.every((time) => time === Math.floor(time)) && 2 * scale <= Number.MAX_SAFE_INTEGER) return;
    for (let at = 0; at < step.length; at++)
      step[at] = Math.max(0, step[at] * (1 - 16 * UNIT_ROUNDOFF) - 16 * UNIT_ROUNDOFF * scale);
  }
}
