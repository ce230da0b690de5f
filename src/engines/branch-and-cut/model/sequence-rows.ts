import { addBit, hasBit, type Sequence, type Stage } from "../rules/sequence.js";

/**
 * The forms that precedence (SOP, PDP) and time windows (TSPTW) add. They name stops of the `Circuit`, not nodes, and
 * count one-way legs.
 */
export type SequenceForm = Passage | Extreme | Alternation | InfeasiblePath | Clique;

/**
 * The legs out of a set that one of the stages might take, at least one for each stage. The stages follow each other
 * in every tour that has them all, and each begins in the set and ends outside it; the tour's end is always outside.
 *
 *     root ──▶ pickup ┄┄▶ delivery ──▶ root        two stages, if the set holds the root and the delivery
 *
 * Skipping one of the stops `unless` excuses them all.
 */
interface Passage {
  readonly kind: "passage";
  readonly set: readonly number[];
  readonly stages: readonly Stage[];
  readonly unless: readonly number[];
}

/**
 * Balas, Fischetti and Pulleyblank's predecessor inequality: the last leg out of a set touches no stop that comes
 * before one of its compulsory stops. And their successor inequality, likewise, for the first leg into it.
 */
interface Extreme {
  readonly kind: "last-exit" | "first-entry";
  readonly set: readonly number[];
}

/**
 * Their cycle-breaking inequality. If each of some disjoint sets has a compulsory stop that comes before one of the
 * next, and the last before one of the first, they cannot each be visited in one piece: there is one more leg out.
 */
interface Alternation {
  readonly kind: "alternation";
  readonly sets: readonly (readonly number[])[];
}

/**
 * An infeasible path: no tour visits these k stops one straight after another. So it takes at most k − 2 of the legs
 * that lead forwards among them (a tournament); and of the path's own legs, at most as many as it visits of the inner
 * stops.
 */
interface InfeasiblePath {
  readonly kind: "tournament" | "late-path";
  readonly stops: readonly number[];
}

/** Stops of which each would have to come before every other, so that a tour skips all but one at least. */
interface Clique {
  readonly kind: "clique";
  readonly stops: readonly number[];
}

/** A form's terms: some of the legs at some nodes, all exits or all entries; and so many times each of some skips. */
export interface Terms {
  readonly nodes: readonly number[];
  /** Given the stop of one of the nodes, and the stop at the leg's other end. */
  counts(stop: number, other: number): boolean;
  readonly skipped: readonly number[];
  readonly times: number;
}

const KINDS = new Set(["passage", "last-exit", "first-entry", "alternation", "tournament", "late-path", "clique"]);

export const isSequenceForm = (form: { kind: string }): form is SequenceForm => KINDS.has(form.kind);

const cache = new WeakMap<SequenceForm | Ordering, Terms>();

export function termsOf(
  { sequence, ordered, nodes }: { sequence?: Sequence | null; ordered?: Int32Array | null; nodes: number },
  form: SequenceForm | Ordering,
): Terms {
  let terms = cache.get(form);
  terms ??=
    form.kind === "order"
      ? expandOrdering(ordered as Int32Array, nodes >> 1, form)
      : expandSequenceForm(sequence as Sequence, form);
  cache.set(form, terms);
  return terms;
}

function expandSequenceForm(sequence: Sequence, form: SequenceForm): Terms {
  const { root, count } = sequence;
  const exitsOf = (stops: readonly number[]): number[] => stops.map((stop) => 2 * stop + 1);
  switch (form.kind) {
    case "passage": {
      const inside = bitsOf(sequence, form.set);
      const counts = (a: number, b: number): boolean =>
        (b === root || !hasBit(inside, b)) && sequence.mayTakeIn(form.stages, a, b);
      return { nodes: exitsOf(form.set), counts, skipped: form.unless, times: form.stages.length };
    }
    case "last-exit":
    case "first-entry": {
      const [inside, barred] = [bitsOf(sequence, form.set), bitsOf(sequence, [])];
      const isExit = form.kind === "last-exit";
      for (const stop of form.set)
        if (sequence.isDue(stop)) sequence[isExit ? "earlier" : "later"].addRowTo(barred, stop);
      const nodes = form.set.filter((stop) => !hasBit(barred, stop)).map((stop) => 2 * stop + Number(isExit));
      return { nodes, counts: (_, other) => !hasBit(inside, other) && !hasBit(barred, other), skipped: [], times: 0 };
    }
    case "alternation": {
      const part = new Array<number>(count).fill(-1);
      for (const [i, set] of form.sets.entries()) for (const stop of set) part[stop] = i;
      return { nodes: exitsOf(form.sets.flat()), counts: (a, b) => part[a] !== part[b], skipped: [], times: 0 };
    }
    case "clique":
      return { nodes: [], counts: () => false, skipped: form.stops, times: 1 };
    default: {
      const { stops } = form;
      const place = new Map(stops.map((stop, i) => [stop, i]));
      const ahead = (a: number, b: number): number => (place.get(b) ?? -1) - (place.get(a) as number);
      const nodes = exitsOf(stops.slice(0, -1));
      if (form.kind === "tournament") return { nodes, counts: (a, b) => ahead(a, b) > 0, skipped: [], times: 0 };
      return { nodes, counts: (a, b) => ahead(a, b) === 1, skipped: stops.slice(1, -1), times: 1 };
    }
  }
}

function bitsOf({ due }: Sequence, stops: readonly number[]): Int32Array {
  const bits = new Int32Array(due.length);
  for (const stop of stops) addBit(bits, stop);
  return bits;
}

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

function expandOrdering(chain: Int32Array, stops: number, { gaps, set }: Ordering): Terms {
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
