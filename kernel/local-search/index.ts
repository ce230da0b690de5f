// Chained Lin–Kernighan: kick the tour, repair it, and keep the outcome or take it back.
import { ranked, size } from "./circuit";
import { effort } from "./effort";
import { kick, kickWidely, prepareKicks, random } from "./kicks";
import { closeLedger, openLedger, reserveLedger, turnover } from "./ledger";
import { descend, enqueue, queueLength, repair, reserveQueue } from "./lin-kernighan";
import { reserve, unset } from "./memory";
import { reserveSketch } from "./sketch";
import { NOISE } from "./step";
import { clearJournal, copyTour, nodeAt, reserveTour, setTour, undo } from "./tour";

export {
  reserveCandidateStarts,
  reserveCandidates,
  reserveCosts,
  reservePartners,
  setNodes,
  sortCandidates,
} from "./circuit";
export { setLimits } from "./lin-kernighan";

/** The best tour so far, and how much longer the current one is. */
let best = unset<i32>();
let excess: f64 = 0;
/** The most that rounding may have put into `excess`. */
let doubt: f64 = 0;
let records = 0;
/** A running median of what failed kicks add: the scale for uphill moves, whatever the costs are like. */
let setback: f64 = 0;

/** Call once the circuit is set. Returns the array in which tours pass to and from the host. */
export function prepare(seed: u32, longestWalk: i32): StaticArray<i32> {
  reserveTour();
  reserveSketch();
  reserveQueue();
  reserveLedger();
  prepareKicks(seed, longestWalk);
  best = reserve<i32>(size);
  return best;
}

/** Goes on from the best tour, which the host may have replaced. */
export function restore(): void {
  setTour(best);
  excess = doubt = 0;
}

export function enqueueAll(): void {
  for (let node = 0; node < size; node++) enqueue(node);
}

/** Works on the queue, for about that much effort. Returns whether it is now empty. */
export function optimise(work: f64): bool {
  descend(effort + work);
  return queueLength === 0;
}

/** Makes the current tour the best. */
export function keep(): void {
  copyTour(best, nodeAt);
}

/**
 * Does that many kicks, or fewer once that much effort is spent; returns how many. A kick that lengthens the tour is
 * kept if it adds less than `temperature` times the usual setback.
 */
export function chain(kicks: i32, work: f64, temperature: f64): i32 {
  if (ranked === size) return kicks;
  const until = effort + work;
  let unsaved = false;
  let done = 0;
  for (; done < kicks && effort < until; done++) {
    clearJournal();
    openLedger();
    if (kick()) repair();
    const change = closeLedger();
    if (change > NOISE * turnover && !tolerates(change, temperature)) {
      if (!undo()) restore();
      continue;
    }
    excess += change;
    doubt += NOISE * turnover;
    if (excess >= -doubt) continue;
    excess = doubt = 0;
    records++;
    unsaved = temperature === 0;
    if (!unsaved) keep();
  }
  if (unsaved) keep();
  return done;
}

/** Does that many wide kicks and keeps them all, whatever they cost. */
export function shake(kicks: i32): void {
  for (; kicks > 0 && ranked < size; kicks--) {
    openLedger();
    if (kickWidely()) repair();
    excess += closeLedger();
    doubt += NOISE * turnover;
  }
}

function tolerates(change: f64, temperature: f64): bool {
  setback = setback === 0 ? change : setback * (change > setback ? 1.02 : 0.98);
  return change < temperature * setback * -Math.log(<f64>(random(1024) + 1) / 1024);
}

/** How many kicks have given a new best tour. */
export function recordCount(): i32 {
  return records;
}

export function effortSpent(): f64 {
  return effort;
}
