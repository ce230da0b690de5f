import { say, show } from "../../model/diagnostics.js";
import { checkFields } from "../../model/read-values.js";
import {
  advice,
  fileError,
  give,
  listNotes,
  mention,
  note,
  notesOf,
  option,
  warn,
  warningsOf,
} from "../source/messages.js";
import { isClosed, stopCount, unitOf } from "../source/stops.js";
import { UNITS, unitNamed } from "../source/units.js";
import { SCHEDULE_ROLES } from "../table/headings.js";
import type { Source, Unit } from "../types.js";
import {
  calendarOf,
  headingOf,
  isMoment,
  readPrecedence,
  readTimeColumn,
  serviceScale,
  stopError,
  type TimeColumn,
  type Timed,
  toMoment,
  windowScale,
} from "./clock.js";
import { DAY, parseMoment, parseTime, timeText } from "./times.js";

export interface ScheduleOptions {
  /** Such as `30 km/h`. None is needed where the costs or `travel` are times. */
  speed?: string;
  /** Such as `8:30`: when the route begins. */
  depart?: string;
}

type Times = (number | null)[];
type Columns = Record<"earliest" | "latest" | "service", TimeColumn | undefined>;

/**
 * Puts a source's columns for windows, service and precedence into its problem. Where anything has a unit of time, all
 * times become seconds and the source gets a `clock`. Call it once the costs and the start are settled.
 */
export function withSchedule(given: Source, options: ScheduleOptions = {}): Source {
  checkFields(options, "the options", ["speed", "depart"]);
  const { warnings, remedies, diagnostics } = warningsOf(given);
  const stands = (_: unknown, i: number): boolean => !remedies[i]?.schedule;
  const problem = { ...given.problem };
  const source: Source = {
    ...given,
    problem,
    notes: listNotes(notesOf(given)),
    warnings: warnings.filter(stands),
    remedies: remedies.filter(stands),
    diagnostics: diagnostics.filter(stands),
  };
  const roles = SCHEDULE_ROLES.filter((role) => source.columns?.[role] !== undefined);
  if (roles.length > 0)
    note(source, `Columns: ${roles.map((role) => `${role} = ${headingOf(source, role)}`).join(", ")}.`);
  const precedence = readPrecedence(source);
  if (precedence) problem.precedence = precedence;

  const [earliest, latest, service] = (["earliest", "latest", "service"] as const).map((role) =>
    readTimeColumn(source, role),
  );
  const columns = { earliest, latest, service };
  if ((earliest ?? latest ?? service ?? options.speed ?? options.depart ?? problem.windows ?? problem.service) == null)
    return source;
  const speed = options.speed === undefined ? undefined : parseSpeed(options.speed);
  const hasUnits = Object.values(columns).some((column) => column?.unit || column?.cells.some(isMoment));
  // Bare numbers throughout are the library's own fields. But no van's speed is meant in metres a second.
  const isOnGround =
    unitOf(source) && (speed ? source.rows && !earliest && !latest : !problem.speed && !problem.durations);
  if (
    source.clock ||
    hasUnits ||
    speed?.time ||
    parseMoment(options.depart ?? "") ||
    knowsSeconds(source) ||
    isOnGround
  ) {
    setClockTimes(source, columns, options.depart);
    setSeconds(source, speed);
  } else {
    setTimes(source, ...Object.values(columns).map((column) => column?.cells as Times | undefined));
    if (speed) problem.speed = speed.value;
    if (speed && problem.durations) warnOfUnusedSpeed(source);
    if (options.depart !== undefined) setDeparture(source, parseTime(options.depart, source), options.depart);
  }
  noteStart(source);
  return source;
}

