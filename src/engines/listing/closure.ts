import type { Pace } from "../../run/pace.js";
import { giveUp } from "./effort.js";
import { excessOf, headingAt, keepsOrder, type Ring, type Runs, swapChoices, twoOpt } from "./ring.js";

/** The memory for tours and moves, and about how many of the shortest tours it holds. */
const MOST_BYTES = 250e6;
const MOST_KEPT = 1_500_000;
/** Roughly what a move takes; and a string or an array, beside its contents. */
const MOVE_BYTES = 80;
const ENTRY_BYTES = 60;

const bytesOf = (runs: Runs): number => ENTRY_BYTES + 12 * runs.length;

/** A 2-opt move on a gap and another leg, and what it adds to the length. */
interface Move {
  readonly gap: number;
  readonly more: number;
}

/**
 * One on two gaps that are crossed the same way. Otherwise the new legs would not cross, and no uncrossing is undone. But
 * duplicates are not distinguished, so a gap between them counts as crossed both ways.
 */
interface GapMove extends Move {
  readonly other: number;
}

/** Visits, once each, the tours given and all that can be uncrossed into them, up to a limit on the excess. */
export class Closure {
  private readonly seen = new Set<string>();
  private readonly waiting: Runs[] = [];
  private readonly gapMoves: GapMove[] = [];
  private readonly linkMoves = new Map<number, Move[]>();

  /** No tour is more than `width` below the limit, so no dearer move is ever made. The limit may fall meanwhile. */
  constructor(
    private readonly ring: Ring,
    private readonly width: number,
    private readonly limit: () => number,
    private readonly visit: (runs: Runs) => void,
    private readonly pace: Pace,
    private bytesLeft = MOST_BYTES,
  ) {
    // The last gap is always a link.
    for (let other = 2; other < ring.size - 1; other++) this.addGapMoves(other);
    this.gapMoves.sort((a, b) => a.more - b.more);
  }

  /** Whether neighbours that change places would by themselves make far more tours than can be kept. */
  get isHopeless(): boolean {
    const { placeOf } = this.ring;
    const swaps = this.gapMoves.filter(({ gap, other }) => other === gap + 2 && placeOf[gap + 1] !== placeOf[other]);
    return (
      swapChoices(
        swaps.map(({ more }) => more),
        this.width,
      ) > MOST_KEPT
    );
  }

  /** Takes a tour that goes up the boundary. Every such tour within the limit has to be added: none is found here. */
  add(seed: Runs): void {
    this.expand(seed, true);
    for (let runs = this.waiting.pop(); runs; runs = this.waiting.pop()) {
      this.bytesLeft += bytesOf(runs);
      this.expand(runs, false);
    }
  }

  private keep(bytes: number): void {
    this.bytesLeft -= bytes;
    if (this.bytesLeft < 0) giveUp();
  }

  private expand(runs: Runs, isSeed: boolean): void {
    this.visit(runs);
    const { ring, pace } = this;
    const { length, size, placeOf } = ring;
    const room = this.limit() - excessOf(ring, runs, length);
    const tail = (gap: number, heading: number): number => (heading > 0 ? gap : gap + 1);
    // Each link of a seed lies in a gap. A move within one gap, or on two that meet, keeps the order.
    const gapAt = isSeed ? gapsOfLinks(ring, runs) : null;
    const isIdle = (link: number, gap: number): boolean => gapAt !== null && (gapAt[link] - gap + size + 1) % size <= 2;
    for (const { gap, other, more } of this.gapMoves) {
      if (more > room) break;
      pace(runs.length);
      const heading = headingAt(runs, gap);
      const agreement = heading * headingAt(runs, other);
      if (
        agreement > 0 ||
        (agreement < 0 && (placeOf[gap] === placeOf[gap + 1] || placeOf[other] === placeOf[other + 1]))
      )
        this.move(runs, tail(gap, heading), tail(other, agreement * heading));
    }
    pace(runs.length * (30 + runs.length / 2));
    for (let i = 1; i < runs.length; i += 2) {
      const a = runs[i];
      const b = runs[(i + 1) % runs.length];
      const link = length(a, b);
      for (let heading = isSeed ? 1 : -1; heading <= 1; heading += 2) {
        for (const { gap, more } of heading > 0 ? this.movesWithLink(a, b) : this.movesWithLink(b, a)) {
          if (more > room) break;
          pace(runs.length);
          if (!isIdle(i >> 1, gap) && headingAt(runs, gap) === heading) this.move(runs, a, tail(gap, heading));
        }
      }
      for (let j = 1; j < i; j += 2) {
        const c = runs[j];
        const d = runs[j + 1];
        if (a === d || b === c || (gapAt && isIdle(i >> 1, gapAt[j >> 1]))) continue;
        if (length(a, c) + length(b, d) - link - length(c, d) <= room) this.move(runs, a, c);
      }
    }
  }

  private move(runs: Runs, a: number, b: number): void {
    this.pace(600 + 40 * runs.length);
    const moved = twoOpt(this.ring, runs, a, b);
    if (!moved || keepsOrder(this.ring, moved)) return;
    const [known, key] = [this.seen.size, moved.join()];
    if (this.seen.add(key).size === known) return;
    this.waiting.push(moved);
    this.keep(ENTRY_BYTES + key.length + bytesOf(moved));
  }

  /** The moves on this gap and an earlier one that shares no stop with it. */
  private addGapMoves(other: number): void {
    const { gaps } = this.ring;
    const leg = gaps.direct[other];
    const near = gaps.within(other, other + 1, leg + this.width, other - 1);
    for (const gap of near) this.gapMoves.push({ gap, other, more: gaps.detour(gap, other, other + 1) - leg });
    this.keep(MOVE_BYTES * near.length);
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
      this.keep(2 * ENTRY_BYTES + MOVE_BYTES * moves.length);
      this.linkMoves.set(a * count + b, moves);
    }
    return moves;
  }
}

function gapsOfLinks({ size }: Ring, seed: Runs): number[] {
  const gaps: number[] = [];
  for (let i = 1; i < seed.length; i += 2) gaps.push(seed[i] < size ? seed[i] : gaps[gaps.length - 1]);
  return gaps;
}
