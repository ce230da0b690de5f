import { givenChain, splice } from "../backbone/backbone.js";
import { ANYWHERE, type Instance, visitsAll } from "../model/instance.js";
import { findPlainReason } from "../presolve/infeasibility.js";
import { type Listener, Run } from "../run/run.js";
import type { Job } from "./options.js";

/** A run that holds the caller's tour or the plainest one, so that stopping at any moment has an answer. */
export function openRun({ instance, settings, initialTour }: Job, listener?: Listener): Run {
  const run = new Run(instance, settings, listener);
  if (initialTour) run.offer(initialTour);
  run.offer(plainTour(instance));
  if (!run.best.tour && findPlainReason(instance)) run.raiseBound(Infinity);
  return run;
}

/** The start, the stops that are done, the ordered stops, the others as they were listed, and the end; less whatever may be left out. */
function plainTour(instance: Instance): Int32Array {
  const { closed, start, end, order, penalties, visit, done } = instance;
  const { free } = givenChain(instance);
  const ends = Number(start !== ANYWHERE) + Number(!closed && end !== ANYWHERE);
  let path = new Int32Array(order.length + free.length);
  path.set(order);
  path.set(free, order.length);
  if (!visitsAll(instance)) {
    const due = path.filter((stop) => penalties?.[stop] === Infinity);
    path = due.length > 0 ? due : path.subarray(0, Math.max(0, (visit ?? 1) - ends));
  }
  if (done.length > 1) path = Int32Array.from(new Set([...done.subarray(1), ...path])).filter((stop) => stop !== end);
  return splice({ stops: Int32Array.of(start, end) }, [{ gap: 0, path }]);
}
