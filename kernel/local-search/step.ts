// One step of the search: any sequential 3-opt move, Or-opt moves included. From the sketch's loose end t2,
//
//     add t2–t3, remove t3–t4, add t4–t5, remove t5–t6; closing with t6–t1 gives a tour.
//
// qᵢ is tᵢ's place in the sketch, and gᵢ the gain so far, which must stay positive.
import { candidate, candidateCost, cost, firstCandidate, ranked, size } from "./circuit";
import { spend } from "./effort";
import { across, isNear, keepsOrder, NONE, placeOf, rearrange, rising, SWAP, sever, TURN_A, TURN_B } from "./sketch";

/** A gain counts if it passes this share of the sums on the way to it; less may be rounding, and could cycle. */
export const NOISE: f64 = 1e-13;
/** Steps are judged by their gain less this share of the closing edge, which keeps the search from straying. */
const HOMING: f64 = 0.3;

let t1 = 0;
let noise: f64 = 0;
// The step chosen: the edges that it removes (a node and a side), its rearrangement, and how promising it is.
let stepT3 = 0;
let stepSide3 = 0;
let stepT5 = 0;
let stepSide5 = 0;
let stepB = 0;
let stepC = 0;
let stepKind = 0;
let stepPromise: f64 = 0;
/** The chosen step's gain before closing; 0 if there is no step. */
export let stepGain: f64 = 0;

export function anchorAt(node: i32): void {
  t1 = node;
  noise = 0;
}

/** Chooses the first step that shortens the tour and returns true, or else chooses the most promising. */
export function chooseStep(t2: i32, gain: f64): bool {
  noise = max(noise, NOISE * gain);
  stepGain = stepPromise = 0;
  for (let i = firstCandidate[t2], end = firstCandidate[t2 + 1]; i < end; i++) {
    const g1 = gain - candidateCost[i];
    if (g1 <= 0) break;
    const t3 = candidate[i];
    const q3 = inline.always(placeOf(t3));
    if (q3 === 1 || q3 === size - 1 || !inline.always(isNear(q3))) continue;
    const up = rising;
    for (let way = -1; way <= 1; way += 2) {
      const t4 = inline.always(across(t3, way * up));
      if (t4 === NONE) continue;
      const g2 = g1 + inline.always(cost(t3, t4));
      if (way < 0 && inline.always(closes(g2, cost(t4, t1))) && (ranked === 0 || keepsOrder(q3, q3, TURN_A))) {
        remember(t3, -up, NONE, 0, q3, q3, TURN_A, g2);
        return true;
      }
      if (chooseThirdEdge(t3, q3, way, way * up, t4, g2)) return true;
    }
  }
  return false;
}

/** The rest of `chooseStep`. t4 is below t3 in the sketch (`way` −1) or above it (1), and on `side3` in the array. */
function chooseThirdEdge(t3: i32, q3: i32, way: i32, side3: i32, t4: i32, g2: f64): bool {
  const first = firstCandidate[t4];
  let i = first;
  for (const end = firstCandidate[t4 + 1]; i < end && candidateCost[i] < g2; i++) {
    const t5 = candidate[i];
    if (t5 === t3) continue;
    const q5 = inline.always(placeOf(t5));
    // With t4 above t3, the places up to t3 have become a loop, which may be broken on either side of a t5 in it.
    // Otherwise only the edge of t5 that faces t4 leaves a single path.
    if ((way > 0 && q5 > q3) || !inline.always(isNear(q5))) continue;
    const up = rising;
    const firstTurn = q5 < q3 ? 1 : -1;
    for (let turn = firstTurn; turn >= (way > 0 ? -1 : firstTurn); turn -= 2) {
      const t6 = inline.always(across(t5, turn * up));
      if (t6 === NONE || t6 === t4) continue;
      const g4 = g2 - candidateCost[i] + inline.always(cost(t5, t6));
      const closing = inline.always(cost(t6, t1));
      const isGain = inline.always(closes(g4, closing + NOISE * g2));
      if (!isGain && g4 - HOMING * closing <= stepPromise) continue;
      const b = min(q3 + i32(way > 0), q5 + i32(turn > 0));
      const c = max(q3 + i32(way > 0), q5 + i32(turn > 0));
      const kind = way < 0 ? SWAP | (turn > 0 ? TURN_A : TURN_B) : turn > 0 ? SWAP : TURN_A | TURN_B;
      if (ranked > 0 && !keepsOrder(b, c, kind)) continue;
      remember(t3, side3, t5, turn * up, b, c, kind, g4);
      if (isGain) return true;
      stepPromise = g4 - HOMING * closing;
    }
  }
  spend(i - first);
  return false;
}

function closes(gain: f64, closing: f64): bool {
  return gain - closing > noise + NOISE * gain;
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

/** Applies the chosen step to the sketch. Returns the new loose end. */
export function takeStep(): i32 {
  const t4 = sever(stepT3, stepSide3);
  const looseEnd = stepT5 === NONE ? t4 : sever(stepT5, stepSide5);
  rearrange(stepB, stepC, stepKind);
  return looseEnd;
}
