import type { Result } from "../../problem/types.js";
import { isClosed, labelOf, type Places, unitOf, wrapLongitude } from "../stops.js";
import type { Source } from "../types.js";
import { lengthText, verdictOf } from "../wording.js";
import { SKIPPED } from "./itinerary.js";
import { escapeXml } from "./xml.js";

/** One route, which ends at its start again if it is closed. Skipped stops are waypoints. */
export function writeGpx(source: Source, result: Result, { points }: Places): string {
  const { tour, skipped, length } = result;
  // The schema has no exponents.
  const decimal = (value: number): string =>
    value !== 0 && Math.abs(value) < 1e-6 ? value.toFixed(20) : String(value);
  const point = (tag: string, stop: number, more = ""): string => {
    const [longitude, latitude] = points[stop];
    const name = `<name>${escapeXml(labelOf(source, stop))}</name>`;
    return `<${tag} lat="${decimal(latitude)}" lon="${decimal(wrapLongitude(longitude))}">${name}${more}</${tag}>`;
  };
  const route = isClosed(source.problem) && tour.length > 1 ? [...tour, tour[0]] : tour;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<gpx version="1.1" creator="hulltour" xmlns="http://www.topografix.com/GPX/1/1">',
    ...skipped.map((stop) => `  ${point("wpt", stop, `<type>${SKIPPED}</type>`)}`),
    "  <rte>",
    `    <name>${escapeXml(source.title ?? "Tour")}</name>`,
    `    <desc>${lengthText(length, unitOf(source))}, ${verdictOf(result)}</desc>`,
    ...route.map((stop) => `    ${point("rtept", stop)}`),
    "  </rte>",
    "</gpx>\n",
  ].join("\n");
}
