import type { Pace } from "../../run/pace.js";
import { giveUp } from "./effort.js";
import type { Ring } from "./ring.js";
import { excessOf, headingAt, type Runs, twoOpt } from "./runs.js";

/** About 300 MB of tours and moves. */
const MOST_KEPT = 1_500_000;

/** A 2-opt move on a gap and another leg, and what it adds to the length. */
interface Move {
  readonly gap: number;
  readonly more: number;
}

/** One on two gaps that are crossed the same way. Otherwise the new legs would not cross, and no uncrossing is undone. */
interface GapMove extends Move {
  readonly other: number;
}

/** Visits, once each, the tours given and all that can be uncrossed into them, up to a limit on the excess. */
export class Closure {
  private readonly seen = new Set<string>();
  private readonly gapMoves: GapMove[] = [];
  private readonly linkMoves = new Map<number, Move[]>();

  /** No tour is more than `width` below the limit, so no dearer move is ever made. The limit may fall meanwhile. */
  constructor(
    private readonly ring: Ring,
    private readonly width: number,
    private readonly limit: () => number,
    private readonly visit: (runs: Runs) => void,
    private readonly pace: Pace,
  ) {
    // The last gap is always a link.
    for (let other = 2; other < ring.size - 1; other++) this.addGapMoves(other);
    this.gapMoves.sort((a, b) => a.more - b.more);
  }

  /** Whether neighbours that change places would by themselves make far more tours than can be kept. */
  get isHopeless(): boolean {
    const { twins } = this.ring;
    const swaps = this.gapMoves.filter(({ gap, other }) => other === gap + 2 && twins[gap + 1] !== twins[other]);
    // Any j of the swaps that each take at most a j-th of the width fit together, unless they overlap.
    for (let j = 2; j < 20; j++) {
      const cheap = swaps.filter(({ more }) => j * more <= this.width).length;
      let choices = 1;
      for (let i = 0; i < j; i++) choices *= Math.max(0, cheap - 3 * i) / (i + 1);
      if (choices > MOST_KEPT) return true;
    }
    return false;
  }

  add(seed: Runs): void {
    const waiting: Runs[] = [];
    const reach = (runs: Runs | null): void => {
      this.pace(600 + 40 * seed.length);
      const key = runs?.join();
      if (!runs || !key || this.seen.has(key)) return;
      if (this.seen.add(key).size > MOST_KEPT) giveUp();
      waiting.push(runs);
    };
    reach(seed);
    for (let runs = waiting.pop(); runs; runs = waiting.pop()) {
      this.visit(runs);
      this.expand(runs, reach);
    }
  }

  private expand(runs: Runs, reach: (runs: Runs | null) => void): void {
    const { ring, pace } = this;
    const { length } = ring;
    const room = this.limit() - excessOf(ring, runs, length);
    const tail = (gap: number, heading: number): number => (heading > 0 ? gap : gap + 1);
    for (const { gap, other, more } of this.gapMoves) {
      if (more > room) break;
      pace(runs.length);
      const heading = headingAt(runs, gap);
      if (heading * headingAt(runs, other) > 0) reach(twoOpt(ring, runs, tail(gap, heading), tail(other, heading)));
    }
    pace(runs.length * (20 + runs.length));
    for (let i = 1; i < runs.length; i += 2) {
      const a = runs[i];
      const b = runs[(i + 1) % runs.length];
      for (let heading = -1; heading <= 1; heading += 2) {
        for (const { gap, more } of heading > 0 ? this.movesWithLink(a, b) : this.movesWithLink(b, a)) {
          if (more > room) break;
          pace(runs.length);
          if (headingAt(runs, gap) === heading) reach(twoOpt(ring, runs, a, tail(gap, heading)));
        }
      }
      for (let j = 1; j < i; j += 2) {
        const c = runs[j];
        const d = runs[j + 1];
        if (a !== d && b !== c && length(a, c) + length(b, d) - length(a, b) - length(c, d) <= room)
          reach(twoOpt(ring, runs, a, c));
      }
    }
  }

  /** The moves on this gap and an earlier one that shares no stop with it. */
  private addGapMoves(other: number): void {
    const { gaps } = this.ring;
    const leg = gaps.direct[other];
    const near = gaps.within(other, other + 1, leg + this.width, other - 1);
    for (const gap of near) this.gapMoves.push({ gap, other, more: gaps.detour(gap, other, other + 1) - leg });
    if (this.gapMoves.length > MOST_KEPT) giveUp();
    this.pace(500 + 200 * near.length);
  }

  /** The moves on a link from `a` to `b` and a gap that is crossed upwards and shares no stop with it; the cheapest first. */
  private movesWithLink(a: number, b: number): Move[] {
    const { gaps, length, count, size } = this.ring;
    let moves = this.linkMoves.get(a * count + b);
    if (!moves) {
      moves = gaps
        .within(a, b, length(a, b) + this.width, size - 1)
        .filter((gap) => gap !== a && gap !== b && gap + 1 !== a && gap + 1 !== b)
        .map((gap) => ({ gap, more: gaps.detour(gap, a, b) - length(a, b) }))
        .sort((one, other) => one.more - other.more);
      this.pace(2000 + 200 * moves.length);
      this.linkMoves.set(a * count + b, moves);
    }
    return moves;
  }
}
