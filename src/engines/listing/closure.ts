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

/** One on two gaps: `heading` is 1 if they have to be crossed the same way, and −1 if not. */
interface GapMove extends Move {
  readonly other: number;
  readonly heading: number;
}

/** Visits, once each, the tours that 2-opt moves lead to from those given, without passing a limit on the excess. */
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
    for (let other = 2; other < ring.size - 1; other++) {
      this.addGapMoves(other, 1, this.movesWith(other, other + 1, other - 1));
      this.addGapMoves(other, -1, this.movesWith(other + 1, other, other - 1));
    }
    this.gapMoves.sort((a, b) => a.more - b.more);
  }

  add(seed: Runs): void {
    const waiting: Runs[] = [];
    const reach = (runs: Runs | null): void => {
      this.pace(400 + 20 * seed.length);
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
    for (const { gap, other, heading, more } of this.gapMoves) {
      if (more > room) break;
      pace(runs.length);
      const first = headingAt(runs, gap);
      if (first * headingAt(runs, other) === heading)
        reach(twoOpt(ring, runs, tail(gap, first), tail(other, first * heading)));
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

  private addGapMoves(other: number, heading: number, moves: readonly Move[]): void {
    for (const move of moves) if (this.gapMoves.push({ ...move, other, heading }) > MOST_KEPT) giveUp();
  }

  private movesWithLink(a: number, b: number): Move[] {
    const key = a * this.ring.count + b;
    let moves = this.linkMoves.get(key);
    if (!moves) {
      moves = this.movesWith(a, b, this.ring.size - 1).sort((one, other) => one.more - other.more);
      this.linkMoves.set(key, moves);
    }
    return moves;
  }

  /** The moves on a leg from `a` to `b` and a gap below `end` that is crossed upwards. They share no stop. */
  private movesWith(a: number, b: number, end: number): Move[] {
    const { gaps, length } = this.ring;
    const leg = length(a, b);
    const moves = [];
    for (const gap of gaps.within(a, b, leg + this.width, end)) {
      if (gap !== a && gap !== b && gap + 1 !== a && gap + 1 !== b)
        moves.push({ gap, more: gaps.detour(gap, a, b) - leg });
    }
    this.pace(500 + 200 * moves.length);
    return moves;
  }
}
