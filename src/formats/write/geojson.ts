import { eastward } from "../../model/metrics.js";
import type { Result } from "../../model/types.js";
import { isMercator, toMercator } from "../json/crs.js";
import { type Places, unitOf, wrapLongitude } from "../stops.js";
import type { Source } from "../types.js";
import { lineOf, travelOf } from "../visits.js";
import { itineraryOf, propertiesOf } from "./itinerary.js";
import { withTypes } from "./typed.js";

/** A line for the tour, then a point for each stop in visiting order, one feature a line. */
export function writeGeoJson(source: Source, result: Result, { points, geographic }: Places): string {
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
