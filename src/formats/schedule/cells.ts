import { InputError, show } from "../../model/diagnostics.js";
import { stopFinder } from "../stop-finder.js";
import { cellFault } from "../table/grid.js";
import { parseNumber } from "../table/numbers.js";
import { FLAGS } from "../table/roles.js";
import type { SCHEDULE_ROLES } from "../table/schedule-columns.js";
import type { Source, Unit } from "../types.js";
import { UNITS, unitIn } from "../units.js";
import { mention } from "../warnings.js";
import { type Moment, parseMoment, splitRange } from "./moments.js";
import { parseDuration } from "./text.js";

type Role = (typeof SCHEDULE_ROLES)[number];

/** A cell as it is written: a bare number, a time with its unit, or blank. */
export type Timed = number | Moment | null;

export interface TimeColumn {
  heading: string;
  /** That of its bare numbers, if the heading states it. */
  unit?: Unit;
  cells: Timed[];
}

const BLANK = /^(?:|[-–—]|n\/?a|none|null|nan|any(?: ?time)?|all day|inf)$/i;

export function headingOf({ header, columns }: Source, role: Role): string {
  const column = columns?.[role] ?? 0;
  return header?.[column - 1] ? show(header[column - 1]) : String(column);
}

/** A source no longer knows its lines, so the place is given by the stop. */
export function stopError(source: Source, stop: number, role: Role, fault: string): InputError {
  const cell = source.rows?.[stop][(source.columns?.[role] ?? 0) - 1] ?? "";
  return new InputError(
    `${mention(source, stop)} (row ${stop + 1} of the stops), column ${headingOf(source, role)}: ${cellFault(cell, fault)}`,
  );
}

function cellsOf({ rows, columns }: Source, role: Role): string[] | undefined {
  const column = columns?.[role];
  return column === undefined
    ? undefined
    : rows?.map((row) => (BLANK.test(row[column - 1] ?? "") ? "" : row[column - 1]));
}

export function readTimeColumn(source: Source, role: "earliest" | "latest" | "service"): TimeColumn | undefined {
  const { header, columns = {}, decimal = "." } = source;
  const isRange = role !== "service" && columns.earliest === columns.latest;
  const example =
    role === "service"
      ? "a duration, such as 10 min"
      : isRange
        ? "a window, such as 9:00-12:00"
        : "a time, such as 9:30";
  const cells = cellsOf(source, role)?.map((whole, stop): Timed => {
    if (whole === "") return null;
    const cell = isRange ? (splitRange(whole)?.[Number(role === "latest")] ?? "") : whole;
    const moment = role === "service" ? null : parseMoment(cell);
    const number = [decimal, "." as const, "," as const]
      .map((mark) => parseNumber(cell, mark))
      .find((value) => value >= 0);
    const timed = moment ?? number ?? { seconds: parseDuration(cell) };
    if (typeof timed === "number" || !Number.isNaN(timed.seconds)) return timed;
    throw stopError(source, stop, role, `is not ${example}; mend it, leave it blank or give ${FLAGS[role]} none`);
  });
  const unit = unitIn(header?.[(columns[role] ?? 0) - 1] ?? "");
  return cells && { heading: headingOf(source, role), cells, unit: unit && UNITS[unit].isTime ? unit : undefined };
}

/** `[before, after]` pairs. A cell names one stop, or several with signs between them. */
export function readPrecedence(source: Source): number[][] | undefined {
  const finder = stopFinder(source);
  return cellsOf(source, "after")?.flatMap((cell, stop) => {
    const place = `${mention(source, stop)}, column ${headingOf(source, "after")}`;
    const find = (word: string): number | undefined =>
      /^stop:\d+$/.test(word) ? finder.find([word], place)[0] : finder.byLabel(word, place);
    const ways = [[cell], cell.split(/[;|\n]/), cell.split(/[;|\n,+&]| and /), cell.split(" ")];
    const lists = ways.map((words) => words.map((word) => word.trim()).filter((word) => word !== ""));
    const earlier = lists.find((words) => words.every((word) => find(word) !== undefined))?.map(find) as
      | number[]
      | undefined;
    if (!earlier)
      throw stopError(
        source,
        stop,
        "after",
        `is not the name or id of a stop, or a list of them; mend it or give ${FLAGS.after} none`,
      );
    if (earlier.includes(stop)) throw stopError(source, stop, "after", "is the stop itself");
    return earlier.map((before) => [before, stop]);
  });
}
