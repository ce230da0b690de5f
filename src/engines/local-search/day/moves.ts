import { NOBODY } from "../../../graph/neighbours.js";
import type { Random } from "../../../run/random.js";
import type { Model } from "./model.js";
import type { Route } from "./route.js";

/** The shares of the moves that add or drop stops, and that look beyond a stop's neighbours. */
const SHARE = { optional: 0.3, anywhere: 0.2 };
/** Most segments that move have up to so many stops; a few have up to so many. */
const SEGMENT = { short: 3, long: 30 };

/** Random changes to a route. Most join a stop to one of its neighbours. */
export class Moves {
  private readonly optional: number[];
  /** The stops at which moves begin. One that is held by the order can only be passed by others. */
  readonly movable: number[];
  /** The first position that may change, and the last. */
  private readonly low: number;
  private high = 0;

  constructor(
    private readonly model: Model,
    private readonly route: Route,
    private readonly random: Random,
  ) {
    this.optional = model.inner.filter((stop) => !model.isCompulsory[stop]);
    this.movable = model.inner.filter((stop) => !model.isCompulsory[stop] || !model.rank[stop]);
    this.low = model.prefix.length;
  }

  /** Gives the route a change, or returns false. */
  propose(): boolean {
    const { route, movable, low } = this;
    route.count = 0;
    route.effort += 6;
    if (movable.length === 0) return false;
    this.high = route.last - this.model.suffix.length;
    if (this.optional.length > 0 && this.random() < SHARE.optional) return this.reselect();
    const at = route.position[movable[this.below(movable.length)]];
    if (at > route.last) return false;
    const near = this.near(route.nodes[at]);
    if (near > route.last || near === at) return false;
    const kind = this.below(16);
    // The stop comes to follow its neighbour, or else to lead it.
    const follows = (kind & 1) === 0;
    if (kind < 2) {
      const [first, last] = [Math.min(at, near) + (follows ? 1 : 0), Math.max(at, near) - (follows ? 0 : 1)];
      if (first < low || last > this.high || first >= last) return false;
      route.add(0, first - 1);
      route.add(first, last, true);
      route.add(last + 1, route.last);
      return true;
    }
    const gap = follows ? near + 1 : near;
    if (gap < low || gap > this.high + 1) return false;
    const isReversed = kind < 4;
    // The segment's other end is a neighbour of the stop that it comes to meet (or-3opt), or a few stops away (or-opt).
    const other =
      kind >= 12
        ? this.near(route.nodes[follows ? gap : gap - 1])
        : at + (follows === isReversed ? -1 : 1) * this.extent();
    const displaced = kind >= 4 && kind < 8 ? 1 + this.extent() : 0;
    const into = follows ? gap : gap - displaced;
    return this.exchange(
      Math.min(at, other),
      Math.max(at, other),
      isReversed || (other !== at && other < at === follows),
      into,
      into + displaced - 1,
    );
  }

  /** Exchanges two segments, of which the second may be empty. */
  private exchange(first: number, last: number, isReversed: boolean, otherFirst: number, otherLast: number): boolean {
    const { route } = this;
    if (Math.min(first, otherFirst) < this.low || Math.max(last, otherLast) > this.high) return false;
    if (otherFirst > otherLast && otherFirst >= first && otherFirst <= last + 1) return false;
    if (last < otherFirst) {
      route.add(0, first - 1);
      route.add(otherFirst, otherLast);
      route.add(last + 1, otherFirst - 1);
      route.add(first, last, isReversed);
      route.add(otherLast + 1, route.last);
    } else if (otherLast < first) {
      route.add(0, otherFirst - 1);
      route.add(first, last, isReversed);
      route.add(otherLast + 1, first - 1);
      route.add(otherFirst, otherLast);
      route.add(last + 1, route.last);
    }
    return route.count > 0;
  }

  /** Adds a stop with all that it needs, drops a few with all that need them, or does both. */
  private reselect(): boolean {
    const { route, model, optional, low, high } = this;
    const { position, nodes } = route;
    const stop = optional[this.below(optional.length)];
    const isAdding = position[stop] > route.last;
    // A dropped stop's position; and for an added one, a fraction before the position that it takes.
    const edits = new Map<number, number>();
    route.effort += 30;
    if (!isAdding || this.random() < 0.5) {
      const first = !isAdding ? position[stop] : this.random() < 0.5 ? this.near(stop) : this.below(high + 1);
      if (first < low || first > high) return false;
      for (let at = Math.min(high, first + this.extent()); at >= first; at--) edits.set(nodes[at], at);
    }
    for (const node of edits.keys()) {
      if (model.isCompulsory[node]) return false;
      route.effort += 10 + model.neededBy[node].length;
      for (const other of model.neededBy[node]) if (position[other] <= route.last) edits.set(other, position[other]);
    }
    for (const added = isAdding ? [stop] : []; added.length > 0; ) {
      const node = added.pop() as number;
      if (edits.has(node)) continue;
      const near = this.near(node);
      const gap = near > route.last ? low + this.below(high + 2 - low) : near + this.below(2);
      edits.set(node, Math.max(low, Math.min(high + 1, gap)) - 0.25 - this.random() / 2);
      route.effort += 10 + model.needs[node].length;
      for (const other of model.needs[node]) {
        if (position[other] > route.last) added.push(other);
        else if (edits.has(other)) return false;
      }
    }
    // Added stops that are out of turn change places.
    for (const [node, at] of isAdding ? edits : []) {
      const ahead = model.before[node].find((other) => position[other] > route.last && Number(edits.get(other)) > at);
      if (ahead !== undefined) edits.set(node, edits.get(ahead) as number).set(ahead, at);
    }
    let next = 0;
    for (const [node, at] of edits.size > 1 ? [...edits].sort((a, b) => a[1] - b[1]) : edits) {
      route.add(next, Math.ceil(at) - 1);
      if (position[node] > route.last) route.add(position[node], position[node]);
      next = Math.floor(at) + 1;
    }
    route.add(next, route.last);
    return true;
  }

  /** The position of one of a node's neighbours, the nearer the likelier; or now and then any position, mostly close by. */
  private near(node: number): number {
    const { route, model } = this;
    const { width, entries } = model.neighbours;
    const draw = this.random();
    if (draw >= SHARE.anywhere && node < model.head) {
      const share = (draw - SHARE.anywhere) / (1 - SHARE.anywhere);
      const other = entries[node * width + Math.floor(width * share * (0.3 + 0.7 * share))];
      if (other !== NOBODY) return route.position[other];
    }
    const at = route.position[node] + this.below(13) - 6;
    return draw < SHARE.anywhere / 2 && at >= 0 && at <= route.last ? at : this.below(route.last + 1);
  }

  /** How many stops a segment has beyond its first. */
  private extent(): number {
    const draw = this.random();
    return draw < 0.5
      ? 0
      : draw < 0.85
        ? this.below(SEGMENT.short + 1)
        : this.below(Math.min(SEGMENT.long, this.route.last >> 1));
  }

  private below(limit: number): number {
    return (this.random() * limit) | 0;
  }
}
