// From cells to seconds: which day is meant, and what a bare number counts.

import { type InputError, say, show } from "../../model/diagnostics.js";
import { fileError, give, mention, note, type Words, warn } from "../source/messages.js";
import { stopFinder } from "../source/stop-finder.js";
import { tidy, UNITS, unitIn } from "../source/units.js";
import { cellFault } from "../table/grid.js";
import type { SCHEDULE_ROLES } from "../table/headings.js";
import { parseNumber } from "../table/numbers.js";
import type { Source, Unit } from "../types.js";
import { DAY, type Moment, parseDuration, parseMoment, splitRanges, timeText } from "./times.js";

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
export function stopError(source: Source, stop: number, role: Role, fault: Words): InputError {
  const cell = source.rows?.[stop][(source.columns?.[role] ?? 0) - 1] ?? "";
  return fileError(
    "invalid-value",
    say`${mention(source, stop)} (row ${stop + 1} of the stops), column ${headingOf(source, role)}: ${cellFault(cell, fault)}`,
    { field: `columns.${role}`, stops: [stop] },
  );
}

export function cellsOf({ rows, columns }: Source, role: Role): string[] | undefined {
  const column = columns?.[role];
  return column === undefined
    ? undefined
    : rows?.map((row) => (BLANK.test(row[column - 1] ?? "") ? "" : row[column - 1]));
}

/** The earliest and the latest times of one window of each stop. */
export interface WindowColumns {
  opens?: TimeColumn;
  closes?: TimeColumn;
  /** Where a fault in it is shown. */
  role: Role;
}

/** One for each pair of columns, and for each window of the fullest cell where a column holds whole windows. */
export function readWindowColumns(source: Source): WindowColumns[] {
  const { columns = {} } = source;
  return (["", "2"] as const).flatMap((pair): WindowColumns[] => {
    const [first, last] = [`earliest${pair}`, `latest${pair}`] as const;
    if ((columns[first] ?? columns[last]) === undefined) return [];
    const role = columns[last] === undefined ? first : last;
    if (columns[first] !== columns[last])
      return [{ opens: readTimeColumn(source, first), closes: readTimeColumn(source, last), role }];
    const ranges = (cellsOf(source, first) ?? []).map((cell) =>
      cell === "" ? [] : (splitRanges(cell) ?? [["?", "?"]]),
    );
    const ends = (window: number, side: number): string[] => ranges.map((list) => list[window]?.[side] ?? "");
    return Array.from({ length: Math.max(1, greatest(ranges.map(({ length }) => length))) }, (_, window) => ({
      opens: readTimeColumn(source, first, ends(window, 0)),
      closes: readTimeColumn(source, last, ends(window, 1)),
      role,
    }));
  });
}

/** `ends` stand for the cells of a column of whole windows. */
export function readTimeColumn(source: Source, role: Role, ends?: string[]): TimeColumn | undefined {
  const { header, columns = {}, decimal = "." } = source;
  const example =
    role === "service" ? "a duration, such as 10 min" : ends ? "a window, such as 9:00-12:00" : "a time, such as 9:30";
  const cells = (ends ?? cellsOf(source, role))?.map((cell, stop): Timed => {
    if (cell === "") return null;
    const moment = role === "service" ? null : parseMoment(cell);
    const number = [decimal, "." as const, "," as const]
      .map((mark) => parseNumber(cell, mark))
      .find((value) => value >= 0);
    const timed = moment ?? number ?? { seconds: parseDuration(cell) };
    if (typeof timed === "number" || !Number.isNaN(timed.seconds)) return timed;
    throw stopError(
      source,
      stop,
      role,
      say`is not ${example}; mend it, leave it blank or ${give(`columns.${role}`, "none")}`,
    );
  });
  const unit = unitIn(header?.[(columns[role] ?? 0) - 1] ?? "");
  return cells && { heading: headingOf(source, role), cells, unit: unit && UNITS[unit].isTime ? unit : undefined };
}

/** `[before, after]` pairs. A cell names one stop, or several with signs between them. */
export function readPrecedence(source: Source): number[][] | undefined {
  const finder = stopFinder(source, "columns.after");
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
        say`is not the name or id of a stop, or a list of them; mend it or ${give("columns.after", "none")}`,
      );
    if (earlier.includes(stop)) throw stopError(source, stop, "after", "is the stop itself");
    return earlier.map((before) => [before, stop]);
  });
}

/** Days from Excel's first to 1970. */
const EXCEL_EPOCH = 25_569;

const numbersIn = (columns: TimeColumn[]): number[] =>
  columns.flatMap(({ cells, unit }) => (unit ? [] : cells.filter((cell) => typeof cell === "number")));
