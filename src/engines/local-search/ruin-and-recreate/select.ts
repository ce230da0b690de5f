import type { Distance } from "../../../model/metrics.js";
import type { Run } from "../../../run/run.js";

/** The programme for penalties may try about this many legs. */
const MOST_LEGS = 2e7;

/** A good part of a walk through every stop. Walks run from `start` to `end`, both included even if `ANYWHERE`. */
export function selectFrom(run: Run, cost: Distance, walk: readonly number[]): number[] {
  const { penalties } = run.instance;
  return penalties ? bestSubsequence(penalties, cost, walk) : bestStretch(run, cost, walk);
}

/** least[j] = min over i of least[i] + d(i, j) + the penalties between, for i the start or not too far back. */
function bestSubsequence(penalties: Float64Array, cost: Distance, walk: readonly number[]): number[] {
  const last = walk.length - 1;
  const span = Math.max(8, Math.floor(MOST_LEGS / walk.length));
  const least = new Float64Array(walk.length).fill(Infinity);
  const before = new Int32Array(walk.length);
  least[0] = 0;
  for (let j = 1, allBefore = 0; j <= last; allBefore += penalties[walk[j++]]) {
    least[j] = cost(walk[0], walk[j]) + allBefore;
    const first = j === last ? 1 : Math.max(1, j - span);
    for (let i = j - 1, between = 0; i >= first && between < least[j]; between += penalties[walk[i--]]) {
      const value = least[i] + cost(walk[i], walk[j]) + between;
      if (value >= least[j]) continue;
      least[j] = value;
      before[j] = i;
    }
  }
  const kept = [walk[0]];
  for (let j = last; j > 0; j = before[j]) kept.push(walk[j]);
  return [kept[0], ...kept.slice(1).reverse()];
}

/** Keeps one stretch of the walk, or leaves one out: the shortest of the right size, or the largest that fits. */
function bestStretch(
  { instance: { visit, closed }, objective }: Run,
  cost: Distance,
  walk: readonly number[],
): number[] {
  const last = walk.length - 1;
  const upTo = new Float64Array(walk.length);
  for (let i = 1; i <= last; i++) upTo[i] = upTo[i - 1] + cost(walk[i - 1], walk[i]);
  const shortest = (count: number): { length: number; walk(): number[] } => {
    let best = { length: cost(walk[0], walk[last]), walk: () => [walk[0], walk[last]] };
    if (count > 0) best.length = Infinity;
    for (let i = 0; count > 0 && i + count < last; i++) {
      const length = cost(walk[0], walk[i + 1]) + upTo[i + count] - upTo[i + 1] + cost(walk[i + count], walk[last]);
      if (length < best.length)
        best = { length, walk: () => [walk[0], ...walk.slice(i + 1, i + count + 1), walk[last]] };
    }
    for (let i = 1, j = last - count + 1; i < count; i++, j++) {
      const length = upTo[i] + cost(walk[i], walk[j]) + upTo[last] - upTo[j];
      if (length < best.length) best = { length, walk: () => [...walk.slice(0, i + 1), ...walk.slice(j)] };
    }
    return best;
  };
  if (visit !== null) return shortest(visit - (closed ? 1 : Number(walk[0] >= 0) + Number(walk[last] >= 0))).walk();
  let [fits, fails] = [0, last];
  while (fails - fits > 1) {
    const count = (fits + fails) >> 1;
    if (shortest(count).length <= objective.maxLength) fits = count;
    else fails = count;
  }
  return shortest(fits).walk();
}
