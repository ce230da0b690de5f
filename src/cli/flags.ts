import { type Command, InvalidArgumentError, Option } from "commander";
import { CHOICES } from "../formats/read.js";
import type { ReadOptions } from "../formats/types.js";
import { inputError } from "../model/diagnostics.js";
import { METRICS } from "../model/metrics.js";
import type { Options, Problem } from "../model/types.js";
import type { RoadOptions } from "../roads/types.js";
import { flagOf } from "./vocabulary.js";

export interface Flags
  extends Omit<ReadOptions, "name" | "columns" | "matrix">,
    Pick<Options, "algorithm" | "timeLimit" | "gap" | "seed" | "threads"> {
  x?: string;
  y?: string;
  lat?: string;
  lon?: string;
  name?: string;
  id?: string;
  penaltyColumn?: string;
  orderColumn?: string;
  prizeColumn?: string;
  earliestColumn?: string;
  latestColumn?: string;
  serviceColumn?: string;
  afterColumn?: string;
  earliest2Column?: string;
  latest2Column?: string;
  latenessColumn?: string;
  deliveryColumn?: string[];
  pickupColumn?: string[];
  shipmentColumn?: string[];
  deliverToColumn?: string;
  minimize?: Problem["minimize"];
  break?: string[];
  backBy?: string;
  endByClosing?: boolean;
  lateness?: string;
  done?: string;
  now?: string;
  capacity?: string;
  deliveries?: string;
  pickups?: string;
  shipment?: string[];
  speed?: string;
  depart?: string;
  schedule?: boolean;
  prizes?: string;
  matrix?: string;
  matrixSheet?: string;
  roads?: string;
  roadsEngine?: RoadOptions["engine"];
  roadsTimeout?: number;
  profile?: RoadOptions["profile"];
  cache?: boolean;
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
  certificate?: string;
  trace?: boolean;
  json?: boolean;
  redis?: string;
}

/** Ranges are left to the library, which names them in its own errors. */
export function toNumber(text: string): number {
  const value = /^inf(?:inity)?$/i.test(text) ? Infinity : text.trim() === "" ? NaN : Number(text);
  if (Number.isNaN(value)) throw new InvalidArgumentError("It must be a number.");
  return value;
}

export function toShare(text: string): number {
  if (text.endsWith("%")) return toNumber(text.slice(0, -1)) / 100;
  if (toNumber(text) > 1) throw new InvalidArgumentError(`It is a share of 1; for a percentage, write ${text}%.`);
  return toNumber(text);
}

/** A list may be in brackets, as it is in JSON. */
export function itemsOf(list: string): string[] {
  return list
    .replace(/^\[|\]$/g, "")
    .split(",")
    .map((item) => item.trim());
}

/** One item for all the stops, or one for each of the `listed` stops of the file. A stop that a position adds gets a blank. */
export function perStop(list: string, listed: number, size: number): string[] {
  const given = itemsOf(list);
  const items = given.length === 1 ? new Array<string>(listed).fill(given[0]) : given;
  return items.length === listed ? Array.from({ length: size }, (_, stop) => items[stop] ?? "") : items;
}

/** For a flag that may be repeated. */
export const collect = (value: string, values: string[] = []): string[] => [...values, value];

const DELIMITER_NAMES = new Map([
  ["tab", "\t"],
  ["\\t", "\t"],
  ["space", " "],
]);

