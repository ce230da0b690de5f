import { joinMatrix } from "../formats/source/join.js";
import { mention } from "../formats/source/messages.js";
import { placesOf } from "../formats/source/stops.js";
import type { Source } from "../formats/types.js";
import { inputError } from "../model/diagnostics.js";
import { openRoads, type Roads } from "../roads/index.js";
import type { Flags } from "./flags.js";
import { statusLine } from "./terminal.js";

type RoadFlags = Pick<Flags, "roads" | "roadsEngine" | "roadsTimeout" | "profile" | "cache">;

export function roadsOf({ roads = "", roadsEngine, roadsTimeout, profile, cache }: RoadFlags): Roads {
  return openRoads(roads, { engine: roadsEngine, profile, timeout: roadsTimeout, ...(cache === false && { cache }) });
}

/** The source with the costs of the roads between its stops. */
export async function withRoads(source: Source, roads: Roads, { costs }: Flags, signal: AbortSignal): Promise<Source> {
  const places = placesOf(source);
  if (!places?.geographic)
    throw inputError(
      "missing-field",
      "--roads needs the stops' latitudes and longitudes; name their columns with --lat and --lon",
      { field: "points" },
    );
  const names = places.points.map((_, stop) => mention(source, stop));
  const { durations, distances, warnings, diagnostics } = await withStatus((onProgress) =>
    roads.table(places.points, { names, signal, onProgress }),
  );
  const { name, profile, credit } = roads;
  const notes = [`Roads: ${name}, by ${profile}; the costs are ${costs === "distances" ? "metres" : "seconds"}.`];
  const about = { notes, warnings, diagnostics };
  if (costs !== "distances")
    return joinMatrix(source, { problem: { matrix: durations }, unit: "s", travel: { distances, credit }, ...about });
  if (!distances)
    throw inputError("road-failure", `${name} gives no distances; leave out --costs distances`, { field: "costs" });
  return joinMatrix(source, { problem: { matrix: distances }, unit: "m", travel: { durations, credit }, ...about });
}

/** The source with the way along the roads of each leg of a route. */
export async function withPaths(source: Source, roads: Roads, route: number[], signal?: AbortSignal): Promise<Source> {
  const points = placesOf(source)?.points ?? [];
  if (new Set(route).size < 2) return source;
  const names = route.map((stop) => mention(source, stop));
  const legs = await withStatus((onProgress) =>
    roads.path(
      route.map((stop) => points[stop]),
      { names, signal, onProgress },
    ),
  );
  const paths = legs.map((line, i) => ({ from: route[i], to: route[i + 1], points: line }));
  return { ...source, travel: { ...source.travel, paths } };
}

/** On a terminal, one line that is redrawn. Elsewhere, a line now and then once the wait is long. */
async function withStatus<T>(work: (onProgress: (progress: { message: string }) => void) => Promise<T>): Promise<T> {
  const status = statusLine(true);
  return work(({ message }) => status?.show(message)).finally(status?.end);
}
