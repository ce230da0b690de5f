import { say, show } from "../../model/diagnostics.js";
import { checkFields } from "../../model/read-values.js";
import { advice, fileError, give, note, option, warn, withoutWarnings } from "../source/messages.js";
import { startOf, unitOf, type Window } from "../source/stops.js";
import { UNITS, unitNamed } from "../source/units.js";
import { SCHEDULE_ROLES } from "../table/headings.js";
import type { ScheduleOptions, Source, Unit } from "../types.js";
import {
  calendarOf,
  headingOf,
  isMoment,
  readPrecedence,
  readTimeColumn,
  readWindowColumns,
  serviceScale,
  stopError,
  type TimeColumn,
  type Timed,
  toMoment,
  type WindowColumns,
  windowScale,
} from "./clock.js";
import { changeWindows, endByClosing, noteStart, setBackBy, setDeparture } from "./hours.js";
import { setLateness } from "./lateness.js";
import {
  DAY,
  durationText,
  type Moment,
  parseDuration,
  parseMoment,
  parseTime,
  splitRange,
  timeText,
} from "./times.js";

type Times = (number | null)[];

/** How the cells and the typed times of a source become its problem's numbers. A typed time that is none gives NaN. */
interface TimeReader {
  window(column: TimeColumn, isLatest: boolean): Times;
  service(column: TimeColumn): Times;
  typed(text: string): number;
}

/**
 * Puts a source's columns for windows, service, lateness and precedence into its problem. Where anything has a unit of
 * time, all times become seconds and the source gets a `clock`. Call it once the costs, the start and `minimize` are settled.
 */
export function withSchedule(given: Source, options: ScheduleOptions = {}): Source {
  checkFields(options, "the options", ["speed", "depart", "backBy", "now", "breaks", "lateness", "endByClosing"]);
  const source = withoutWarnings(given, (_, remedy) => remedy?.schedule);
  const { problem } = source;
  noteColumns(source);
  const precedence = readPrecedence(source);
  if (precedence) problem.precedence = precedence;

  const pairs = readWindowColumns(source);
  const ends = pairs.flatMap(({ opens, closes }) => [opens ?? [], closes ?? []].flat());
  const service = readTimeColumn(source, "service");
  const isAsked = Object.values(options).some((value) => value !== undefined);
  const ownTimes = problem.windows ?? problem.service ?? problem.breaks?.[0] ?? problem.lateness ?? problem.now;
  if (!isAsked && (ends[0] ?? service ?? ownTimes) == null && (problem.minimize ?? "length") === "length")
    return source;
  const speed = options.speed === undefined ? undefined : parseSpeed(options.speed);
  const breaks = options.breaks?.map(splitBreak);
  const typed = [options.depart, options.backBy, options.now, ...(breaks ?? []).flatMap(({ window }) => window)];
  const moments = typed.map((text) => parseMoment(text ?? "")).filter(isMoment);
  const hasUnits =
    [...ends, service].some((column) => column?.unit || column?.cells.some(isMoment)) ||
    breaks?.some(({ duration }) => Number.isNaN(Number(duration)));
  // Bare numbers throughout are the library's own fields. But no van's speed is meant in metres a second.
  const isOnGround =
    unitOf(source) && (speed ? source.rows && ends.length === 0 : !problem.speed && !problem.durations);
  const hasClock = source.clock || hasUnits || speed?.time || moments.length > 0 || knowsSeconds(source) || isOnGround;

  restoreWindows(source);
  const own = ({ cells }: TimeColumn): Times => cells as Times;
  const reader: TimeReader = hasClock
    ? startClock(source, ends, moments)
    : { window: own, service: own, typed: (text) => parseTime(text, source) };
  if (service) problem.service = reader.service(service).map((time) => time ?? 0);
  if (pairs.length > 0) setWindows(source, pairs, reader);
  setTypedTimes(source, options, reader);
  if (breaks) problem.breaks = breaks.map((written) => readBreak(source, written, reader));
  if (hasClock) setSeconds(source, speed);
  else if (speed) {
    problem.speed = speed.value;
    if (problem.durations) warnOfUnusedSpeed(source);
  }
  setLateness(source, options.lateness);
  noteStart(source);
  return source;
}

