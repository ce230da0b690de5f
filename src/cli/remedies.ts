// What to do where there is no route: drop the fewest stops, or be least late. Each is a short solve of the problem that
// its flags give, so the route that is described is the one that they lead to.
import { latenessOf } from "../formats/schedule/lateness.js";
import { windowsOf } from "../formats/source/stops.js";
import { countText, shortList } from "../formats/source/wording.js";
import type { Source } from "../formats/types.js";
import { distanceOf } from "../model/metrics.js";
import { toInstance } from "../model/read-problem.js";
import type { Options, Problem, Result, Status } from "../model/types.js";
import { solveOn } from "../solve/solve.js";
import { latenessText, shortLabel } from "./timetable.js";

/** Seconds for each remedy, at most. */
const SHORT_SOLVE = 5;
const MOST_NAMED = 20;

/** What `--json` says of a remedy. */
interface Remedy {
  status: Status;
  /** To be added to the command. */
  flags: string[];
  tour: number[];
  /** The compulsory stops that it leaves out. */
  dropped?: number[];
  late?: { stop?: number; late?: number }[];
}

interface Relaxation {
  problem: Problem;
  flags: string[];
}

export async function findRemedies(
  source: Source,
  { timeLimit, seed, threads, signal }: Options & { timeLimit: number },
): Promise<{ lines: string[]; remedies: { drop?: Remedy; lateness?: Remedy } }> {
  const { problem, via, travel } = source;
  const { matrix, precedence, windows, fixedEdges } = problem;
  const lines: string[] = [];
  if (!via && !travel?.credit && !precedence && matrix?.some((row) => Array.from(row).includes(null)))
    lines.push("To let the route go round by other stops where a leg is missing, give --pass-through.");
  if (fixedEdges?.length)
    return { lines: [...lines, "With fixed edges, no stop can be dropped or be late."], remedies: {} };

  const deadline = performance.now() + 1000 * timeLimit;
  const attempt = async (
    relaxed: Problem,
    share: number,
  ): Promise<Pick<Result, "status" | "tour" | "skipped" | "schedule">> => {
    const seconds = Math.min(SHORT_SOLVE, (share * (deadline - performance.now())) / 1000);
    if (seconds <= 0 || signal?.aborted) return { status: "unknown", tour: [], skipped: [] };
    return solveOn(relaxed, { timeLimit: seconds, seed, threads, signal }, {});
  };
  const hasDeadlines = windows?.some((_, stop) => windowsOf(problem, stop).at(-1)?.[1] !== null);

  const dropping = withDrops(problem);
  const fewest = await attempt(dropping.problem, hasDeadlines ? 0.5 : 1);
  const { prizes, penalties, visit } = problem;
  const dropped = fewest.skipped.filter((stop) =>
    (prizes ?? penalties) ? prizes?.[stop] === null || penalties?.[stop] === null : visit == null,
  );
  const count = fewest.tour.length;
  const flags = visit == null ? dropping.flags : [...(prizes ? dropping.flags : []), "--visit", String(count || 1)];
  const drop = { status: fewest.status, flags, tour: fewest.tour, dropped };
  const names = dropped.map((stop) => shortLabel(source, stop));
  const finding =
    visit == null
      ? `${dropped.length} (${shortList(names, MOST_NAMED)})`
      : `a route has room for ${countText(count, "stop")}`;
  lines.push(describe(drop, "Fewest stops to drop", finding, "dropping stops"));
  if (!hasDeadlines) {
    if (windows ?? problem.breaks ?? problem.capacity)
      lines.push("Least lateness: no stop has a latest time, so being late does not help.");
    return { lines, remedies: { drop } };
  }

  const softened = withSoftWindows(source);
  const least = await attempt(softened.problem, 1);
  const stops = least.schedule?.filter(({ type }) => type === "stop") ?? [];
  const late = stops.filter((entry) => entry.late).map(({ stop, late }) => ({ stop, late }));
  const lateness = { status: least.status, flags: softened.flags, tour: least.tour, late };
  lines.push(describe(lateness, "Least lateness", latenessText(source, stops), "being late"));
  return { lines, remedies: { drop, lateness } };
}

