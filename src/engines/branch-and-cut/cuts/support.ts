import { Incidence } from "../model/incidence.js";
import { isAbsence, type Model, NO_COLUMN, type Point, WHOLE } from "../model/model.js";
import type { Row } from "../model/rows.js";
import type { Sequence } from "../rules/sequence.js";
import { FlowNetwork } from "./max-flow.js";

/** A one-way leg between two stops, and its value at a point. */
export interface Leg {
  readonly from: number;
  readonly to: number;
  readonly value: number;
}

/** The support graph of a point of the relaxation, for the separators. Its edges are the point's columns, by index. */
export class Support {
  readonly values: Float64Array;
  readonly graph: Incidence;
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** Per node, how far its stop is visited: 1 less its absence. */
  readonly visited: Float64Array;

  constructor(
    readonly model: Model,
    { ids, values }: Point,
  ) {
    const { columns, nodes } = model;
    this.values = values;
    this.graph = new Incidence(model, ids);
    this.from = ids.map((id) => columns.from[id]);
    this.to = ids.map((id) => columns.to[id]);
    this.visited = new Float64Array(nodes).fill(1);
    for (let e = 0; e < ids.length; e++) {
      if (!isAbsence(model, ids[e])) continue;
      this.visited[this.from[e]] -= values[e];
      this.visited[this.to[e]] = this.visited[this.from[e]];
    }
  }

