import { type Diagnostic, diagnose } from "../model/diagnostics.js";
import { listNames, type Place } from "./places.js";
import type { KnownCells } from "./tables.js";
import type { Roads } from "./types.js";

/** Metres. An address in a park or a large yard is within this of a road; a wrong position seldom is. */
export const FAR_FROM_ROAD = 300;

/** In km/h, what no table for the profile averages. */
const TOO_FAST = { car: Infinity, bike: 32, foot: 10 };

const showMetres = (metres: number): string =>
  metres < 1000 ? `${Math.round(metres)} m` : `${(metres / 1000).toFixed(1)} km`;

function farFromRoads({ snaps }: KnownCells, places: Place[], source: string): Diagnostic[] {
  const far = places
    .map(({ name, stop }) => ({ name, stop, metres: snaps[stop] ?? 0 }))
    .filter(({ metres }) => metres > FAR_FROM_ROAD)
    .sort((a, b) => b.metres - a.metres);
  if (far.length === 0) return [];
  const list = listNames(far.map(({ name, metres }) => `${showMetres(metres)} from ${name}`));
  const text =
    `The nearest road is ${list}, and the route goes only as far as that road. ` +
    `Check the position, and that the map of ${source} covers it.`;
  return [diagnose("far-from-road", text, { stops: far.map(({ stop }) => stop) })];
}

function cutOff({ durations }: KnownCells, places: Place[]): Diagnostic[] {
  const without = (way: string, leg: (stop: number, other: number) => number | null): Diagnostic[] => {
    const stops = places.filter(({ key }, stop) => {
      const elsewhere = (place: Place): boolean => place.key !== key;
      return places.some(elsewhere) && places.every((place, other) => !elsewhere(place) || leg(stop, other) === null);
    });
    if (stops.length === 0) return [];
    const names = listNames(stops.map(({ name }) => name));
    const text = `No road leads ${way.replace("…", () => names)}. Move the stop to a through road, or drop it.`;
    return [diagnose("no-road", text, { stops: stops.map(({ stop }) => stop) })];
  };
  return [
    ...without("from … to any other stop", (stop, other) => durations[stop][other]),
    ...without("to … from any other stop", (stop, other) => durations[other][stop]),
  ];
}

/** An OSRM server is built for one profile, and answers with it whichever is asked for. */
function wrongProfile({ durations, distances }: KnownCells, { name, engine, profile }: Roads): Diagnostic[] {
  if (engine !== "osrm" || profile === "car" || !distances) return [];
  const sum = (cells: (number | null)[]): number => cells.reduce((total: number, cell) => total + (cell ?? 0), 0);
  const speed = (3.6 * sum(distances.map(sum))) / sum(durations.map(sum));
  if (!(speed > TOO_FAST[profile])) return [];
  const text =
    `The times from ${name} average ${Math.round(speed)} km/h, which is too fast for the ${profile} profile. ` +
    `An OSRM server has only the profile that it was built with: use one built for ${profile}.`;
  return [diagnose("suspect-cost", text, { field: "profile" })];
}

export function reviewTable(cells: KnownCells, places: Place[], roads: Roads): Diagnostic[] {
  return [
    ...farFromRoads(cells, places, roads.name),
    ...cutOff(cells, places),
    ...wrongProfile(cells, roads),
    ...(cells.distances
      ? []
      : [diagnose("suspect-input", `${roads.name} gives times but no distances. OSRM has given both since 5.18.`)]),
  ];
}
