import type { Instance } from "../../../model/instance.js";

/** Up to this many stops, pairs that follow from others are left out. */
const MOST_REDUCED = 4096;

/** What `precedence` implies, for each stop. */
export interface Dependencies {
  /** It is not on a cycle, nor after one, nor after the end of an open route. */
  readonly possible: Uint8Array;
  /** It may not be skipped, or comes before one that may not. */
  readonly compulsory: Uint8Array;
  /** before₀, after₀, before₁, after₁, … among the possible stops other than the ends. */
  readonly pairs: readonly number[];
}

/** `null` if a compulsory stop is not possible. */
export function dependenciesOf(instance: Instance, isDue: (stop: number) => boolean): Dependencies | null {
  const { size, closed, start, end, precedence } = instance;
  const compulsory = new Uint8Array(size).map((_, stop) => Number(stop === start || stop === end || isDue(stop)));
  if (precedence.length === 0) return { possible: new Uint8Array(size).fill(1), compulsory, pairs: [] };

  const { later, awaited } = successorsOf(size, precedence);
  if (awaited[start] > 0) return null;
  const sorted: number[] = [];
  const possible = new Uint8Array(size);
  for (let stop = 0; stop < size; stop++) if (awaited[stop] === 0) sorted.push(stop);
  for (const stop of sorted) {
    possible[stop] = 1;
    if (closed || stop !== end) for (const other of later[stop]) if (--awaited[other] === 0) sorted.push(other);
  }
  if (compulsory.some((due, stop) => due && !possible[stop])) return null;

  const rank = new Int32Array(size);
  for (const [place, stop] of sorted.entries()) rank[stop] = place;
  const words = size <= MOST_REDUCED ? (size + 31) >> 5 : 0;
  // A row of bits for each stop: all that come after it.
  const beyond = new Int32Array(size * words);
  const pairs: number[] = [];
  for (const stop of sorted.reverse()) {
    if (later[stop].some((other) => compulsory[other])) compulsory[stop] = 1;
    if (stop === start) continue;
    const row = stop * words;
    for (const other of later[stop].sort((a, b) => rank[a] - rank[b])) {
      if (!possible[other] || other === end || (words > 0 && (beyond[row + (other >> 5)] >> other) & 1)) continue;
      pairs.push(stop, other);
      for (let word = 0; word < words; word++) beyond[row + word] |= beyond[other * words + word];
      if (words > 0) beyond[row + (other >> 5)] |= 1 << other;
    }
  }
  return { possible, compulsory, pairs };
}

/** For each stop, those that must come after it, and how many must come before. */
export function successorsOf(size: number, precedence: Int32Array): { later: number[][]; awaited: Int32Array } {
  const later = Array.from({ length: size }, (): number[] => []);
  const awaited = new Int32Array(size);
  for (let i = 0; i < precedence.length; i += 2) {
    later[precedence[i]].push(precedence[i + 1]);
    awaited[precedence[i + 1]]++;
  }
  return { later, awaited };
}
