import type { Metric, Problem } from "../problem/types.js";

/** `table` has a stop a row and `matrix` a cost a cell, both as text or xlsx. `json` covers GeoJSON and OSRM too. */
export type InputFormat = "table" | "matrix" | "json" | "gpx" | "tsplib";

/** Each is also the file extension. `tour` is TSPLIB's tour file and `sol` is Concorde's. */
export type OutputFormat = "csv" | "json" | "geojson" | "gpx" | "tour" | "sol" | "svg";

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
  /** The columns to use. `"none"` for `name`, `id`, `penalty` or `order` ignores a column that would be found. */
  columns?: Columns;
  /** Replaces the metric that the file states or implies. */
  metric?: Metric;
  /** Which table of an OSRM reply to use. Default `durations`. */
  costs?: "durations" | "distances";
  /** Of a GPX file: keep its route's order, and fit the waypoints into it. */
  keepRoute?: boolean;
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
  /** The columns that were used, as positions counted from 1. */
  columns?: { [Role in keyof Columns]?: number };
  /** The decimal mark of `rows`. CSV is written with it, and with semicolons if it is a comma. */
  decimal?: "." | ",";
  /** Where to draw the stops when `problem.points` cannot say: for a matrix, or TSPLIB's degrees.minutes. */
  display?: { points: number[][]; geographic: boolean };
  /** The unit of lengths, if it is known. */
  unit?: "m" | "km" | "s";
  /** How the file was read, a sentence each: columns, metric, unit, encoding and the rows set aside. */
  notes?: string[];
}
