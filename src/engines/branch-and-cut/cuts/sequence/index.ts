import { isWhole, NO_COLUMN } from "../../model/model.js";
import { cutOf, type Row } from "../../model/rows.js";
import { addBit, type Clock, hasBit, type Sequence } from "../../rules/sequence.js";
import { extended, isInfeasible, type Stretch, stretchAt } from "../../rules/stretch.js";
import { Legs, type Support } from "../support.js";
import { separateClusters } from "./clusters.js";
import { PassageSeparator } from "./passages.js";

/** Finds the cuts of precedence and time windows. */
export class SequenceSeparator {
  private readonly passages: PassageSeparator;

  constructor(private readonly sequence: Sequence) {
    this.passages = new PassageSeparator(sequence);
  }

  separate(support: Support, margin: number): Row[] {
    const { sequence } = this;
    const legs = new Legs(support, sequence);
    return [
      ...separateNeeds(legs, margin),
      ...separateCliques(legs, margin),
      ...this.passages.separate(legs, margin, support.values.every(isWhole)),
      ...separateClusters(legs, margin),
      ...(sequence.clock ? separateInfeasiblePaths(legs, sequence.clock, margin) : []),
    ];
  }
}

/** A stop that is visited more than one that must come before it. */
function separateNeeds({ support, sequence, visited }: Legs, margin: number): Row[] {
  const { skipOf } = support.model;
  const { precedence } = sequence.circuit.instance;
  const cuts: Row[] = [];
  for (let i = 0; i < precedence.length; i += 2) {
    if (visited[precedence[i + 1]] <= visited[precedence[i]] + margin) continue;
    const [before, after] = [skipOf[2 * precedence[i]], skipOf[2 * precedence[i + 1]]];
    if (before !== NO_COLUMN && after !== NO_COLUMN) cuts.push(cutOf({ kind: "need", before, after }));
  }
  return cuts;
}

/** Clique cuts. From each stop that clashes with any, takes in the most visited that clashes with all so far. */
function separateCliques({ sequence, visited }: Legs, margin: number): Row[] {
  const { later, earlier } = sequence;
  const clashesOf = (stop: number, word: number): number =>
    later.bits[stop * later.words + word] & earlier.bits[stop * later.words + word];
  const stops = [...visited.keys()]
    .filter((stop) => sequence.due.some((_, word) => clashesOf(stop, word)))
    .sort((a, b) => visited[b] - visited[a]);
  const cuts: Row[] = [];
  const used = new Int32Array(later.words);
  const open = new Int32Array(later.words);
  for (const seed of stops) {
    if (visited[seed] <= margin || hasBit(used, seed)) continue;
    open.fill(-1);
    const clique: number[] = [];
    for (const stop of [seed, ...stops.filter((stop) => stop !== seed)]) {
      if (!hasBit(open, stop)) continue;
      clique.push(stop);
      for (let word = 0; word < open.length; word++) open[word] &= clashesOf(stop, word);
    }
    if (clique.reduce((sum, stop) => sum + visited[stop], 0) <= 1 + margin) continue;
    for (const stop of clique) addBit(used, stop);
    cuts.push(cutOf({ kind: "clique", stops: clique.sort((a, b) => a - b) }));
  }
  return cuts;
}

/** Paths tried from each stop, besides one for each stop of the problem, which is all that a whole point needs. */
const MOST_PATHS = 100;

/**
 * Ascheuer, Fischetti and Grötschel's infeasible-path cuts. It follows the legs from each stop for as long as the row
 * of the path, in either form, would be violated were the path infeasible.
 */
function separateInfeasiblePaths({ sequence, leaving, arriving, visited }: Legs, clock: Clock, margin: number): Row[] {
  const { count, root } = sequence;
  const cuts: Row[] = [];
  let left = 0;
  const follow = (stretch: Stretch, asTournament: number, asPath: number): void => {
    const last = stretch.stops[stretch.stops.length - 1];
    for (const { to, value } of leaving[last]) {
      if (hasBit(stretch.holds, to)) continue;
      const forwards = arriving[to].reduce((sum, leg) => (hasBit(stretch.holds, leg.from) ? sum + leg.value : sum), 0);
      const [tournament, path] = [asTournament + forwards - 1, asPath + value - visited[last]];
      if (Math.max(tournament, path) <= margin || left-- <= 0) continue;
      const longer = extended(sequence, clock, stretch, to);
      if (longer) {
        if (to !== root) follow(longer, tournament, path);
        continue;
      }
      const stops = [...stretch.stops, to];
      // The search from the next stop finds the shorter path, which makes the better cut.
      if (stops.length > 2 && isInfeasible(sequence, clock, stops.slice(1))) continue;
      cuts.push(cutOf({ kind: tournament >= path - 1e-9 ? "tournament" : "late-path", stops }));
    }
  };
  for (let stop = 0; stop < count; stop++) {
    left = MOST_PATHS + count;
    follow(stretchAt(sequence, clock, stop), 1, visited[stop]);
  }
  return cuts;
}
