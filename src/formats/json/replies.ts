import { type InputError, say, show } from "../../model/diagnostics.js";
import { checkLimit } from "../bytes/refusals.js";
import { fileError, give, listNotes, mention, option, warn } from "../source/messages.js";
import { type Costs, inBaseUnit, UNITS, unitNamed } from "../source/units.js";
import type { ReadOptions, Source, Unit } from "../types.js";
import { isObject, isPair, type JsonObject } from "./parse.js";

// The saved matrix replies of routing services, each brought to one shape.

interface Reply {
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

interface Waypoint {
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
  return fileError("malformed-file", `the ${service} reply is an error, ${show(code ?? null)}${said}`);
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
    throw fileError(
      "unsupported-format",
      "the file is a service's reply with one route, not with the costs between all stops; ask for its table or matrix",
    );
  }
}

function lengthUnit(stated: unknown, usual: Unit): Unit {
  const unit = stated === undefined ? usual : unitNamed(String(typeof stated === "string" && stated));
  if (unit) return unit;
  throw fileError("invalid-value", `the reply's unit must be metres, kilometres or miles, not ${show(stated)}`);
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
    throw fileError(
      "malformed-file",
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
      throw fileError("malformed-file", `item ${i + 1}: the indexes must be whole numbers from 0`);
    checkLimit("stops in a matrix", Math.max(from, to) + 1);
    rows[from] ??= [];
    rows[from][to] = item;
  }
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const hasLengths = items.some((item) => "distanceMeters" in objectOf(item));
  const full = Array.from(rows, (row = [], from) =>
    Array.from({ length: width }, (_, to) => {
      if (row[to] || from === to) return row[to];
      throw fileError(
        "malformed-file",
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

/** Metres or seconds. Two stops on one stretch of road can come out this far below 0. */
const SMALL = 100;
/** Degrees: some tens of metres. A service may take a stop to one side of a road to leave, and to the other to arrive. */
const SAME_PLACE = 5e-4;
const SAME_STOPS = "ask for the table with the same places as sources and as destinations";

/** The costs are one table of a service's reply, and the other is kept for the totals. */
export function readReply(reply: Reply, options: ReadOptions): Source {
  const { service, lengthUnit = "m", credit, guessed } = reply;
  const costs = options.costs ?? (reply.durations === undefined ? "distances" : "durations");
  const other = costs === "durations" ? "distances" : "durations";
  const table = reply[costs];
  if (!Array.isArray(table))
    throw fileError(
      "conflicting-fields",
      say`the ${service} reply has no ${costs}; ask for them, or change ${option("costs")}`,
    );
  checkLimit("stops in a matrix", table.length);
  const size = table.length;
  const odd = table.find((row) => Array.isArray(row) && row.length !== size);
  if (odd)
    throw fileError(
      "malformed-file",
      `the ${service} table is not square: ${size} sources, ${odd.length} destinations; ${SAME_STOPS}`,
    );
  const stops = stopsOf(reply, size);
  const units = { durations: "s", distances: lengthUnit } as const;

  const negative: number[][] = [];
  const checked = (kind: typeof costs): Costs =>
    (reply[kind] as unknown[]).map((row, from) => {
      if (!Array.isArray(row)) throw fileError("malformed-file", `${kind}[${from}] must be a list, not ${show(row)}`);
      return row.map((cost, to) => {
        if (from === to) return 0;
        if (cost === null || (typeof cost === "number" && cost >= 0)) return cost;
        if (typeof cost !== "number" || cost * UNITS[units[kind]].size < -SMALL) {
          throw fileError(
            "invalid-value",
            `${kind}[${from}][${to}] of the ${service} reply must be a cost or null, not ${show(cost ?? "nothing")}`,
          );
        }
        if (kind === costs) negative.push([from, to, cost]);
        return 0;
      });
    });
  const spare = reply[other];
  const isSound = (row: unknown): boolean =>
    Array.isArray(row) &&
    row.length === size &&
    row.every((cost) => cost === null || (cost * UNITS[units[other]].size >= -SMALL && typeof cost === "number"));
  const hasBoth = Array.isArray(spare) && spare.length === size && spare.every(isSound);
  const source: Source = {
    problem: { matrix: checked(costs) },
    names:
      stops?.some(({ name }) => name) || (stops && service === "OSRM") ? stops?.map(({ name }) => name) : undefined,
    display: stops?.[0].location && { points: stops.map(({ location }) => location as number[]), geographic: true },
    unit: units[costs],
    travel:
      hasBoth || credit ? { ...(hasBoth && { [other]: inBaseUnit(checked(other), units[other]) }), credit } : undefined,
    notes: listNotes([
      say`The ${costs} of ${/^[Oo]/.test(service) ? "an" : "a"} ${service} table${spare ? say`; for the other one, ${give("costs", other)}` : ""}.`,
    ]),
  };
  if (negative.length > 0) {
    const [from, to, cost] = negative[0];
    warn(
      source,
      "suspect-cost",
      `Negative ${costs} count as 0: ${negative.length}, such as ${cost} from ${mention(source, from)} to ${mention(source, to)}. Check that those stops are side by side.`,
      { stops: [from, to] },
    );
  }
  if (guessed)
    warn(
      source,
      "suspect-cost",
      `Legs that have no road, and that the server guessed from a straight line: ${guessed}. For roads alone, ask without fallback_speed.`,
    );
  return source;
}

function stopsOf(reply: Reply, size: number): Waypoint[] | undefined {
  const [sources, destinations] = [reply.sources, reply.destinations].map((list) =>
    size > 0 && list?.length === size ? list : undefined,
  );
  const apart = sources?.findIndex(({ name, location }, i) => {
    const twin = destinations?.[i];
    if (!location || !twin?.location) return twin && twin.name !== name;
    return twin.location.some((value, axis) => Math.abs(value - location[axis]) > SAME_PLACE);
  });
  if (apart === undefined || apart < 0) return sources ?? destinations;
  throw fileError(
    "malformed-file",
    `sources[${apart}] and destinations[${apart}] of the ${reply.service} table are different places; ${SAME_STOPS}`,
  );
}
