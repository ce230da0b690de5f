import type { Diagnostic } from "../model/diagnostics.js";
import type { Metric, Problem } from "../model/types.js";

/**
 * `table` has a stop a row, `matrix` a cost a cell and `legs` a leg a row, all as text or xlsx. `json` covers GeoJSON and
 * the replies of routing services too.
 */
export type InputFormat = "table" | "matrix" | "legs" | "json" | "gpx" | "kml" | "tsplib";

/** Each is also the file extension. `tour` is TSPLIB's tour file and `sol` is Concorde's. */
export type OutputFormat = "csv" | "json" | "geojson" | "gpx" | "kml" | "tour" | "sol" | "svg";

/** What costs are counted in: three lengths and three times. */
export type Unit = "m" | "km" | "mi" | "s" | "min" | "h";

/** Which column holds what: its heading, or its position counted from 1. In JSON and GeoJSON, a property's name. */
export interface Columns {
  x?: string | number;
  y?: string | number;
  latitude?: string | number;
  longitude?: string | number;
  name?: string | number;
  id?: string | number;
  /** The cost of skipping the stop; blank if it is compulsory. */
  penalty?: string | number;
  /** The stop's place in a fixed order; blank for a stop that may go anywhere. */
  order?: string | number;
  /** What a visit earns; blank if the stop is compulsory. */
  prize?: string | number;
  /** The rest take effect through `withSchedule`. One column may hold whole windows, as in `9:00-12:00, 14:00-18:00`. */
  earliest?: string | number;
  latest?: string | number;
  /** A second window. */
  earliest2?: string | number;
  latest2?: string | number;
  /** The price of being late; blank for a hard window. */
  lateness?: string | number;
  service?: string | number;
  /** The names or ids of the stops that must come first. */
  after?: string | number;
}

/** Whatever is not given here is worked out from the file, and `Source.notes` says how. */
export interface ReadOptions {
  /** The file's name, which gives the title. The format comes from the content. */
  name?: string;
  format?: InputFormat;
  /** A label that `TextDecoder` knows, such as `windows-1250`. */
  encoding?: string;
  /** Of a workbook: the sheet's name, or its position counted from 1. */
  sheet?: string | number;
  /** What parts the cells of a text table. `" "` is any run of spaces. */
  delimiter?: string;
  /** The decimal mark. The other one may then group thousands. */
  decimal?: "." | ",";
  /** The columns to use. `"none"` for any but a coordinate ignores a column that would be found. */
  columns?: Columns;
  /** Replaces the metric that the file states or implies. */
  metric?: Metric;
  /** Which to use where a file has both. Default `durations` of a service's reply, and a list of legs' first column. */
  costs?: "durations" | "distances";
  /** Of a GPX file: keep its route's order, and fit the waypoints into it. */
  keepRoute?: boolean;
  /** The unit of the costs, or of coordinates on a plane, where the file states none. */
  unit?: Unit;
  /** A matrix's zeros off the diagonal are impossible legs. */
  zeroIsImpossible?: boolean;
  /** Of a matrix or a list of legs: a leg may pass through other stops, by the shortest path. */
  passThrough?: boolean;
  /** Of a list of legs: the column of costs, and whether a leg that is listed one way can be taken back. */
  costColumn?: string | number;
  legs?: "one-way" | "both-ways";
  /** Of TSPLIB's `GEO`: the coordinates are decimal degrees, not degrees.minutes. */
  decimalDegrees?: boolean;
  /** Costs to be joined to the file's stops, as by `joinMatrix`. The stops then need no coordinates. */
  matrix?: Source;
}

/** Times are typed as people type them; where nothing has a unit, they are the problem's own numbers. */
export interface ScheduleOptions {
  /** Such as `30 km/h`. None is needed where the costs or `travel` are times. */
  speed?: string;
  /** Such as `8:30`: the earliest that the route begins. */
  depart?: string;
  /** When the route must have ended. */
  backBy?: string;
  /** When the last stop of `problem.done` is left. */
  now?: string;
  /** Each such as `45min@12:00-13:30`, with the times between which it begins. */
  breaks?: readonly string[];
  /** For every stop, such as `2km/min`; a bare 3 is three minutes of driving for a minute late. `none` for hard windows. */
  lateness?: string;
  /** Service must end by a window's latest time, and not only begin by it. */
  endByClosing?: boolean;
}

