import { growSets } from "../growth.js";
import { FREE, type Leg, type OrderedPoint } from "./ordered-point.js";

/** A set is near enough to giving a cut if it has less slack than this. */
const MOST_SLACK = 0.6;

/**
 * Choices of gaps in several runs, the likeliest to give a cut first. Sets of free stops are grown greedily; a set's
 * slack is then a sum over the gaps chosen and the ends of their runs, which a dynamic programme minimises.
 */
export function likelyGaps(point: OrderedPoint, most: number): number[][] {
  const { stops, gapCount, begins, ends, loose, support } = point;
  if (gapCount < 4) return [];
  const legsAt = Array.from({ length: stops }, (): Leg[] => []);
  for (const leg of loose) for (const stop of [leg.from, leg.to]) legsAt[stop].push(leg);
  const found = new Map<string, { gaps: number[]; slack: number }>();
  const programme = new Programme(point);
  const inside = new Uint8Array(stops);
  growSets(support, (order) => {
    // What choosing each gap adds to the slack, and what the legs to other free stops do.
    const added = new Float64Array(gapCount);
    let leaving = 0;
    inside.fill(0);
    for (const stop of order) {
      if (begins[stop] !== FREE) continue;
      for (const { from, to, value } of legsAt[stop]) {
        if (begins[from] !== FREE) added[begins[from]] -= value;
        else if (ends[to] !== FREE) added[ends[to]] += value;
        else if (from === stop ? !inside[to] : inside[from]) leaving += from === stop ? value : -value;
      }
      inside[stop] = 1;
      const slack = leaving + programme.minimise(added);
      const gaps = slack < MOST_SLACK ? programme.choice() : [];
      if (gaps.length === 0 || gaps[gaps.length - 1] - gaps[0] < gaps.length) continue;
      if (slack < (found.get(gaps.join())?.slack ?? Infinity)) found.set(gaps.join(), { gaps, slack });
    }
  });
  const ranked = [...found.values()].sort((a, b) => a.slack - b.slack);
  return ranked.slice(0, most).map(({ gaps }) => gaps);
}

/** Chooses gaps, each for what it adds, and each run of them for the skip of the stop that ends it. */
class Programme {
  private readonly skipped: Float64Array;
  /** At 2g + 1, the least sum up to gap g if that is chosen; at 2g, if it is not. */
  private readonly least: Float64Array;

  constructor(point: OrderedPoint) {
    this.skipped = new Float64Array(point.gapCount).map((_, place) => point.skipped(place));
    this.least = new Float64Array(2 * point.gapCount);
  }

  minimise(added: Float64Array): number {
    const { least, skipped } = this;
    let without = 0;
    let chosen = 0;
    for (let gap = 0; gap < added.length; gap++) {
      least[2 * gap] = Math.min(without, chosen + skipped[gap]);
      least[2 * gap + 1] = Math.min(without, chosen) + added[gap];
      without = least[2 * gap];
      chosen = least[2 * gap + 1];
    }
    return Math.min(without, chosen);
  }

  /** After `minimise`: the gaps chosen, or if the first is among them, the others. */
  choice(): number[] {
    const { least, skipped } = this;
    const isChosen = new Array<boolean>(skipped.length);
    for (let gap = skipped.length - 1, toll = 0; gap >= 0; gap--) {
      isChosen[gap] = least[2 * gap + 1] + toll < least[2 * gap];
      toll = isChosen[gap] ? 0 : skipped[gap];
    }
    return [...isChosen.keys()].filter((gap) => isChosen[gap] !== isChosen[0]);
  }
}
