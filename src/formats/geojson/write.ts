import { eastward } from "../../model/metrics.js";
import type { Result } from "../../model/types.js";
import { isObject } from "../json/parse.js";
import { tableOf } from "../json/records.js";
import { itineraryOf, propertiesOf } from "../output/itinerary.js";
import { type Places, placesOf, unitOf, wrapLongitude } from "../source/stops.js";
import { lineOf, travelOf } from "../source/visits.js";
import type { Source } from "../types.js";
import { isMercator, toMercator } from "./crs.js";

/** A line for the tour, then a point for each stop in visiting order, one feature a line. */
export function writeGeoJson(source: Source, result: Result): string {
  const { points, geographic } = placesOf(source) as Places;
  const itinerary = itineraryOf(source, result);
  const { stops, visits, addedHeader } = itinerary;
  const { status, length, objective, lowerBound, gap, prize, maxPrize } = result;
  const { crs, travel } = source;
  const wrapped = (point: number[]): number[] => (geographic ? [wrapLongitude(point[0]), point[1]] : point);
  const inSystem = geographic && isMercator(crs) ? toMercator : (point: number[]) => point;
  const feature = (type: string, coordinates: unknown, properties: unknown, id?: unknown): string =>
    JSON.stringify({ type: "Feature", id, geometry: { type, coordinates }, properties });

  const path = lineOf(visits, points).map(wrapped);
  const pieces = (geographic ? cutAtDateLine(path) : [path]).map((piece) => piece.map((point) => inSystem(point)));
  const totals = travelOf(source, result.tour);
  const about = {
    status,
    length,
    objective,
    lowerBound,
    gap,
    unit: unitOf(source),
    minimize: source.problem.minimize,
    prize,
    maxPrize,
    ...totals,
    attribution: travel?.credit,
  };
  const line = pieces.length > 1 ? feature("MultiLineString", pieces, about) : feature("LineString", pieces[0], about);

  const propertiesAt = propertiesOf(source, itinerary);
  const features = stops.map((stop, i) => {
    const cells = propertiesAt(i);
    const own = withTypes(cells.slice(addedHeader.length), source.properties?.[stop]);
    const properties = Object.fromEntries([...cells.slice(0, addedHeader.length), ...own]);
    const id = source.properties && ["string", "number"].includes(typeof properties.id) ? properties.id : undefined;
    return feature("Point", inSystem(wrapped(points[stop])), properties, id);
  });
  // GeoJSON is in degrees by its standard, so a plane has to be declared.
  const metric = geographic ? "" : `"metric":"${source.problem.metric ?? "euclidean"}",`;
  const system = crs ? `"crs":${JSON.stringify(crs)},` : "";
  return `{"type":"FeatureCollection",${system}${metric}"features":[\n${[line, ...features].join(",\n")}\n]}\n`;
}

/** RFC 7946 asks for this cut; without it, maps draw a leg over the date line right round the world. */
function cutAtDateLine(path: number[][]): number[][][] {
  const pieces = [[path[0]]];
  for (let i = 1; i < path.length; i++) {
    const [[x0, y0], [x1, y1]] = [path[i - 1], path[i]];
    if (Math.abs(x1 - x0) > 180) {
      const edge = 180 * Math.sign(x0);
      const y = y0 + ((y1 - y0) * (edge - x0)) / eastward(x0, x1);
      pieces[pieces.length - 1].push([edge, y]);
      pieces.push([[-edge, y]]);
    }
    pieces[pieces.length - 1].push(path[i]);
  }
  return pieces;
}

type Entry = [key: string, value: unknown];

/** A row's cells, with those that came of a feature's `properties` as they were there: typed and nested. An edited cell stays text. */
function withTypes(cells: Entry[], properties: unknown): Entry[] {
  if (!isObject(properties)) return cells;
  const texts = new Map(cells);
  const typed = Object.entries(properties).filter(([key, value]) => {
    const { header, rows } = tableOf([{ [key]: value }], { lines: [], counted: "item" });
    const headings = header.map((heading) => (texts.has(`property ${heading}`) ? `property ${heading}` : heading));
    if (!headings.every((heading, i) => texts.get(heading) === String(rows[0][i]))) return false;
    for (const heading of headings) texts.delete(heading);
    return true;
  });
  // Blanks are the columns of other features.
  return [...[...texts].filter(([, text]) => text !== ""), ...typed];
}