const greatest = (values: number[]): number => values.reduce((most, value) => Math.max(most, value), 0);
export const isMoment = (cell: Timed | undefined): cell is Moment => typeof cell === "object" && cell !== null;

/** The seconds in one unit of the bare numbers of windows. Where no heading says, that is a guess, and is warned of. */
export function windowScale(source: Source, columns: TimeColumn[], costUnit?: Unit): number {
  const numbers = numbersIn(columns);
  const most = greatest(numbers);
  if (most === 0) return 1;
  const hasClocks = columns.some(({ cells }) => cells.some(isMoment));
  const isSerial = numbers.every((value) => value > 40_000 && value < 60_000) && numbers.some((value) => value % 1 > 0);
  const isDays = isSerial || (most <= 1 && numbers.some((value) => value % 1 > 0));
  const own = costUnit && (costUnit !== "s" || most > 24) && !hasClocks ? costUnit : undefined;
  const unit = own ?? (most <= 48 ? "h" : most <= 2880 ? "min" : "s");
  const scale = isDays ? DAY : UNITS[unit].size;
  const example = timeText((most * scale) % (isSerial ? DAY : Infinity), { clock: {} });
  warn(
    source,
    "guessed-reading",
    `The numbers in column ${columns[columns.length - 1].heading} are taken for ${isDays ? "days" : UNITS[unit].name}, so that ${most} is ${example}. ` +
      'If they are not, write times such as 9:30, or put the unit in the headings, as in "latest (min)".',
    { field: "windows" },
  );
  return scale;
}

/** Service is in minutes, unless windows in bare seconds show that the whole file is. */
export function serviceScale(source: Source, column: TimeColumn, usual: Unit): number {
  const most = greatest(numbersIn([column]));
  const text = `The numbers in column ${column.heading} are taken for ${UNITS[usual].name}. If they are not, put the unit in the heading, as in "service (s)".`;
  if (usual === "min" && (most >= 120 || (most > 0 && most < 1)))
    warn(source, "guessed-reading", text, { field: "service" });
  else if (most > 0) note(source, text);
  return UNITS[usual].size;
}

interface Calendar {
  clock: NonNullable<Source["clock"]>;
  /** A date without a time is the whole day, so as a `latest` it means that day's end. */
  secondsOf(cell: Moment, isLatest: boolean): number;
}

/** A bare number as a moment. A number of days as great as Excel's dates is one of those. */
export function toMoment(value: number, scale: number): Moment {
  if (scale !== DAY) return { seconds: tidy(value * scale) };
  const day = Math.floor(value) - EXCEL_EPOCH;
  return day < 0 ? { seconds: Math.round(value * DAY) } : { seconds: Math.round((value % 1) * DAY), days: [day, day] };
}

/** Counts from the midnight before the first date. One route takes days, not months, which tells 3/4 from 4/3. */
export function calendarOf(moments: Moment[]): Calendar {
  const dated = moments.filter(({ days }) => days);
  const readings = [0, 1].map((way) => {
    const days = dated.map((moment) => moment.days?.[way] ?? NaN);
    const first = days.reduce((least, day) => Math.min(least, day), Infinity);
    return { way, first, span: days.reduce((most, day) => Math.max(most, day - first), 0) };
  });
  const [best, other] = readings.filter(({ span }) => span >= 0).sort((a, b) => a.span - b.span);
  const isUnclear = other && other.span !== best.span && other.span < best.span + 20;
  if (!best || isUnclear)
    throw fileError("ambiguous-input", "the dates could have the day or the month first; write them as 2026-03-09", {
      field: "windows",
    });
  const isKnown = dated.length > 0 && (!other || other.first === best.first || other.span > best.span);
  const zone = moments.find((moment) => moment.zone !== undefined)?.zone;
  const offset =
    zone === undefined ? undefined : (zone < 0 ? "-" : "+") + new Date(60_000 * Math.abs(zone)).toJSON().slice(11, 16);
  const inZone = ({ days, seconds, zone: own }: Moment, isLatest: boolean): number =>
    DAY * (days ? days[best.way] - best.first : 0) +
    (seconds ?? (isLatest ? DAY : 0)) +
    60 * (own === undefined ? 0 : (zone ?? 0) - own);
  const back = moments.some((moment) => inZone(moment, false) < 0) ? 1 : 0;
  return {
    clock: {
      ...(isKnown && { date: new Date(1000 * DAY * (best.first - back)).toJSON().slice(0, 10) }),
      ...(offset && { zone: offset }),
    },
    secondsOf: (moment, isLatest) => inZone(moment, isLatest) + back * DAY,
  };
}
