import type { Result } from "../../model/types.js";
import { loadText } from "../loads/amounts.js";
import { durationText, timeText, windowsText } from "../schedule/times.js";
import { labelOf, unitOf } from "../source/stops.js";
import { UNITS } from "../source/units.js";
import { totalsOf, type Visit } from "../source/visits.js";
import { lengthText, verdictOf } from "../source/wording.js";
import type { Source } from "../types.js";

// What the files for maps say of a route and of its stops.

/** The length, with the time if it is known and the other way about; then the prize and the verdict. */
export function routeCaption(source: Source, result: Result, visits: Visit[]): string {
  const unit = unitOf(source);
  const { duration, distance } = totalsOf(visits);
  const both = duration !== undefined && distance !== undefined && unit;
  const length = both
    ? `${lengthText(UNITS[unit].isTime ? distance : result.length, UNITS[unit].isTime ? "m" : unit)} in ${durationText(duration)}`
    : lengthText(result.length, unit);
  const prize = result.prize === undefined ? "" : `, prize ${lengthText(result.prize, undefined)}`;
  const { minimize = "length" } = source.problem;
  const aim = minimize === "finish" || minimize === "duration" ? `, by ${minimize}` : "";
  return `${length}${prize}${aim}, ${verdictOf(result, source)}`;
}

/** Empty for a stop with no times, reached directly. */
export function visitCaption(source: Source, visit: Visit, isFirst: boolean): string {
  const { arrival, wait, begin = 0, late, load, breaks = [], passed } = visit;
  return [
    ...breaks.map((rest) => `break ${windowsText([[rest.begin, rest.leave]], source)}`),
    arrival !== undefined && `${isFirst ? "start" : "arrive"} ${timeText(arrival, source)}`,
    wait && `wait ${durationText(wait, source)}`,
    wait && begin > (arrival ?? 0) && `begin ${timeText(begin, source)}`,
    late && `${durationText(late, source)} late`,
    load !== undefined && `load ${loadText(load, source.loadUnits)}`,
    passed.length > 0 && `via ${passed.map((stop) => labelOf(source, stop)).join(", ")}`,
  ]
    .filter(Boolean)
    .join(", ");
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Text that stays text in XML. Characters that XML cannot hold become U+FFFD. */
export function escapeXml(text: string): string {
  return text
    .replace(/[&<>"]/g, (sign) => ENTITIES[sign])
    .replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd");
}

/** XML Schema's decimal has no exponent. */
export function decimalText(value: number): string {
  return value !== 0 && Math.abs(value) < 1e-6 ? value.toFixed(20) : String(value);
}
