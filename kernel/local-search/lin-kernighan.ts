// Lin–Kernighan search: from each queued node, remove an edge and take steps until the tour closes at a gain.
import { cost, isFixed, size } from "./circuit";
import { effort, spend } from "./effort";
import { note } from "./ledger";
import { reserve, unset } from "./memory";
import { begin, commit, MOST_STEPS, setSpan, touched, touchedCount } from "./sketch";
import { anchorAt, chooseStep, stepGain, takeStep } from "./step";
import { beside } from "./tour";

const LONGEST_REPAIR: f64 = 300_000;

/** The nodes to search from: a ring buffer, and who is in it. */
let queue = unset<i32>();
let queued = unset<u8>();
let queueHead = 0;
export let queueLength = 0;
/** A search takes no further step once it has spent this much effort. After a long edge, little is pruned. */
let mostEffort = 0;

export function reserveQueue(): void {
  queue = reserve<i32>(size);
  queued = reserve<u8>(size);
}

export function setLimits(searchEffort: i32, span: i32): void {
  mostEffort = searchEffort;
  setSpan(span);
}

export function enqueue(node: i32): void {
  if (queued[node]) return;
  queued[node] = 1;
  const tail = queueHead + queueLength++;
  queue[tail < size ? tail : tail - size] = node;
}

/** Makes the sketch the current tour, and queues the ends of the edges that changed. */
export function accept(): void {
  for (let i = 0; i < touchedCount; i++) {
    note(touched[i]);
    enqueue(touched[i]);
  }
  commit();
}

/** Searches from queued nodes until none is left or `effort` reaches `until`. */
export function descend(until: f64): void {
  while (queueLength > 0 && effort < until) {
    const node = dequeue();
    if (!searchFrom(node, 1)) searchFrom(node, -1);
  }
}

/** Descends after a kick, but gives up on one that sets off an avalanche: the host must see the clock now and then. */
export function repair(): void {
  descend(effort + LONGEST_REPAIR);
  while (queueLength > 0) dequeue();
}

function dequeue(): i32 {
  const node = queue[queueHead];
  queueHead = queueHead + 1 < size ? queueHead + 1 : 0;
  queueLength--;
  queued[node] = 0;
  return node;
}

function searchFrom(anchor: i32, side: i32): bool {
  let looseEnd = beside(anchor, side);
  spend(1);
  if (isFixed(anchor, looseEnd)) return false;
  begin(anchor, side);
  anchorAt(anchor);
  let gain = cost(anchor, looseEnd);
  const until = effort + mostEffort;
  for (let step = 0; step < MOST_STEPS && effort < until; step++) {
    const isGain = chooseStep(looseEnd, gain);
    if (stepGain === 0) break;
    looseEnd = takeStep();
    gain = stepGain;
    if (isGain) {
      accept();
      return true;
    }
  }
  return false;
}
