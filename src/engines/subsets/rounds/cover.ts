import { PLANE, TERMINAL } from "../layout.js";
import { type Layer, NO_TABLE, type Sweeper } from "./sweeper.js";

/** In place of a gap: the path takes the cheapest shared one. */
export const SHARED = -1;

/** Paths that hold each free stop once. Free stops go by their place in the backbone's `free`. */
export interface Cover {
  readonly cost: number;
  readonly paths: readonly { readonly gap: number; readonly stops: number[] }[];
}

/** A gap that takes one path at most. */
export interface GapLayer extends Layer {
  readonly gap: number;
}

/** The cost between two free stops; for shared gaps, that of splicing in a path from `from` to `to`. */
type PairCost = (from: number, to: number) => number;

const NO_COVER: Cover = { cost: Infinity, paths: [] };

const within = (stops: readonly number[], set: number): number[] => stops.filter((_, bit) => (set >> bit) & 1);

/**
 * Finds the cheapest cover of the free stops by paths in single gaps and shared ones. Layers commute, so two tables
 * can each take some of them. Joining the tables gives the cost and divides the stops; each share is then solved alone.
 */
export class Coverer {
  constructor(
    private readonly sweeper: Sweeper,
    private readonly between: PairCost,
    private readonly spliceCost: PairCost,
  ) {}

  /** With one path at most in each of the gaps, and any number in shared gaps. */
  mixed(gaps: readonly GapLayer[], stops: readonly number[]): Cover {
    if (gaps.length === 0) return this.shared(stops);
    this.fillShared(stops);
    this.fillGaps(this.sweeper.right, gaps, stops);
    return this.divide(
      stops,
      (share) => this.shared(share),
      (share) => this.single(gaps, share),
    );
  }

  /** With one path at most in each of the gaps, of which there is one at least. */
  single(gaps: readonly GapLayer[], stops: readonly number[]): Cover {
    if (stops.length === 0) return { cost: gaps.reduce((sum, gap) => sum + gap.leg(TERMINAL, TERMINAL), 0), paths: [] };
    if (gaps.length === 1) {
      const { cost, ports } = this.sweeper.path(gaps[0], stops);
      return { cost, paths: [{ gap: gaps[0].gap, stops: ports }] };
    }
    const [first, second] = [gaps.slice(0, gaps.length >> 1), gaps.slice(gaps.length >> 1)];
    this.fillGaps(this.sweeper.left, first, stops);
    this.fillGaps(this.sweeper.right, second, stops);
    return this.divide(
      stops,
      (share) => this.single(first, share),
      (share) => this.single(second, share),
    );
  }

  private shared(stops: readonly number[]): Cover {
    if (stops.length === 0) return { cost: 0, paths: [] };
    const { sweeper } = this;
    const others = stops.slice(0, -1);
    const anchor = stops[others.length];
    this.fillShared(others);
    sweeper.apply(this.cycle(anchor), others, NO_TABLE, sweeper.right);
    return this.divide(
      others,
      (share) => this.shared(share),
      (share) => this.throughAnchor(anchor, share),
    );
  }

  private throughAnchor(anchor: number, stops: readonly number[]): Cover {
    const { cost, ports } = this.sweeper.path(this.cycle(anchor), stops);
    const before = ports.filter((port) => port >= PLANE).map((port) => port - PLANE);
    return { cost, paths: [{ gap: SHARED, stops: [...before, anchor, ...ports.filter((port) => port < PLANE)] }] };
  }

  /**
   * A path in a shared gap, seen as a cycle that begins at one of its stops and changes plane at the backbone:
   *
   *     first plane    anchor ─ … ─ b ╮
   *     second plane                  ╰ a ─ … ─ anchor
   */
  private cycle(anchor: number): Layer {
    const leg = (from: number, to: number): number => {
      const tail = from === TERMINAL ? anchor : from;
      const head = to === TERMINAL ? anchor + PLANE : to;
      if (tail < PLANE === head < PLANE) return this.between(tail % PLANE, head % PLANE);
      return tail < PLANE ? this.spliceCost(head - PLANE, tail) : Infinity;
    };
    return { planes: 2, leg };
  }

  /** Each cycle is anchored at its highest stop, so the table doubles with each stop and no entry is made twice. */
  private fillShared(stops: readonly number[]): void {
    const { sweeper } = this;
    sweeper.values[sweeper.left] = 0;
    for (let bit = 0; bit < stops.length; bit++) {
      sweeper.apply(this.cycle(stops[bit]), stops.slice(0, bit), sweeper.left, sweeper.left + 2 ** bit);
    }
  }

  private fillGaps(table: number, gaps: readonly GapLayer[], stops: readonly number[]): void {
    for (const gap of gaps) this.sweeper.apply(gap, stops, gap === gaps[0] ? NO_TABLE : table, table);
  }

  private divide(stops: readonly number[], left: (share: number[]) => Cover, right: (share: number[]) => Cover): Cover {
    const { cost, set } = this.sweeper.join(stops.length);
    if (cost === Infinity) return NO_COVER;
    return { cost, paths: [...left(within(stops, set)).paths, ...right(within(stops, ~set)).paths] };
  }
}
