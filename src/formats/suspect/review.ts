import { show } from "../../model/diagnostics.js";
import { pairsOf } from "../stops.js";
import type { Source } from "../types.js";
import { warn } from "../warnings.js";
import { warnOfMinutes } from "./degrees.js";
import { warnOfPlaces } from "./places.js";

/** Warns of what is suspect in the stops of any kind of file. */
export function review(source: Source): void {
  const { problem } = source;
  const points = problem.points && (ArrayBuffer.isView(problem.points) ? pairsOf(problem.points) : problem.points);
  if (points) warnOfPlaces(source, points);
  if (points && problem.metric === "tsplib-geo") warnOfMinutes(source, points);
  warnOfIdleColumns(source);
}

/** They would change the answer to a file that was solved without them, so they wait for a flag. */
function warnOfIdleColumns(source: Source): void {
  const { problem, header, columns = {} } = source;
  const times = [
    problem.windows ? [] : [columns.earliest, columns.latest],
    problem.service ? [] : [columns.service],
  ].flat();
  const idle = [...new Set([...times, problem.precedence ? undefined : columns.after])].filter(
    (column) => column !== undefined,
  );
  if (idle.length === 0) return;
  const names = idle.map((column) => (header ? show(header[column - 1]) : column)).join(", ");
  const needsSpeed = problem.points && times.some((column) => column !== undefined);
  const how = needsSpeed ? "give --speed with a value such as 30km/h, or give --roads" : "give --schedule";
  const [subject, object] = idle.length > 1 ? [`Columns ${names} are`, "them"] : [`Column ${names} is`, "it"];
  warn(source, `${subject} not used. For a route that keeps to ${object}, ${how}.`, {
    label: `Keep to ${object}`,
    schedule: true,
  });
}
