import type { Terms } from "./sequence-rows.js";

/**
 * An `order` makes a chain: the root, the ordered stops, and the root again. Gap g lies between `chain[g]` and
 * `chain[g + 1]`, and the other stops are free. The path from a stop that begins one of these `gaps` leads through free
 * stops to one that ends one of them, and so has a leg out of the `set` of free stops.
 *
 *     a ──▶ ( set ) ──▶ other free stops ──▶ b
 *
 * So count the legs from a stop that begins a gap or is in the set, to one that ends a gap or is free and outside the
 * set. There is one for each gap, but for each stop at either end of a gap that is skipped: it has no path of its own,
 * or if it only ends a gap, one path may run past it. Stops are those of the `Circuit`.
 */
export interface Ordering {
  readonly kind: "order";
  readonly gaps: readonly number[];
  readonly set: readonly number[];
}

const spelt = new WeakMap<Ordering, Terms>();

export function orderTerms(chain: Int32Array, stops: number, form: Ordering): Terms {
  const terms = spelt.get(form) ?? spell(chain, stops, form);
  spelt.set(form, terms);
  return terms;
}

function spell(chain: Int32Array, stops: number, { gaps, set }: Ordering): Terms {
  const [begin, end] = [0, 1].map((side) => gaps.map((gap) => chain[gap + side]));
  const isHead = new Uint8Array(stops).fill(1);
  for (const stop of [...chain, ...set]) isHead[stop] = 0;
  for (const stop of end) isHead[stop] = 1;
  return {
    nodes: [...begin, ...set].map((stop) => 2 * stop + 1),
    counts: (_, other) => isHead[other] === 1,
    skipped: [...new Set([...begin, ...end])],
    times: 1,
  };
}
