// The engines that work on the network of time windows and precedences.

import { Labelling } from "../../engines/labels/index.js";
import { Network } from "../../graph/network.js";
import { propagate } from "../../graph/propagate.js";
import { unpack } from "../../model/diagnostics.js";
import { distanceOf } from "../../model/metrics.js";
import { findConflict, findTightConflict } from "../../presolve/conflict.js";
import { paced } from "../../run/pace.js";
import { Run } from "../../run/run.js";
import type { Situation } from "../situation.js";
import { type Engine, noteEnding, once } from "./engine.js";

export function propagation(situation: Situation): Engine {
  const { run } = situation;
  return once(() => {
    const { instance } = situation.day ?? run;
    const network = new Network(instance, distanceOf(instance));
    situation.network = network;
    if (paced(run, (pace) => propagate(network, pace)) === false) run.raiseBound(Infinity);
  });
}

/** Only after `propagation`. It works in rounds, each several times as long as the last. */
export function labels(situation: Situation): Engine {
  const { run } = situation;
  const labelling = new Labelling(run, situation.network as Network, situation.day);
  situation.labelling = labelling;
  return {
    algorithm: "labels",
    get leastWork() {
      return labelling.isOver ? Infinity : labelling.nextEffort / 2;
    },
    step(work, spend) {
      const before = labelling.effort;
      // Alone, it is keeping the first tour waiting, and begins no round that would overrun its turn.
      if (!spend) labelling.advance(before + work);
      while (spend && labelling.effort + this.leastWork < before + work && !run.shouldStop()) {
        // Local search has its share first, since a better tour prunes the round.
        spend(labelling.nextEffort);
        labelling.round();
      }
      if (labelling.isOver) noteEnding(situation, "labels", labelling.isOutOfMemory);
      return labelling.effort - before;
    },
  };
}

/** Searches the problem itself, or a day's relaxation, for stops that conflict. */
function searchForConflict({ run, day }: Situation, search: (run: Run, work: number) => void): Engine {
  return once((work) => {
    if (!day) return search(run, work);
    // A derived run would stop at once if the day is refuted already.
    const relaxed = new Run(day.instance, run.settings, { improved() {}, poll: () => run.isInterrupted() });
    search(relaxed, work);
    run.meter.work += relaxed.meter.work;
    if (relaxed.best.lowerBound === Infinity) run.raiseBound(Infinity);
    if (relaxed.best.reason && !run.best.reason) run.explain(unpack(relaxed.best.reason));
  });
}

export const conflict = (situation: Situation): Engine =>
  searchForConflict(situation, (run) => findConflict(run, situation.instance));

export const tightConflict = (situation: Situation): Engine =>
  searchForConflict(situation, (run, work) => findTightConflict(run, work, situation.instance));
