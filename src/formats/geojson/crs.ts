// GeoJSON of 2008 could name its coordinate system, and GIS programs still write that member.
import { RADIANS } from "../../model/metrics.js";
import { isObject } from "../json/parse.js";

/** The sphere of Web Mercator, in metres. */
const RADIUS = 6_378_137;
const DEGREES = /CRS:?(?:8[34]|27)$|\D(?:4326|4258|4269|4979)$/i;
const MERCATOR = /\D(?:3857|3785|900913|102100|102113)$/;

/** Such as `urn:ogc:def:crs:EPSG::27700`. */
export function systemOf(crs: unknown): string | undefined {
  if (!isObject(crs) || !isObject(crs.properties)) return undefined;
  const { name, code, href } = crs.properties;
  return [name, code === undefined ? href : `EPSG:${JSON.stringify(code).replaceAll('"', "")}`].find(
    (text) => typeof text === "string",
  );
}

export const isMercator = (crs: unknown): boolean => MERCATOR.test(systemOf(crs) ?? "");

/** No list of codes is whole, but a projection's metres or feet are hardly ever as small as degrees. */
export function areDegrees(system: string, positions: unknown[][]): boolean {
  return DEGREES.test(system) || positions.every(([x, y]) => Math.abs(Number(x)) <= 360 && Math.abs(Number(y)) <= 90);
}

export function fromMercator([x, y]: number[]): number[] {
  return [x / RADIUS / RADIANS, Math.atan(Math.sinh(y / RADIUS)) / RADIANS];
}

/** To the micrometre, which hides the rounding of the way there and back. */
export function toMercator([longitude, latitude]: number[]): number[] {
  return [longitude * RADIANS, Math.asinh(Math.tan(latitude * RADIANS))].map((value) =>
    Number((RADIUS * value).toFixed(6)),
  );
}
