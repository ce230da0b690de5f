import { Network, SOURCE } from "../../../graph/network.js";
import { propagate } from "../../../graph/propagate.js";
import { ANYWHERE } from "../../../model/instance.js";
import { isLate, serviceBegins } from "../../../model/resources/time.js";
import type { Pace } from "../../../run/pace.js";
import type { Circuit } from "./circuit.js";

/** The part of a tour from one stop to a later one. The root is the tour's beginning as `from`, and its end as `to`. */
export type Stage = readonly [from: number, to: number];

/** What propagation has found of the sequence of the stops, in the terms of the `Circuit`. */
export class Sequence {
  readonly count: number;
  readonly root: number;
  readonly clock: Clock | null;
  /** Has (a, b) if a comes before b in every tour that visits both. Neither is the root. */
  readonly later: Relation;
  /** Its converse. */
  readonly earlier: Relation;
  /** As bits, the stops other than the root that every tour visits. */
  readonly due: Int32Array;
  /** The pairs of `later` with no compulsory stop between them, other than those with the route's start or end. */
  readonly covers: Stage[] = [];

  private readonly network: Network;
  /** Per stop but the root, its node in the network. */
  private readonly nodes: Int32Array;
  private readonly hasTour: boolean;

  constructor(
    readonly circuit: Circuit,
    pace: Pace,
  ) {
    const { instance, count, root } = circuit;
    const network = new Network(instance, circuit.distance);
    this.count = count;
    this.root = root;
    this.network = network;
    this.hasTour = propagate(network, pace);
    this.nodes = new Int32Array(count);
    for (const [node, stop] of network.stops.entries()) if (stop !== ANYWHERE) this.nodes[stop] = node;
    this.clock = instance.timing?.latest ? new Clock(network, circuit, this.nodes) : null;
    this.later = new Relation(count);
    this.earlier = new Relation(count);
    this.due = new Int32Array(this.later.words);
    const stops = [...this.nodes.keys()].filter((stop) => stop !== root);
    for (const a of stops) {
      if (network.compulsory[this.nodes[a]]) addBit(this.due, a);
      for (const b of stops) {
        if (!network.before[this.nodes[a] * network.size + this.nodes[b]]) continue;
        this.later.add(a, b);
        this.earlier.add(b, a);
      }
    }
    const inner = stops.filter((stop) => stop !== instance.start && stop !== instance.end);
    for (const a of inner) {
      pace(count * this.due.length);
      for (const b of inner) if (a !== b && this.later.has(a, b) && !this.hasBetween(a, b)) this.covers.push([a, b]);
    }
  }

  isDue(stop: number): boolean {
    return stop === this.root || hasBit(this.due, stop);
  }

  /** Whether precedence says outright that a tour which visits `b` has visited `a`. */
  needs(b: number, a: number): boolean {
    return this.network.needs[this.nodes[b]].includes(this.nodes[a]);
  }

  /** Whether some tour might go straight from `a` to `b`. */
  allows(a: number, b: number): boolean {
    const { network, nodes, root } = this;
    if (!this.hasTour || this.circuit.length(a, b) === Infinity) return false;
    const tail = a === root ? SOURCE : nodes[a];
    const head = b === root ? network.sink : nodes[b];
    return tail === head || network.cost[tail * network.size + head] < Infinity;
  }

  /** Whether one of the stages might take the leg from `a` to `b`. */
  mayTakeIn(stages: readonly Stage[], a: number, b: number): boolean {
    for (let i = 0; i < stages.length; i++) if (this.mayTake(a, b, stages[i][0], stages[i][1])) return true;
    return false;
  }

  private mayTake(a: number, b: number, from: number, to: number): boolean {
    const { later, root, clock } = this;
    if (a === root ? from !== root : a === to || later.has(a, from) || later.has(to, a)) return false;
    if (b === root ? to !== root : b === from || later.has(b, from) || later.has(to, b)) return false;
    if (!clock) return true;
    const atA = a === from ? clock.earliest[a] : clock.begin(a, clock.earliest[from] + clock.least(from, a));
    const atB = clock.begin(b, atA + clock.step(a, b));
    return (b === to ? atB : clock.begin(to, atB + clock.least(b, to))) < Infinity;
  }

  /** Whether a compulsory stop must come after `a` and before `b`. */
  private hasBetween(a: number, b: number): boolean {
    const { later, earlier, due } = this;
    return due.some((bits, word) => bits & later.bits[a * later.words + word] & earlier.bits[b * later.words + word]);
  }
}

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

/** A relation between stops, as a row of bits for each. */
class Relation {
  readonly words: number;
  readonly bits: Int32Array;

  constructor(count: number) {
    this.words = (count + 31) >> 5;
    this.bits = new Int32Array(count * this.words);
  }

  has(a: number, b: number): boolean {
    return (this.bits[a * this.words + (b >> 5)] & (1 << b)) !== 0;
  }

  add(a: number, b: number): void {
    this.bits[a * this.words + (b >> 5)] |= 1 << b;
  }

  /** Adds to a set of bits all that `a` is related to. */
  addRowTo(set: Int32Array, a: number): void {
    for (let word = 0; word < this.words; word++) set[word] |= this.bits[a * this.words + word];
  }
}

export const hasBit = (set: Int32Array, stop: number): boolean => (set[stop >> 5] & (1 << stop)) !== 0;

export function addBit(set: Int32Array, stop: number): void {
  set[stop >> 5] |= 1 << stop;
}
