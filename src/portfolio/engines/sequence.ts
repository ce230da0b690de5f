// The engines that work on the network of time windows and precedences.

import { Labelling } from "../../engines/labels/index.js";
import { relaxDay } from "../../graph/day-relaxation.js";
import { Network } from "../../graph/network.js";
import { propagate } from "../../graph/propagate.js";
import { unpack } from "../../model/diagnostics.js";
import { distanceOf } from "../../model/metrics.js";
import { findConflict, findTightConflict } from "../../presolve/conflict.js";
import { paced } from "../../run/pace.js";
import type { Run } from "../../run/run.js";
import type { Situation } from "../situation.js";
import { type Engine, noteEnding, once } from "./engine.js";

/** The other engines of a working day come after this one. */
export function relaxation(situation: Situation): Engine {
  const { run } = situation;
  return once(() => {
    situation.day = relaxDay(run.instance, run.distance);
    run.raiseBound(situation.day.leastObjective);
  });
}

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
function searchForConflict(situation: Situation, search: (run: Run, work: number) => void): Engine {
  return once((work) => {
    const run = situation.day ? situation.relaxedRun() : situation.run;
    search(run, work);
    if (run.best.reason) situation.run.explain(unpack(run.best.reason));
  });
}

export const conflict = (situation: Situation): Engine => searchForConflict(situation, findConflict);

export const tightConflict = (situation: Situation): Engine => searchForConflict(situation, findTightConflict);
