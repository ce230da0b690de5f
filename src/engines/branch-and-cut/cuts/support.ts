import { NO_COLUMN, SKIP, SPLICE } from "../model/columns.js";
import { Incidence } from "../model/incidence.js";
import type { Model, Point } from "../model/model.js";
import type { Row } from "../model/rows.js";

/** A point of the relaxation as a graph, for the separators. Its edges are the point's columns, by index. */
export class Support {
  readonly model: Model;
  readonly values: Float64Array;
  readonly graph: Incidence;
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** Per node, how far its stop is visited: 1 less its skip. */
  readonly visited: Float64Array;

  constructor(model: Model, { ids, values }: Point) {
    const { columns, nodes } = model;
    this.model = model;
    this.values = values;
    this.graph = new Incidence(columns, nodes, ids);
    this.from = ids.map((id) => columns.from[id]);
    this.to = ids.map((id) => columns.to[id]);
    this.visited = new Float64Array(nodes).fill(1);
    for (let e = 0; e < ids.length; e++) {
      if (columns.kind[ids[e]] !== SKIP) continue;
      this.visited[this.from[e]] = 1 - values[e];
      this.visited[this.to[e]] = 1 - values[e];
    }
  }

  /** The edges whose cuts are out(S): a splice is an edge from each of its ends to the root. */
  outEdges(): { ends: number[]; weights: number[] } {
    const { from, to, values, model } = this;
    const [ends, weights]: number[][] = [[], []];
    for (let e = 0; e < values.length; e++) {
      if (model.columns.kind[this.graph.ids[e]] === SPLICE) {
        ends.push(from[e], model.root, to[e], model.root);
        weights.push(values[e], values[e]);
      } else if (from[e] !== to[e]) {
        ends.push(from[e], to[e]);
        weights.push(values[e]);
      }
    }
    return { ends, weights };
  }

  /** The skip column of the set's most visited stop, or `NO_COLUMN` if it holds a compulsory one. */
  skipIn(set: Int32Array): number {
    let best = set[0];
    for (const node of set) {
      if (this.model.skipOf[node] === NO_COLUMN) return NO_COLUMN;
      if (this.visited[node] > this.visited[best]) best = node;
    }
    return this.model.skipOf[best];
  }

  /** By how much the point breaks the row; negative if it has room. */
  violation({ form, lower, upper }: Row): number {
    const value = this.graph.valueAt(form, this.values);
    return Math.max(lower - value, value - upper);
  }
}
