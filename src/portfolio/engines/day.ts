// The engines that only a working day needs.
import { relaxDay } from "../../graph/day-relaxation.js";
import { explainDay, findPlainDayReason } from "../../presolve/day-conflict.js";
import type { Situation } from "../situation.js";
import { type Engine, once } from "./engine.js";

/** The other engines of a working day come after this one. */
export function relaxation(situation: Situation): Engine {
  const { run } = situation;
  return once(() => {
    situation.day = relaxDay(run.instance, run.distance);
    const reason = findPlainDayReason(run.instance, run.distance);
    run.raiseBound(reason ? Infinity : situation.day.leastObjective);
    if (reason) run.explain(reason);
  });
}

export const dayConflict = ({ run }: Situation): Engine => once(() => explainDay(run));
