// Lin–Kernighan search whose step is any sequential 3-opt move, Or-opt moves included. From the loose end t2:
//
//     add t2–t3, remove t3–t4, add t4–t5, remove t5–t6; closing with t6–t1 gives a tour
//
// The first step that closes at a gain is taken. If there is none, the search goes on from the most promising t6.
import { candidate, candidateCost, cost, firstCandidate, isFixed, ranked, size } from "./circuit";
import { effort, spend } from "./effort";
import { note } from "./ledger";
import { reserve, unset } from "./memory";
import {
  across,
  begin,
  commit,
  keepsOrder,
  NONE,
  placeOf,
  rearrange,
  rising,
  SWAP,
  sever,
  TURN_A,
  TURN_B,
  touched,
  touchedCount,
} from "./sketch";
import { beside } from "./tour";

/** A gain counts if it passes this share of the largest sum on the way to it; less may be rounding, and could cycle. */
export const NOISE: f64 = 1e-13;

/** The nodes to search from: a ring buffer, and who is in it. */
let queue = unset<i32>();
let queued = unset<u8>();
let queueHead = 0;
export let queueLength = 0;

let depth = 10;
/** No step reaches farther along the tour than this, which bounds the cost of its reversals. */
let reach = i32.MAX_VALUE;

let t1 = 0;
let noise: f64 = 0;
// The step chosen: the edges that it removes (a node and a side), its rearrangement, and the gain before closing.
let stepT3 = 0;
let stepSide3 = 0;
let stepT5 = 0;
let stepSide5 = 0;
let stepB = 0;
let stepC = 0;
let stepKind = 0;
let stepGain: f64 = 0;

export function reserveQueue(): void {
  queue = reserve<i32>(size);
  queued = reserve<u8>(size);
}

export function setLimits(steps: i32, places: i32): void {
  depth = steps;
  reach = places;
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
    t1 = queue[queueHead];
    queueHead = queueHead + 1 < size ? queueHead + 1 : 0;
    queueLength--;
    queued[t1] = 0;
    if (!searchFrom(1)) searchFrom(-1);
  }
}

function searchFrom(side: i32): bool {
  let t2 = beside(t1, side);
  spend(1);
  if (isFixed(t1, t2)) return false;
  begin(t1, side);
  let gain = cost(t1, t2);
  noise = 0;
  for (let step = 0; step < depth; step++) {
    noise = max(noise, NOISE * gain);
    const closes = chooseStep(t2, gain);
    if (stepGain === 0) break;
    sever(stepT3, stepSide3);
    if (stepT5 !== NONE) sever(stepT5, stepSide5);
    rearrange(stepB, stepC, stepKind);
    if (closes) {
      accept();
      return true;
    }
    t2 = touched[touchedCount - 1];
    gain = stepGain;
  }
  return false;
}

export function isNear(place: i32): bool {
  return min(place, size - place) <= reach;
}

/** Chooses a step, or leaves `stepGain` at 0. Returns whether closing it shortens the tour. */
function chooseStep(t2: i32, gain: f64): bool {
  stepGain = 0;
  let looks = 1;
  for (let i = firstCandidate[t2], end = firstCandidate[t2 + 1]; i < end; i++) {
    const g1 = gain - candidateCost[i];
    if (g1 <= 0) break;
    const t3 = candidate[i];
    const q3 = inline.always(placeOf(t3));
    if (q3 === 1 || q3 === size - 1 || !isNear(q3)) continue;
    const up3 = rising;
    for (let way = -1; way <= 1; way += 2) {
      const t4 = inline.always(across(t3, way * up3));
      if (t4 === NONE) continue;
      const g2 = g1 + inline.always(cost(t3, t4));
      const floor = noise + NOISE * g2;
      if (way < 0) {
        const saved = g2 - inline.always(cost(t4, t1));
        if (saved > floor && (ranked === 0 || keepsOrder(q3, q3, TURN_A))) {
          remember(t3, -up3, NONE, 0, q3, q3, TURN_A, g2);
          return true;
        }
      }
      for (let j = firstCandidate[t4], last = firstCandidate[t4 + 1]; j < last; j++) {
        const g3 = g2 - candidateCost[j];
        if (g3 <= 0) break;
        const t5 = candidate[j];
        if (t5 === t3) continue;
        looks++;
        const q5 = inline.always(placeOf(t5));
        const up5 = rising;
        // With t4 above t3, the places up to t3 have become a loop, which t5 must break.
        if ((way > 0 && q5 > q3) || !isNear(q5)) continue;
        for (let turn = q5 < q3 ? 1 : -1; turn >= -1; turn -= 2) {
          const t6 = inline.always(across(t5, turn * up5));
          if (t6 !== NONE && t6 !== t4) {
            const g4 = g3 + inline.always(cost(t5, t6));
            const saved = g4 - inline.always(cost(t6, t1));
            const closes = saved > floor + NOISE * g4;
            if (closes || g4 > stepGain) {
              const cut3 = q3 + i32(way > 0);
              const cut5 = q5 + i32(turn > 0);
              const kind = way < 0 ? SWAP | (turn > 0 ? TURN_A : TURN_B) : turn > 0 ? SWAP : TURN_A | TURN_B;
              if (ranked === 0 || keepsOrder(min(cut3, cut5), max(cut3, cut5), kind)) {
                remember(t3, way * up3, t5, turn * up5, min(cut3, cut5), max(cut3, cut5), kind, g4);
                if (closes) {
                  spend(looks);
                  return true;
                }
              }
            }
          }
          if (way < 0) break;
        }
      }
    }
  }
  spend(looks);
  return false;
}

function remember(t3: i32, side3: i32, t5: i32, side5: i32, b: i32, c: i32, kind: i32, gain: f64): void {
  stepT3 = t3;
  stepSide3 = side3;
  stepT5 = t5;
  stepSide5 = side5;
  stepB = b;
  stepC = c;
  stepKind = kind;
  stepGain = gain;
}
