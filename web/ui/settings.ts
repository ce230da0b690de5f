// The page's reading settings.

import type { Columns, ReadOptions } from "hulltour/formats";
import { INPUT_FORMATS, INPUTS } from "../../src/formats/registry.ts";

export type Setting = keyof Columns | Exclude<keyof ReadOptions, "columns" | "metric" | "matrix">;

export const SETTINGS: Record<Setting, string> = {
  latitude: "Latitude",
  longitude: "Longitude",
  x: "x",
  y: "y",
  name: "Name",
  id: "Id",
  order: "Place in order",
  penalty: "Penalty",
  prize: "Prize",
  earliest: "Earliest",
  latest: "Latest",
  earliest2: "Opens again",
  latest2: "Closes again",
  lateness: "Lateness",
  service: "Stay",
  after: "Only after",
  format: "Format",
  delimiter: "Delimiter",
  decimal: "Decimal mark",
  encoding: "Encoding",
  sheet: "Sheet",
  costs: "Costs",
  unit: "Unit",
  costColumn: "Column of costs",
  legs: "Listed legs hold",
  decimalDegrees: "GEO is decimal degrees",
  keepRoute: "Keep the route's order",
  zeroIsImpossible: "A zero is an impossible leg",
  passThrough: "Pass through other stops",
};

export const TURN_ON_TIMES = "turn on “Work out times”";

export const SWITCHES = ["zeroIsImpossible", "passThrough", "keepRoute", "decimalDegrees"] as const;

type Chosen = "format" | "delimiter" | "decimal" | "costs" | "unit" | "legs";

// biome-ignore format: a setting a line
export const CHOICES: { [Key in Chosen]: [value: ReadOptions[Key], label: string][] } = {
  format: INPUT_FORMATS.map((format) => [format, INPUTS[format].label]),
  delimiter: [[",", "Comma"], [";", "Semicolon"], ["\t", "Tab"], [" ", "Spaces"], ["|", "Bar"]],
  decimal: [[".", "Point"], [",", "Comma"]],
  costs: [["durations", "Durations"], ["distances", "Distances"]],
  legs: [["one-way", "One way"], ["both-ways", "Both ways"]],
  unit: [["m", "Metres"], ["km", "Kilometres"], ["mi", "Miles"], ["s", "Seconds"], ["min", "Minutes"], ["h", "Hours"]],
};

export const labelOf = (setting: Setting) => SETTINGS[setting];
