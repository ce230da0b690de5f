// The library's messages are written for the command. These put them in the page's terms.
import type { Columns, ReadOptions } from "hulltour/formats";
import { nameOf, type Plan } from "../plan/plan.ts";

type Setting = keyof Columns | Exclude<keyof ReadOptions, "columns" | "metric">;

/** The label of each reading setting, and the command's flag for it. */
const SETTINGS: Record<Setting, [label: string, flag: string]> = {
  latitude: ["Latitude", "--lat"],
  longitude: ["Longitude", "--lon"],
  x: ["x", "--x"],
  y: ["y", "--y"],
  name: ["Name", "--name"],
  id: ["Id", "--id"],
  order: ["Place in order", "--order-column"],
  penalty: ["Penalty", "--penalty-column"],
  format: ["Format", "--format"],
  delimiter: ["Delimiter", "--delimiter"],
  decimal: ["Decimal mark", "--decimal"],
  encoding: ["Encoding", "--encoding"],
  sheet: ["Sheet", "--sheet"],
  costs: ["OSRM costs", "--costs"],
  keepRoute: ["GPX route", "--keep-route"],
};

const TERMS: readonly [RegExp, string][] = [
  [/^gpx\b/, "GPX"],
  [/^geojson\b/, "GeoJSON"],
  [/\buse auto\b/, "use “Automatic”"],
  [/\bfixedEdges(?= cannot|;)/, "the file's fixed edges"],
];

export const labelOf = (setting: Setting) => SETTINGS[setting][0];

/** Names the page's settings in place of flags. */
export function withLabels(message: string): string {
  return sentence(message).replace(/(?<=^|\s)--[a-z-]+/g, (word) => {
    const setting = Object.values(SETTINGS).find(([, flag]) => flag === word);
    return setting ? `“${setting[0]}”` : word;
  });
}

/** The page shows kilometres and hours, so the file's small units are only those of what it writes. */
export function noteText(note: string): string {
  return withLabels(note).replace(/lengths are in (?=metres|seconds)/, "downloads are in ");
}

/** Names stops in place of their numbers, which the page does not show. */
export function withStopNames(message: string, plan: Plan): string {
  const isStop = (digits: string) => Number(digits) < plan.task.rows.length;
  return sentence(message).replace(/\bstop (\d+)\b/gi, (words, digits) =>
    isStop(digits) ? `“${nameOf(plan, Number(digits))}”` : words,
  );
}

function sentence(message: string): string {
  const text = TERMS.reduce((sofar, [term, ours]) => sofar.replace(term, ours), message);
  return text.charAt(0).toUpperCase() + text.slice(1) + (/[.?]$/.test(text) ? "" : ".");
}