function setClockTimes(source: Source, { earliest, latest, service }: Columns, depart?: string): void {
  const { problem } = source;
  const unit = unitOf(source);
  const costUnit = unit && UNITS[unit].isTime ? unit : knowsSeconds(source) ? "s" : undefined;
  const ends = [earliest, latest].filter((column) => column !== undefined);
  const scale = windowScale(source, ends, costUnit);
  const momentsOf = (column: TimeColumn, bare: number) =>
    column.cells.map((cell: Timed) =>
      typeof cell === "number" ? toMoment(cell, column.unit ? UNITS[column.unit].size : bare) : cell,
    );
  const [opens, closes] = [earliest, latest].map((column) => column && momentsOf(column, scale));
  const start = depart === undefined ? null : parseMoment(depart);
  const { clock, secondsOf } = calendarOf([...(opens ?? []), ...(closes ?? []), start].filter(isMoment));
  // A problem's own numbers are in the unit of its costs.
  const own = source.clock || problem.durations ? 1 : UNITS[costUnit ?? "s"].size;
  problem.windows &&= problem.windows.map((window) => window?.flat().map((time) => time && time * own) ?? null);
  problem.service &&= Array.from(problem.service, (time) => time && time * own);

  const inSeconds =
    ends.some((end) => end.cells.some(Boolean)) &&
    scale === 1 &&
    ends.every((end) => (end.unit ?? "s") === "s" && !end.cells.some(isMoment));
  const stays = service && momentsOf(service, serviceScale(source, service, inSeconds ? "s" : "min"));
  source.clock = { ...source.clock, ...clock };
  setTimes(
    source,
    opens?.map((cell) => cell && secondsOf(cell, false)),
    closes?.map((cell) => cell && secondsOf(cell, true)),
    stays?.map((cell) => cell?.seconds ?? null),
  );
  const isBare = depart !== undefined && Number(depart) > 24;
  const departure = start
    ? secondsOf(start, false)
    : depart === undefined
      ? source.clock.departure
      : isBare
        ? NaN
        : parseTime(depart, source);
  if (departure === undefined) return;
  setDeparture(source, departure, depart);
  source.clock.departure = departure;
}

function setTimes(source: Source, ...[opens, closes, stays]: (Times | undefined)[]): void {
  if (stays) source.problem.service = stays.map((time) => time ?? 0);
  const windows = (opens ?? closes)?.map((_, stop) => {
    const [from, given] = [opens?.[stop] ?? null, closes?.[stop] ?? null];
    // As a closing time, 0:00 is the midnight that ends the day.
    const to = source.clock && given === 0 && from ? DAY : given;
    if (from === null || to === null || from <= to) return from === null && to === null ? null : [from, to];
    const remedy = source.clock ? "; write 5 in the afternoon as 17:00, and 2 the next night as 26:00" : "";
    throw stopError(source, stop, "latest", `closes before it opens, at ${timeText(from, source)}${remedy}`);
  });
  if (windows) source.problem.windows = windows;
}

const startOf = ({ problem }: Source): number | undefined =>
  problem.start ?? (isClosed(problem) ? (problem.order?.[0] ?? 0) : undefined);

/** The clock starts at the first stop's earliest time. If any stop may be first, none may open sooner. */
function setDeparture(source: Source, time: number, text?: string): void {
  if (!(time >= 0))
    throw fileError("invalid-value", say`${option("depart")} must be a time, such as 8:30, not ${show(text)}`);
  const { problem } = source;
  const start = startOf(source);
  problem.windows = Array.from({ length: stopCount(problem) }, (_, stop) => {
    const window = problem.windows?.[stop] ?? null;
    if (start !== undefined && stop !== start) return window;
    const [from, to] = window?.flat() ?? [null, null];
    if (to === null || to >= time) return [stop === start ? time : Math.max(time, from ?? 0), to];
    throw fileError(
      "conflicting-fields",
      say`${mention(source, stop)} closes at ${timeText(to, source)}, before the departure; give an earlier ${option("depart")}, or ${advice("another-start")}`,
      { stops: [stop] },
    );
  });
}

/** The first row's window binds the whole route, which its owner may not expect. */
function noteStart(source: Source): void {
  const start = startOf(source);
  const { windows } = source.problem;
  if (start === undefined || !windows || !source.clock) return;
  const [from, to] = windows[start]?.flat() ?? [null, null];
  const back = to !== null && isClosed(source.problem) ? `, and must be back by ${timeText(to, source)}` : "";
  const remedy = from === null ? say`; for a later time, ${give("depart")}` : "";
  const phrase = say`The route begins at ${mention(source, start)} at ${timeText(from ?? 0, source)}${back}${remedy}.`;
  note(source, { phrase, topic: "start" });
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
