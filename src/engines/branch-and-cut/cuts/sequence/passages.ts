import { cutOf, type Row } from "../../model/rows.js";
import type { Sequence, Stage } from "../../rules/sequence.js";
import { FlowNetwork } from "../max-flow.js";
import type { Legs } from "../support.js";

/** A choice of stages. One that gives no cut then sits out some rounds, and twice as many the next time. */
interface Trial {
  readonly stages: readonly Stage[];
  readonly unless: readonly number[];
  rest: number;
  nextRound: number;
}

/** A round tries about this many at the most, and leaves off once it has this many cuts. */
const MOST_TRIALS = 500;
const MOST_CUTS = 100;
/** The longest rest, and how many trials make it one round longer. */
const LONGEST_REST = 3;
const TRIALS_PER_REST = 50;

/**
 * Passage cuts, by a minimum cut among the legs that the stages might take: from the beginning to each stop, from each
 * stop to the end, and for each pair in sequence, the stage between them and the two stages round them.
 */
export class PassageSeparator {
  private readonly trials: Trial[] = [];
  private round = 0;
  private next = 0;

  constructor(sequence: Sequence) {
    const { count, root, covers, clock } = sequence;
    const add = (named: number[], ...stages: Stage[]): void => {
      this.trials.push({ stages, unless: named.filter((stop) => !sequence.isDue(stop)), rest: 0, nextRound: 0 });
    };
    const [leads, follows] = [0, 1].map((side) => new Set(covers.map((pair) => pair[side])));
    for (let stop = 0; stop < count; stop++) {
      if (clock ? stop !== root : leads.has(stop)) add([stop], [root, stop]);
      if (clock ? stop !== root : follows.has(stop)) add([stop], [stop, root]);
    }
    for (const [a, b] of covers) {
      const named = sequence.needs(b, a) ? [b] : [a, b];
      add(named, [a, b]);
      add(named, [root, a], [b, root]);
    }
  }

  /** If it is `thorough` and finds nothing, it has made every trial. */
  separate(legs: Legs, margin: number, thorough: boolean): Row[] {
    const { trials } = this;
    const cutter = new PassageCutter(legs, margin);
    const cuts: Row[] = [];
    const round = this.round++;
    for (let i = 0, tried = 0; i < trials.length && cuts.length < MOST_CUTS; i++) {
      const isUrgent = thorough && cuts.length === 0;
      if (tried >= MOST_TRIALS && !isUrgent) break;
      const trial = trials[this.next++ % trials.length];
      if (trial.nextRound > round && !isUrgent) continue;
      tried++;
      const cut = cutter.cut(trial);
      if (cut) cuts.push(cut);
      trial.rest = cut ? 0 : Math.min(2 * trial.rest + 1, LONGEST_REST + trials.length / TRIALS_PER_REST);
      trial.nextRound = round + trial.rest;
    }
    return cuts;
  }
}

/** Its network has the stops, then the tour's end as a node apart from the root, and a source with an edge to each stop. */
class PassageCutter {
  private readonly network: FlowNetwork;
  private readonly isSink: Uint8Array;

  constructor(
    private readonly legs: Legs,
    private readonly margin: number,
  ) {
    const { count } = legs.sequence;
    const ends = legs.all.flatMap(({ from, to }) => [from, this.head(to)]);
    for (let stop = 0; stop < count; stop++) ends.push(count + 1, stop);
    this.network = new FlowNetwork(count + 2, ends, new Array(ends.length / 2).fill(0));
    this.isSink = new Uint8Array(count + 2);
  }

  cut({ stages, unless }: Trial): Row | null {
    const { network, isSink } = this;
    const { sequence, all, visited } = this.legs;
    const wanted = stages.length * unless.reduce((share, stop) => share + visited[stop] - 1, 1) - this.margin;
    if (wanted <= 0) return null;
    for (let e = 0; e < all.length; e++) {
      const { from, to, value } = all[e];
      network.direct(e, sequence.mayTakeIn(stages, from, to) ? value : 0);
    }
    for (const [from, to] of stages) {
      network.direct(all.length + from, 2 * stages.length);
      isSink[this.head(to)] = 1;
    }
    const side = network.cutBelow(wanted, sequence.count + 1, isSink);
    for (const [from] of stages) network.direct(all.length + from, 0);
    isSink.fill(0);
    return side && cutOf({ kind: "passage", set: [...side.subarray(1).sort()], stages, unless });
  }

  private head(stop: number): number {
    const { root, count } = this.legs.sequence;
    return stop === root ? count : stop;
  }
}
