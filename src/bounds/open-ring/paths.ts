import type { Pace } from "../../run/pace.js";

/** Costs between free stops: from a to b at b·k + a. */
export type Legs = Float64Array;

export const lowestOf = (set: number): number => 31 - Math.clz32(set & -set);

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
    for (let [left, onward, cost] = [set, exit, this.finish(set, exit)]; (left & required) === required; ) {
      const last = [...Array(k).keys()].find(
        (stop) => (left >> stop) & 1 && table[left * k + stop] + onward[stop] === cost,
      );
      if (last === undefined) break;
      path.unshift(last);
      [left, onward, cost] = [left ^ (1 << last), legs.subarray(last * k), table[left * k + last]];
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
