// The price of lateness in people's units: `2km/min`, `10min/h`, or a bare 3 for three minutes of driving a minute late.

import { say, show } from "../../model/diagnostics.js";
import { fileError, note, option } from "../source/messages.js";
import { unitOf } from "../source/stops.js";
import { tidy, UNITS, unitNamed } from "../source/units.js";
import { parseNumber } from "../table/numbers.js";
import type { Source, Unit } from "../types.js";
import { cellsOf, headingOf, stopError } from "./clock.js";

/** What the objective is counted in. A time that is minimised is in seconds, if there is a clock. */
function objectiveUnitOf(source: Source): Unit | undefined {
  if ((source.problem.minimize ?? "length") === "length") return unitOf(source);
  return source.clock && "s";
}

/** What a second of driving adds to the objective, where that is the same on every leg. */
function costOfDriving(source: Source): number | undefined {
  const unit = objectiveUnitOf(source);
  if (unit && UNITS[unit].isTime) return 1 / UNITS[unit].size;
  return source.problem.durations ? undefined : source.problem.speed;
}

/** In the problem's own numbers, or else what is wrong with the text. `per` is the unit of a bare number, as a heading states it. */
export function latenessOf(source: Source, text: string, per = ""): number | string {
  const [, numeral = "", words] = /^([\d.,]+(?:e[-+]?\d+)?) ?(.*)$/i.exec(text.trim().slice(0, 60)) ?? [];
  const value = [source.decimal ?? ".", "." as const, "," as const]
    .map((mark) => parseNumber(numeral, mark))
    .find((number) => number >= 0);
  const stated = words || per;
  const [over, under = "", ...rest] = stated.split(/ ?(?:\/|\bper\b) ?/);
  const [price, time] = [over, under].map(unitNamed);
  if (value === undefined || (stated && !(time && UNITS[time].isTime && (price || !over) && rest.length === 0)))
    return "is not a price of lateness, such as 3 or 2km/min";
  if (!source.clock) return stated ? "has a unit, but the problem's times have none" : value;
  const unit = objectiveUnitOf(source);
  const perSecond = value / UNITS[time ?? "s"].size;
  if (time && !price) return perSecond;
  if (price && !UNITS[price].isTime) {
    if (unit && !UNITS[unit].isTime) return tidy((perSecond * UNITS[price].size) / UNITS[unit].size);
    return unit
      ? "is a length, but a time is minimised; write it as in 3min/min"
      : "is a length, but the file states no unit";
  }
  const driving = costOfDriving(source);
  if (driving !== undefined) return tidy(perSecond * UNITS[price ?? "s"].size * driving);
  return `must say what a minute late is worth in length, as in ${unit ? "2km" : "2"}/min`;
}

/** From the option, or else from a column, in which a blank is a hard window. */
export function setLateness(source: Source, text?: string): void {
  const { problem, header, columns } = source;
  const cells = cellsOf(source, "lateness");
  if (text === "none") problem.lateness = undefined;
  else if (text !== undefined) {
    const rate = latenessOf(source, String(text));
    if (typeof rate === "string") throw fileError("invalid-value", say`${option("lateness")} ${show(text)} ${rate}`);
    problem.lateness = rate;
    const worth = Number.isNaN(Number(text)) || !source.clock ? "" : `: a minute late counts as ${text} min of driving`;
    note(source, `Every stop, and the end of the route, may be late${worth}.`);
  } else if (cells && problem.lateness == null) {
    const per = /[([]([^)\]]*(?:\/|per )[^)\]]*)[)\]]/.exec(
      header?.[(columns?.lateness ?? 0) - 1]?.slice(0, 100) ?? "",
    )?.[1];
    problem.lateness = cells.map((cell, stop) => {
      const rate = cell === "" ? null : latenessOf(source, cell, per);
      if (typeof rate === "string")
        throw stopError(source, stop, "lateness", `${rate}; leave it blank for a hard window`);
      return rate;
    });
    if (source.clock && !per)
      note(
        source,
        `A number in column ${headingOf(source, "lateness")} is the minutes of driving that a minute late counts as.`,
      );
  }
}
