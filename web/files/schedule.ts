import { InputError } from "hulltour";
import { type Source, withSchedule } from "hulltour/formats";
import { notesOf } from "../../src/formats/source/messages.ts";
import { windowsOf } from "../../src/formats/source/stops.ts";
import { phraseOf, worded } from "../../src/model/diagnostics.ts";
import { tableOf } from "../plan/tables.ts";
import { metresIn, secondsIn, TOWN_SPEED } from "../plan/units.ts";
import { inOurWords } from "../ui/messages.ts";
import { refuseDay } from "./day.ts";

/** The times and the "after" pairs of a file: in force if its problem has them, and else ready to be asked for. */
export function scheduleOf(source: Source, size: number) {
  const { problem, unit, travel } = source;
  const timed = (problem.windows ?? problem.service ?? problem.durations ?? problem.speed) != null;
  const [scheduled, fault] = timed ? [source, ""] : tryColumns(source);
  refuseDay(scheduled);
  const { windows, service, speed, durations, precedence = [] } = scheduled.problem;
  const perStop = (timeOf: (stop: number) => number | null | undefined) =>
    new Float64Array(size).map((_, stop) => timeOf(stop) ?? Number.NaN);
  // Times that are typed into the page go by the clock wherever the costs have a unit.
  const { departure = null, ...day } = scheduled.clock ?? {};
  const clock = scheduled.clock || (unit && !timed && !windows && !service) ? day : null;
  const [metres, seconds] = clock ? [metresIn(unit), secondsIn(unit)] : [];
  const saidBefore = new Set([...(source.notes ?? []), ...(source.warnings ?? [])]);
  // The page has its own fields for the start and the speed.
  const notes = notesOf(scheduled).filter(({ topic }) => topic !== "start");
  const warnings = (scheduled.diagnostics ?? []).filter(({ field }) => field !== "speed" && field !== "unit");
  const phrases = [...notes.map(({ phrase }) => phrase), ...warnings.map(phraseOf)];
  return {
    fault,
    /** How the columns were understood. */
    notes: phrases.filter((phrase) => !saidBefore.has(worded(phrase))).map(inOurWords),
    fields: {
      timed,
      clock,
      earliest: perStop((stop) => windows && windowsOf({ windows }, stop)[0][0]),
      latest: perStop((stop) => windows && windowsOf({ windows }, stop)[0][1]),
      service: perStop((stop) => service?.[stop] || null),
      departure,
      stay: 0,
      speed: speed ? speed * (metres ?? seconds ?? 1) : metres && !timed ? TOWN_SPEED : (metres ?? 1),
      durations: tableOf(durations ?? (timed || secondsIn(unit) ? null : travel?.durations)),
      precedence: problem.precedence ?? [],
      unusedPrecedence: problem.precedence ? [] : precedence,
    },
  };
}

/** A fault in these columns is shown only when they are asked for: the file is good without them. */
function tryColumns(source: Source): [Source, fault: string] {
  const { earliest, latest, service, after } = source.columns ?? {};
  let fault = "";
  // Clock times on lengths need a speed. The page shows this one, to be changed.
  for (const options of (earliest ?? latest ?? service ?? after)
    ? [{}, { speed: `${Math.round(3.6 * TOWN_SPEED)} km/h` }]
    : []) {
    try {
      return [withSchedule(source, options), ""];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      fault = inOurWords(phraseOf(error));
    }
  }
  return [source, fault];
}
