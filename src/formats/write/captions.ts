// What the files for maps say of a route and of its stops.
import type { Result } from "../../model/types.js";
import { durationText, timeText } from "../schedule/text.js";
import { labelOf, unitOf } from "../stops.js";
import type { Source } from "../types.js";
import { UNITS } from "../units.js";
import { totalsOf, type Visit } from "../visits.js";
import { lengthText, verdictOf } from "../wording.js";

/** The length, with the time if it is known and the other way about; then the prize and the verdict. */
export function routeCaption(source: Source, result: Result, visits: Visit[]): string {
  const unit = unitOf(source);
  const { duration, distance } = totalsOf(visits);
  const both = duration !== undefined && distance !== undefined && unit;
  const length = both
    ? `${lengthText(UNITS[unit].isTime ? distance : result.length, UNITS[unit].isTime ? "m" : unit)} in ${durationText(duration)}`
    : lengthText(result.length, unit);
  const prize = result.prize === undefined ? "" : `, prize ${lengthText(result.prize, undefined)}`;
  return `${length}${prize}, ${verdictOf(result)}`;
}

/** Empty for a stop with no times, reached directly. */
export function visitCaption(source: Source, { arrival, wait, passed }: Visit, isFirst: boolean): string {
  return [
    arrival !== undefined && `${isFirst ? "start" : "arrive"} ${timeText(arrival, source)}`,
    wait && `wait ${durationText(wait, source)}`,
    passed.length > 0 && `via ${passed.map((stop) => labelOf(source, stop)).join(", ")}`,
  ]
    .filter(Boolean)
    .join(", ");
}
