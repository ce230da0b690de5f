import { hasOnly, type Rule } from "../../model/rules.js";
import { paced } from "../../run/pace.js";
import type { Run } from "../../run/run.js";
import { MoatAscent } from "./ascent.js";

/** An order, precedence and windows only forbid tours, so a bound that ignores them holds. */
const RULES: Rule[] = ["penalties", "order", "precedence", "windows"];

// Seconds on a reference machine. They turn time into counted steps, so that a bound does not depend on the clock.
const PER_PACED_STEP = 1e-9;
const PROOF_PER_STOP = 4e-6;
const PROOF_PER_ENTRY = 1e-8;
/** Setting up, one step and its proof cost about as much as this many proofs. */
const FIXED_PROOFS = 4;
const STEPS_PER_PROOF = 25;
/** More steps than this gain next to nothing. */
const MOST_STEPS = 300;
const MOST_STEPS_PER_STOP = 12;
/** Step lengths fall geometrically, from the first of these to the last. */
const [FIRST_STEP, LAST_STEP] = [0.17, 0.005];
/** A stop's share of visits moves this far towards each step's tree; it is chosen if it ends above `LEAST_SHARE`. */
const RECENCY = 0.05;
const LEAST_SHARE = 1 / 3;

/**
 * Raises the bound of a run with `penalties` towards that of the subtour LP, with about `seconds` of work. Returns, for
 * each stop, whether the relaxation tends to visit it; or `null` if it did not come that far.
 */
export function moatBound(run: Run, seconds: number): Uint8Array | null {
  const { instance } = run;
  const { size, costs, penalties } = instance;
  const proof = PROOF_PER_STOP * size + (costs.metric === "matrix" ? PROOF_PER_ENTRY * size * size : 0);
  const isAffordable = seconds > FIXED_PROOFS * proof;
  if (!penalties || !hasOnly(instance, RULES) || size < 2 || !isAffordable || run.shouldStop()) return null;
  return paced(run, (pace) => {
    // The last proof is paid for in advance.
    let spent = proof;
    const ascent = new MoatAscent(run, (steps) => {
      spent += PER_PACED_STEP * steps;
      pace(steps);
    });
    const setUp = spent;
    const { stops } = ascent.nodes;
    const shares = new Float64Array(size);
    for (let step = 0, progress = 0; progress < 1 && !run.isDone; step++) {
      const isVisited = ascent.step(FIRST_STEP * (LAST_STEP / FIRST_STEP) ** progress);
      const weight = Math.max(RECENCY, 2 / (step + 2));
      for (let node = 0; node < size; node++) shares[stops[node]] += weight * (isVisited[node] - shares[stops[node]]);
      progress = Math.max(
        (spent - setUp) / Math.max(proof, seconds - setUp),
        step / Math.min(MOST_STEPS, MOST_STEPS_PER_STOP * size),
      );
      if (step % STEPS_PER_PROOF === 0 || progress >= 1) ascent.prove();
    }
    return Uint8Array.from(shares, (share) => Number(share > LEAST_SHARE));
  });
}
