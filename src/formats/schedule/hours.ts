// What narrows the stated windows: the departure, the time to be back by, and service that must end by closing time.

import { say } from "../../model/diagnostics.js";
import { advice, fileError, give, mention, note, option, warn } from "../source/messages.js";
import { isClosed, startOf, stopCount, type Window, windowsOf } from "../source/stops.js";
import type { Source } from "../types.js";
import { durationText, timeText, windowsText } from "./times.js";

/** Replaces the windows of every stop. */
export function changeWindows({ problem }: Source, change: (windows: Window[], stop: number) => Window[]): void {
  problem.windows = Array.from({ length: stopCount(problem) }, (_, stop) => {
    const windows = change(windowsOf(problem, stop), stop);
    if (windows.length > 1) return windows;
    return windows[0].every((time) => time === null) ? null : windows[0];
  });
}

/**
 * For an optional stop that has no time left: a window that has closed before the route begins, so that it is skipped.
 * There is none if the route may begin at 0, or if windows may be soft.
 */
function missedWindow({ problem }: Source, stop: number, isSoft: boolean): Window[] | undefined {
  const { prizes, penalties, visit, budget, done, now, end } = problem;
  const start = startOf(problem);
  const isOptional =
    (prizes ?? penalties ?? visit ?? budget) != null && prizes?.[stop] !== null && penalties?.[stop] !== null;
  const isFree = start !== undefined && ![start, end, ...(done ?? [])].includes(stop);
  return isOptional && isFree && !isSoft && (now ?? windowsOf(problem, start)[0][0]) ? [[0, 0]] : undefined;
}

/** A window's latest time is for service to begin, so service that must end by then begins that much sooner. */
export function endByClosing(source: Source, isSoft: boolean): void {
  const { problem } = source;
  if (!problem.windows || !problem.service) {
    warn(
      source,
      "unused-input",
      say`${option("endByClosing")} is not used, as it needs closing times and service times.`,
    );
    return;
  }
  changeWindows(source, (windows, stop) => {
    // The start's closing time is for the return, which has no service.
    if (isClosed(problem) && stop === startOf(problem)) return windows;
    const stay = problem.service?.[stop] ?? 0;
    const shortened = windows.map(([from, to]): Window => [from, to === null ? to : to - stay]);
    const fitting = shortened.filter(([from, to]) => to === null || to >= (from ?? 0));
    const left = fitting.length > 0 ? fitting : missedWindow(source, stop, isSoft);
    if (left) return left;
    const text = `${mention(source, stop)} is open ${windowsText(windows, source)}, which is too short for its service of ${durationText(stay, source)}`;
    throw fileError("empty-window", say`${text}; mend it, or leave out ${option("endByClosing")}`, { stops: [stop] });
  });
  note(source, "Service ends by closing time, so the windows shown are those in which it may begin.");
}

/** The clock starts at the first stop's earliest time. If any stop may be first, none may open sooner. */
export function setDeparture(source: Source, time: number): void {
  const start = startOf(source.problem);
  changeWindows(source, (windows, stop) => {
    if (start !== undefined && stop !== start) return windows;
    const [first, ...later] = windows.filter(([, to]) => to === null || to >= time);
    if (!first) {
      throw fileError(
        "conflicting-fields",
        say`${mention(source, stop)} closes at ${timeText(windows.at(-1)?.[1] ?? 0, source)}, before the departure; give an earlier ${option("depart")}, or ${advice("another-start")}`,
        { stops: [stop] },
      );
    }
    const opens = Math.max(time, first[0] ?? 0);
    if (stop === start && opens > time) {
      const text = say`${mention(source, stop)} opens at ${timeText(opens, source)}, so the route cannot begin at ${timeText(time, source)} as ${option("depart")} asks. To begin then, change its opening time.`;
      warn(source, "unused-input", text, { stops: [stop] });
    }
    return [[opens, first[1]], ...later];
  });
}

/** A round trip ends on its return, and an open route when its last service does: any stop's, if any may be last. */
export function setBackBy(source: Source, time: number, isSoft: boolean): void {
  const { problem } = source;
  const closed = isClosed(problem);
  const last = closed ? startOf(problem) : (problem.end ?? undefined);
  changeWindows(source, (windows, stop) => {
    if (last !== undefined && stop !== last) return windows;
    const latest = time - (closed ? 0 : (problem.service?.[stop] ?? 0));
    const open = windows.filter(([from]) => (from ?? 0) <= latest);
    const final = open.pop();
    if (!final) {
      const missed = missedWindow(source, stop, isSoft);
      if (missed) return missed;
      const what = closed ? "is not left until" : "cannot be finished before";
      const soonest = (windows[0][0] ?? 0) + time - latest;
      const text = say`${option("backBy")} ${timeText(time, source)} is too early: ${mention(source, stop)} ${what} ${timeText(soonest, source)}`;
      throw fileError("conflicting-fields", text, { stops: [stop] });
    }
    const closes = Math.min(latest, final[1] ?? latest);
    // A return may fall between two of the start's windows, and only the last one limits it.
    const isBetween = closed && closes < latest && open.length + 1 < windows.length;
    if (closed && closes < latest && !isBetween) {
      const text = say`${mention(source, stop)} closes at ${timeText(closes, source)}, so the route is back by then, which is sooner than ${option("backBy")} asks.`;
      warn(source, "unused-input", text, { stops: [stop] });
    }
    return [...open, [final[0], closes], ...(isBetween ? [[latest, latest] as Window] : [])];
  });
}

/** The first row's window binds the whole route, which its owner may not expect. */
export function noteStart(source: Source): void {
  const { problem, clock } = source;
  const start = startOf(problem);
  if (start === undefined || !clock || !(problem.windows || problem.breaks?.length)) return;
  const windows = windowsOf(problem, start);
  const [from, to] = [windows[0][0], windows[windows.length - 1][1]];
  const back = to !== null && isClosed(problem) ? `, and must be back by ${timeText(to, source)}` : "";
  const remedy = from === null && problem.now == null ? say`; for a later time, ${give("depart")}` : "";
  const phrase = say`The route begins at ${mention(source, start)} at ${timeText(from ?? 0, source)} or later${back}${remedy}.`;
  note(source, { phrase, topic: "start" });
}
