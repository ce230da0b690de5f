import type { Result } from "../../model/types.js";
import { decimalText, escapeXml, routeCaption, visitCaption } from "../output/captions.js";
import { SKIPPED } from "../output/itinerary.js";
import { timeStamp } from "../schedule/times.js";
import { labelOf, type Places, placesOf, wrapLongitude } from "../source/stops.js";
import { lineOf, type Visit, visitsOf } from "../source/visits.js";
import type { Source } from "../types.js";

/** One route, which ends at its start again if it is closed. Skipped stops are waypoints, and the way along the roads a track. */
export function writeGpx(source: Source, result: Result): string {
  const { points } = placesOf(source) as Places;
  const { tour, skipped } = result;
  const { clock, travel } = source;
  const visits = visitsOf(source, tour, result.schedule !== undefined);
  const at = ([longitude, latitude]: number[]): string =>
    `lat="${decimalText(latitude)}" lon="${decimalText(wrapLongitude(longitude))}"`;
  const name = (stop: number): string => `<name>${escapeXml(labelOf(source, stop))}</name>`;
  const routePoint = (visit: Visit, i: number): string => {
    // A time in GPX needs a date.
    const time =
      clock?.date && visit.arrival !== undefined
        ? `<time>${timeStamp(visit.arrival, source, "T")}${clock.zone ?? ""}</time>`
        : "";
    const caption = escapeXml(visitCaption(source, visit, i === 0));
    return `    <rtept ${at(points[visit.stop])}>${time}${name(visit.stop)}${caption && `<desc>${caption}</desc>`}</rtept>`;
  };
  const title = `<name>${escapeXml(source.title ?? "Tour")}</name>`;
  const track = visits.some(({ path }) => path)
    ? lineOf(visits, points).map((point) => `    <trkpt ${at(point)}/>`)
    : [];
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<gpx version="1.1" creator="hulltour" xmlns="http://www.topografix.com/GPX/1/1">',
    ...(travel?.credit ? [`  <metadata><desc>${escapeXml(travel.credit)}</desc></metadata>`] : []),
    ...skipped.map((stop) => `  <wpt ${at(points[stop])}>${name(stop)}<type>${SKIPPED}</type></wpt>`),
    "  <rte>",
    `    ${title}`,
    `    <desc>${routeCaption(source, result, visits)}</desc>`,
    ...(tour.length > 1 ? visits : visits.slice(0, 1)).map(routePoint),
    "  </rte>",
    ...(track.length > 0 ? [`  <trk>${title}<trkseg>`, ...track, "  </trkseg></trk>"] : []),
    "</gpx>\n",
  ].join("\n");
}
