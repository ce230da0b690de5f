import type { Detour } from "../../backbone/backbone.js";
import { NO_GAP } from "../../backbone/gaps.js";
import type { Pace } from "../../run/pace.js";
import type { Cover } from "./covers.js";
import type { Prices } from "./prices.js";
import type { Ring } from "./ring.js";

/** A gap and a direction for a path, and how much dearer they are than the path's cheapest. */
interface Place extends Detour {
  readonly more: number;
}

/** Gives the paths of a cover distinct gaps. */
export class Placer {
  constructor(
    private readonly ring: Ring,
    private readonly prices: Prices,
  ) {}

  /** Each path in turn takes the best gap left; `null` if there are too few. */
  greedy(cover: Cover): { detours: Detour[]; excess: number } | null {
    const { gaps } = this.ring;
    const taken: Place[] = [];
    for (const path of cover.shared) {
      const [place] = this.places(path, (a, b) => [gaps.cheapest(a, b)].filter((gap) => gap !== NO_GAP));
      if (!place) break;
      gaps.hidden[place.gap] = 1;
      taken.push(place);
    }
    for (const { gap } of taken) gaps.hidden[gap] = 0;
    if (taken.length < cover.shared.length) return null;
    const excess = taken.reduce((sum, { more }) => sum + more, cover.excess);
    return { detours: [...this.inLongGaps(cover), ...taken], excess };
  }

  /** Visits every placing whose excess is at most `limit`, which may fall meanwhile. */
  each(cover: Cover, limit: () => number, visit: (detours: readonly Detour[]) => void, pace: Pace): void {
    const { gaps } = this.ring;
    const room = limit() - cover.excess;
    const choices = cover.shared.map((path) =>
      this.places(path, (a, b) => gaps.within(a, b, this.hang(path) + room).filter((gap) => !gaps.hidden[gap])),
    );
    const detours = this.inLongGaps(cover);
    const extend = (path: number, excess: number): void => {
      if (path === choices.length) {
        visit(detours);
        return;
      }
      for (const place of choices[path]) {
        pace(10 * detours.length + 10);
        if (excess + place.more > limit()) return;
        if (detours.some(({ gap }) => gap === place.gap)) continue;
        detours.push(place);
        extend(path + 1, excess + place.more);
        detours.pop();
      }
    };
    pace(choices.reduce((sum, places) => sum + 2000 + 100 * places.length, 0));
    extend(0, cover.excess);
  }

  /** The path in the gaps that `gapsFor` gives for its ends, both ways round; the cheapest first. */
  private places(path: readonly number[], gapsFor: (a: number, b: number) => number[]): Place[] {
    const forwards = path.map((stop) => this.prices.stops[stop]);
    const ways = path.length > 1 ? [forwards, forwards.toReversed()] : [forwards];
    const places = ways.flatMap((way) => {
      const [a, b] = [way[0], way[way.length - 1]];
      return gapsFor(a, b).map((gap) => ({ gap, path: way, more: this.ring.gaps.detour(gap, a, b) - this.hang(path) }));
    });
    return places.sort((a, b) => a.more - b.more);
  }

  private hang(path: readonly number[]): number {
    return this.prices.hang[path[0] * this.prices.stops.length + path[path.length - 1]];
  }

  private inLongGaps({ long }: Cover): Detour[] {
    const { stops, longGaps } = this.prices;
    return long.flatMap((path, i) => (path.length > 0 ? { gap: longGaps[i], path: path.map((at) => stops[at]) } : []));
  }
}
