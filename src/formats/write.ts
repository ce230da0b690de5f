import { InputError, show } from "../model/diagnostics.js";
import type { Result } from "../model/types.js";
import { type Places, placesOf, stopCount } from "./source/stops.js";
import type { OutputFormat, Source } from "./types.js";

export const OUTPUT_FORMATS: readonly OutputFormat[] = ["csv", "json", "geojson", "gpx", "kml", "tour", "sol", "svg"];

/**
 * A result as the bytes of a file. Rejects with an `InputError` if the format cannot hold it: GeoJSON and SVG need
 * coordinates, GPX needs degrees, and all but JSON need a tour.
 */
export async function writeResult(format: OutputFormat, source: Source, result: Result): Promise<Uint8Array> {
  checkFormatFits(format, source);
  if (result.tour.length === 0 && format !== "json") throw new InputError(`there is no tour to write as ${format}`);
  try {
    return new TextEncoder().encode(await textOf(format, source, result));
  } catch (error) {
    if (!(error instanceof RangeError && /string length/.test(error.message))) throw error;
    throw new InputError(`the result is too large to write as ${format}; write tour or sol`);
  }
}

/** All that can be checked before there is a result. */
export function checkFormatFits(format: OutputFormat, source: Source): void {
  if (!OUTPUT_FORMATS.includes(format)) {
    throw new InputError(`the format must be one of ${OUTPUT_FORMATS.join(", ")}, not ${show(format)}`);
  }
  const { problem, display, names, ids, rows } = source;
  for (const [field, list] of Object.entries({ names, ids, rows, display: display?.points })) {
    if (!list || list.length === stopCount(problem)) continue;
    throw new InputError(`${field} has ${list.length} entries, but the problem has ${stopCount(problem)} stops`);
  }
  if (["geojson", "gpx", "kml", "svg"].includes(format) && !display && !problem.points) {
    throw new InputError(`${format} needs coordinates, and a cost matrix has none; write csv, json, tour or sol`);
  }
  if ((format === "gpx" || format === "kml") && !placesOf(source)?.geographic) {
    throw new InputError(
      `${format} needs latitudes and longitudes, but these stops lie on a plane; write csv, geojson or svg`,
    );
  }
}

async function textOf(format: OutputFormat, source: Source, result: Result): Promise<string> {
  const places = (): Places => placesOf(source) as Places;
  switch (format) {
    case "csv":
      return (await import("./csv/write.js")).writeCsv(source, result);
    case "json":
      return (await import("./json/saved.js")).writeSaved(source, result);
    case "geojson":
      return (await import("./geojson/write.js")).writeGeoJson(source, result, places());
    case "gpx":
      return (await import("./gpx/write.js")).writeGpx(source, result, places());
    case "kml":
      return (await import("./kml/write.js")).writeKml(source, result, places());
    case "tour":
      return (await import("./tsplib/tour.js")).writeTsplibTour(source, result);
    case "sol":
      return (await import("./tsplib/tour.js")).writeSol(result);
    case "svg":
      return (await import("./svg/write.js")).writeSvg(source, result, places());
  }
}