function noteColumns(source: Source): void {
  const { header = [], columns = {} } = source;
  const roles = SCHEDULE_ROLES.filter((role) => columns[role] !== undefined);
  if (roles.length > 0)
    note(source, `Columns: ${roles.map((role) => `${role} = ${headingOf(source, role)}`).join(", ")}.`);
  const second = header[(columns.earliest2 ?? columns.latest2 ?? 0) - 1];
  const third = second?.includes("2") && header.find((heading) => heading === second.replace("2", "3"));
  if (third) {
    const text = `Column ${show(third)} is not used. For more than two windows, put them in one cell, as in 8:00-9:00, 11:00-12:00, 14:00-15:00.`;
    warn(source, "unused-input", text, { field: "windows" });
  }
}

/** Undoes what an earlier call narrowed the windows by, as in a saved result, so that other limits can replace that. */
function restoreWindows(source: Source): void {
  const { problem, hours, clock } = source;
  if (hours) problem.windows = hours.windows;
  else if (clock?.departure !== undefined) {
    changeWindows(source, ([[from, to], ...later], stop) => [
      [stop === startOf(problem) && from === clock.departure ? null : from, to],
      ...later,
    ]);
  }
}

/** Gives the source a clock, and turns the times that its problem has into seconds. */
function startClock(source: Source, ends: TimeColumn[], typed: Moment[]): TimeReader {
  const unit = unitOf(source);
  const costUnit = unit && UNITS[unit].isTime ? unit : knowsSeconds(source) ? "s" : undefined;
  const scale = windowScale(source, ends, costUnit);
  const momentsOf = (column: TimeColumn, bare: number) =>
    column.cells.map((cell: Timed) =>
      typeof cell === "number" ? toMoment(cell, column.unit ? UNITS[column.unit].size : bare) : cell,
    );
  const { clock, secondsOf } = calendarOf([...ends.flatMap((end) => momentsOf(end, scale)), ...typed].filter(isMoment));
  // A problem's own numbers are in the unit of its costs.
  if (!source.clock && !source.problem.durations) scaleTimes(source, UNITS[costUnit ?? "s"].size);
  source.clock = { ...source.clock, ...clock };
  const inSeconds =
    ends.some((end) => end.cells.some(Boolean)) &&
    scale === 1 &&
    ends.every((end) => (end.unit ?? "s") === "s" && !end.cells.some(isMoment));
  return {
    window: (column, isLatest) => momentsOf(column, scale).map((cell) => cell && secondsOf(cell, isLatest)),
    service: (column) =>
      momentsOf(column, serviceScale(source, column, inSeconds ? "s" : "min")).map((cell) => cell?.seconds ?? null),
    typed(text) {
      const moment = parseMoment(text);
      return moment ? secondsOf(moment, false) : Number(text) > 24 ? NaN : parseTime(text, source);
    },
  };
}

/** Every field of a problem that is a time, or is weighed against one. */
function scaleTimes(source: Source, scale: number): void {
  const { problem, hours } = source;
  if (scale === 1) return;
  const scaled = (times: ArrayLike<number | null>, by = scale): Times => Array.from(times, (time) => time && time * by);
  if (problem.windows) changeWindows(source, (windows) => windows.map((window) => scaled(window) as Window));
  problem.service &&= scaled(problem.service);
  problem.breaks &&= problem.breaks.map(({ duration, window }) => ({
    duration: duration * scale,
    window: scaled(window),
  }));
  problem.now &&= problem.now * scale;
  if (hours?.backBy) source.hours = { ...hours, backBy: hours.backBy * scale };
  const { lateness, minimize } = problem;
  if ((minimize ?? "length") !== "length") problem.penalties &&= scaled(problem.penalties);
  else if (lateness) problem.lateness = typeof lateness === "number" ? lateness / scale : scaled(lateness, 1 / scale);
}

