import type { Pace } from "../../run/pace.js";

/** Costs between free stops: from a to b at b·k + a. */
export type Legs = Float64Array;

const lowestOf = (set: number): number => 31 - Math.clz32(set & -set);

/** The subset recurrence: by set of free stops and last stop, the least cost of a path and of whatever came before it. */
export class Paths {
  private readonly table: Float64Array;
  private readonly members: Int32Array;

  constructor(
    private readonly k: number,
    private readonly pace: Pace,
  ) {
    this.table = new Float64Array(k << k);
    this.members = new Int32Array(k);
  }

  /**
   * Fills in the subsets of `within` that hold `required`, which is no stop or one. A path begins at b for `first[b]`,
   * plus `before` of the set without the path; or with no `before`, for what the table has.
   */
  extend(within: number, required: number, legs: Legs, first: Float64Array, before: Float64Array | null): void {
    const { table, members, k } = this;
    const others = within & ~required;
    for (let part = 0, more = true; more; part = (part - others) & others, more = part !== 0) {
      const set = part | required;
      const count = this.list(set);
      for (let i = 0; i < count; i++) {
        const last = members[i];
        const rest = set ^ (1 << last);
        const cost = before ? before[rest] + first[last] : table[set * k + last];
        table[set * k + last] = 1 << last === required ? cost : this.cheapest(cost, rest, last, count, legs);
      }
    }
  }

  /** Replaces each entry with the cost of reaching it by one of `legs` from an entry as it was, or from `before`. */
  advance(legs: Legs, first: Float64Array, before: Float64Array): void {
    const { table, members, k } = this;
    for (let set = 2 ** k - 1; set > 0; set--) {
      const count = this.list(set);
      for (let i = 0; i < count; i++) {
        const rest = set ^ (1 << members[i]);
        table[set * k + members[i]] = this.cheapest(before[rest] + first[members[i]], rest, members[i], count, legs);
      }
    }
  }

  /** The least of the set's entries, each with its stop's `exit`. */
  finish(set: number, exit: ArrayLike<number>): number {
    let least = Infinity;
    for (let left = set; left > 0; left &= left - 1)
      least = Math.min(least, this.table[set * this.k + lowestOf(left)] + exit[lowestOf(left)]);
    return least;
  }

  /** The path behind `finish`, from its first stop, which is the `required` one if `extend` had one. */
  retrace(set: number, exit: ArrayLike<number>, legs: Legs, required = 0): number[] {
    const { table, k } = this;
    const path: number[] = [];
    for (let [left, leaving, cost] = [set, exit, this.finish(set, exit)]; (left & required) === required; ) {
      const last = [...Array(k).keys()].find(
        (stop) => (left >> stop) & 1 && table[left * k + stop] + leaving[stop] === cost,
      );
      if (last === undefined) break;
      path.unshift(last);
      [left, leaving, cost] = [left ^ (1 << last), legs.subarray(last * k), table[left * k + last]];
    }
    return path;
  }

  private list(set: number): number {
    let count = 0;
    for (let left = set; left > 0; left &= left - 1) this.members[count++] = lowestOf(left);
    this.pace(2 * count * count);
    return count;
  }

  private cheapest(cost: number, rest: number, last: number, count: number, legs: Legs): number {
    const { table, members, k } = this;
    let least = cost;
    for (let j = 0; j < count; j++) {
      // The entry for `last` itself is never written, and its leg is infinite.
      const sum = table[rest * k + members[j]] + legs[last * k + members[j]];
      if (sum < least) least = sum;
    }
    return least;
  }
}

/** Between k free stops, numbered from 0; the route's start is k and its end k + 1. */
export interface Costs {
  readonly k: number;
  direct(a: number, b: number): number;
  /** By way of the ring. */
  touching(a: number, b: number): number;
  /** What it adds to the ring to splice in a path from a to b, not counting the path. */
  splicing(a: number, b: number): number;
}

export interface Cover {
  readonly cost: number;
  readonly trail: number[];
  readonly splices: number[][];
}

const without = (set: number, stops: readonly number[]): number =>
  stops.reduce((left, stop) => left ^ (1 << stop), set);

/** The cheapest way to share the free stops between splices and one trail from start to end that touches the ring. */
export function cheapestCover({ k, direct, touching, splicing }: Costs, pace: Pace): Cover {
  const [start, end, all] = [k, k + 1, 2 ** k - 1];
  const each = (cost: (stop: number) => number): Float64Array => new Float64Array(k).map((_, stop) => cost(stop));
  const legsOf = (cost: Costs["direct"]): Legs =>
    new Float64Array(k * k).map((_, at) => (at % (k + 1) === 0 ? Infinity : cost(at % k, Math.floor(at / k))));
  const either = (a: number, b: number): number => Math.min(direct(a, b), touching(a, b));
  const legs = { direct: legsOf(direct), touching: legsOf(touching), either: legsOf(either) };
  const paths = new Paths(k, pace);

  // By set: the least cost of splices that hold just those stops, and the first stop of one of them.
  const spliced = new Float64Array(all + 1).fill(Infinity, 1);
  const firstOf = new Uint8Array(all + 1);
  const spliceFrom = (first: number, within: number): Float64Array => {
    const entry = each((stop) => (stop === first ? 0 : Infinity));
    paths.extend(within, 1 << first, legs.direct, entry, spliced);
    return each((last) => splicing(first, last));
  };
  for (let first = 0; first < k; first++) {
    const exit = spliceFrom(first, all);
    for (let set = 1 << first; set <= all; set = (set + 1) | (1 << first)) {
      const cost = paths.finish(set, exit);
      if (cost >= spliced[set]) continue;
      spliced[set] = cost;
      firstOf[set] = first;
    }
  }

  const setOut = each((stop) => direct(start, stop));
  const touchFirst = each((stop) => touching(start, stop));
  const touchBefore = (next: number): Float64Array => each((stop) => touching(stop, next));
  paths.extend(all, 0, legs.direct, setOut, spliced);
  const touchingLast = Math.min(spliced[all] + touching(start, end), paths.finish(all, touchBefore(end)));
  paths.advance(legs.touching, touchFirst, spliced);
  paths.extend(all, 0, legs.either, touchFirst, null);
  const exit = each((stop) => either(stop, end));
  const cost = Math.min(touchingLast, paths.finish(all, exit));

  // The table is filled again for each part that is retraced: after the first touch, before it, and each splice.
  const trail = cost < touchingLast ? paths.retrace(all, exit, legs.either) : [];
  const [next, early] = [trail[0] ?? end, without(all, trail)];
  paths.extend(early, 0, legs.direct, setOut, spliced);
  if (paths.finish(early, touchBefore(next)) < spliced[early] + touching(start, next))
    trail.unshift(...paths.retrace(early, touchBefore(next), legs.direct));
  const splices: number[][] = [];
  for (let left = without(all, trail); left > 0; left = without(left, splices[splices.length - 1]))
    splices.push(paths.retrace(left, spliceFrom(firstOf[left], left), legs.direct, 1 << firstOf[left]));
  return { cost, trail, splices };
}
