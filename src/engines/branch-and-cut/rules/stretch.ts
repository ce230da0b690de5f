import { isLate, joinTimes, segmentAt, type TimeSegment } from "../../../model/resources/time.js";
import { addBit, type Clock, hasBit, type Sequence } from "./sequence.js";

/** Stops that a tour visits one straight after another. The root may be the first or the last of them. */
export interface Stretch extends TimeSegment {
  readonly stops: readonly number[];
  /** As bits: its stops, those that come before one of them, and those that come after one. */
  readonly holds: Int32Array;
  readonly before: Int32Array;
  readonly after: Int32Array;
}

export function stretchAt(sequence: Sequence, clock: Clock, stop: number): Stretch {
  const none = new Int32Array(sequence.due.length);
  const times = segmentAt(clock.earliest[stop], clock.latest[stop]);
  return { stops: [stop], ...times, ...withStop(sequence, { holds: none, before: none, after: none }, stop) };
}

/** The stretch with one more stop; `null` if that is late, out of sequence, or leaves a compulsory stop no place. */
export function extended(sequence: Sequence, clock: Clock, stretch: Stretch, stop: number): Stretch | null {
  const step = clock.step(stretch.stops[stretch.stops.length - 1], stop);
  const times = joinTimes(stretch, step, segmentAt(clock.earliest[stop], clock.latest[stop]));
  if (!times || hasBit(stretch.before, stop)) return null;
  const { latestStart, earliestEnd, duration } = times;
  const { holds, before, after } = withStop(sequence, stretch, stop);
  const [first, { root, due }] = [stretch.stops[0], sequence];
  for (let word = 0; word < due.length; word++) {
    for (let bits = due[word] & ~holds[word]; bits !== 0; bits &= bits - 1) {
      const other = 32 * word + 31 - Math.clz32(bits & -bits);
      const mayLead = first !== root && !hasBit(after, other);
      if (mayLead && !isLate(clock.earliest[other] + clock.least(other, first), latestStart)) continue;
      const mayFollow = stop !== root && !hasBit(before, other);
      if (!mayFollow || isLate(earliestEnd + clock.least(stop, other), clock.latest[other])) return null;
    }
  }
  return { stops: [...stretch.stops, stop], latestStart, earliestEnd, duration, holds, before, after };
}

/** Whether these tests show that no tour visits the stops one straight after another. */
export function isInfeasible(sequence: Sequence, clock: Clock, stops: readonly number[]): boolean {
  let stretch: Stretch | null = stretchAt(sequence, clock, stops[0]);
  for (let i = 1; i < stops.length && stretch; i++) stretch = extended(sequence, clock, stretch, stops[i]);
  return stretch === null;
}

type Sets = Pick<Stretch, "holds" | "before" | "after">;

function withStop({ earlier, later }: Sequence, sets: Sets, stop: number): Sets {
  const [holds, before, after] = [sets.holds.slice(), sets.before.slice(), sets.after.slice()];
  addBit(holds, stop);
  earlier.addRowTo(before, stop);
  later.addRowTo(after, stop);
  return { holds, before, after };
}
