import type { Row } from "../../model/rows.js";
import type { Support } from "../support.js";
import { OrderCutter } from "./cutter.js";
import { likelyGaps } from "./likely-gaps.js";
import { OrderedPoint } from "./ordered-point.js";

const MOST_CUTS = 30;
/** So many runs of gaps are tried in a round, the shortest first; and so many other choices. */
const MOST_RUNS = 100;
const MOST_OTHERS = 30;

/**
 * Order cuts, by a minimum cut for each of some choices of gaps. A choice and its complement give the same cuts, so
 * none has the first gap. A whole point that breaks the order always gives one.
 */
export function separateOrder(support: Support, margin: number): Row[] {
  if (!support.model.ordered) return [];
  const point = new OrderedPoint(support, support.model.ordered);
  const cutter = new OrderCutter(point, margin);
  const cuts: Row[] = [];
  for (const gaps of choicesOfGaps(point)) {
    const cut = cutter.cut(gaps);
    if (cut && cuts.push(cut) === MOST_CUTS) break;
  }
  return cuts;
}

function* choicesOfGaps(point: OrderedPoint): Generator<number[]> {
  const { gapCount, toFree } = point;
  const run = (first: number, end: number): number[] => Array.from({ length: end - first }, (_, i) => first + i);
  // A path that leads back is caught by the gaps from its own on.
  for (let gap = 1; gap < gapCount; gap++) if (toFree[gap] > 0) yield run(gap, gapCount);
  const visited = run(1, gapCount).filter((gap) => point.skipped(gap) < 1);
  for (let length = 1, runs = 0; length < visited.length; length++) {
    for (let i = 0; i + length < visited.length && runs < MOST_RUNS; i++) {
      if (toFree[visited[i]] === 0) continue;
      runs++;
      yield run(visited[i], visited[i + length]);
    }
  }
  yield* likelyGaps(point, MOST_OTHERS);
}
