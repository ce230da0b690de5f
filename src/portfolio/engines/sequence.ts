// The engines that work on the network of time windows and precedences.

import { Labelling } from "../../engines/labels/index.js";
import { Network } from "../../graph/network.js";
import { propagate } from "../../graph/propagate.js";
import { findConflict, findTightConflict } from "../../presolve/conflict.js";
import { paced } from "../../run/pace.js";
import type { Situation } from "../situation.js";
import { type Engine, noteEnding, once } from "./engine.js";

export function propagation(situation: Situation): Engine {
  const { run } = situation;
  return once(() => {
    const network = new Network(run.instance, run.distance);
    situation.network = network;
    if (paced(run, (pace) => propagate(network, pace)) === false) run.raiseBound(Infinity);
  });
}

/** Only after `propagation`. It works in rounds, each several times as long as the last. */
export function labels(situation: Situation): Engine {
  const { run } = situation;
  const labelling = new Labelling(run, situation.network as Network);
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

export const conflict = ({ run }: Situation): Engine => once(() => findConflict(run));

export const tightConflict = ({ run }: Situation): Engine => once((work) => findTightConflict(run, work));
