import type { Diagnostic } from "../model/diagnostics.js";

export type RoadEngine = "osrm" | "valhalla";
export type RoadProfile = "car" | "bike" | "foot";

export interface RoadOptions {
  /** What a server speaks. Default `osrm`. An extract always goes through Valhalla. */
  engine?: RoadEngine;
  /** Default `car`, or the one that ends an OSRM address such as `http://host/table/v1/foot`. */
  profile?: RoadProfile;
  /** Node only: the folder for tiles and replies. `false` keeps no reply. Default: the user's cache folder. */
  cache?: string | false;
  /** Seconds that a server may take over one request. Default 30. */
  timeout?: number;
}

export interface RoadProgress {
  phase: "tiles" | "table" | "path";
  /** Steps of the build, cells of the table or legs of the path. */
  done: number;
  total: number;
  /** All this as a line to show, or why there is a wait. */
  message: string;
}

export interface RoadRequest {
  /** What messages call each of the points. Default `stop 0`, `stop 1`, … */
  names?: readonly string[];
  /** Aborting rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: RoadProgress) => void;
}

/** Plain data. Each matrix is from row to column, with `null` where no road leads. */
export interface RoadTable {
  /** The stops that were asked for, as `[longitude, latitude]`. */
  points: number[][];
  /** Seconds. */
  durations: (number | null)[][];
  /** Metres, along the same routes. Absent if the server gives none, as OSRM before 5.18 does. */
  distances?: (number | null)[][];
  /** Per stop, the metres to the road that it was put on, or `null` if the server does not say. */
  snaps: (number | null)[];
  /** What is suspect, such as stops that are far from a road, or that no road leads to or from. */
  warnings: string[];
  /** If there are warnings, each of them as data. Its `stops` count the points that were asked for. */
  diagnostics?: Diagnostic[];
}

/** A source of road costs. Points are `[longitude, latitude]`. */
export interface Roads {
  /** The extract's file name or the server's host. It holds no key, so it may be shown and saved. */
  readonly name: string;
  readonly engine: RoadEngine;
  readonly profile: RoadProfile;
  /** The line to show wherever the paths or costs are. */
  readonly credit: string;
  /**
   * Times and distances between all the points. Cells between points that `known` has are not asked for again, so a
   * moved stop costs its row and column. `known` must come from the same roads, and defaults to the last table.
   */
  table(points: readonly (readonly number[])[], request?: RoadRequest & { known?: RoadTable }): Promise<RoadTable>;
  /** The line along the roads from each point to the next. Repeat the first point to close a tour. */
  path(points: readonly (readonly number[])[], request?: RoadRequest): Promise<number[][][]>;
}
