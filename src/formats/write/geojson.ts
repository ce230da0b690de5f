import { eastward } from "../../problem/metrics.js";
import type { Result } from "../../problem/types.js";
import { type Places, unitOf, wrapLongitude } from "../stops.js";
import type { Source } from "../types.js";
import { itineraryOf } from "./itinerary.js";

/** A line for the tour, then a point for each stop in visiting order, one feature a line. */
export function writeGeoJson(source: Source, result: Result, { points, geographic }: Places): string {
  const { stops, closed, header, cellsOf, addedHeader, addedAt } = itineraryOf(source, result);
  const { tour, status, length, objective, lowerBound, gap } = result;
  const positionOf = (stop: number): number[] =>
    geographic ? [wrapLongitude(points[stop][0]), points[stop][1]] : points[stop];
  const feature = (type: string, coordinates: unknown, properties: unknown): string =>
    JSON.stringify({ type: "Feature", geometry: { type, coordinates }, properties });

  const path = (closed || tour.length === 1 ? [...tour, tour[0]] : tour).map(positionOf);
  const pieces = geographic ? cutAtDateLine(path) : [path];
  const about = { status, length, objective, lowerBound, gap, unit: unitOf(source) };
  const line = pieces.length > 1 ? feature("MultiLineString", pieces, about) : feature("LineString", pieces[0], about);

  const { x, y, latitude, longitude } = source.columns ?? {};
  const axes = source.rows
    ? [x, y, latitude, longitude]
    : ["x", "y", "latitude", "longitude"].map((axis) => header.indexOf(axis) + 1);
  const keys = distinct([...addedHeader, ...header]);
  const features = stops.map((stop, i) => {
    const cells = [...addedAt(i), ...cellsOf(stop)].map((cell, column) => [keys[column], cell]);
    const properties = cells.filter(
      (_, column) => column < addedHeader.length || !axes.includes(column - addedHeader.length + 1),
    );
    return feature("Point", positionOf(stop), Object.fromEntries(properties));
  });
  // GeoJSON is in degrees by its standard, so a plane has to be declared.
  const metric = geographic ? "" : `"metric":"${source.problem.metric ?? "euclidean"}",`;
  return `{"type":"FeatureCollection",${metric}"features":[\n${[line, ...features].join(",\n")}\n]}\n`;
}

/** Properties need keys of their own, but headings may be blank or repeated. */
function distinct(headings: string[]): string[] {
  const seen = new Set<string>();
  return headings.map((heading, i) => {
    let key = heading;
    while (key === "" || seen.has(key)) key = `${key || "column"} ${i + 1}`;
    seen.add(key);
    return key;
  });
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