function setWindows(source: Source, pairs: WindowColumns[], reader: TimeReader): void {
  const times = pairs.map(({ opens, closes }) => [
    opens && reader.window(opens, false),
    closes && reader.window(closes, true),
  ]);
  const remedy = source.clock ? "; write 5 in the afternoon as 17:00, and 2 the next night as 26:00" : "";
  changeWindows(source, (_, stop) => {
    const windows: Window[] = [];
    for (const [i, { role }] of pairs.entries()) {
      const [from, given] = times[i].map((column) => column?.[stop] ?? null);
      // As a closing time, 0:00 is the midnight that ends the day.
      const to = source.clock && given === 0 && from ? DAY : given;
      if (from === null && to === null) continue;
      if ((from ?? 0) > (to ?? Infinity))
        throw stopError(source, stop, role, `closes before it opens, at ${timeText(from ?? 0, source)}${remedy}`);
      if (windows.length > 0 && (from ?? 0) < (windows[windows.length - 1][1] ?? Infinity))
        throw stopError(source, stop, role, `is of a window that opens before the one ahead of it has closed${remedy}`);
      windows.push([from, to]);
    }
    return windows.length > 0 ? windows : [[null, null]];
  });
}

function setTypedTimes(source: Source, options: ScheduleOptions, reader: TimeReader): void {
  const { problem, clock, hours } = source;
  const timeOf = (name: "depart" | "backBy" | "now"): number | undefined => {
    const text = options[name];
    const time = text === undefined ? undefined : reader.typed(text);
    if (time === undefined || time >= 0) return time;
    throw fileError("invalid-value", say`${option(name)} must be a time, such as 8:30, not ${show(text)}`);
  };
  const departure = timeOf("depart") ?? clock?.departure;
  const backBy = timeOf("backBy") ?? hours?.backBy;
  const mustEnd = options.endByClosing ?? hours?.endByClosing;
  const isSoft =
    options.lateness !== "none" && (options.lateness ?? problem.lateness ?? source.columns?.lateness) != null;
  if (options.now !== undefined) problem.now = timeOf("now");
  // Without a clock there is no other record of the departure.
  if (departure !== undefined && !clock) setDeparture(source, departure);
  if (hours || backBy !== undefined || mustEnd)
    source.hours = { windows: problem.windows, backBy, endByClosing: mustEnd };
  if (mustEnd) endByClosing(source, isSoft);
  if (departure !== undefined && clock) {
    setDeparture(source, departure);
    clock.departure = departure;
  }
  if (backBy !== undefined) setBackBy(source, backBy, isSoft);
}

interface WrittenBreak {
  text: string;
  duration: string;
  window: string[];
}

/** A break with one time begins just then. */
function splitBreak(text: string): WrittenBreak {
  const [duration, ...rest] = String(text).split("@");
  const times = rest.join("@").trim();
  return { text, duration: duration.trim(), window: splitRange(times) ?? [times, times] };
}

function readBreak(source: Source, written: WrittenBreak, reader: TimeReader): { duration: number; window: number[] } {
  const duration = source.clock ? parseDuration(written.duration) : Number(written.duration || NaN);
  const window = written.window.map(reader.typed);
  const [from, to] = window.map((time) => timeText(time, source));
  if (!(duration >= 0 && window[0] <= window[1])) {
    const form = "a duration and the times between which it begins, as in 45min@12:00-13:30";
    throw fileError("invalid-value", say`${option("breaks")} must be ${form}, not ${show(written.text)}`);
  }
  note(
    source,
    `A break of ${durationText(duration, source)} begins ${from === to ? `at ${to}` : `between ${from} and ${to}`}.`,
  );
  return { duration, window };
}

