import { diagnose } from "../model/diagnostics.js";
import type { Reply, Server } from "./http.js";
import { decodePolyline, distinct, isPoint, listPositions, metresBetween, type Place } from "./places.js";
import {
  type Call,
  faultyReply,
  NoRoute,
  noRoadNear,
  type RoadError,
  readCells,
  roadError,
  type Service,
  TooBig,
} from "./service.js";
import type { RoadProfile } from "./types.js";

/** Valhalla behind HTTP or in this process. */
export interface Valhalla extends Pick<Server, "host" | "refusal"> {
  ask(action: "sources_to_targets" | "route" | "locate", request: object, call: Call): Promise<Reply>;
}

export const COSTINGS = { car: "auto", bike: "bicycle", foot: "pedestrian" };

/** Valhalla's `error_code`s. */
const TOO_MANY = 150;
const TOO_FAR = 154;
const UNCONNECTED = 170;
const NO_ROAD_NEAR = 171;
const NO_PATH = 442;

const METRES_IN_MILE = 1609.344;

const locations = (places: Place[]): object[] => places.map(({ point: [lon, lat] }) => ({ lat, lon }));

function metresTo({ point }: Place, lon: unknown, lat: unknown): number | null {
  const road = [lon, lat];
  return isPoint(road) ? metresBetween(point, road) : null;
}

/** The metres from each place to its road: `Infinity` if there is none in reach, `null` if the server does not say. */
export async function locate(
  engine: Valhalla,
  profile: RoadProfile,
  places: Place[],
  call: Call,
): Promise<(number | null)[]> {
  const { body } = await engine.ask("locate", { locations: locations(places), costing: COSTINGS[profile] }, call);
  return places.map((place, i) => {
    if (!body?.[i]) return null;
    const edge = body[i].edges?.[0];
    return edge ? metresTo(place, edge.correlated_lon, edge.correlated_lat) : Infinity;
  });
}

/** A verbose reply has an object for each cell, and a concise one has two tables. */
function tablesOf(cells: Reply["body"]): { durations?: unknown; distances?: unknown } {
  if (!Array.isArray(cells)) return { durations: cells.durations, distances: cells.distances ?? null };
  const pick = (field: string): unknown =>
    cells.map((row, i) =>
      Array.isArray(row)
        ? row.map((cell, j) => ((cell?.from_index ?? i) === i && (cell?.to_index ?? j) === j ? cell?.[field] : "moved"))
        : null,
    );
  return { durations: pick("time"), distances: pick("distance") };
}

/** The matrix and route services, in Valhalla's own format: its OSRM format does not tell a limit from other faults. */
export function valhalla(engine: Valhalla, profile: RoadProfile, mostSide: number): Service {
  const { host } = engine;
  const costing = COSTINGS[profile];

  async function explain(reply: Reply, places: Place[], call: Call): Promise<RoadError> {
    const { error_code: code, error } = reply.body ?? {};
    const refusal = engine.refusal(reply);
    if (code === TOO_MANY) return new TooBig(refusal.message, { stated: Number(/\d+/.exec(error)?.[0]) || undefined });
    if (![TOO_FAR, UNCONNECTED, NO_ROAD_NEAR].includes(code)) return refusal;
    // None of these says which stop is at fault.
    const snaps = await locate(engine, profile, places, call);
    const strays = places.filter((_, i) => snaps[i] === Infinity);
    if (strays.length > 0) return noRoadNear(host, strays);
    if (code === NO_ROAD_NEAR) return refusal;
    const middle = [0, 1].map(
      (axis) => places.map(({ point }) => point[axis]).sort((a, b) => a - b)[places.length >> 1],
    );
    const away = ({ point }: Place): number => metresBetween(point, middle);
    const farthest = places.reduce((a, b) => (away(b) > away(a) ? b : a));
    return roadError("no-road", `${refusal.message} The stop farthest from the rest is ${listPositions([farthest])}.`, [
      farthest,
    ]);
  }

  return {
    mostSide,
    // Valhalla's default limit for a car.
    mostPoints: 20,

    async table(from, to, call) {
      const request = { sources: locations(from), targets: locations(to), costing, units: "kilometers", verbose: true };
      const reply = await engine.ask("sources_to_targets", request, call);
      const { sources_to_targets: cells, sources, units } = reply.body ?? {};
      if (reply.status !== 200 || !cells) throw await explain(reply, distinct([...from, ...to]), call);
      const unit = /^mi/.test(units) ? METRES_IN_MILE : 1000;
      // Older versions wrap the sources in a second list.
      const roads = Array.isArray(sources) ? sources.flat() : [];
      return {
        ...readCells(host, from, to, tablesOf(cells), (distance) => Math.round(distance * unit)),
        snaps: from.map((place, i) => metresTo(place, roads[i]?.lon, roads[i]?.lat)),
      };
    },

    async path(places, call) {
      const reply = await engine.ask("route", { locations: locations(places), costing, directions_type: "none" }, call);
      const code = reply.body?.error_code;
      if (code === NO_PATH) throw new NoRoute(diagnose("no-road", engine.refusal(reply).message));
      // A route's limit is on the sum of its legs.
      if (code === TOO_FAR) throw new TooBig(engine.refusal(reply).message);
      const legs = reply.body?.trip?.legs;
      if (reply.status !== 200 || !Array.isArray(legs)) throw await explain(reply, distinct(places), call);
      if (legs.length !== places.length - 1) throw faultyReply(host, "its path lacks legs");
      return legs.map((leg, i) => {
        const line = typeof leg?.shape === "string" ? decodePolyline(leg.shape) : null;
        if (line?.every(isPoint)) return line;
        throw faultyReply(host, `it has no path from ${places[i].name} to ${places[i + 1].name}`);
      });
    },
  };
}
