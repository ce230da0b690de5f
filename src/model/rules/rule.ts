import type { Code } from "../codes.js";
import { inputError, type Phrase, say } from "../diagnostics.js";
import { ANYWHERE, type Frame, type Instance, type RuleFields } from "../instance.js";
import type { Distance } from "../metrics.js";
import type { Timetable } from "../timetable.js";
import type { Problem } from "../types.js";

/** All that the model knows of one rule. `Key` names the fields of the instance that hold it. */
export interface Rule<Key extends keyof RuleFields = never> {
  /** The fields of a problem that it reads, besides the one that it is named after. */
  readonly alsoReads?: readonly (keyof Problem)[];
  /** For a special form of another rule: that rule's field, and what to call the form. */
  readonly form?: { readonly field: keyof Problem; readonly name: string };
  /** Its fields in an instance that does not have the rule. */
  readonly absent: Pick<RuleFields, Key>;
  /** Checks and copies its part of a problem, or throws an `InputError`. It may say what that does to the frame. */
  read(problem: Problem, frame: Frame): Pick<RuleFields, Key> & Partial<Frame>;
  isInForce(instance: Instance): boolean;
  /** The error to throw if it cannot be combined with another rule that is in force. */
  conflictWith?(other: keyof Problem): Error | null;
  /** Whether a tour that keeps it does so when driven backwards, where the costs are symmetric. */
  isReversible(instance: Instance): boolean;
  /** Every way in which a tour breaks it. They are taken one at a time, since a solve needs only the first. */
  violations(instance: Instance, walk: Walk): Iterable<Violation>;
  /** Its fields for some of the stops, under their new numbers. */
  renumbered(instance: Instance, renumbering: Renumbering): Pick<RuleFields, Key>;
  /** What it asks, to complete "no tour …"; `null` if it can never be the reason. */
  demand(instance: Instance): string | Phrase | null;
}

/** A tour as the rules see it. It may break any of them, and even repeat stops. */
export interface Walk {
  readonly tour: Int32Array;
  /** Each stop's first place in the tour, or −1. */
  readonly position: Int32Array;
  /** Of the legs that are possible. */
  readonly length: number;
  readonly distance: Distance;
  /** Where the problem `needsDayClock`: the tour's best timing, or `null` if it has none. */
  readonly timetable: Timetable | null;
}

export interface Violation {
  readonly code: Code;
  /** Where in the tour it shows; `AT_END` if only the whole tour shows it. */
  readonly at: number;
  /** To complete "the tour …". */
  readonly phrase: Phrase;
  /** How late, or how far over. It is measured from the problem, since the instance's limits include an allowance. */
  amount?(problem: Problem): number;
}

export const AT_END = Number.MAX_SAFE_INTEGER;

export interface Renumbering {
  /** The old number of each stop that is kept. */
  readonly stops: Int32Array;
  /** The new number of a stop; `ANYWHERE` for one that is not kept. */
  numberOf(stop: number): number;
}

/** A special form of another rule, which reads and checks it. It is a rule of its own so that engines can decline it. */
export function specialForm(field: keyof Problem, name: string): Omit<Rule, "isInForce"> {
  const nothing = (): object => ({});
  return {
    form: { field, name },
    absent: {},
    read: nothing,
    renumbered: nothing,
    isReversible: () => true,
    violations: () => [],
    demand: () => null,
  };
}

/** The compulsory stops that a tour leaves out. */
export function* missingStops({ position }: Walk, isCompulsory: (stop: number) => boolean): Iterable<Violation> {
  for (let stop = position.indexOf(-1); stop >= 0; stop = position.indexOf(-1, stop + 1)) {
    if (isCompulsory(stop))
      yield { code: "missing-stop", at: AT_END, phrase: say`leaves out ${{ stop }}, which is compulsory` };
  }
}

/** At most one rule may say which stops are optional, and at what price. */
export function conflictOfOptionalStops(own: keyof Problem, other: keyof Problem): Error | null {
  if (other !== "penalties" && other !== "visit" && other !== "budget") return null;
  const message = `${own} and ${other} cannot be combined: give at most one of penalties, visit and budget`;
  return inputError("conflicting-fields", message, { field: other });
}

export function renumberedValues(values: Float64Array, { stops }: Renumbering): Float64Array {
  return new Float64Array(stops.length).map((_, i) => values[stops[i]]);
}

export function renumberedMatrix(matrix: Float64Array, size: number, { stops }: Renumbering): Float64Array {
  const count = stops.length;
  return new Float64Array(count * count).map(
    (_, at) => matrix[stops[Math.floor(at / count)] * size + stops[at % count]],
  );
}

/** The pairs of which both stops are kept. */
export function renumberedPairs(pairs: Int32Array, { numberOf }: Renumbering): Int32Array {
  const renamed = pairs.map(numberOf);
  return renamed.filter((stop, i) => stop !== ANYWHERE && renamed[i ^ 1] !== ANYWHERE);
}