export function addProblemFlags(command: Command): Command {
  return command
    .optionsGroup("The problem (each replaces what the file says):")
    .addOption(new Option("--metric <name>", "the cost of a leg").choices(METRICS))
    .option("--start <stop>", "the first stop, or a position to add as one, as in 47.56,7.59")
    .option("--end <stop>", "the last stop, or a position; makes the route open unless it is the start")
    .option("--open", "do not return to the start")
    .option("--no-open", "return to the start")
    .option("--order <stops>", "stops to be met in this order; the others go where is best")
    .option("--fixed-edges <stops>", "legs that must be used, two stops each")
    .option("--penalties <costs>", "the cost of skipping a stop: one for all, or one each (null: compulsory)")
    .option("--visit <count>", "visit exactly this many stops", toNumber)
    .option(
      "--budget <length>",
      "the most stops or prize within this much travel, stays not counted, as in 500km or 2h",
    )
    .option("--prizes <amounts>", "what a visit earns: one for all, or one each (null: compulsory)")
    .option("--done <stops>", "the stops served so far, in order")
    .optionsGroup("Times (each of these, --roads or --matrix puts the file's time and after columns to use):")
    .option("--speed <speed>", "as in 30km/h, 20mph or 5m/s, where the costs are not times")
    .option("--depart <time>", "the earliest that the route begins, as in 8:30")
    .option("--back-by <time>", "when it must have ended")
    .option("--now <time>", "with --done, when the last of those stops is left")
    .addOption(new Option("--minimize <what>", "default: length").choices(["length", "finish", "duration"]))
    .option("--break <break>", "as in 45min@12:00-13:30, which begins between those; may be repeated", collect)
    .option("--lateness <price>", "allow it: a minute late counts as so many of driving, or as in 2km/min")
    .option("--end-by-closing", "service must end by a stop's latest time, and not only begin")
    .option("--schedule", "use those columns, where neither a speed nor a departure is needed")
    .option("--earliest-column <column>", "when a stop opens; an early arrival waits")
    .option("--latest-column <column>", "when service must have begun")
    .option("--earliest2-column <column>", "when a second window opens")
    .option("--latest2-column <column>", "when it closes")
    .option("--lateness-column <column>", "as --lateness; blank for a hard window")
    .option("--service-column <column>", "the time spent at a stop")
    .option("--after-column <column>", "the names or ids of the stops that must come first")
    .optionsGroup("Loads (an amount is as in 120, 120kg or 120kg+0.5m3):")
    .option("--capacity <amounts>", "the most on board, as in 800kg or 800kg,6m3; puts the load columns to use")
    .option("--delivery-column <column>", "what is brought from the start; may be repeated, for each kind", collect)
    .option("--pickup-column <column>", "what is taken to the end; may be repeated", collect)
    .option("--deliver-to-column <column>", "the stop to which a shipment goes from this row's")
    .option("--shipment-column <column>", "that shipment's amount; may be repeated", collect)
    .option("--deliveries <amounts>", "in place of a column: one for each stop, with commas")
    .option("--pickups <amounts>", "likewise")
    .option("--shipment <from,to,amount>", "two stops, and any amount; may be repeated", collect);
}

export function addRoadFlags(command: Command): Command {
  return command
    .optionsGroup("Roads (without these, places are joined by straight lines):")
    .option("--roads <source>", "a map extract (.osm.pbf), or the URL of an OSRM or Valhalla server")
    .addOption(new Option("--roads-engine <name>", "what that server is (default: osrm)").choices(["osrm", "valhalla"]))
    .addOption(new Option("--profile <name>", "how you travel (default: car)").choices(["car", "bike", "foot"]))
    .option("--roads-timeout <seconds>", "how long to wait for a reply (default: 30)", toNumber)
    .option("--no-cache", "neither use nor keep earlier tiles and replies")
    .addOption(
      new Option("--matrix <file>", "a saved matrix or list of legs, joined by label or else by position").conflicts(
        "roads",
      ),
    )
    .option("--matrix-sheet <name>", "its sheet, if it is a workbook")
    .addOption(new Option("--costs <table>", "what to minimise (default: durations)").choices(CHOICES.costs));
}

/** A flag that would have no effect is a slip. */
export function checkRoadFlags(flags: Flags): void {
  const { roads, matrix, roadsEngine, profile, roadsTimeout, matrixSheet, metric } = flags;
  const idle = (given: object): string | undefined =>
    Object.entries(given).find(([, value]) => value !== undefined)?.[0];
  const lone = roads === undefined && idle({ roadsEngine, profile, roadsTimeout });
  if (lone) throw inputError("conflicting-fields", `${flagOf(lone)} applies only with --roads`, { field: lone });
  if (matrix === undefined && matrixSheet !== undefined)
    throw inputError("conflicting-fields", "--matrix-sheet applies only with --matrix", { field: "matrixSheet" });
  const rival =
    roads !== undefined &&
    idle({ ...costOptionsOf(flags), costs: undefined, metric: metric === "haversine" ? undefined : metric });
  if (rival)
    throw inputError("conflicting-fields", `${flagOf(rival)} does not apply when the costs come from --roads`, {
      field: rival,
    });
}

