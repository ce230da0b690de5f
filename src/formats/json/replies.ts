// The saved matrix replies of routing services, each brought to one shape.
import { InputError, show } from "../../model/diagnostics.js";
import { checkLimit } from "../limits.js";
import type { Unit } from "../types.js";
import { unitNamed } from "../units.js";
import { isObject, isPair, type JsonObject } from "./parse.js";

export interface Reply {
  service: string;
  /** Seconds. Neither table has been checked. */
  durations?: unknown;
  distances?: unknown;
  lengthUnit?: Unit;
  sources?: Waypoint[];
  destinations?: Waypoint[];
  credit?: string;
  /** How many legs the service guessed. */
  guessed?: number;
}

export interface Waypoint {
  name: string;
  location?: number[];
}

const OSM = "© OpenStreetMap contributors";
const objectOf = (value: unknown): JsonObject => (isObject(value) ? value : {});
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** Recognises a reply. One that reports an error, or is of another service than the matrix, is refused. */
export function findReply(value: unknown): Reply | undefined {
  if (Array.isArray(value)) return value.slice(0, 9).some(isRouteElement) ? googleRoutes(value) : undefined;
  const reply = objectOf(value);
  if ("sources_to_targets" in reply) return valhalla(reply);
  if (Array.isArray(reply.rows) && ("elements" in objectOf(reply.rows[0]) || "origin_addresses" in reply))
    return google(reply);
  if (isObject(reply.solution) && "times" in reply.solution) return findReply(reply.solution);
  refuseOthers(reply);
  if (Array.isArray(listOf(reply.times ?? reply.weights)[0]) || "copyrights" in objectOf(reply.info)) {
    if ("times" in reply || "distances" in reply)
      return {
        service: "GraphHopper",
        durations: reply.times,
        distances: reply.distances,
        lengthUnit: "m",
        credit: "info" in reply ? OSM : undefined,
      };
  }
  if (!("durations" in reply || "distances" in reply)) return undefined;
  const { query } = objectOf(reply.metadata);
  return {
    service: isObject(query) ? "openrouteservice" : "OSRM",
    durations: reply.durations,
    distances: reply.distances,
    lengthUnit: lengthUnit(objectOf(query).units ?? reply.units ?? reply.unit, "m"),
    sources: waypoints(reply.sources),
    destinations: waypoints(reply.destinations),
    credit: "code" in reply || isObject(query) ? OSM : undefined,
    guessed: listOf(reply.fallback_speed_cells).length,
  };
}

function failure(service: string, code: unknown, message: unknown): InputError {
  const said = typeof message === "string" ? `: ${JSON.stringify(message.slice(0, 200))}` : "";
  return new InputError(`the ${service} reply is an error, ${show(code ?? null)}${said}`);
}

function refuseOthers(reply: JsonObject): void {
  const { code, message, error, status } = reply;
  if (typeof code === "string" && code !== "Ok" && ["message", "durations", "distances"].some((key) => key in reply))
    throw failure("OSRM", code, message);
  if ("error_code" in reply) throw failure("Valhalla", reply.error_code, error);
  if ("error_message" in reply) throw failure("Google", status, reply.error_message);
  if (isObject(error) && "message" in error) throw failure("service's", error.status ?? error.code, error.message);
  if (typeof message === "string" && "hints" in reply) throw failure("GraphHopper", "message", message);
  const [route] = listOf(reply.routes ?? reply.trips ?? reply.paths);
  if (
    "legs" in objectOf(reply.trip) ||
    ["legs", "segments", "points_encoded", "distanceMeters"].some((key) => key in objectOf(route))
  ) {
    throw new InputError(
      "the file is a service's reply with one route, not with the costs between all stops; ask for its table or matrix",
    );
  }
}

function lengthUnit(stated: unknown, usual: Unit): Unit {
  const unit = stated === undefined ? usual : unitNamed(String(typeof stated === "string" && stated));
  if (unit) return unit;
  throw new InputError(`the reply's unit must be metres, kilometres or miles, not ${show(stated)}`);
}

/** `{ location: [lon, lat] }`, or `{ lat, lon }`, which older Valhalla wraps in a second list. */
function waypoints(value: unknown): Waypoint[] | undefined {
  const list = listOf(value).flat().map(objectOf);
  const found = list.map(({ name, location, lon, lat }) => ({
    name: typeof name === "string" ? name : "",
    location: location ?? [lon, lat],
  }));
  return found.length > 0 && found.every(({ location }) => isPair(location)) ? (found as Waypoint[]) : undefined;
}

