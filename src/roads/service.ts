import type { Code } from "../model/codes.js";
import { type Diagnostic, diagnose, InputError } from "../model/diagnostics.js";
import { listPositions, type Place } from "./places.js";
import type { RoadProgress } from "./types.js";

/** The server or the extract could not give what was asked. The message holds no part of an address but its host. */
export class RoadError extends InputError {
  override name = "RoadError";

  constructor(fault: string | Diagnostic = "", options?: ErrorOptions) {
    super(typeof fault === "string" ? diagnose("road-failure", fault) : fault, options);
  }
}

export function roadError(code: Code, text: string, places: readonly Place[] = []): RoadError {
  return new RoadError(diagnose(code, text, { stops: places.map(({ stop }) => stop) }));
}

export function noRoadNear(host: string, places: Place[]): RoadError {
  const text = `${host} has no road near ${listPositions(places)}. Correct the position, or drop the stop.`;
  return roadError("far-from-road", text, places);
}

/** A refusal that a smaller request may get past. */
export class TooBig extends RoadError {
  /** The limit in cells or points, if the server states it. */
  readonly stated?: number;
  /** It was the request's length that was refused, and not the work. */
  readonly tooLong: boolean;

  constructor(message: string, { stated, tooLong = false }: { stated?: number; tooLong?: boolean } = {}) {
    super(message);
    this.stated = stated;
    this.tooLong = tooLong;
  }
}

export class TimedOut extends RoadError {}

/** Some leg of a path has no road. */
export class NoRoute extends RoadError {}

export function faultyReply(server: string, fault: string): RoadError {
  return new RoadError(`The reply from ${server} cannot be used: ${fault}.`);
}

export type Matrix = (number | null)[][];

/** A rectangle of a table. */
export interface Block {
  durations: Matrix;
  distances?: Matrix;
  /** The metres from each source to its road, where the server says. */
  snaps: (number | null)[];
}

export interface Call {
  signal?: AbortSignal;
  /** Whatever is left out is as it was last reported. */
  report(progress: Partial<RoadProgress>): void;
}

/** One engine's protocol. Each method is one request, and throws `TooBig` if the request should be split. */
export interface Service {
  /** The most rows or columns of a block, and the most points of a path, that are worth asking for. */
  readonly mostSide: number;
  readonly mostPoints: number;
  /** Throws if some of the places are off the map. */
  check?(places: Place[], call: Call): Promise<void>;
  table(from: Place[], to: Place[], call: Call): Promise<Block>;
  path(places: Place[], call: Call): Promise<number[][][]>;
}

/** Where answers are kept between runs. A failure to keep one is no error. */
export interface Store {
  get<Value>(key: string): Promise<Value | undefined>;
  set(key: string, value: unknown): Promise<void>;
}

export const isCost = (value: unknown): value is number => typeof value === "number" && value >= 0 && value < Infinity;

/** Checks that a reply has every cell, in both of its tables. `metres` turns one of its distances into metres. */
export function readCells(
  server: string,
  from: Place[],
  to: Place[],
  reply: { durations?: unknown; distances?: unknown },
  metres: (distance: number) => number,
): Omit<Block, "snaps"> {
  const read = (what: string, rows: unknown, cell: (value: unknown, i: number, j: number) => unknown): Matrix => {
    const whole = (row: unknown): boolean => Array.isArray(row) && row.length === to.length;
    if (!Array.isArray(rows) || rows.length !== from.length || !rows.every(whole)) {
      throw faultyReply(server, `it lacks the ${from.length} × ${to.length} table of ${what}s that was asked for`);
    }
    return rows.map((row: unknown[], i) =>
      row.map((given, j) => {
        const value = cell(given, i, j);
        if (value === null || isCost(value)) return value;
        throw faultyReply(server, `it has no valid ${what} from ${from[i].name} to ${to[j].name}`);
      }),
    );
  };
  const durations = read("duration", reply.durations, (value) => value);
  if (reply.distances === undefined) return { durations };
  const distances = read("distance", reply.distances, (value, i, j) => {
    if (durations[i][j] === null) return null;
    return typeof value === "number" ? metres(value) : undefined;
  });
  return { durations, distances };
}