export function addSearchFlags(command: Command): Command {
  return command
    .optionsGroup("The search:")
    .option("--algorithm <name>", "auto (default), permutations, subsets, labels, branch-and-cut or local-search")
    .option("--time-limit <seconds>", "then give the best tour so far (default: 60; inf for none)", toNumber)
    .option("--gap <share>", "stop this close to the bound, as in 0.01 or 1%", toShare)
    .option("--initial-tour <stops>", "a tour to start from")
    .option("--seed <number>", "seeds the local search (default: 1)", toNumber)
    .option("--threads <count>", "for a long proof (default: one for each core)", toNumber);
}

export function addReadingFlags(command: Command): Command {
  return command
    .optionsGroup("Reading the file (all found unaided where they are clear):")
    .addOption(new Option("--format <name>", "what the file holds").choices(CHOICES.format))
    .option("--lat <column>", "latitudes, in degrees")
    .option("--lon <column>", "longitudes, in degrees")
    .option("--x <column>", "x on a plane")
    .option("--y <column>", "y on a plane")
    .option("--name <column>", "the stops' names")
    .option("--id <column>", "the stops' ids")
    .option("--penalty-column <column>", "the cost of skipping; blank for a compulsory stop")
    .option("--order-column <column>", "the place in a fixed order; blank for a new stop")
    .option("--prize-column <column>", "what a visit earns; blank for a compulsory stop")
    .option("--sheet <name>", "of a workbook, by name or from 1")
    .option("--encoding <name>", "such as windows-1250")
    .option(
      "--delimiter <sign>",
      'between cells: a character, "tab" or "space"',
      (text) => DELIMITER_NAMES.get(text) ?? text,
    )
    .addOption(new Option("--decimal <mark>", "the decimal mark").choices([".", ","]))
    .addOption(new Option("--unit <name>", "of the costs or the plane, if the file states none").choices(CHOICES.unit))
    .option("--zero-is-impossible", "a matrix's zeros off the diagonal mean no road")
    .option("--pass-through", "where a leg is missing or longer, go by other stops")
    .option("--cost-column <column>", "of a list of legs")
    .addOption(new Option("--legs <ways>", "whether a leg listed one way can be taken back").choices(CHOICES.legs))
    .option("--decimal-degrees", "a TSPLIB GEO file has decimal degrees, not degrees.minutes")
    .option("--keep-route", "keep a GPX route's order, and fit the waypoints into it");
}

export function readOptionsOf(flags: Flags, fileName?: string): ReadOptions {
  const { format, encoding, sheet, delimiter, decimal, metric, decimalDegrees, keepRoute, x, y, name, id } = flags;
  const columns = {
    x,
    y,
    latitude: flags.lat,
    longitude: flags.lon,
    name,
    id,
    penalty: flags.penaltyColumn,
    order: flags.orderColumn,
    prize: flags.prizeColumn,
    earliest: flags.earliestColumn,
    latest: flags.latestColumn,
    earliest2: flags.earliest2Column,
    latest2: flags.latest2Column,
    lateness: flags.latenessColumn,
    service: flags.serviceColumn,
    after: flags.afterColumn,
  };
  return { name: fileName, format, encoding, sheet, delimiter, decimal, metric, decimalDegrees, keepRoute, columns };
}

/** The options for whichever file has the costs. */
export function costOptionsOf({ costs, unit, zeroIsImpossible, passThrough, costColumn, legs }: Flags): ReadOptions {
  return { costs, unit, zeroIsImpossible, passThrough, costColumn, legs };
}