/** Two tables from one of cells. A table that no cell has a value for was not asked for. */
function tablesOf(
  rows: unknown[],
  read: (cell: JsonObject, from: number, to: number) => unknown[],
): Pick<Reply, "durations" | "distances"> {
  checkLimit("stops in a matrix", rows.length);
  const cells = rows.map((row, from) => listOf(row).map((cell, to) => read(objectOf(cell), from, to)));
  const [durations, distances] = [0, 1].map((kind) =>
    cells.some((row) => row.some((cell) => cell[kind] != null))
      ? cells.map((row) => row.map((cell) => cell[kind]))
      : undefined,
  );
  return { durations, distances };
}

function valhalla(reply: JsonObject): Reply {
  const table = reply.sources_to_targets;
  const { durations, distances } = Array.isArray(table)
    ? tablesOf(table, ({ time, distance }) => [time, distance])
    : objectOf(table);
  const [sources, destinations] = [reply.sources, reply.targets].map(waypoints);
  return {
    service: "Valhalla",
    durations,
    distances,
    lengthUnit: lengthUnit(reply.units, "km"),
    sources,
    destinations,
    credit: OSM,
  };
}

/** The Distance Matrix API. Its values are metres and seconds, whatever units its texts are in. */
function google(reply: JsonObject): Reply {
  if ((reply.status ?? "OK") !== "OK") throw failure("Google", reply.status, reply.error_message);
  const rows = listOf(reply.rows).map((row) => objectOf(row).elements);
  const tables = tablesOf(rows, ({ status = "OK", duration, duration_in_traffic, distance }, from, to) => {
    if (status === "OK") return [duration_in_traffic ?? duration, distance].map((amount) => objectOf(amount).value);
    if (status === "ZERO_RESULTS" || from === to) return [null, null];
    throw new InputError(
      `rows[${from}].elements[${to}] of the Google reply is an error, ${show(status)}; mend the address and ask again`,
    );
  });
  const [sources, destinations] = [
    reply.origin_addresses ?? reply.originAddresses,
    reply.destination_addresses ?? reply.destinationAddresses,
  ].map((list) =>
    Array.isArray(list) ? list.map((name) => ({ name: typeof name === "string" ? name : "" })) : undefined,
  );
  return { service: "Google", ...tables, lengthUnit: "m", sources, destinations };
}

const isRouteElement = (item: unknown): boolean =>
  isObject(item) && ("originIndex" in item || "destinationIndex" in item);

/** The Routes API. Its elements come in any order, and leave out a field that is 0. */
function googleRoutes(items: unknown[]): Reply {
  const rows: JsonObject[][] = [];
  for (const [i, item] of items.map(objectOf).entries()) {
    const [from, to] = [item.originIndex ?? 0, item.destinationIndex ?? 0] as number[];
    const { code, message } = objectOf(item.status ?? item.error);
    if (code) throw failure(`item ${i + 1} of the Google`, code, message);
    if (![from, to].every((index) => Number.isInteger(index) && index >= 0))
      throw new InputError(`item ${i + 1}: the indexes must be whole numbers from 0`);
    checkLimit("stops in a matrix", Math.max(from, to) + 1);
    rows[from] ??= [];
    rows[from][to] = item;
  }
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const hasLengths = items.some((item) => "distanceMeters" in objectOf(item));
  const full = Array.from(rows, (row = [], from) =>
    Array.from({ length: width }, (_, to) => {
      if (row[to] || from === to) return row[to];
      throw new InputError(
        `the Google reply has no element from origin ${from} to destination ${to}; it may have been cut short`,
      );
    }),
  );
  const tables = tablesOf(full, ({ condition, duration, distanceMeters }) => {
    if (condition === "ROUTE_NOT_FOUND" || (condition ?? duration ?? distanceMeters) === undefined) return [null, null];
    const seconds =
      typeof duration === "string" && /^[\d.]+s$/.test(duration) ? Number(duration.slice(0, -1)) : duration;
    return [seconds, hasLengths ? (distanceMeters ?? 0) : undefined];
  });
  return { service: "Google", ...tables, lengthUnit: "m" };
}
