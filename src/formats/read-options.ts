import { InputError, show } from "../model/diagnostics.js";
import { METRICS } from "../model/metrics.js";
import { checkFields } from "../model/read-problem.js";
import { unitOf } from "./stops.js";
import type { InputFormat, ReadOptions, Source } from "./types.js";
import { UNIT_NAMES, UNITS } from "./units.js";

export const INPUT_FORMATS: readonly InputFormat[] = ["table", "matrix", "legs", "json", "gpx", "kml", "tsplib"];

export const CHOICES = {
  format: INPUT_FORMATS,
  metric: METRICS,
  decimal: [".", ","],
  costs: ["durations", "distances"],
  unit: UNIT_NAMES,
  legs: ["one-way", "both-ways"],
};
const SWITCHES = ["keepRoute", "zeroIsImpossible", "passThrough", "decimalDegrees"];
const OPTIONS = [
  "name",
  "encoding",
  "sheet",
  "delimiter",
  "columns",
  "costColumn",
  "matrix",
  ...SWITCHES,
  ...Object.keys(CHOICES),
];
const COLUMNS = "x y latitude longitude name id penalty order prize earliest latest service after".split(" ");

export function checkOptions(options: ReadOptions): void {
  checkFields(options, "the options", OPTIONS);
  checkFields(options.columns ?? {}, "columns", COLUMNS);
  for (const [option, choices] of Object.entries<readonly unknown[]>(CHOICES)) {
    const value = options[option as keyof typeof CHOICES];
    if (value === undefined || choices.includes(value)) continue;
    throw new InputError(`${option} must be one of ${choices.map(show).join(", ")}, not ${show(value)}`);
  }
}

/** An option that changes the problem must not go unheard. */
export function checkOptionsWereUsed(source: Source, options: ReadOptions, isWorkbook: boolean): void {
  const { format, problem } = source;
  const unit = unitOf(source);
  const hasKind =
    problem.matrix && (format === "legs" || (unit && UNITS[unit].isTime === (options.costs === "durations")));
  const needs: [unknown, unknown, string][] = [
    [options.keepRoute, format === "gpx", "--keep-route applies only to GPX files"],
    [options.sheet !== undefined, isWorkbook, "--sheet applies only to xlsx workbooks"],
    [options.costs, hasKind, "--costs applies only to OSRM replies, and to other tables that say which they hold"],
    [options.zeroIsImpossible, problem.matrix, "--zero-is-impossible applies only to a matrix or a list of legs"],
    [options.passThrough, problem.matrix, "--pass-through applies only to a matrix or a list of legs"],
    [options.legs, format === "legs", "--legs applies only to a list of legs"],
    [options.costColumn !== undefined, format === "legs", "--cost-column applies only to a list of legs"],
    [options.decimalDegrees, problem.metric === "tsplib-geo", "--decimal-degrees applies only to TSPLIB's GEO"],
    [options.metric, !options.matrix, "--metric does not apply when the costs come from a matrix"],
    [
      options.unit,
      !unit || unit === options.unit,
      `--unit does not apply, as the costs are in ${unit && UNITS[unit].name}`,
    ],
  ];
  const idle = needs.find(([isGiven, applies]) => isGiven && !applies);
  if (idle) throw new InputError(idle[2]);
  for (const [role, wish] of Object.entries(options.columns ?? {})) {
    if (wish === undefined || wish === "none" || role in (source.columns ?? {})) continue;
    throw new InputError(`a column is named for the ${role}, but this file has no columns to choose from`);
  }
}
