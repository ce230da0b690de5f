import { type Network, SOURCE } from "../../graph/network.js";
import { extendTime, extendTimeBack, isLate } from "../../model/resources/time.js";
import type { Pace } from "../../run/pace.js";

/** Arcs grouped by one of their ends: those of slot s are from `first[s]` up to `first[s + 1]`. */
export interface Arcs {
  readonly first: Int32Array;
  /** The slot at the other end. */
  readonly other: Int32Array;
  /** With the penalties of the chain's nodes that it skips. */
  readonly cost: Float64Array;
}

/** Both groupings of this many arcs take about 200 MB. */
const MOST_ARCS = 8e6;

export class TooLarge extends Error {}

/**
 * The network unrolled along a chain: the given order, or else the longest run of compulsory nodes that the rules put in
 * sequence. A slot is a node and how many of the chain's nodes are behind it, so a path cannot but keep to the chain.
 *
 *     source ──── c₁ ──── c₂ ──── sink
 *          ╲ a₀ ╱  ╲ a₁ ╱  ╲ b₂ ╱         a free node has a slot in each gap that it may lie in
 *                    b₁
 */
export class Slots {
  /** With the source and the sink at its ends. Its c-th node has slot c, and c nodes behind it. */
  readonly chain: number[];
  readonly free: number[];
  /** Per slot. */
  readonly node: Int32Array;
  readonly position: Int32Array;
  readonly earliest: Float64Array;
  readonly outgoing: Arcs;
  readonly incoming: Arcs;
  /** Per node, what skipping it costs. */
  readonly penalty: Float64Array;

  constructor(
    readonly network: Network,
    penaltyOf: (stop: number) => number,
    pace: Pace,
  ) {
    const { size, sink, stops, compulsory, before, earliest, latest, quickest, instance } = network;
    this.penalty = Float64Array.from(stops, (stop, node) => (compulsory[node] ? Infinity : penaltyOf(stop)));
    const ordered = instance.order.length;
    this.chain = ordered > 0 ? [...Array(ordered + 1).keys(), sink] : longestChain(network);
    const inChain = new Set(this.chain);
    this.free = [...stops.keys()].filter((node) => !inChain.has(node));

    const { chain } = this;
    const [nodes, positions] = [[...chain], [...chain.keys()]];
    const [opens, closes] = [earliest, latest].map((times) => chain.map((node) => times[node]));
    const inGap: number[][] = [];
    for (let gap = 0, behind = SOURCE; gap < chain.length - 1; gap++) {
      if (compulsory[chain[gap]]) behind = chain[gap];
      const ahead = chain.find((node, place) => place > gap && compulsory[node]) as number;
      inGap.push([gap]);
      for (const node of this.free) {
        const from = extendTime(earliest[behind], quickest[behind * size + node], earliest[node]);
        const until = extendTimeBack(latest[ahead], quickest[node * size + ahead], latest[node]);
        if (!(from <= until) || before[node * size + behind] || before[ahead * size + node]) continue;
        inGap[gap].push(nodes.push(node) - 1);
        positions.push(gap);
        opens.push(from);
        closes.push(until);
      }
    }
    [this.node, this.position, this.earliest] = [
      Int32Array.from(nodes),
      Int32Array.from(positions),
      Float64Array.from(opens),
    ];
    this.outgoing = this.link(inGap, closes, pace);
    this.incoming = transposed(this.outgoing);
  }

  /** A value for each outgoing arc, from the stops at its ends. */
  perArc(value: (from: number, to: number) => number): Float64Array {
    const { node, network } = this;
    const { first, other } = this.outgoing;
    const values = new Float64Array(other.length);
    for (let slot = 0; slot < node.length; slot++) {
      for (let arc = first[slot]; arc < first[slot + 1]; arc++)
        values[arc] = value(network.stops[node[slot]], network.stops[node[other[arc]]]);
    }
    return values;
  }

  private link(inGap: number[][], closes: number[], pace: Pace): Arcs {
    const { node, position, chain, earliest, penalty } = this;
    const { size, cost, step } = this.network;
    const first = new Int32Array(node.length + 1);
    const [heads, costs]: number[][] = [[], []];
    for (let from = 0; from < node.length; first[++from] = heads.length) {
      const add = (to: number, paid: number): void => {
        const at = node[from] * size + node[to];
        if (cost[at] === Infinity || isLate(earliest[from] + step[at], closes[to])) return;
        heads.push(to);
        costs.push(cost[at] + paid);
      };
      const sameGap = inGap[position[from]] ?? [];
      for (let i = 1; i < sameGap.length; i++) add(sameGap[i], 0);
      for (let to = position[from] + 1, paid = 0; to < chain.length && paid < Infinity; paid += penalty[chain[to++]])
        add(to, paid);
      if (heads.length > MOST_ARCS) throw new TooLarge();
      pace(20 * sameGap.length);
    }
    return { first, other: Int32Array.from(heads), cost: Float64Array.from(costs) };
  }
}

function longestChain({ size, sink, before, compulsory }: Network): number[] {
  const due = [...compulsory.keys()].filter((node) => compulsory[node]);
  // The relation is transitive here, so a node has more before it than any of those has.
  const earlier = Array.from(compulsory, (_, v) => due.filter((u) => before[u * size + v]));
  const longest: number[][] = [];
  for (const v of due.sort((a, b) => earlier[a].length - earlier[b].length)) {
    longest[v] = [
      ...earlier[v].reduce((best: number[], u) => (longest[u].length > best.length ? longest[u] : best), []),
      v,
    ];
  }
  return longest[sink];
}

function transposed({ first, other, cost }: Arcs): Arcs {
  const turned = { first: new Int32Array(first.length), other: other.slice(), cost: cost.slice() };
  for (const slot of other) turned.first[slot]++;
  for (let slot = 1; slot < first.length; slot++) turned.first[slot] += turned.first[slot - 1];
  for (let slot = 0; slot < first.length - 1; slot++) {
    for (let arc = first[slot]; arc < first[slot + 1]; arc++) {
      const at = --turned.first[other[arc]];
      turned.other[at] = slot;
      turned.cost[at] = cost[arc];
    }
  }
  return turned;
}
