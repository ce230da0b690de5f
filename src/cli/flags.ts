import { type Command, InvalidArgumentError, Option } from "commander";
import { INPUT_FORMATS } from "../formats/read.js";
import type { ReadOptions } from "../formats/types.js";
import { METRICS } from "../problem/metrics.js";
import type { Options } from "../problem/types.js";

export interface Flags
  extends Omit<ReadOptions, "name" | "columns">,
    Pick<Options, "algorithm" | "timeLimit" | "gap" | "seed" | "threads"> {
  x?: string;
  y?: string;
  lat?: string;
  lon?: string;
  name?: string;
  id?: string;
  penaltyColumn?: string;
  orderColumn?: string;
  start?: string;
  end?: string;
  open?: boolean;
  order?: string;
  fixedEdges?: string;
  penalties?: string;
  visit?: number;
  budget?: string;
  initialTour?: string;
  out?: string[];
  json?: boolean;
}

/** Ranges are left to the library, which names them in its own errors. */
export function toNumber(text: string): number {
  const value = /^inf(?:inity)?$/i.test(text) ? Infinity : text.trim() === "" ? NaN : Number(text);
  if (Number.isNaN(value)) throw new InvalidArgumentError("It must be a number.");
  return value;
}

function toShare(text: string): number {
  if (text.endsWith("%")) return toNumber(text.slice(0, -1)) / 100;
  if (toNumber(text) > 1) throw new InvalidArgumentError(`It is a share of 1; for a percentage, write ${text}%.`);
  return toNumber(text);
}

const DELIMITER_NAMES = new Map([
  ["tab", "\t"],
  ["\\t", "\t"],
  ["space", " "],
]);

export function addProblemFlags(command: Command): Command {
  return command
    .optionsGroup("The problem (each replaces what the file says):")
    .addOption(new Option("--metric <name>", "the cost of a leg").choices(METRICS))
    .option("--start <stop>", "the first stop")
    .option("--end <stop>", "the last stop; makes the route open unless it is the start")
    .option("--open", "do not return to the start")
    .option("--no-open", "return to the start")
    .option("--order <stops>", "stops to be met in this order; the others go where is best")
    .option("--fixed-edges <stops>", "legs that must be used, two stops each")
    .option("--penalties <costs>", "the cost of skipping a stop: one for all, or one each (null: compulsory)")
    .option("--visit <count>", "visit exactly this many stops", toNumber)
    .option("--budget <length>", "visit the most stops within this length; on the globe, in metres or as in 500km");
}

export function addSearchFlags(command: Command): Command {
  return command
    .optionsGroup("The search:")
    .option("--algorithm <name>", "auto (default), permutations, subsets, branch-and-cut or local-search")
    .option("--time-limit <seconds>", "then give the best tour so far (default: 60; inf for none)", toNumber)
    .option("--gap <share>", "stop this close to the bound, as in 0.01 or 1%", toShare)
    .option("--initial-tour <stops>", "a tour to start from")
    .option("--seed <number>", "seeds the local search (default: 1)", toNumber)
    .option("--threads <count>", "for subsets and permutations (default: 1)", toNumber);
}

export function addReadingFlags(command: Command): Command {
  return command
    .optionsGroup("Reading the file (all found unaided where they are clear):")
    .addOption(new Option("--format <name>", "what the file holds").choices(INPUT_FORMATS))
    .option("--lat <column>", "latitudes, in degrees")
    .option("--lon <column>", "longitudes, in degrees")
    .option("--x <column>", "x on a plane")
    .option("--y <column>", "y on a plane")
    .option("--name <column>", "the stops' names")
    .option("--id <column>", "the stops' ids")
    .option("--penalty-column <column>", "the cost of skipping; blank for a compulsory stop")
    .option("--order-column <column>", "the place in a fixed order; blank for a new stop")
    .option("--sheet <name>", "of a workbook, by name or from 1")
    .option("--encoding <name>", "such as windows-1250")
    .option(
      "--delimiter <sign>",
      'between cells: a character, "tab" or "space"',
      (text) => DELIMITER_NAMES.get(text) ?? text,
    )
    .addOption(new Option("--decimal <mark>", "the decimal mark").choices([".", ","]))
    .addOption(new Option("--costs <table>", "of an OSRM reply").choices(["durations", "distances"]))
    .option("--keep-route", "keep a GPX route's order, and fit the waypoints into it");
}

export function readOptionsOf(flags: Flags, fileName?: string): ReadOptions {
  const { format, encoding, sheet, delimiter, decimal, metric, costs, keepRoute, x, y, name, id } = flags;
  const columns = {
    x,
    y,
    latitude: flags.lat,
    longitude: flags.lon,
    name,
    id,
    penalty: flags.penaltyColumn,
    order: flags.orderColumn,
  };
  return { name: fileName, format, encoding, sheet, delimiter, decimal, metric, costs, keepRoute, columns };
}
