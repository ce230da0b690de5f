import type { Ordering, SequenceForm } from "./sequence-rows.js";

/**
 * The rows of the relaxation, besides "degree 2 at each node". All survive JSON. For a set S of nodes,
 *
 *     cross(S)   counts every column with exactly one end in S;
 *     out(S)     counts the same, but a splice of several stops once for each of its ends in S.
 *
 * Both are even on any tour. Where stops are optional or the backbone is the root, no set holds the root.
 */
export type Form = Subtour | Balance | Parity | Star | Sum | Border | GapUse | Amount | Need | Ordering | SequenceForm;

/** out(S) + 2·skip, at least 2 on any tour: a set with a visited stop reaches the root. */
interface Subtour {
  readonly kind: "subtour";
  readonly set: readonly number[];
  /** The absence of one stop in the set (see `Model.skipOf`), or `NO_COLUMN` if one of them has none. */
  readonly skip: number;
}

/** Legs across S minus splices across S, at least 0: a splice across S needs its own path to cross back. */
interface Balance {
  readonly kind: "balance";
  readonly set: readonly number[];
}

/** Two disjoint sets. With T their union, out(T) + legs between them ≥ 3: half the sum of three subtour rows. */
export interface Domino {
  readonly a: readonly number[];
  readonly b: readonly number[];
}

/**
 * Letchford's domino-parity inequality, of which blossoms, combs and the one-tooth comb are cases. Add up p dominoes
 * (each ≥ 3), q pairs (each −x ≥ −1), and once more every column on which the legs between the dominoes' halves, the
 * pairs and cross(handle) are odd together. The sum is even on any tour, so with p + q odd it is at least 3p − q + 1.
 */
export interface Parity {
  readonly kind: "parity";
  readonly handle: readonly number[];
  readonly dominoes: readonly Domino[];
  readonly pairs: readonly number[];
  /** Counted twice each: the absence of a stop in each half, unless one of its stops has none. */
  readonly skips: readonly number[];
}

/**
 * Fleischmann's star inequality, for a cycle through every node: Σ cross(handle) + Σ weight·cross(tooth) is at least
 * h(t + 1) + 2·Σ weight, for h nested handles and an odd number t of disjoint teeth. Each handle splits each tooth, and a
 * tooth's weight is the most handles that split it alike. With one handle it is a comb; with weights of 1, a path inequality.
 *
 *            ┌─┐ ┌─┐ ┌─┐
 *     ┌──────┤·├─┤·├─┤·├─┐     A handle that is crossed inside every tooth is crossed t + 1 times. For each tooth
 *     │      │·│ │·│ │ │ │     where it is not, it may be short by 2; but then the tour visits that tooth in one
 *     │ ┌────┤ ├─┤ ├─┤ ├┐│     more piece, which pays for all the handles that split it there.
 *     │ │    │·│ │·│ │·│││
 *     weight  1   1   2
 */
export interface Star {
  readonly kind: "star";
  /** The smallest first. */
  readonly handles: readonly (readonly number[])[];
  readonly teeth: readonly { readonly set: readonly number[]; readonly weight: number }[];
}

/** Each as often as it counts. */
export function setsOfStar({ handles, teeth }: Star): (readonly number[])[] {
  const sets = [...handles];
  for (const { set, weight } of teeth) for (let i = 0; i < weight; i++) sets.push(set);
  return sets;
}

export interface Sum {
  readonly kind: "sum";
  readonly pairs: readonly number[];
}

/** Half of cross(S), which is whole on any tour. Only branches bound it. */
export interface Border {
  readonly kind: "border";
  readonly set: readonly number[];
}

/** The splices into one gap. */
interface GapUse {
  readonly kind: "gap";
  readonly gap: number;
}

/** A tour's length, or the prize of the stops that it skips. The only forms whose coefficients need not be whole. */
export interface Amount {
  readonly kind: "length" | "forfeit";
}

export const isAmount = (form: Form): form is Amount => form.kind === "length" || form.kind === "forfeit";

/** The skip of a stop less the skip of one that must come before it, at least 0. */
interface Need {
  readonly kind: "need";
  readonly before: number;
  readonly after: number;
}

/** In place of a bound that a row does not have; JSON has no `Infinity`. */
export const UNBOUNDED = 1e30;

export interface Row {
  readonly form: Form;
  readonly lower: number;
  readonly upper: number;
}

/** The inequality that every tour satisfies for this form. */
export function cutOf(form: Subtour | Balance | Parity | Star | Need | Ordering | SequenceForm): Row {
  const atLeast = (lower: number): Row => ({ form, lower, upper: UNBOUNDED });
  switch (form.kind) {
    case "subtour":
      return atLeast(2);
    case "balance":
    case "need":
      return atLeast(0);
    case "parity":
      return atLeast(3 * form.dominoes.length - form.pairs.length + 1);
    case "order":
      return atLeast(form.gaps.length);
    case "star":
      return atLeast(
        form.teeth.reduce((sum, { weight }) => sum + 2 * weight, form.handles.length * (form.teeth.length + 1)),
      );
    case "passage":
      return atLeast(form.stages.length);
    case "last-exit":
    case "first-entry":
      return atLeast(1);
    case "alternation":
      return atLeast(form.sets.length + 1);
    case "clique":
      return atLeast(form.stops.length - 1);
    default:
      return { form, lower: -UNBOUNDED, upper: form.stops.length - 2 };
  }
}

const keys = new WeakMap<Row, string>();

/** Rows are the same if their keys are, wherever they were made. */
export function keyOf(row: Row): string {
  const key = keys.get(row) ?? JSON.stringify(row);
  keys.set(row, key);
  return key;
}
