import { ANYWHERE, type Instance } from "../model/instance.js";
import type { Distance } from "../model/metrics.js";
import { hasOnly } from "../model/rules/index.js";
import { variantOf } from "../model/sub-instance.js";
import type { Derived } from "../run/run.js";
import type { BigM } from "../verify/format.js";

/** An LP tells whole costs apart by 1 up to about this size. Points become a matrix up to this many. */
const LARGE = 1e9;
const MOST_POINTS = 2000;
const INEXACT = 2 ** 53;
/** The rules that have no cost in them. */
const UNSCALED = ["order", "visit", "fixedEdges"] as const;

/** A problem in smaller numbers, with the steps that led to it. */
export interface Shrunk extends Instance {
  readonly bigM?: readonly BigM[];
}

const isLarge = (cost: number): boolean => cost > LARGE && cost < INEXACT;

/**
 * The same problem in smaller whole numbers, where big-M costs would hide a difference of 1 from the LP. If each cost
 * is q·M + r, and no tour's Σr reaches M/2, then tours compare by Σq and then by Σr; and so they do under a smaller M.
 * Costs from 2⁵³ up all become one, so bounds stop there and prove no tour that takes one.
 */
export function shrinkBigM(instance: Shrunk, distance: Distance): (Derived & { instance: Shrunk }) | null {
  const { size, costs, whole, penalties, budget } = instance;
  if (!whole || !hasOnly(instance, [...UNSCALED, "penalties", "budget"])) return null;
  if (costs.metric !== "matrix" && size > MOST_POINTS) return null;
  const given = costs.metric === "matrix" ? costs.matrix : costs.xy.map(Math.abs);
  if (!given.some(isLarge) && !penalties?.some(isLarge)) return null;
  const matrix = new Float64Array(size * size).map((_, at) => distance(Math.floor(at / size), at % size));
  const [leaving, arriving] = [0, 1].map(() => new Array<number>(size).fill(0));
  const toll = hasOnly(instance, ["order", "fixedEdges"]) ? takeTolls(instance, matrix, leaving, arriving) : 0;
  const values = [...new Set([...matrix, ...(penalties ?? [])])].filter((cost) => cost < INEXACT);
  const { big, small } = findUnit(values, size + 1);
  if (toll >= INEXACT || (budget ?? 0) >= INEXACT || (toll === 0 && big === small)) return null;
  const convert = (cost: number, from: number, to: number): number => {
    if (cost === Infinity || from === to) return cost;
    const units = Math.round(cost / from);
    // A limit or a bound may lie between the values that tours can have.
    const rest = Math.max(
      -small / 2,
      Math.min(small / 2, Number(BigInt(Math.floor(cost)) - BigInt(units) * BigInt(from))),
    );
    return Number(BigInt(units) * BigInt(to) + BigInt(rest));
  };
  const shrunk = new Map(values.map((cost) => [cost, convert(cost, big, small)]));
  const shrink = (cost: number): number =>
    shrunk.get(cost) ?? (cost === Infinity ? cost : small * Math.ceil(INEXACT / big + 1));
  const smaller = variantOf(instance, UNSCALED, {
    costs: { metric: "matrix", matrix: matrix.map(shrink) },
    penalties: penalties?.map(shrink) ?? null,
    budget: budget === null ? null : convert(budget, big, small),
  });
  return {
    instance: Object.assign(smaller, { bigM: [...(instance.bigM ?? []), { leaving, arriving, big, small }] }),
    lift: (bound) => (bound === Infinity ? bound : Math.min(INEXACT, toll + convert(bound, small, big))),
  };
}

/** Takes off, and sums, the large part of every way out of a stop or into it, which all tours pay alike. */
function takeTolls(instance: Instance, matrix: Float64Array, leaving: number[], arriving: number[]): number {
  const { size, symmetric, closed, start, end } = instance;
  let toll = 0;
  for (let stop = 0; stop < size; stop++) {
    for (const ways of symmetric ? [[true, false]] : [[true], [false]]) {
      if (!closed && ways.some((out) => [stop, ANYWHERE].includes(out ? end : start))) continue;
      const others = [...Array(size).keys()].filter((other) => other !== stop);
      const legs = ways.flatMap((out) => others.map((other) => (out ? stop * size + other : other * size + stop)));
      const least = Math.min(...legs.map((at) => matrix[at]));
      if (!isLarge(least)) continue;
      for (const at of legs) if (matrix[at] < INEXACT) matrix[at] -= least;
      for (const out of ways) (out ? leaving : arriving)[stop] = least;
      toll += ways.length * least;
    }
  }
  return toll;
}

/** The M that shrinks the costs most, and what it can become: Euclid's algorithm, with remainders that may stay. */
function findUnit(values: number[], terms: number): { big: number; small: number } {
  let best = { big: 2, small: 2 };
  for (let big = values.reduce((a, b) => Math.max(a, b), 0), step = 0; big > 2 * terms && step < 64; step++) {
    const rest = values.reduce((most, cost) => Math.max(most, Math.min(cost % big, big - (cost % big))), 0);
    const small = 2 * (terms * rest + 1);
    if (small / big < Math.min(0.01, best.small / best.big)) best = { big, small };
    big = rest;
  }
  return best;
}
