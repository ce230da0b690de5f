// The state of the solve in plain words, for the page and the sheet.
import { failureOf } from "../failure.ts";
import { skipped } from "../map/scene.ts";
import { stopPhrase } from "../plan/names.ts";
import type { Task } from "../plan/plan.ts";
import { secondsIn } from "../plan/units.ts";
import type { Answer } from "../solver/messages.ts";
import { plan } from "../state/history.ts";
import { doneCount, otherLegs } from "../state/itinerary.ts";
import { progress, table } from "../state/roads.ts";
import { answer, failure, lastAnswer, phase } from "../state/solution.ts";
import type { IconName } from "./icon.tsx";
import { aboutPlan, inOurWords, sentence } from "./messages.ts";
import { formatTime, speedIn, speedUnit } from "./times.ts";
import { counted, formatCount, formatLength, formatShare, PROFILE_NAMES } from "./wording.ts";

const UNPROVED = "Best found, not proved";
const MOST_NAMED = 6;
const ICONS = { optimal: "proved", feasible: "near", infeasible: "fault", unknown: "fault" } as const;

export const isFetchingRoads = () => plan.value.roadCache !== null && table.value === null;

/** Whether the stops are places on the Earth and the costs take no notice of its roads. */
export const isStraight = () => plan.value.task.metric === "haversine" && !plan.value.task.roads;

export function summary(): [icon: IconName, headline: string, detail: string] {
  if (phase.value === "empty") return ["near", "No stops", "Add one on the map, or open a file."];
  if (phase.value === "failed" && isFetchingRoads())
    return ["fault", "No road costs", inOurWords(failure.value.phrase)];
  if (phase.value === "failed") return ["fault", "Cannot solve this", aboutPlan(failure.value, plan.value)];
  if (isFetchingRoads())
    return ["busy", "Asking for the roads…", sentence(progress.value || "waiting for the first reply")];
  if (!answer.value) return ["busy", "Solving…", "Looking for the best route."];
  return [phase.value === "solving" ? "busy" : ICONS[answer.value.status], ...verdictOf(answer.value, plan.value.task)];
}

function verdictOf(answer: Answer, task: Task): [headline: string, detail: string] {
  const { status, objective, lowerBound, maxStops, prize = 0, maxPrize = 0, reason } = answer;
  const [shortest, shorter] = secondsIn(task.unit) ? ["quickest", "quicker"] : ["shortest", "shorter"];
  if (status === "infeasible")
    return [
      "No route is possible",
      aboutPlan(reason ?? failureOf("no route keeps to these rules"), plan.value) + paceText(task),
    ];
  if (status === "unknown") return ["No route found yet", "There may still be one."];
  if (status === "optimal") return provedOf(task, shortest, shorter);
  if (task.optional === "fewest" && skipped.value.length > 0) {
    return [UNPROVED, `This route drops ${droppedText()}. It is not proved that none drops fewer or is ${shorter}.`];
  }
  if (maxStops !== undefined && maxStops > answer.tour.length) {
    return [UNPROVED, `No route within the budget has more than ${counted(maxStops, "stop")}.`];
  }
  if (maxPrize > prize)
    return [UNPROVED, `No route within the budget earns more than ${formatLength(maxPrize, undefined)}.`];
  if (!(lowerBound > 0)) return [UNPROVED, "How far it is from the best is not known yet."];
  const [best, beats] = task.optional === "penalties" ? ["best", "cost less"] : [shortest, `be ${shorter}`];
  // Counted from the bound, unlike the library's gap: a route of twice the bound may be 100% too long, not 50%.
  const excess = objective / lowerBound - 1;
  const headline = excess < 1 ? `Within ${formatShare(excess)} of the ${best}` : UNPROVED;
  return [headline, `No route can ${beats} than ${formatLength(lowerBound, task.unit)}.`];
}

/** The page may have suggested these itself, and they may be all that is in the way. */
function paceText(task: Task): string {
  const [per, size] = speedUnit(task) ?? [];
  const parts = [
    task.departure !== null && `leaving at ${formatTime(task, task.departure)}`,
    size && per && `going at ${speedIn(task, size)} ${per}`,
  ].filter(Boolean);
  return task.timed && parts.length > 0 ? ` That is when ${parts.join(" and ")}.` : "";
}

function provedOf(task: Task, shortest: string, shorter: string): [headline: string, detail: string] {
  const hasWindows = task.timed && task.latest.some((time) => time >= 0);
  const kept = [task.order.length + task.precedence.length > 0 && "order", hasWindows && "times"].filter(Boolean);
  const route = isStraight() ? "straight-line route" : "route";
  const none = kept.length > 0 ? `Keeping the ${kept.join(" and ")}, no ${route}` : `No ${route}`;
  switch (task.optional) {
    case "penalties":
      return ["Proved best", `${none} costs less, counting the penalties for the stops that it skips.`];
    case "visit":
      return [`Proved ${shortest}`, `${none} through this many of the stops is ${shorter}.`];
    case "budget":
      return ["Proved best", `${none} within the budget has more stops, and none with as many is ${shorter}.`];
    case "prizes":
      return ["Proved best", `${none} within the budget earns more, and none that earns as much is ${shorter}.`];
    default:
      return skipped.value.length > 0
        ? ["Proved best", `Drop ${droppedText()}. ${none} drops fewer, and none that drops as few is ${shorter}.`]
        : [`Proved ${shortest}`, `${none} through these stops is ${shorter}.`];
  }
}

function droppedText(): string {
  const names = Array.from(skipped.value.subarray(0, MOST_NAMED), (stop) => stopPhrase(plan.value, stop));
  const more = skipped.value.length - names.length;
  return new Intl.ListFormat("en-GB").format(more > 0 ? [...names, `${formatCount(more)} more`] : names);
}

/** What a driver would ask of the route on show. */
export function factsOf(): (string | false | undefined | null)[] {
  const [{ task, roadCache }, shown] = [plan.value, lastAnswer.value];
  if (!shown?.tour.length) return [];
  const { tour, objective, prize, arrivals } = shown;
  const all = counted(task.rows.length, "stop");
  const [per, size] = (task.timed && speedUnit(task)) || [];
  return [
    tour.length < task.rows.length ? `${formatCount(tour.length)} of ${all}` : all,
    doneCount.value > 0 && `${formatCount(doneCount.value)} done`,
    otherLegs.value && formatLength(otherLegs.value.total, otherLegs.value.unit),
    roadCache && PROFILE_NAMES[roadCache.profile].toLowerCase(),
    task.optional === "penalties" && `${formatLength(objective, task.unit)} with penalties`,
    prize !== undefined && `earns ${formatLength(prize, undefined)}`,
    task.timed && arrivals && `${formatTime(task, arrivals[0])} to ${formatTime(task, arrivals[arrivals.length - 1])}`,
    size ? per && `at ${speedIn(task, size)} ${per}` : null,
  ];
}
