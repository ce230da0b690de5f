// Adding the stops of one file to a plan made from another.
import type { Opened } from "../files/messages.ts";
import { areDegrees, type Point, pairsOf, toDegrees, wrap } from "../map/surface.ts";
import { addStops, withTask } from "./edits.ts";
import { cellsAt, givenName, stopPhrase } from "./names.ts";
import { entryAt } from "./packed.ts";
import { isPlaceable, type Pair, type Plan, type Reading, UNEDITED } from "./plan.ts";
import { turnedRemedy } from "./remedies.ts";

/** Why these stops cannot join the plan, if they cannot. */
export function faultOfAdding({ task, surface }: Plan, added: Opened): string | undefined {
  if (!isPlaceable(task)) return "this plan's costs come from its file, so no stops can be added to it";
  if (added.task.matrix) return "these are costs, and only stops with coordinates can be added";
  if (surface.kind === "globe" && surface.minutes) return "first set “Distance” to “Straight lines over the Earth”";
  if (surface.kind === "plane" && added.surface.kind === "globe") {
    return "these stops have latitudes and longitudes, but the plan's lie on a plane";
  }
  if (surface.kind === "globe" && !areDegrees(pointsFor(task.points, added))) {
    return "the plan's stops have latitudes and longitudes, but these are not degrees";
  }
  const hasTimes = [added.task.earliest, added.task.latest, added.task.service].some((times) =>
    times.some((t) => t >= 0),
  );
  if (hasTimes && !task.clock !== !added.task.clock)
    return "either all times must be clock times, or all plain numbers";
  return added.reading.scheduleFault || undefined;
}

/** Bare pairs do not say which is the latitude. It is the reading that puts them nearer to the plan's stops. */
function pointsFor(near: Float64Array, { task, surface }: Opened): Float64Array {
  if (surface.kind === "globe") return toDegrees(surface, task.points);
  const turned = task.points.map((_, i) => task.points[i ^ 1]);
  const distance = (points: Float64Array) => {
    const gap = ([x, y]: Point | number[]) => Math.hypot(wrap(points[0], x) - x, points[1] - y);
    return areDegrees(points) ? pairsOf(near).reduce((least, point) => Math.min(least, gap(point)), 1e3) : Infinity;
  };
  return distance(turned) <= distance(task.points) ? turned : task.points;
}

export function withAdded(plan: Plan, added: Opened): Plan {
  const theirs: Plan = { ...UNEDITED, ...added };
  const { rows, penalties, prizes, earliest, latest, service, precedence } = added.task;
  const size = plan.task.rows.length;
  const places = placesOfColumns(plan.reading, added.reading);
  // Their times count from the midnight of their own first day.
  const [ourDay, theirDay] = [plan.task.clock?.date, added.task.clock?.date];
  const later = (time: number) => time + (ourDay && theirDay ? (Date.parse(theirDay) - Date.parse(ourDay)) / 1000 : 0);
  const longer = addStops(plan, {
    ...{ penalties, prizes, service, earliest: earliest.map(later), latest: latest.map(later) },
    points: plan.surface.kind === "globe" ? pointsFor(plan.task.points, added) : added.task.points,
    names: Array.from(rows, (_, stop) => givenName(theirs, stop)),
    cells: Array.from(rows, (row) => places.map((place) => cellsAt(theirs, row)[place] ?? "")),
  });
  const [named, unknown] = pairsNamed(longer, theirs, places[(plan.reading.columns.after ?? 0) - 1] ?? -1);
  const pairs = [...precedence.map((pair) => pair.map((stop) => size + stop)), ...named];
  const field = plan.warnings.some(({ remedy }) => remedy?.schedule) ? "unusedPrecedence" : "precedence";
  const warnings = added.warnings.flatMap(({ text, remedy }) => {
    const isSettled =
      remedy?.options || (remedy?.schedule && (plan.task.timed || plan.warnings.some((ours) => ours.remedy?.schedule)));
    return isSettled ? [] : { text, remedy: turnedRemedy(remedy, (row) => longer.task.rows[size + row - rows[0]]) };
  });
  warnings.push(...unknown.map((text) => ({ text, remedy: null })));
  return withTask(
    { ...longer, warnings: [...plan.warnings, ...warnings] },
    { [field]: [...plan.task[field], ...pairs] },
  );
}

/** The pairs that the newcomers' "after" cells ask for, and a warning for each word that is not just one other stop's. */
function pairsNamed(plan: Plan, theirs: Plan, place: number): [Pair[], string[]] {
  const column =
    place >= 0 ? place : (theirs.reading.header?.findIndex((heading) => /^\s*after\s*$/i.test(heading)) ?? -1);
  const [pairs, warnings]: [Pair[], string[]] = [[], []];
  if (column < 0) return [pairs, warnings];
  const { rows } = plan.task;
  const stopsCalled = new Map<string, Set<number>>();
  for (const [stop, row] of rows.entries()) {
    for (const word of [givenName(plan, stop), entryAt(plan.reading.ids, row) ?? ""].map(plain)) {
      stopsCalled.set(word, (stopsCalled.get(word) ?? new Set()).add(stop));
    }
  }
  for (const [i, row] of theirs.task.rows.entries()) {
    const [stop, cell] = [rows.length - theirs.task.rows.length + i, cellsAt(theirs, row)[column] ?? ""];
    for (const word of (stopsCalled.has(plain(cell)) ? [cell] : cell.split(/[;,|]/)).filter(plain)) {
      const found = [...(stopsCalled.get(plain(word)) ?? [])];
      if (found.length === 1 && found[0] !== stop) pairs.push([found[0], stop]);
      else
        warnings.push(
          `${stopPhrase(plan, stop)} is to come after “${word.trim()}”, which names no one other stop. Select it to choose one.`,
        );
    }
  }
  return [pairs, warnings];
}

const plain = (word: string) => word.trim().toLowerCase();

/** For each of our columns, which of theirs has the same heading, or −1. Coordinates and rules are written anew. */
function placesOfColumns({ header = [], columns }: Reading, theirs: Reading): number[] {
  const headings = theirs.header?.map(plain) ?? [];
  return header.map((heading, i) => (i + 1 === columns.order ? -1 : headings.indexOf(plain(heading))));
}