  /** The skip column of the set's most visited stop, or `NO_COLUMN` if it holds a compulsory one. */
  skipIn(set: readonly number[]): number {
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

/** A point of the relaxation as one-way legs between stops. */
export class Legs {
  readonly all: Leg[] = [];
  /** Per stop. */
  readonly leaving: Leg[][];
  readonly arriving: Leg[][];
  readonly visited: Float64Array;

  constructor(
    readonly support: Support,
    readonly sequence: Sequence,
  ) {
    this.visited = new Float64Array(sequence.count).map((_, stop) => support.visited[2 * stop]);
    this.leaving = Array.from(this.visited, () => []);
    this.arriving = Array.from(this.visited, () => []);
    for (const [e, value] of support.values.entries()) {
      const leg = { from: support.from[e] >> 1, to: support.to[e] >> 1, value };
      if (leg.from === leg.to) continue;
      this.all.push(leg);
      this.leaving[leg.from].push(leg);
      this.arriving[leg.to].push(leg);
    }
  }
}

/** The support with each path of whole legs shortened to one leg. Its nodes are groups of the support's nodes. */
export interface Shrunk {
  readonly groups: number[][];
  /** The group that no domino may hold, or −1: on a cycle through every node, any proper subset is entered and left. */
  readonly barred: number;
  /** The edges that out(S) counts. */
  readonly network: FlowNetwork;
  /** Per edge of the network, the support's edge; −1 for an end of a splice. */
  readonly origin: number[];
  /** Per group: out(group), and how far its most visited stop is visited. */
  readonly out: Float64Array;
  readonly visited: Float64Array;
}

export const ROOT_GROUP = 0;

export function nodesOf({ groups }: Shrunk, members: Iterable<number>): number[] {
  const nodes: number[] = [];
  for (const member of members) for (const node of groups[member]) nodes.push(node);
  return nodes;
}

export function shrink(support: Support): Shrunk {
  const { model, graph, values, from, to } = support;
  const isWholeLeg = (at: number): boolean => values[graph.edge[at]] >= 1 - WHOLE && !graph.isSplice[graph.edge[at]];
  const isLink = (node: number): boolean => {
    const at = graph.first[node];
    return node !== model.root && graph.first[node + 1] === at + 2 && isWholeLeg(at) && isWholeLeg(at + 1);
  };

  const groupOf = new Int32Array(model.nodes + 1).fill(-1);
  const groups: number[][] = [[model.root]];
  groupOf[model.root] = ROOT_GROUP;
  // First the ends of the paths, each taking in the links that it leads to; then whatever is left.
  for (const ends of [true, false]) {
    for (let seed = 0; seed < model.nodes; seed++) {
      if (groupOf[seed] >= 0 || (ends && isLink(seed))) continue;
      const group = [seed];
      groupOf[seed] = groups.push(group) - 1;
      for (const node of group) {
        for (let at = graph.first[node]; at < graph.first[node + 1]; at++) {
          const next = graph.neighbour[at];
          if (groupOf[next] >= 0 || !isLink(next)) continue;
          groupOf[next] = groupOf[seed];
          group.push(next);
        }
      }
    }
  }

  const [ends, weights, origin]: number[][] = [[], [], []];
  const out = new Float64Array(groups.length);
  const join = (a: number, b: number, weight: number, e: number): void => {
    if (a === b) return;
    ends.push(a, b);
    weights.push(weight);
    origin.push(e);
    out[a] += weight;
    out[b] += weight;
  };
  for (let e = 0; e < values.length; e++) {
    if (graph.isSplice[e]) for (const node of [from[e], to[e]]) join(groupOf[node], ROOT_GROUP, values[e], -1);
    else join(groupOf[from[e]], groupOf[to[e]], values[e], e);
  }
  const visited = Float64Array.from(groups, (group) => support.visited[group[0]] ?? 1);
  const isPlain = model.root < model.nodes && model.skipOf.every((skip) => skip === NO_COLUMN);
  return {
    groups,
    barred: isPlain ? -1 : ROOT_GROUP,
    network: new FlowNetwork(groups.length, ends, weights),
    origin,
    out,
    visited,
  };
}

const MOST_MEMBERS = 40;
/** A set that is left this often is grown no further. */
const HOPELESS = 3;

/**
 * From each leg of a cycle model's point, grows a set of stops without the root by always taking in the one most tightly
 * tied to it, until it is a set that has been met before. `use` is given the stops in the order taken, and after each,
 * how often the point leaves the set.
 */
export function growSets(support: Support, use: (order: readonly number[], outs: readonly number[]) => void): void {
  const { model, values, from, to, visited } = support;
  const { first, neighbour, edge } = support.graph;
  const split = model.split ?? 0;
  const root = model.root >> split;
  const seen = new Set<number>();
  // Per stop, the value of its legs to and from the set; negative for a member or the root.
  const ties = new Float64Array(model.nodes >> split);
  const mostTied = (frontier: readonly number[]): number => {
    let best = -1;
    let gain = -Infinity;
    for (const stop of frontier) {
      if (ties[stop] - visited[stop << split] <= gain + 1e-9) continue;
      best = stop;
      gain = ties[stop] - visited[stop << split];
    }
    return best;
  };
  for (let e = 0; e < values.length; e++) {
    const seed = from[e] >> split;
    const second = to[e] >> split;
    if (seed === second || seed === root || second === root) continue;
    ties.fill(0);
    ties[root] = -Infinity;
    const order: number[] = [];
    const outs: number[] = [];
    const frontier: number[] = [];
    for (let stop = seed, key = 0, out = 0; stop >= 0 && order.length < MOST_MEMBERS; ) {
      key ^= hashOf(stop);
      out += visited[stop << split] - ties[stop];
      if (out > HOPELESS || (order.length > 0 && seen.has(key))) break;
      seen.add(key);
      order.push(stop);
      outs.push(out);
      ties[stop] = -Infinity;
      for (let at = first[stop << split]; at < first[(stop + 1) << split]; at++) {
        const other = neighbour[at] >> split;
        if (ties[other] === 0) frontier.push(other);
        ties[other] += values[edge[at]];
      }
      stop = order.length === 1 ? second : mostTied(frontier);
    }
    if (order.length > 1) use(order, outs);
  }
}

function hashOf(stop: number): number {
  const mixed = Math.imul(stop + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 2;
}
