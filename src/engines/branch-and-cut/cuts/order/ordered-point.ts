import { LEG } from "../../model/columns.js";
import type { Support } from "../support.js";

export const FREE = -1;

export interface Leg {
  readonly from: number;
  readonly to: number;
  readonly value: number;
}

/** A point's one-way legs, sorted by what they have to do with the chain of ordered stops. See `Ordering`. */
export class OrderedPoint {
  readonly stops: number;
  readonly gapCount: number;
  /** Per stop, the gap that it begins and the one that it ends; or `FREE`. */
  readonly begins: Int32Array;
  readonly ends: Int32Array;
  /** The legs between two stops of the chain, and the others. */
  readonly direct: Leg[] = [];
  readonly loose: Leg[] = [];
  /** Per gap, the value of the legs from its beginning to free stops. */
  readonly toFree: Float64Array;

  constructor(
    readonly support: Support,
    readonly chain: Int32Array,
  ) {
    const { model, graph, values } = support;
    this.stops = model.nodes >> 1;
    this.gapCount = chain.length - 1;
    this.begins = new Int32Array(this.stops).fill(FREE);
    this.ends = new Int32Array(this.stops).fill(FREE);
    this.toFree = new Float64Array(this.gapCount);
    for (let gap = 0; gap < this.gapCount; gap++) [this.begins[chain[gap]], this.ends[chain[gap + 1]]] = [gap, gap];
    for (const [e, id] of graph.ids.entries()) {
      const leg = { from: support.from[e] >> 1, to: support.to[e] >> 1, value: values[e] };
      if (model.columns.kind[id] !== LEG || leg.from === leg.to) continue;
      const [begun, ended] = [this.begins[leg.from], this.ends[leg.to]];
      (begun !== FREE && ended !== FREE ? this.direct : this.loose).push(leg);
      if (begun !== FREE && ended === FREE) this.toFree[begun] += leg.value;
    }
  }

  /** How far the stop at this place of the chain is skipped. */
  skipped(place: number): number {
    return 1 - this.support.visited[2 * this.chain[place]];
  }
}
