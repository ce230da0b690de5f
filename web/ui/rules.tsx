import { computed } from "@preact/signals";
import type { Metric } from "hulltour";
import { areDegrees } from "../map/surface.ts";
import { ALGORITHM_NAMES, METRIC_NAMES } from "../plan/choices.ts";
import { withTask } from "../plan/edits.ts";
import { nameOf } from "../plan/names.ts";
import type { Task } from "../plan/plan.ts";
import { keepOrder, setEnd, setMetric, setOptional, setRoads, setStart } from "../plan/rule-edits.ts";
import { commit, plan, selected } from "../state/history.ts";
import { show } from "../state/screen.ts";
import { lastAnswer, tour } from "../state/solution.ts";
import { Choice, CostField, NumberField, type Option } from "./fields.tsx";
import { Replan } from "./replan.tsx";
import { TimeRules } from "./time-fields.tsx";

/** The lists of starts and ends offer this many stops, and the selected one. */
const MOST_OFFERED = 300;

const SHAPES: readonly Option<boolean>[] = [
  [false, "Round trip"],
  [true, "One way"],
];

const ORDERS: readonly Option<Task["keep"]>[] = [
  ["nothing", "Any order"],
  ["file", "Keep the file's order"],
  ["route", "Keep this route's order"],
];

const OPTIONALS: readonly Option<Task["optional"]>[] = [
  ["none", "Visit every stop"],
  ["fewest", "Drop as few as the rules allow"],
  ["penalties", "Skip stops at a penalty"],
  ["visit", "Visit a number of stops"],
  ["budget", "Visit the most within a budget"],
  ["prizes", "Earn the most within a budget"],
];

const ALGORITHMS = Object.entries(ALGORITHM_NAMES) as [Task["algorithm"], string][];

/** TSPLIB's GEO would take the decimals for minutes, so it is only for files that are written that way. */
const metrics = computed(() => {
  const { points, metric: chosen } = plan.value.task;
  const suits = (metric: Metric) => metric !== "tsplib-geo" && (metric !== "haversine" || areDegrees(points));
  return (Object.entries(METRIC_NAMES) as [Metric, string][]).filter(([metric]) => metric === chosen || suits(metric));
});

const change = (changes: Partial<Task>) => commit(withTask(plan.value, changes));

export function stopOptions(unset: string, chosen: number | null): Option<number | null>[] {
  const first = plan.value.task.rows.subarray(0, MOST_OFFERED).keys();
  const stops = [...new Set([...first, chosen, selected.value])].filter((stop) => stop !== null);
  return [[null, unset], ...stops.map((stop) => [stop, nameOf(plan.value, stop)] as const)];
}

export function Rules() {
  const { open, start, end, keep, optional, algorithm, timeLimit } = plan.value.task;
  return (
    <>
      <section aria-label="Rules">
        <h2>Rules</h2>
        <div class="fields">
          <Costs />
          <div class="pair">
            <Choice label="Trip" value={open} options={SHAPES} onChange={(to) => change({ open: to })} />
            <Choice
              label="Start"
              value={start}
              options={stopOptions(open ? "Anywhere" : "The first stop", start)}
              onChange={(to) => commit(setStart(plan.value, to))}
            />
          </div>
          {open && (
            <Choice
              label="End"
              value={end}
              options={stopOptions("Anywhere", end)}
              onChange={(to) => commit(setEnd(plan.value, to))}
            />
          )}
          <Choice
            label="Order"
            value={keep}
            options={ORDERS}
            onChange={(to) => commit(keepOrder(plan.value, to, tour.value))}
          />
          <Choice
            label="Optional stops"
            value={optional}
            options={OPTIONALS}
            onChange={(to) => commit(setOptional(plan.value, to, lastAnswer.value?.length ?? 0))}
          />
          <OptionalFigure />
          <Replan />
        </div>
      </section>
      <TimeRules />
      <section aria-label="Solver">
        <div class="pair">
          <Choice
            label="Algorithm"
            value={algorithm}
            options={ALGORITHMS}
            onChange={(to) => change({ algorithm: to })}
          />
          <NumberField
            label="Time limit (s)"
            value={timeLimit}
            min={0}
            blank={[Infinity, "None"]}
            onChange={(to) => change({ timeLimit: to })}
          />
        </div>
      </section>
    </>
  );
}

const BY_ROAD: readonly Option<"durations" | "distances">[] = [
  ["durations", "Roads, the quickest"],
  ["distances", "Roads, by their length"],
];

/** Where the costs come from: a metric, the file's matrix or roads. */
function Costs() {
  const { task, roadCache, surface } = plan.value;
  const own: Option<Metric | null>[] = task.metric ? metrics.value : [[null, "From the file"]];
  const isOnEarth = surface.kind === "globe";
  if (!task.metric && !isOnEarth) return null;
  const choose = (to: Metric | Task["roads"] | "connect") => {
    if (to === "connect") show("roads");
    else if (to === "durations" || to === "distances") roadCache && commit(setRoads(plan.value, roadCache, to));
    else if (to) commit(setMetric(plan.value, to));
  };
  const connect = ["connect", roadCache ? "Roads from another server…" : "Roads…"] as const;
  return (
    <Choice
      label="Distance"
      value={task.roads ?? task.metric}
      options={[...(roadCache ? BY_ROAD : []), ...(isOnEarth ? [connect] : []), ...own]}
      onChange={choose}
    />
  );
}

function OptionalFigure() {
  const { optional, rows, penalty, visit, budget, unit } = plan.value.task;
  switch (optional) {
    case "none":
    case "fewest":
      return null;
    case "penalties":
      return plan.value.task.penalties.some(Number.isNaN) ? (
        <CostField
          label="Penalty for a stop with none of its own"
          value={penalty}
          unit={unit}
          onChange={(to) => change({ penalty: to })}
        />
      ) : (
        <p class="facts">Each stop has its own penalty. Select one to change it.</p>
      );
    case "visit":
      return (
        <NumberField
          label="Stops to visit"
          value={Math.min(visit, rows.length)}
          min={1}
          max={rows.length}
          whole
          onChange={(to) => change({ visit: to })}
        />
      );
    case "budget":
    case "prizes":
      return <CostField label="Budget" value={budget} unit={unit} onChange={(to) => change({ budget: to })} />;
  }
}
