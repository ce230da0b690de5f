import { diagnose } from "../model/diagnostics.js";
import type { Reply, Server } from "./http.js";
import { cutAtWaypoints, distinct, isPoint, metresBetween, type Place } from "./places.js";
import { type Call, faultyReply, isCost, NoRoute, noRoadNear, readCells, type Service, TooBig } from "./service.js";

/** What a server that cannot give distances says when asked for them. */
const NO_DISTANCES = ["InvalidQuery", "NotImplemented"];

/** A whole line has a vertex at each waypoint. This many metres allows for one that a server has simplified. */
const MISSED = 100;

/** OSRM subtracts rounded offsets along a road, which can leave a short distance just under zero. */
const lessRounding = (metres: number): number => (metres > -1 ? Math.max(0, metres) : metres);

function snapOf(place: Place, waypoint?: { distance?: unknown; location?: unknown }): number | null {
  if (isCost(waypoint?.distance)) return waypoint.distance;
  return isPoint(waypoint?.location) ? metresBetween(place.point, waypoint.location) : null;
}

/** The `table` and `route` services of OSRM's HTTP API, v1. */
export function osrm(server: Server, profile: string): Service {
  const { host } = server;
  let hasDistances: boolean | undefined;

  const ask = (service: string, places: Place[], query: string[], call: Call): Promise<Reply> =>
    server.ask(`/${service}/v1/${profile}/${places.map(({ key }) => key).join(";")}`, query.join("&"), undefined, call);

  function answerOf(reply: Reply, places: Place[]): Reply["body"] {
    const { code, message } = reply.body ?? {};
    if (reply.status === 200 && code === "Ok") return reply.body;
    const refusal = server.refusal(reply);
    if (code === "TooBig") {
      throw new TooBig(refusal.message, { stated: Number(/maximum \((\d+)\)/.exec(message)?.[1]) || undefined });
    }
    if (code === "NoRoute") throw new NoRoute(diagnose("no-road", refusal.message));
    const stray = code === "NoSegment" && places[Number(/coordinate (\d+)/.exec(message)?.[1])];
    if (!stray) throw refusal;
    throw noRoadNear(host, [stray]);
  }

  return {
    mostSide: 1000,
    mostPoints: 100,

    async table(from, to, call) {
      const places = distinct([...from, ...to]);
      // A table needs two coordinates.
      if (places.length === 1) places.push(places[0]);
      const position = new Map(places.map(({ key }, i) => [key, i]));
      const query = Object.entries({ sources: from, destinations: to }).flatMap(([side, list]) => {
        const indices = list.map(({ key }) => position.get(key));
        const all = list.length === places.length && indices.every((index, i) => index === i);
        return all ? [] : `${side}=${indices.join(";")}`;
      });
      const annotations = hasDistances === false ? [] : ["annotations=duration,distance"];
      let reply = await ask("table", places, [...query, ...annotations], call);
      if (hasDistances === undefined && NO_DISTANCES.includes(reply.body?.code)) {
        reply = await ask("table", places, query, call);
      }
      const answer = answerOf(reply, places);
      if (answer.fallback_speed_cells?.length > 0) {
        throw faultyReply(host, "some of its legs are straight lines. Take fallback_speed out of the address");
      }
      const cells = readCells(host, from, to, answer, lessRounding);
      if (hasDistances && !cells.distances) throw faultyReply(host, "it lacks the distances");
      hasDistances = cells.distances !== undefined;
      return { ...cells, snaps: from.map((place, i) => snapOf(place, answer.sources?.[i])) };
    },

    async path(places, call) {
      // A table's legs are free to turn round at a stop, so the path must be too.
      const query = ["overview=full", "geometries=geojson", "continue_straight=false"];
      const { routes, waypoints } = answerOf(await ask("route", places, query, call), places);
      const line = routes?.[0]?.geometry?.coordinates;
      const legs = routes?.[0]?.legs;
      if (!Array.isArray(line) || line.length === 0 || !line.every(isPoint)) throw faultyReply(host, "it has no path");
      if (!Array.isArray(legs) || legs.length !== places.length - 1) throw faultyReply(host, "its path lacks legs");
      const onRoads = places.map((_, i) => (isPoint(waypoints?.[i]?.location) ? waypoints[i].location : null));
      const lines = cutAtWaypoints(
        line.map(([east, north]) => [east, north]),
        places.map(({ point }, i) => onRoads[i] ?? point),
        legs.map((leg) => (isCost(leg?.distance) ? leg.distance : 0)),
      );
      const missed = lines.findIndex(
        (leg, i) => onRoads[i + 1] && metresBetween(leg[leg.length - 1], onRoads[i + 1]) > MISSED,
      );
      if (missed >= 0) throw faultyReply(host, `its path stops short of ${places[missed + 1].name}`);
      return lines;
    },
  };
}
