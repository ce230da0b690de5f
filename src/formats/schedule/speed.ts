import { InputError, show } from "../../model/diagnostics.js";
import { unitOf } from "../stops.js";
import type { Source, Unit } from "../types.js";
import { UNITS, unitNamed } from "../units.js";
import { warn } from "../warnings.js";

/** So much `length` in a `time`. A bare number has neither, and `30/h` is in the file's own lengths. */
export interface Speed {
  value: number;
  length?: Unit;
  time?: Unit;
}

const SHORT: Record<string, string> = { kph: "km/h", kmh: "km/h", kmph: "km/h", mph: "mi/h", mps: "m/s" };
const KNOT = 1.852;

export function parseSpeed(text: string): Speed {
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
  throw new InputError(`--speed must be above 0, as in 30km/h, 20mph or 5m/s, not ${show(text)}`);
}

/** Whether the source says how many seconds a leg takes. */
export function knowsSeconds(source: Source): boolean {
  const unit = unitOf(source);
  return source.travel?.durations !== undefined || (unit !== undefined && UNITS[unit].isTime);
}

/** Sets `speed` or `durations` so that travel times come out in seconds. */
export function setSeconds(source: Source, speed?: Speed): void {
  const { problem, travel } = source;
  const unit = unitOf(source);
  if (problem.durations || knowsSeconds(source)) {
    // A bare number only scales costs that are times.
    const scales = speed && !speed.time && !problem.durations && !travel?.durations;
    if (speed && !scales) warn(source, "--speed is not used, as the travel times are known. Leave it out.");
    const pace = (scales ? speed.value : 1) / UNITS[unit ?? "s"].size;
    if (travel?.durations) problem.durations ??= travel.durations;
    else if (!problem.durations && (pace !== 1 || scales)) problem.speed = pace;
    return;
  }
  if (!speed) {
    if (problem.speed) return;
    const remedy = unit
      ? "give --speed with a value such as 30km/h, or give --roads"
      : "give --speed, or say with --unit that the costs are times";
    throw new InputError(`the times need to know how long a leg takes; ${remedy}`);
  }
  const length = speed.length ?? (speed.time ? undefined : unit === "mi" ? "mi" : unit && "km");
  if (!speed.time)
    warn(
      source,
      `--speed ${speed.value} has no unit, and is taken for ${speed.value} ${length ?? "of the file's lengths"} an hour. To be sure, write it as in ${speed.value}${length ?? ""}/h.`,
    );
  else if (length && !unit) {
    const remedy = length === "m" ? null : { label: "Read them as metres", options: { unit: "m" as const } };
    warn(
      source,
      `The file states no unit, so its lengths are taken for ${UNITS[length].name}. If they are not, give --unit.`,
      remedy,
    );
  }
  const lengths = unit && length ? UNITS[length].size / UNITS[unit].size : 1;
  problem.speed = (speed.value * lengths) / UNITS[speed.time ?? "h"].size;
}
