import type { Metric } from "hulltour";
import type { Source } from "hulltour/formats";
import type { Task } from "../plan/plan.ts";
import type { Answer } from "../solver/messages.ts";

type Unit = Source["unit"];

const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const short = new Intl.NumberFormat("en", { minimumSignificantDigits: 3, maximumSignificantDigits: 3 });
const twoDigitsUp = new Intl.NumberFormat("en", { maximumSignificantDigits: 2, roundingMode: "ceil" });

export const formatCount = (count: number) => whole.format(count);
export const counted = (count: number, noun: string) => `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;

function formatNumber(value: number, decimals: number): string {
  if (value !== 0 && (value < 1e-4 || value >= 1e15)) return value.toExponential(3);
  if (value > 0 && value < 1) return short.format(value);
  return value.toLocaleString("en", {
    minimumFractionDigits: Number.isInteger(value) ? 0 : decimals,
    maximumFractionDigits: decimals,
  });
}

export function formatLength(length: number, unit: Unit): string {
  if (unit === "m") return length < 1000 ? `${formatNumber(length, 0)} m` : formatLength(length / 1000, "km");
  if (unit === "km") return `${formatNumber(length, 1)} km`;
  return unit === "s" ? formatDuration(length) : formatNumber(length, 2);
}

export function formatDuration(seconds: number): string {
  if (seconds > 0 && seconds < 0.9995) return `${Math.max(1, Math.round(1000 * seconds))} ms`;
  if (seconds < 59.95) return `${Number(seconds.toFixed(1))} s`;
  const [total, minutes] = [Math.round(seconds), Math.round(seconds / 60)];
  if (total < 3600) return `${Math.floor(total / 60)} min ${total % 60} s`;
  return `${formatCount(Math.floor(minutes / 60))} h ${minutes % 60} min`;
}

/** Rounded up, so that it never claims more than was proved. */
function formatShare(share: number): string {
  return `${twoDigitsUp.format(Math.max(100 * share, 0.0001))}%`;
}

const UNPROVED = "Best found, not proved";
const PROVED: Record<Task["optional"], [headline: string, detail: string]> = {
  none: ["Proved shortest", "No route through these stops is shorter."],
  penalties: ["Proved best", "No route costs less, counting the penalties for the stops that it skips."],
  visit: ["Proved shortest", "No route through this many of the stops is shorter."],
  budget: ["Proved best", "No route within the budget has more stops, and none with as many is shorter."],
};

/** How good an answer is, in plain words. */
export function verdictOf(answer: Answer, task: Task, unit: Unit): [headline: string, detail: string] {
  const { status, objective, lowerBound, maxStops, message } = answer;
  if (status === "infeasible") return ["No route is possible", message ?? "No route keeps to these rules."];
  if (status === "unknown") return ["No route found yet", "There may still be one."];
  if (status === "optimal") {
    const [headline, detail] = PROVED[task.optional];
    return [headline, task.order.length > 0 ? detail.replace("No route", "Keeping the order, no route") : detail];
  }
  if (maxStops !== undefined && maxStops > answer.tour.length) {
    return [UNPROVED, `No route within the budget has more than ${counted(maxStops, "stop")}.`];
  }
  if (!(lowerBound > 0)) return [UNPROVED, "How far it is from the best is not known yet."];
  const [best, beats] = task.optional === "penalties" ? ["best", "cost less"] : ["shortest", "be shorter"];
  // Counted from the bound, unlike the library's gap: a route of twice the bound may be 100% too long, not 50%.
  const excess = objective / lowerBound - 1;
  const headline = excess < 1 ? `Within ${formatShare(excess)} of the ${best}` : UNPROVED;
  return [headline, `No route can ${beats} than ${formatLength(lowerBound, unit)}.`];
}

export const ALGORITHM_NAMES: Record<Task["algorithm"], string> = {
  auto: "Automatic",
  permutations: "Permutations",
  subsets: "Subsets",
  "branch-and-cut": "Branch and cut",
  "local-search": "Local search",
};

export const METRICS: readonly [Metric, string][] = [
  ["euclidean", "Straight line"],
  ["haversine", "Over the Earth"],
  ["manhattan", "Manhattan (along the axes)"],
  ["chebyshev", "Chebyshev (the longer axis)"],
  ["tsplib-euc", "TSPLIB EUC_2D"],
  ["tsplib-ceil", "TSPLIB CEIL_2D"],
  ["tsplib-man", "TSPLIB MAN_2D"],
  ["tsplib-max", "TSPLIB MAX_2D"],
  ["tsplib-att", "TSPLIB ATT"],
  ["tsplib-geo", "TSPLIB GEO"],
];
