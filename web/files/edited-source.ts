import type { Result } from "hulltour";
import type { OutputFormat, Source } from "hulltour/formats";
import { unpack } from "../../src/model/diagnostics.ts";
import { areDegrees, pairsOf } from "../map/surface.ts";
import { nameOf } from "../plan/names.ts";
import { entryAt } from "../plan/packed.ts";
import type { Plan } from "../plan/plan.ts";
import { problemOf } from "../plan/problem.ts";
import { skippedStops } from "../plan/skipped.ts";
import { between } from "../plan/tables.ts";
import { savedTravel } from "../roads/ways.ts";
import { editedCells } from "./edited-cells.ts";
import type { Route } from "./messages.ts";

/** The file as it would be had the visitor's edits been made in it. */
export function editedSource(route: Route, format: OutputFormat): Source {
  const { plan, table } = route;
  const { task, reading } = plan;
  const { title, decimal, crs, ids, properties } = reading;
  const isWhole = task.rows.length === reading.rowCount && task.rows.at(-1) === reading.rowCount - 1;
  return {
    ...{ title, decimal, crs, format: reading.format, unit: task.unit },
    problem: problemOf(task, table),
    names: namesOf(plan, isWhole),
    ids: ids ? Array.from(task.rows, (row) => entryAt(ids, row) ?? "") : undefined,
    properties: properties ? Array.from(task.rows, (row) => entryAt(properties, row) ?? {}) : undefined,
    ...editedCells(plan),
    display: displayOf(plan, format),
    clock: task.timed && task.clock ? { ...task.clock, departure: task.departure ?? undefined } : undefined,
    travel: travelOf(route),
    // It counts by rows, some of which may be gone.
    via: isWhole && task.matrix ? reading.via : undefined,
  };
}

/** Once stops are renumbered, one with no name or id is given the label that it has in the page. */
function namesOf(plan: Plan, isWhole: boolean): string[] | undefined {
  const { reading, renamed, task } = plan;
  if (isWhole && !reading.names && renamed.size === 0) return undefined;
  return Array.from(task.rows, (row, stop) => {
    const name = renamed.get(row) ?? entryAt(reading.names, row) ?? "";
    return name || isWhole || entryAt(reading.ids, row) ? name : nameOf(plan, stop);
  });
}

/** Where the stops are, if the problem no longer says. Made-up positions go into a picture and nothing else. */
function displayOf({ task, reading, surface }: Plan, format: OutputFormat): Source["display"] {
  const places = (geographic: boolean) => ({ points: pairsOf(task.points), geographic });
  if (task.roads) return places(true);
  if (task.matrix) return reading.sketched && format !== "svg" ? undefined : places(surface.kind === "globe");
  const wasGeographic = reading.metric === "haversine" || reading.metric === "tsplib-geo";
  return wasGeographic && surface.kind === "plane" && areDegrees(task.points) ? places(true) : undefined;
}

function travelOf({ plan, table, paths, credit }: Route): Source["travel"] {
  const { roads, rows } = plan.task;
  const drawn = { paths: paths?.length ? paths : undefined, credit: credit || undefined };
  if (roads)
    return { ...drawn, ...(roads === "durations" ? { distances: table?.distances } : { durations: table?.durations }) };
  const saved = savedTravel(plan);
  if (!saved) return undefined;
  const [durations, distances] = [saved.durations, saved.distances].map((known) =>
    known ? between(known, rows) : undefined,
  );
  return { ...drawn, durations, distances };
}

export function resultOf({ plan, answer: { legs: _, tour, arrivals, reason, ...figures } }: Route): Result {
  const skipped = Array.from(skippedStops(tour, plan.task));
  return {
    ...figures,
    tour: Array.from(tour),
    skipped,
    ...(arrivals && { arrivals: Array.from(arrivals) }),
    ...(reason && { reason: unpack(reason) }),
  };
}
