import { InputError, show } from "../../problem/input-error.js";
import { checkLimit } from "../limits.js";
import type { ReadOptions, Source } from "../types.js";
import { isObject, isPair, type JsonObject } from "./parse.js";

export function isOsrmReply(value: JsonObject): boolean {
  return "durations" in value || "distances" in value || (typeof value.code === "string" && "message" in value);
}

/** A saved reply of OSRM's table service. */
export function readOsrm(reply: JsonObject, options: ReadOptions): Source {
  if (reply.code !== undefined && reply.code !== "Ok") {
    throw new InputError(
      `the OSRM reply is an error, ${show(reply.code)}${reply.message ? `: ${show(reply.message)}` : ""}`,
    );
  }
  const costs = options.costs ?? ("durations" in reply ? "durations" : "distances");
  const matrix = reply[costs];
  if (!Array.isArray(matrix)) throw new InputError(`the OSRM reply has no ${costs}; ask for them, or change --costs`);
  checkLimit("stops in a matrix", matrix.length);
  const remedy = "ask for the table without `sources` and `destinations`";
  const odd = matrix.find((row) => Array.isArray(row) && row.length !== matrix.length);
  if (odd) {
    throw new InputError(
      `the OSRM table is not square: ${matrix.length} sources, ${odd.length} destinations; ${remedy}`,
    );
  }
  const [sources, destinations] = [reply.sources, reply.destinations].map((list) =>
    Array.isArray(list) && list.length === matrix.length && list.every(isWaypoint) ? list : undefined,
  );
  const apart = sources?.findIndex(({ location }, i) =>
    destinations?.[i].location.some((v, axis) => v !== location[axis]),
  );
  if (apart !== undefined && apart >= 0) {
    throw new InputError(
      `sources[${apart}] and destinations[${apart}] of the OSRM table are different places; ${remedy}`,
    );
  }
  const stops = sources ?? destinations;
  const other = costs === "durations" ? "distances" : "durations";
  return {
    problem: { matrix },
    names: stops?.map(({ name }) => (typeof name === "string" ? name : "")),
    display: stops && { points: stops.map(({ location }) => location), geographic: true },
    unit: costs === "durations" ? "s" : "m",
    notes: [`The ${costs} of an OSRM table${other in reply ? `; --costs ${other} takes the other one` : ""}.`],
  };
}

function isWaypoint(value: unknown): value is { name?: unknown; location: number[] } {
  return isObject(value) && isPair(value.location);
}
