// Times as people read and type them.

import { tidy } from "../source/units.js";
import { converted, parseQuantity } from "../table/numbers.js";
import type { Source } from "../types.js";

/** A time of day, a date, or both, as a cell has them. */
export interface Moment {
  /** From midnight. A duty that runs past it may be written 25:30. */
  seconds?: number;
  /** Days from 1970: one for each way in which the date can be read, day first and month first, and NaN if it cannot. */
  days?: [number, number];
  /** Minutes east of Greenwich. */
  zone?: number;
}

export const DAY = 86_400;
const LONGEST = 60;
const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const DATE =
  /^(?:[a-z]{3,9},? (?=\d{1,4}[-/.]|\d\d? [a-z]{3}|[a-z]{3}))?(\d{1,4}|[a-z]{3,9})([-/. ]) ?(\d\d?|[a-z]{3,9})(?:\2|,) ?(\d{4}|\d\d?)(?:$|t|,? (?:at )?)/;
const TIME =
  /^(\d\d?)(?:([:.h])(\d\d)?(?:[:.](\d\d(?:[.,]\d+)?))?)? ?(?:([ap])\.? ?m?\.?|(uhr|h|hrs))? ?(z|utc|[-+]\d\d(?::?\d\d)?)?$/;

/** Reads `9:30`, `09:30:00`, `9:30 AM`, `9h30`, `0930`, `2026-03-09T09:30+01:00`, `9.3.2026 9:30` and their like. */
export function parseMoment(cell: string): Moment | null {
  if (cell.length > LONGEST) return null;
  const text = cell.normalize("NFKC").trim().toLowerCase().replace(/\s+/g, " ");
  const date = DATE.exec(text);
  const days = date ? daysOf(date) : undefined;
  if (!days || days.every(Number.isNaN)) return parseTimeOfDay(text, false);
  const rest = text.slice(date?.[0].length);
  const time = rest === "" ? {} : parseTimeOfDay(rest, true);
  return time && { ...time, days };
}

function parseTimeOfDay(text: string, isDated: boolean): Moment | null {
  const spelt = text.replace(/^(?:12 )?noon$/, "12:00").replace(/^(0\d)(\d\d)$/, "$1:$2");
  const [, hour, mark, minute, second = "0", half, word, zone] = TIME.exec(spelt) ?? [];
  // `9` and `9.30` are numbers, and `9:00-12:00` is no time with a zone.
  const isClock = half || word || mark === "h" || (minute && (mark === ":" || isDated));
  if (!hour || !isClock || (zone && !isDated) || (mark && mark !== "h" && !minute)) return null;
  const [hours, minutes, seconds] = [hour, minute ?? "0", second.replace(",", ".")].map(Number);
  if (minutes > 59 || seconds >= 60 || hours > (half ? 12 : 47)) return null;
  const time = 3600 * (half ? (hours % 12) + (half === "p" ? 12 : 0) : hours) + 60 * minutes + seconds;
  if (!zone) return { seconds: time };
  const [, sign, east = "0", more = "0"] = /^([-+])(\d\d):?(\d\d)?/.exec(zone) ?? [];
  return { seconds: time, zone: (sign === "-" ? -1 : 1) * (60 * Number(east) + Number(more)) };
}

function daysOf([, a, mark, b, c]: string[]): [number, number] {
  const day = (year: string, month: string, date: string): number => {
    const index = /\d/.test(month) ? Number(month) - 1 : MONTHS.indexOf(month.slice(0, 3));
    const time = new Date(Date.UTC(Number(year) + (year.length < 3 ? 2000 : 0), index, Number(date)));
    return time.getUTCMonth() === index && year.length > 1 ? time.getTime() / (1000 * DAY) : NaN;
  };
  if (/^\d{4}$/.test(a)) return [day(a, b, c), day(a, b, c)];
  const [dayFirst, monthFirst] = [day(c, b, a), day(c, a, b)];
  if (/\D/.test(a)) return [monthFirst, monthFirst];
  return [dayFirst, mark === "." || /\D/.test(b) ? dayFirst : monthFirst];
}

/** The two ends of `9:00-12:00`, `9 to 12` or `9-11 am`. */
export function splitRange(cell: string): string[] | null {
  if (cell.length > 2 * LONGEST) return null;
  const isTime = (end: string): boolean => /^\d+(?:\.\d+)?$/.test(end) || parseMoment(end)?.seconds !== undefined;
  const ends = [/ (?:to|bis|-|–) /, / ?[-–—] ?/]
    .map((cut) => cell.split(cut))
    .find((parts) => parts.length === 2 && parts.every(isTime));
  if (!ends) return null;
  // What follows the second end holds for the first too, unless that would put it later.
  const suffix = /[a-z][a-z. ]*$/i.exec(ends[1])?.[0] ?? "";
  const [first, last] = [`${ends[0]} ${suffix}`, ends[1]].map((end) => parseMoment(end)?.seconds ?? NaN);
  if (suffix && first <= last) return [`${ends[0]} ${suffix}`, ends[1]];
  const hasClock = ends.some((end) => parseMoment(end));
  return ends.map((end) => (hasClock && /^\d\d?$/.test(end) ? `${end}:00` : end));
}