/** `deliverTo` names, in the row of a shipment's pickup, the stop that it goes to; `shipment` is its amount. */
export type LoadRole = "delivery" | "pickup" | "shipment" | "deliverTo";

/** Headings or positions from 1, one for each kind of amount; or "none". */
export type LoadColumns = { [Role in LoadRole]?: readonly (string | number)[] };

export interface LoadOptions {
  /** Such as `800kg` or `800kg,6m3`; `none` lifts the problem's own. */
  capacity?: string;
  /** In place of the columns that would be found. */
  columns?: LoadColumns;
  /** In place of columns: an amount for each stop, such as `120kg`, `120kg+0.5m3` or a blank. */
  deliveries?: readonly string[];
  pickups?: readonly string[];
  shipments?: readonly { pickup: number; delivery: number; amount?: string }[];
}

/** What would settle a warning. It has a label and one other field. */
export interface Remedy {
  /** In the imperative, as on a button. */
  label: string;
  /** Read the file again with these laid over the options, and their `columns` over the columns. */
  options?: ReadOptions;
  /** Take these stops out. */
  remove?: number[];
  /** Exchange the two coordinates of these stops. */
  swap?: number[];
  /** Pass the source through `withSchedule`. */
  schedule?: true;
}

/** What is known of the legs besides their costs. Tables run from row to column, with `null` for no way. */
export interface Travel {
  /** Seconds, where the costs are not times. */
  durations?: (number | null)[][];
  /** Metres, where the costs are not lengths. */
  distances?: (number | null)[][];
  /** The way along the roads of some legs, as `[longitude, latitude]` points. Other legs are drawn straight. */
  paths?: { from: number; to: number; points: number[][] }[];
  /** To be shown wherever the data is. */
  credit?: string;
}

/** A problem and what its file says about the stops. Plain data. Every list of stops is indexed by stop number. */
export interface Source {
  problem: Problem;
  /** What the file turned out to be. */
  format?: InputFormat;
  title?: string;
  /** Blank for a stop that has none. */
  names?: string[];
  /** The file's own identifiers. Blank for a stop that has none. */
  ids?: string[];
  /** The headings of `rows`, if the file has any. */
  header?: string[];
  /** The file's own cells, a row a stop. */
  rows?: string[][];
  /** The columns that were found, as positions counted from 1. */
  columns?: { [Role in keyof Columns]?: number };
  /** The decimal mark of `rows`. CSV is written with it, and with semicolons if it is a comma. */
  decimal?: "." | ",";
  /** Where to draw the stops when `problem.points` cannot say: for a matrix, or TSPLIB's degrees.minutes. */
  display?: { points: number[][]; geographic: boolean };
  /** The unit of lengths, if it is known. */
  unit?: Unit;
  /** The values of a prize column. They become `problem.prizes` once there is a budget, or if they are asked for. */
  prizes?: (number | null)[];
  /** If present, the problem's times are seconds from midnight: of `date`, as in `2026-03-09`, where that is known. */
  clock?: {
    date?: string;
    /** As in `+01:00`, if the file states one. */
    zone?: string;
    /** When the route was asked to begin. */
    departure?: number;
  };
  /** What `withSchedule` has narrowed `problem.windows` by, with the windows as they were, so that it can do so anew. */
  hours?: { windows?: Problem["windows"]; backBy?: number; endByClosing?: boolean };
  /** The unit of each kind of load, such as `kg`. */
  loadUnits?: string[];
  travel?: Travel;
  /** With `passThrough`: `via[from][to]` is the last stop before `to` on the way, which is `from` for a direct leg. */
  via?: number[][];
  /** Of GeoJSON: each stop's properties with their types, and the legacy `crs` member. Both are written back. */
  properties?: Record<string, unknown>[];
  crs?: Record<string, unknown>;
  /** How the file was read, a sentence each: columns, metric, unit, encoding and the rows set aside. */
  notes?: string[];
  /** What is legal but suspect, and was read as given. Each names the stop or cell, and what would settle it. */
  warnings?: string[];
  /** For each warning, its remedy, or `null` if the file itself must be mended. */
  remedies?: (Remedy | null)[];
  /** For each warning, the same as data. */
  diagnostics?: Diagnostic[];
}
