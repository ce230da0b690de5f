import { nameOf } from "../plan/names.ts";
import { serviceOf } from "../plan/plan.ts";
import { lastDone, remainderFrom } from "../plan/replan.ts";
import { commit, plan } from "../state/history.ts";
import { lineAt } from "../state/itinerary.ts";
import { answer } from "../state/solution.ts";

/** Ticks do not bind the solver, so a stop that is added on the way could otherwise be put behind the driver. */
export function Replan() {
  const tour = answer.value?.tour;
  const here = tour ? lastDone(plan.value, tour) : null;
  if (!tour || here === null) return null;
  const replan = () => {
    const { total, arrival, wait } = lineAt(tour.indexOf(here));
    const leaves = arrival === undefined ? null : arrival + wait + serviceOf(plan.value.task, here);
    commit(remainderFrom(plan.value, here, tour[0], total, leaves));
  };
  return (
    <button type="button" class="wraps" onClick={replan}>
      Plan the rest from {nameOf(plan.value, here)}
    </button>
  );
}
