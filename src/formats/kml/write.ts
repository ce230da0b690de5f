import type { Result } from "../../model/types.js";
import { decimalText, escapeXml, routeCaption, visitCaption } from "../output/captions.js";
import { itineraryOf, propertiesOf } from "../output/itinerary.js";
import { labelOf, type Places, placesOf, wrapLongitude } from "../source/stops.js";
import { lineOf } from "../source/visits.js";
import type { Source } from "../types.js";

/** A line for the tour, then a placemark for each stop in visiting order, with its row as extended data. */
export function writeKml(source: Source, result: Result): string {
  const { points } = placesOf(source) as Places;
  const itinerary = itineraryOf(source, result);
  const { stops, visits } = itinerary;
  const properties = propertiesOf(source, itinerary);
  const position = ([longitude, latitude]: number[]): string =>
    `${decimalText(wrapLongitude(longitude))},${decimalText(latitude)}`;
  const element = (tag: string, text: string): string => (text === "" ? "" : `<${tag}>${escapeXml(text)}</${tag}>`);
  // Viewers show a description and a value as HTML, so there the user's text goes without its brackets.
  const inert = (text: unknown): string => String(text ?? "").replaceAll("<", "&lt;");
  const placemarks = stops.map((stop, i) => {
    const data = properties(i)
      .filter(([key, value]) => key !== "name" && key !== "description" && value !== null)
      .map(([key, value]) => `<Data name="${escapeXml(key)}"><value>${escapeXml(inert(value))}</value></Data>`);
    const own = properties(i).find(([key]) => key === "description")?.[1];
    const caption = [i < result.tour.length && visitCaption(source, visits[i], i === 0), own]
      .filter(Boolean)
      .join(". ");
    const about = element("name", labelOf(source, stop)) + element("description", inert(caption));
    return `  <Placemark>${about}<ExtendedData>${data.join("")}</ExtendedData><Point><coordinates>${position(points[stop])}</coordinates></Point></Placemark>`;
  });
  const line = `<LineString><tessellate>1</tessellate><coordinates>${lineOf(visits, points).map(position).join(" ")}</coordinates></LineString>`;
  const caption = [routeCaption(source, result, visits), source.travel?.credit].filter(Boolean).join(". ");
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>',
    `  ${element("name", source.title ?? "Tour")}${element("description", inert(caption))}`,
    `  <Placemark><name>Route</name><Style><LineStyle><color>ff914f1d</color><width>3</width></LineStyle></Style>${line}</Placemark>`,
    ...placemarks,
    "</Document></kml>\n",
  ].join("\n");
}