/** The windows of `9:00-12:00, 14:00-18:00`, or the one of a cell that has no more. Among several, the last may be `14:00-`. */
export function splitRanges(cell: string): string[][] | null {
  const whole = splitRange(cell);
  if (whole || cell.length > 20 * LONGEST) return whole && [whole];
  const openEnded = (part: string): string[] | null => {
    const [from] = (/ ?[-–]$/.test(part) && splitRange(`${part.replace(/ ?[-–]$/, "")} - 0`)) || [];
    return from ? [from, ""] : null;
  };
  for (const cut of [/[;|\n]/, /[,;|\n&+]| (?:and|und) /, /\//, /(?<=\d) +(?=\d)/]) {
    const parts = cell
      .split(cut)
      .map((part) => part.trim())
      .filter(Boolean);
    const ranges = parts.map(
      (part, i) => splitRange(part) ?? (i > 0 && i === parts.length - 1 ? openEnded(part) : null),
    );
    if (ranges.length > 0 && ranges.every((range) => range !== null)) return ranges;
  }
  return null;
}

type Clocked = Pick<Source, "clock">;

const two = (value: number): string => String(value).padStart(2, "0");
const plain = (time: number): string => String(Number.isInteger(time) ? time : Number(time.toPrecision(6)));
/** Rounded down, so that a stop which is on time is never shown late. */
const wholeSeconds = (time: number): number => Math.floor(tidy(time));

/** `9:05` or `9:05 +1 d` if the source has a clock, and else the number. */
export function timeText(time: number, { clock }: Clocked): string {
  if (!clock) return plain(time);
  const [day, minutes] = [Math.floor(wholeSeconds(time) / DAY), Math.floor((wholeSeconds(time) % DAY) / 60)];
  return `${Math.floor(minutes / 60)}:${two(minutes % 60)}${day > 0 ? ` +${day} d` : ""}`;
}

/** `9:00–12:00, 14:00–`; blank for a stop that is always open. */
export function windowsText(windows: readonly (readonly (number | null)[])[], source: Clocked): string {
  const texts = windows.map((window) => window.map((time) => (time === null ? "" : timeText(time, source))).join("–"));
  return texts.filter((text) => text !== "–").join(", ");
}

/** `45 s`, `12 min` or `1 h 25 min` if the source has a clock, and else the number. */
export function durationText(time: number, { clock }: Clocked = { clock: {} }): string {
  if (!clock) return plain(time);
  const minutes = Math.round(time / 60);
  if (time < 59.5) return `${Math.round(time)} s`;
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** For a file: `09:05:30`, after the date if that is known, as spreadsheets and ISO 8601 have it. */
export function timeStamp(time: number, { clock }: Clocked, between = " "): string | number {
  if (!clock) return tidy(time);
  const whole = wholeSeconds(time);
  const stamp = clock.date && new Date(Date.parse(clock.date) + 1000 * whole).toJSON();
  if (stamp) return stamp.slice(0, -5).replace("T", between);
  return `${two(Math.floor(whole / 3600))}:${two(Math.floor(whole / 60) % 60)}:${two(whole % 60)}`;
}

/** A typed time as the source's problem counts it, or NaN. It undoes `timeText`, and a bare number is an hour. */
export function parseTime(text: string, { clock }: Clocked): number {
  const [, time, days = "0"] = /^(.*?)(?: ?\+ ?(\d+) ?d)?$/s.exec(text.trim().slice(0, 100)) ?? [];
  if (!clock) return /^\d/.test(time) ? Number(time) : NaN;
  const moment = parseMoment(
    time.replace(/^(\d\d?)(?:\.(\d\d))?$/, (_, hours, minutes = "00") => `${hours}:${minutes}`),
  );
  const first = Date.parse(clock.date ?? "") / (1000 * DAY);
  const later = moment?.days?.map((day) => day - first).filter((count) => count >= 0) ?? [0];
  return later.length === 0 ? NaN : (moment?.seconds ?? NaN) + DAY * (Math.min(...later) + Number(days));
}

/** Seconds from `12 min`, `1 h 25 min`, `0:12` or a bare number of minutes; else NaN. */
export function parseDuration(text: string): number {
  const typed = text
    .trim()
    .replace(",", ".")
    .replace(/(?<=\d) ?m$/, " min");
  const quantity = parseQuantity(/^[\d.]+$/.test(typed) ? `${typed} min` : typed);
  return quantity ? converted(quantity, "s") : NaN;
}