function describe({ status, flags }: Remedy, title: string, finding: string, means: string): string {
  const how = `give ${flags.join(" ")}`;
  if (status === "infeasible") return `${title}: there is no route by ${means} alone.`;
  if (status === "unknown") return `${title}: not found in the time left. To search longer, ${how}.`;
  return `${title}: ${finding}${status === "optimal" ? "" : ", not proved to be the best"}. For that route, ${how}.`;
}

const powerOfTenAbove = (value: number): number => 10 ** Math.ceil(Math.log10(value + 1));
const listText = (values: readonly (number | null)[]): string =>
  new Set(values).size === 1 ? String(values[0]) : values.map(String).join(",");

/** Every compulsory stop becomes optional, but worth more than all else together. */
function withDrops(problem: Problem): Relaxation {
  const { prizes, penalties, budget } = problem;
  const blanks = new Array<null>(toInstance(problem).size).fill(null);
  const relaxed: Relaxation = { problem: { ...problem, visit: undefined }, flags: [] };
  const lists = { prizes, penalties: penalties ?? ((prizes ?? budget) == null ? blanks : undefined) };
  for (const field of ["prizes", "penalties"] as const) {
    const own = lists[field];
    if (!own?.includes(null)) continue;
    const total = own.reduce((sum: number, value) => sum + (value ?? 0), 0);
    const great = powerOfTenAbove(total + (field === "prizes" ? 0 : greatestCost(problem)));
    relaxed.problem[field] = own.map((value) => value ?? great);
    relaxed.flags.push(`--${field}`, listText(relaxed.problem[field]));
  }
  return relaxed;
}

/** A price at which a second late, or a hundredth of a unit of time, outweighs all else. No prize is worth being late for. */
function withSoftWindows(source: Source): Relaxation {
  const problem = { ...source.problem, lateness: undefined };
  const flags: string[] = [];
  if (problem.minimize === "duration") {
    problem.minimize = "finish";
    flags.push("--minimize", "finish");
  }
  if (problem.prizes || problem.budget != null) {
    problem.prizes = Array.from({ length: toInstance(problem).size }, (_, stop) =>
      problem.prizes?.[stop] === null ? null : 0,
    );
    flags.push("--prizes", listText(problem.prizes));
  }
  const penalties = problem.penalties?.reduce((sum: number, value) => sum + (value ?? 0), 0) ?? 0;
  const needed = (greatestCost(problem) + penalties) * (source.clock ? 1 : 100);
  const rateOf = (text: string): number => Number(latenessOf({ ...source, problem }, text));
  const per = rateOf("1") > 0 ? "" : "/s";
  const price = `${powerOfTenAbove(needed / rateOf(`1${per}`))}${per}`;
  return { problem: { ...problem, lateness: rateOf(price) }, flags: [...flags, "--lateness", price] };
}

/** More than any tour's objective, penalties aside. */
function greatestCost(problem: Problem): number {
  const instance = toInstance(problem);
  const { size, timing, windows, breaks, now, minimize, lateness } = instance;
  const distance = distanceOf(instance);
  const longestLegs = (table: NonNullable<Problem["matrix"]>): number =>
    table.reduce(
      (sum, row, from) =>
        sum +
        Array.from(row).reduce((a: number, b, to) => Math.max(a, to === from || b === Infinity ? 0 : (b ?? 0)), 0),
      0,
    );
  let length = problem.matrix ? longestLegs(problem.matrix) : 0;
  // On a plane or the globe, no leg is longer than the way by stop 0, give or take its rounding.
  if (!problem.matrix) for (let stop = 0; stop < size; stop++) length += 2 * finite(distance(0, stop)) + 2;
  if (!timing) return length;
  const stated = [...(windows?.times ?? []), ...breaks.map(({ earliest }) => earliest), now ?? 0];
  const stays = [...timing.service, ...breaks.map(({ duration }) => duration)];
  const end =
    stated.reduce((latest, time) => Math.max(latest, finite(time)), 0) +
    stays.reduce((sum, time) => sum + time, 0) +
    (problem.durations ? longestLegs(problem.durations) : length / timing.speed);
  return (minimize === "length" ? length : end) + end * (lateness?.reduce((sum, rate) => sum + finite(rate), 0) ?? 0);
}

const finite = (value: number): number => (value < Infinity ? value : 0);