/** So much `length` in a `time`. A bare number has neither, and `30/h` is in the file's own lengths. */
interface Speed {
  value: number;
  length?: Unit;
  time?: Unit;
}

const SHORT: Record<string, string> = { kph: "km/h", kmh: "km/h", kmph: "km/h", mph: "mi/h", mps: "m/s" };
const KNOT = 1.852;

function parseSpeed(text: string): Speed {
  const [, amount, words = ""] =
    /^([\d.]+(?:e[-+]?\d+)?) *([a-z/ ]*)$/.exec(
      String(text)
        .slice(0, 60)
        .trim()
        .toLowerCase()
        .replace(/,(?=\d\d?\b)/, "."),
    ) ?? [];
  const value = Number(amount);
  if (value > 0 && /^(?:kn|kts?|knots?)$/.test(words)) return { value: value * KNOT, length: "km", time: "h" };
  const [over, under, ...rest] = (Object.hasOwn(SHORT, words) ? SHORT[words] : words).split(/ ?(?:\/|\bper\b) ?/);
  const [length, time] = [over, under ?? ""].map(unitNamed);
  const isSound =
    words === "" ||
    (time && UNITS[time].isTime && rest.length === 0 && (over === "" || (length && !UNITS[length].isTime)));
  if (value > 0 && isSound) return { value, length, time };
  throw fileError(
    "invalid-value",
    say`${option("speed")} must be above 0, as in 30km/h, 20mph or 5m/s, not ${show(text)}`,
  );
}

/** Whether the source says how many seconds a leg takes. */
function knowsSeconds(source: Source): boolean {
  const unit = unitOf(source);
  return source.travel?.durations !== undefined || (unit !== undefined && UNITS[unit].isTime);
}

/** Sets `speed` or `durations` so that travel times come out in seconds. */
function setSeconds(source: Source, speed?: Speed): void {
  const { problem, travel } = source;
  const unit = unitOf(source);
  if (problem.durations || knowsSeconds(source)) {
    // A bare number only scales costs that are times.
    const scales = speed && !speed.time && !problem.durations && !travel?.durations;
    if (speed && !scales) warnOfUnusedSpeed(source);
    const pace = (scales ? speed.value : 1) / UNITS[unit ?? "s"].size;
    if (travel?.durations) problem.durations ??= travel.durations;
    else if (!problem.durations && (pace !== 1 || scales)) problem.speed = pace;
    return;
  }
  if (!speed) {
    if (problem.speed) return;
    const remedy = unit
      ? advice("use-travel-times")
      : say`${advice("give-speed")}, or say with ${option("unit")} that the costs are times`;
    throw fileError("missing-field", say`the times need to know how long a leg takes; ${remedy}`, { field: "speed" });
  }
  const length = speed.length ?? (speed.time ? undefined : unit === "mi" ? "mi" : unit && "km");
  if (!speed.time)
    warn(
      source,
      "guessed-reading",
      say`${option("speed", speed.value)} has no unit, and is taken for ${speed.value} ${length ?? "of the file's lengths"} an hour. To be sure, write it as in ${speed.value}${length ?? ""}/h.`,
    );
  else if (length && !unit) {
    const remedy = length === "m" ? null : { label: "Read them as metres", options: { unit: "m" as const } };
    warn(
      source,
      "guessed-reading",
      say`The file states no unit, so its lengths are taken for ${UNITS[length].name}. If they are not, ${give("unit")}.`,
      { remedy },
    );
  }
  const lengths = unit && length ? UNITS[length].size / UNITS[unit].size : 1;
  problem.speed = (speed.value * lengths) / UNITS[speed.time ?? "h"].size;
}

function warnOfUnusedSpeed(source: Source): void {
  warn(source, "unused-input", say`${option("speed")} is not used, as the travel times are known. Leave it out.`);
}
